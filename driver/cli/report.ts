// What `rts` itself says on standard error, and the status with which it ends.

import { isatty } from "node:tty";
import { inspect } from "node:util";
import { TranslationError, type Diagnostic } from "../../flow/diagnostics.ts";
import { isFromProgram } from "../../flow/loader/hooks.ts";
import { OptionError, type Stage } from "../options.ts";
import { tuneEngine } from "./engine.ts";
import { renderDiagnostics, type Style } from "./render.ts";

export const FAULT_STATUS = 1;
export const USAGE_STATUS = 2;
export const BUG_STATUS = 70;
/** As shells do, report a process that a signal ended with this plus the signal's number. */
export const SIGNAL_STATUS = 128;
export const BUG_HINT =
  "This is a bug in rts, not in your program. Please report it: RTS_DEBUG=1 shows where it happened.";

export const STDOUT = 1;
const STDERR = 2;
const ERASE_LINE = "\r\x1b[K";

/** This does not touch `process.stderr`, which would make a pipe non-blocking for the program that we run. */
function isTerminal(stream = STDERR): boolean {
  return isatty(stream) && process.env.TERM !== "dumb";
}

export function currentStyle(stream = STDERR): Style {
  const { FORCE_COLOR, NO_COLOR } = process.env;
  // As in Node, FORCE_COLOR decides if it is set at all.
  const colour = FORCE_COLOR === undefined ? isTerminal(stream) && !NO_COLOR : /^(|[123]|true)$/.test(FORCE_COLOR);
  return { colour, folder: process.cwd() };
}

export function reportWarnings(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length > 0) console.error("%s", renderDiagnostics(diagnostics, currentStyle()));
}

/** What an exception says is wrong with the program. Undefined for wrong usage, and for a bug of ours. */
export function diagnosticsOf(error: unknown): readonly Diagnostic[] | undefined {
  if (error instanceof TranslationError) return error.diagnostics;
  if (error instanceof OptionError || !isFromProgram(error)) return undefined;
  const message = `uncaught exception at build time: ${String(error)}`;
  return [{ severity: "error", code: "build-time-exception", message }];
}

export const describeBug = (error: unknown): string => (process.env.RTS_DEBUG ? inspect(error) : String(error));

/** Gives the exit status. */
export function reportFailure(error: unknown): number {
  const say = (text: string, status: number): number => (console.error("%s", text), status);
  const diagnostics = diagnosticsOf(error);
  if (diagnostics) return say(renderDiagnostics(diagnostics, currentStyle()), FAULT_STATUS);
  if (error instanceof OptionError) return say(`error: ${error.message}`, USAGE_STATUS);
  return say(`internal error: ${describeBug(error)}\n${BUG_HINT}`, BUG_STATUS);
}

/** Keeps standard output for what this returns: from now on, what build-time code prints goes to standard error. */
export function reserveOutput(): (text: string) => void {
  const { stdout, stderr } = process;
  const write = stdout.write.bind(stdout);
  stdout.write = stderr.write.bind(stderr);
  guardOutput();
  return (text) => {
    stdout.write = write;
    write(`${text}\n`);
  };
}

/** A reader such as `head` may leave early, and then the process ends quietly. */
export function guardOutput(): void {
  process.stdout.on("error", (error) =>
    process.exit(isClosedPipe(error) ? undefined : reportFailure(cannotPrint(error))),
  );
}

const isClosedPipe = (error: unknown): boolean => (error as NodeJS.ErrnoException | undefined)?.code === "EPIPE";

const cannotPrint = ({ message }: Error): TranslationError =>
  new TranslationError([{ severity: "error", code: "cannot-write", message: `cannot print: ${message}` }]);

/** Ends the process with the command's status, even if build-time code has left a timer running. */
export async function exitAfter(command: () => Promise<number>): Promise<never> {
  // The work goes on, even if nobody reads what build-time code prints.
  const late = new Promise<never>((_, reject) =>
    process.on("uncaughtException", (error) => isClosedPipe(error) || reject(error)),
  );
  const status = await Promise.race([command(), late]).catch(reportFailure);
  const streams = [process.stdout, process.stderr].filter((stream) => stream.writableLength > 0);
  await Promise.all(streams.map((stream) => new Promise((flushed) => stream.write("", flushed))));
  return process.exit(status);
}

/** On a terminal, shows the stage that a build is in, and erases it at the end. */
export async function withProgress<Result>(
  work: (onStage?: (stage: Stage) => void) => Promise<Result>,
): Promise<Result> {
  let shown = false;
  try {
    return await work((stage) => {
      // Not before a build starts: any flag makes Node load its own modules more slowly.
      tuneEngine();
      // Build-time code may print while the program loads.
      shown = isTerminal() && stage !== "loading";
      if (shown) process.stderr.write(`${ERASE_LINE}rts: ${stage}...`);
    });
  } finally {
    if (shown) eraseProgress();
  }
}

export function eraseProgress(): void {
  if (isTerminal()) process.stderr.write(ERASE_LINE);
}
