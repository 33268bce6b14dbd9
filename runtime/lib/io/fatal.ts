import { neverInline } from "../../marks.ts";
import { beginOutput, drain, exit, FATAL_STATUS, writeFlat } from "./output.ts";
import { STDERR } from "./wasi.ts";

/** Stops the program. It neither allocates nor throws, so the collector may call it. `message` is a constant. */
export function fatal(message: string): never {
  drain();
  beginOutput(STDERR);
  writeFlat("fatal: ");
  writeFlat(message);
  writeFlat("\n");
  return exit(FATAL_STATUS);
}
neverInline(fatal);
