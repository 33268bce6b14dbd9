import { readFileSync } from "node:fs";
import { ExitStatus, Interpreter } from "./interpreter.ts";
import { runRepl } from "./repl.ts";

export function main(args: string[]): number {
  if (args.length > 1) {
    console.error("Usage: lox [script]");
    return ExitStatus.Usage;
  }
  if (args.length === 1) return runFile(args[0]);
  runRepl();
  return ExitStatus.Success;
}

function runFile(path: string): ExitStatus {
  let source: string;
  try {
    source = readFileSync(path, "utf8");
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    console.error(`Could not read "${path}": ${error.message}`);
    return ExitStatus.UnreadableFile;
  }
  return new Interpreter().run(source);
}
