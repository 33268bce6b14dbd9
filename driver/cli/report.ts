// What `rts` itself says on standard error, and the status with which it ends.

import { isatty } from "node:tty";
import { inspect } from "node:util";
import { TranslationError, type Diagnostic } from "../../flow/diagnostics.ts";
import { isFromProgram } from "../../flow/loader/hooks.ts";
import { OptionError, type Stage } from "../options.ts";
import { renderDiagnostics, type Style } from "./render.ts";

export const FAULT_STATUS = 1;
export const USAGE_STATUS = 2;
const BUG_STATUS = 70;

const STDERR = 2;
const ERASE_LINE = "\r\x1b[K";

/** This does not touch `process.stderr`, which would make a pipe non-blocking for the program that we run. */
function isTerminal(): boolean {
  return isatty(STDERR) && process.env.TERM !== "dumb";
}

export function currentStyle(): Style {
  return { colour: isTerminal() && !process.env.NO_COLOR, folder: process.cwd() };
}

export function reportWarnings(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length > 0) console.error("%s", renderDiagnostics(diagnostics, currentStyle()));
}

/** Gives the exit status. */
export function reportFailure(error: unknown): number {
  const say = (text: string, status: number): number => (console.error("%s", text), status);
  if (error instanceof TranslationError) return say(renderDiagnostics(error.diagnostics, currentStyle()), FAULT_STATUS);
  if (error instanceof OptionError) return say(`error: ${error.message}`, USAGE_STATUS);
  if (isFromProgram(error)) return say(`error: uncaught exception at build time: ${String(error)}`, FAULT_STATUS);
  const detail = process.env.RTS_DEBUG ? inspect(error) : String(error);
  return say(`internal error: ${detail}\nThis is a bug in rts. RTS_DEBUG=1 shows where it happened.`, BUG_STATUS);
}

/** Ends the process with the command's status, even if build-time code has left a timer running. */
export async function exitAfter(command: () => Promise<number>): Promise<never> {
  const late = new Promise<never>((_, reject) => process.on("uncaughtException", reject));
  const status = await Promise.race([command(), late]).catch(reportFailure);
  const streams = [process.stdout, process.stderr].filter((stream) => stream.writableLength > 0);
  await Promise.all(streams.map((stream) => new Promise((flushed) => stream.write("", flushed))));
  return process.exit(status);
}

/** On a terminal, shows the stage that a build is in, and erases it at the end. */
export async function withProgress<Result>(
  work: (onStage?: (stage: Stage) => void) => Promise<Result>,
): Promise<Result> {
  if (!isTerminal()) return work();
  let shown = false;
  try {
    return await work((stage) => {
      // Build-time code may print while the program loads.
      shown = stage !== "loading";
      if (shown) process.stderr.write(`${ERASE_LINE}rts: ${stage}...`);
    });
  } finally {
    if (shown) process.stderr.write(ERASE_LINE);
  }
}
