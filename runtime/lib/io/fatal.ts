import { neverInline } from "../../marks.ts";
import { beginOutput, drain, exit, FATAL_STATUS, writeFlat } from "./output.ts";
import { STDERR } from "./wasi.ts";

/** Stops the program. It neither allocates nor throws, so the collector may call it. The texts are constants. */
export function fatal(message: string, place = "", hint = ""): never {
  drain();
  beginOutput(STDERR);
  writeFlat("fatal: ");
  writeFlat(place);
  if (place !== "") writeFlat(": ");
  writeFlat(message);
  writeFlat(hint);
  writeFlat("\n");
  return exit(FATAL_STATUS);
}
neverInline(fatal);
