import { neverInline } from "../../marks.ts";
import { formatValue, formatValues } from "./format.ts";
import { beginOutput, endOutput, writeFlat, writeText } from "./output.ts";
import { STDERR, STDOUT } from "./wasi.ts";

export const writeLine = neverInline((fd: number, line: string): void => {
  beginOutput(fd);
  writeText(line);
  writeFlat("\n");
  endOutput();
});

// With one argument there are no specifiers to fill in, which leaves number parsing out of the program.
const log$0 = (): void => writeLine(STDOUT, "");
const log$1 = (value: unknown): void => writeLine(STDOUT, formatValue(value));
const log = (...values: unknown[]): void => writeLine(STDOUT, formatValues(values));
const error$0 = (): void => writeLine(STDERR, "");
const error$1 = (value: unknown): void => writeLine(STDERR, formatValue(value));
const error = (...values: unknown[]): void => writeLine(STDERR, formatValues(values));

export const jsConsole = {
  log,
  log$0,
  log$1,
  info: log,
  info$1: log$1,
  debug: log,
  debug$1: log$1,
  error,
  error$0,
  error$1,
  warn: error,
  warn$1: error$1,
};
