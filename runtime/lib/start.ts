// How a translated program starts and ends.

import { startCollector } from "../gc/entry.ts";
import { takesArguments } from "../intrinsics/index.ts";
import { exit } from "./io/output.ts";
import { exitStatus, programArguments } from "./io/process.ts";
import { reportUncaught } from "./io/uncaught.ts";
import { throwPlace } from "./throw-place.ts";

export function runMain(main: (args?: string[]) => unknown): never {
  startCollector();
  try {
    const result = takesArguments(main) ? main(programArguments().slice(2)) : main();
    return exit(typeof result === "number" ? result & 0xff : exitStatus());
  } catch (thrown) {
    return reportUncaught(thrown, throwPlace());
  }
}

export function runScript(body: () => void): never {
  startCollector();
  try {
    body();
    return exit(exitStatus());
  } catch (thrown) {
    return reportUncaught(thrown, throwPlace());
  }
}
