import { neverInline } from "../../marks.ts";
import { toText } from "../conversions.ts";
import { beginOutput, drain, exit, writeFlat, writeText } from "./output.ts";
import { STDERR } from "./wasi.ts";

const UNCAUGHT_STATUS = 1;

/** It calls no method of what was thrown, since that could throw again or be outside the subset. */
function writeValue(value: unknown): void {
  if (typeof value === "function") writeFlat("[Function]");
  else if (typeof value === "object" && value !== null) writeFlat("[Object]");
  else writeText(toText(value));
}

function beginReport(): void {
  drain();
  beginOutput(STDERR);
  writeFlat("Uncaught ");
}

function endReport(): never {
  writeFlat("\n");
  return exit(UNCAUGHT_STATUS);
}

/** Ends the program as if an error with this constant description had been thrown. It does not allocate. */
export function stopUncaught(description: string): never {
  beginReport();
  writeFlat(description);
  return endReport();
}

export const reportUncaught = neverInline((thrown: unknown, place?: string): never => {
  beginReport();
  if (thrown instanceof Error) {
    const message = (thrown as { $summary?: string }).$summary ?? thrown.message;
    writeValue(thrown.name);
    if (message !== "") {
      writeFlat(": ");
      writeValue(message);
    }
  } else {
    writeValue(thrown);
  }
  if (place !== undefined) {
    writeFlat("\n    at ");
    writeFlat(place);
  }
  return endReport();
});
