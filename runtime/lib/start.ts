// How a translated program starts and ends.

import { startCollector } from "../gc/entry.ts";
import { takesArguments } from "../intrinsics/index.ts";
import { runLastRounds, runToCompletion } from "./async/jobs.ts";
import type { JsPromise } from "./async/promise.ts";
import { exit } from "./io/output.ts";
import { exitStatus, hasExitCode, programArguments, setStatus } from "./io/process.ts";
import { reportUncaught } from "./io/uncaught.ts";
import { throwPlace } from "./throw-place.ts";

/** Node's status for a top-level `await` that never settles. */
const UNSETTLED_STATUS = 13;

let isUnsettled = false;
let isInTopLevel = true;

function fail(thrown: unknown, rejectsModule: boolean, place?: string): never {
  if (rejectsModule) runLastRounds();
  return reportUncaught(thrown, place);
}

/** Takes what `main` or the top level gave. */
function settle(result: unknown): void {
  isUnsettled = false;
  if (typeof result === "number") setStatus(result & 0xff);
  if (typeof result !== "object" || !(result instanceof Promise)) return;
  isUnsettled = true;
  void result.then(settle, (thrown: unknown) => fail(thrown, true, (result as unknown as JsPromise<unknown>).$place()));
}

function finish(result: unknown, isCommonJs: boolean): never {
  isInTopLevel = false;
  settle(result);
  runToCompletion(isCommonJs);
  return exit(isUnsettled && !hasExitCode() ? UNSETTLED_STATUS : exitStatus());
}

export function runMain(main: (args?: string[]) => unknown): never {
  startCollector();
  try {
    return finish(takesArguments(main) ? main(programArguments().slice(2)) : main(), false);
  } catch (thrown) {
    return fail(thrown, isInTopLevel, throwPlace());
  }
}

export function runScript(body: () => unknown, isCommonJs: boolean): never {
  startCollector();
  try {
    return finish(body(), isCommonJs);
  } catch (thrown) {
    return fail(thrown, isInTopLevel && !isCommonJs, throwPlace());
  }
}
