// How a translated program starts and ends.

import { startCollector } from "../gc/entry.ts";
import { neverInline } from "../marks.ts";
import { toText } from "./conversions.ts";
import { beginOutput, drain, exit, writeFlat, writeText } from "./io/output.ts";
import { exitStatus, programArguments } from "./io/process.ts";
import { STDERR } from "./io/wasi.ts";

const UNCAUGHT_STATUS = 1;

/** It calls no method of what was thrown, since that could throw again or be outside the subset. */
function writeValue(value: unknown): void {
  if (typeof value === "function") writeFlat("[Function]");
  else if (typeof value === "object" && value !== null) writeFlat("[Object]");
  else writeText(toText(value));
}

const reportUncaught = neverInline((thrown: unknown): never => {
  drain();
  beginOutput(STDERR);
  writeFlat("Uncaught ");
  if (thrown instanceof Error) {
    const message = thrown.message;
    writeValue(thrown.name);
    if (message !== "") {
      writeFlat(": ");
      writeValue(message);
    }
  } else {
    writeValue(thrown);
  }
  writeFlat("\n");
  return exit(UNCAUGHT_STATUS);
});

export function runMain(main: (args?: string[]) => unknown): never {
  startCollector();
  try {
    const result = main.length > 0 ? main(programArguments().slice(2)) : main();
    return exit(typeof result === "number" ? result & 0xff : exitStatus());
  } catch (thrown) {
    return reportUncaught(thrown);
  }
}

export function runScript(body: () => void): never {
  startCollector();
  try {
    body();
    return exit(exitStatus());
  } catch (thrown) {
    return reportUncaught(thrown);
  }
}
