// The commands of `rts`. Each loads only what it needs, so that running a built module starts fast.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { PACKAGE_FOLDER } from "../../flow/loader/files.ts";
import { OptionError, type OptimizationLevel, type Target } from "../options.ts";
import { FORMATS, VIEWS } from "../viewer/model.ts";
import type { CheckFlags } from "./check.ts";
import { examplesOf } from "./examples.ts";
import type { ExplainFlags } from "./explain.ts";
import type { GraphFlags } from "./graph.ts";
import { exitAfter, guardOutput, reportFailure, USAGE_STATUS } from "./report.ts";
import type { RunFlags } from "./run.ts";

export interface BuildFlags {
  readonly target?: Target;
  readonly output?: string;
  readonly optimize?: OptimizationLevel;
  readonly exact?: boolean;
  readonly debug?: boolean;
  readonly deferErrors?: boolean;
  readonly policy?: string;
  readonly lib?: boolean;
  readonly link?: string[];
  readonly timings?: boolean;
}

const ENTRY_HELP = "a module that exports main, or a script";
const AS_LIBRARY_HELP = "take the entry as a library, as 'rts build --lib' does";
const LIBRARY_HELP = "include the functions of the run-time library";

export async function runCommandLine(args: readonly string[]): Promise<void> {
  let untranslated: (() => Promise<void>) | undefined;
  const rts = new Command("rts")
    .description("Translates ordinary TypeScript into standalone WebAssembly and native programs.")
    .version(packageVersion())
    .configureOutput({ writeOut })
    .showHelpAfterError("Run 'rts --help' for usage.")
    .enablePositionalOptions()
    .exitOverride();

  withBuildFlags(rts.command("build"))
    .description("translate a program; this runs its build-time code, as Node would")
    .argument("<entry>", ENTRY_HELP)
    .option("-o, --output <file>", "where to write; without --target, its extension decides the target")
    .option("--lib", "build a library: an ES module with the entry's exports, and its .d.ts")
    .option("--watch", "build again whenever an input changes")
    .action((entry: string, flags: BuildFlags) => exitAfter(() => buildOrWatch(entry, flags)));

  withBuildFlags(rts.command("run"))
    .description("run a program, building it first if it is source")
    .argument("<entry>", "a source file or a .wasm file")
    .argument("[arguments...]", "the program's own; options for rts go before the entry")
    .option("--no-cache", "build even if nothing has changed, and keep nothing")
    .option("--untranslated", "run the source on Node itself")
    .passThroughOptions()
    .action(async (entry: string, rest: string[], flags: RunFlags & { untranslated?: boolean }, command: Command) => {
      checkRunFlags(entry, command);
      if (flags.untranslated) untranslated = (await import("../untranslated/run.ts")).prepareUntranslated(entry, rest);
      else await exitAfter(async () => (await import("./run.ts")).runCommand(entry, rest, flags));
    });

  withAnalysisFlags(rts.command("check"))
    .description("report what would stop a build, and write nothing")
    .argument("<entry>", ENTRY_HELP)
    .option("--lib", AS_LIBRARY_HELP)
    .option("--json", "print the diagnostics as JSON, for editors")
    .option("--all", "show every diagnostic, not just the first 20")
    .action((entry: string, flags: CheckFlags) =>
      exitAfter(async () => (await import("./check.ts")).checkCommand(entry, flags)),
    );

  withAnalysisFlags(rts.command("explain"))
    .description("show the inferred types, and why a value is a float or a mixed union")
    .argument("<entry>", ENTRY_HELP)
    .argument("[name]", "a function, class, method or field, such as Parser.next")
    .option("--lib", AS_LIBRARY_HELP)
    .option("--json", "print the report as JSON")
    .option("--library", LIBRARY_HELP)
    .action((entry: string, name: string | undefined, flags: ExplainFlags) =>
      exitAfter(async () => (await import("./explain.ts")).explainCommand(entry, name, flags)),
    );

  withAnalysisFlags(rts.command("graph"))
    .description("show the call graph, and each function's graph at each stage")
    .argument("<entry>", ENTRY_HELP)
    .argument("[name]", "a function, class or method, such as Parser.next")
    .option("--lib", AS_LIBRARY_HELP)
    .option("-o, --output <file>", "where to write, if not to standard output")
    .addOption(new Option("--format <format>", "by default that of the output's extension, or text").choices(FORMATS))
    .addOption(new Option("--stage <stage>", "what to print, or where the page opens").choices(VIEWS).default("typed"))
    .option("-O, --optimize <level>", "0, 1 or 2 (the default)", parseLevel)
    .option("--library", LIBRARY_HELP)
    .action((entry: string, name: string | undefined, flags: GraphFlags) =>
      exitAfter(async () => (await import("./graph.ts")).graphCommand(entry, name, flags)),
    );

  for (const command of [rts, ...rts.commands]) command.addHelpText("after", examplesOf(command.name()));

  try {
    await rts.parseAsync(args, { from: "user" });
  } catch (error) {
    process.exitCode = error instanceof CommanderError ? error.exitCode && USAGE_STATUS : reportFailure(error);
  }
  // From here on the process is the program's, and Node reports what it throws.
  await untranslated?.();
}

function writeOut(text: string): void {
  guardOutput();
  process.stdout.write(text);
}

function withBuildFlags(command: Command): Command {
  return withAnalysisFlags(command)
    .option("--target <target>", "wasm (the default), native or js")
    .option("--debug", "keep the source's names and lines, for debuggers and profilers")
    .option("--link <input>", "supplies externals: an ES module, or for native a C file, a library or a flag", collect)
    .option("--timings", "show how long each stage and each pass took")
    .option("-O, --optimize <level>", "0, 1 or 2 (the default)", parseLevel);
}

function withAnalysisFlags(command: Command): Command {
  return command
    .option("--exact", "do without the three checked assumptions")
    .option("--defer-errors", "make what cannot be compiled a warning, and a fatal stop at run time")
    .option("--policy <file>", "a module whose default export is an AnnotatorPolicy");
}

const collect = (item: string, earlier: string[] = []): string[] => [...earlier, item];

function parseLevel(text: string): OptimizationLevel {
  if (!/^[012]$/.test(text)) throw new InvalidArgumentError("The levels are 0, 1 and 2.");
  return Number(text) as OptimizationLevel;
}

/** Every other option of `rts run` is about building. */
function checkRunFlags(entry: string, command: Command): void {
  const given = command.options.filter((option) => command.getOptionValueSource(option.attributeName()) === "cli");
  const names = given.map(({ long }) => long);
  const idle = names.find((name) => name !== "--link");
  if (entry.endsWith(".wasm") && idle) {
    throw new OptionError(`${idle} has no effect on ${entry}, which is already built`);
  }
  const other = names.find((name) => name !== "--untranslated");
  if (other && names.includes("--untranslated")) {
    throw new OptionError(`option '--untranslated' cannot be used with option '${other}': it builds nothing`);
  }
}

async function buildOrWatch(entry: string, flags: BuildFlags & { watch?: boolean }): Promise<number> {
  if (entry.endsWith(".wasm")) throw new OptionError(`${entry} is already built: run it with 'rts run'`);
  if (flags.watch) return (await import("../watch/index.ts")).watchCommand(entry, flags);
  return (await import("./build.ts")).buildCommand(entry, flags);
}

function packageVersion(): string {
  const text = readFileSync(join(PACKAGE_FOLDER, "package.json"), "utf8");
  return (JSON.parse(text) as { version: string }).version;
}
