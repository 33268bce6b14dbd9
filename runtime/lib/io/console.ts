import { neverInline } from "../../marks.ts";
import { formatValues } from "./format.ts";
import { beginOutput, endOutput, writeFlat, writeText } from "./output.ts";
import { STDERR, STDOUT } from "./wasi.ts";

const writeLine = neverInline((fd: number, line: string): void => {
  beginOutput(fd);
  writeText(line);
  writeFlat("\n");
  endOutput();
});

const log = (...values: unknown[]): void => writeLine(STDOUT, formatValues(values));
const error = (...values: unknown[]): void => writeLine(STDERR, formatValues(values));
const log$line = (line: string): void => writeLine(STDOUT, line);
const error$line = (line: string): void => writeLine(STDERR, line);

export const jsConsole = {
  log,
  log$line,
  info: log,
  info$line: log$line,
  debug: log,
  debug$line: log$line,
  error,
  error$line,
  warn: error,
  warn$line: error$line,
};
