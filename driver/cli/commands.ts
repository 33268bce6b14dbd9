// The commands of `rts`. Each loads only what it needs, so that running a built module starts fast.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { PACKAGE_FOLDER } from "../../flow/loader/files.ts";
import { OptionError, type OptimizationLevel, type Target } from "../options.ts";
import { FORMATS, VIEWS } from "../viewer/model.ts";
import type { CheckFlags } from "./check.ts";
import type { ExplainFlags } from "./explain.ts";
import type { GraphFlags } from "./graph.ts";
import { exitAfter, reportFailure, reportWarnings, USAGE_STATUS, withProgress } from "./report.ts";

export interface BuildFlags {
  readonly target?: Target;
  readonly output?: string;
  readonly optimize?: OptimizationLevel;
  readonly exact?: boolean;
  readonly debug?: boolean;
  readonly deferErrors?: boolean;
  readonly policy?: string;
}

const ENTRY_HELP = "a module that exports main, or a script";
const LIBRARY_HELP = "include the functions of the run-time library";

const EXAMPLES = `
Examples:
  rts build app.ts                  writes app.wasm
  rts build app.ts -o app           writes a native executable
  rts run app.ts input.txt          builds, then runs with one argument
  rts run --untranslated app.ts     runs the same source on Node
  rts explain app.ts                shows which values are slow, and why
  rts graph app.ts -o app.html      writes a page of its graphs`;

export async function runCommandLine(args: readonly string[]): Promise<void> {
  let untranslated: (() => Promise<void>) | undefined;
  const rts = new Command("rts")
    .description("Translates ordinary TypeScript into standalone WebAssembly and native programs.")
    .version(packageVersion())
    .addHelpText("after", EXAMPLES)
    .showHelpAfterError("Run 'rts --help' for usage.")
    .enablePositionalOptions()
    .exitOverride();

  withBuildFlags(rts.command("build"))
    .description("translate a program; this runs its build-time code, as Node would")
    .argument("<entry>", ENTRY_HELP)
    .option("-o, --output <file>", "where to write; without --target, its extension decides the target")
    .action((entry: string, flags: BuildFlags) => exitAfter(() => buildCommand(entry, flags)));

  withBuildFlags(rts.command("run"))
    .description("run a program, building it first if it is source")
    .argument("<entry>", "a source file or a .wasm file")
    .argument("[arguments...]", "the program's own; options for rts go before the entry")
    .addOption(
      new Option("--untranslated", "run the source on Node itself").conflicts([
        "target",
        "optimize",
        "exact",
        "debug",
        "deferErrors",
        "policy",
      ]),
    )
    .passThroughOptions()
    .action(async (entry: string, rest: string[], flags: BuildFlags & { untranslated?: boolean }) => {
      if (flags.untranslated) untranslated = (await import("../untranslated/run.ts")).prepareUntranslated(entry, rest);
      else await exitAfter(async () => (await import("./run.ts")).runCommand(entry, rest, flags));
    });

  withAnalysisFlags(rts.command("check"))
    .description("report what would stop a build, and write nothing")
    .argument("<entry>", ENTRY_HELP)
    .option("--json", "print the diagnostics as JSON, for editors")
    .option("--all", "show every diagnostic, not just the first 20")
    .action((entry: string, flags: CheckFlags) =>
      exitAfter(async () => (await import("./check.ts")).checkCommand(entry, flags)),
    );

  withAnalysisFlags(rts.command("explain"))
    .description("show the inferred types, and why a value is a float or a mixed union")
    .argument("<entry>", ENTRY_HELP)
    .argument("[name]", "a function, class, method or field, such as Parser.next")
    .option("--json", "print the report as JSON")
    .option("--library", LIBRARY_HELP)
    .action((entry: string, name: string | undefined, flags: ExplainFlags) =>
      exitAfter(async () => (await import("./explain.ts")).explainCommand(entry, name, flags)),
    );

  withAnalysisFlags(rts.command("graph"))
    .description("show the call graph, and each function's graph at each stage")
    .argument("<entry>", ENTRY_HELP)
    .argument("[name]", "a function, class or method, such as Parser.next")
    .option("-o, --output <file>", "where to write, if not to standard output")
    .addOption(new Option("--format <format>", "by default that of the output's extension, or text").choices(FORMATS))
    .addOption(new Option("--stage <stage>", "what to print, or where the page opens").choices(VIEWS).default("typed"))
    .option("-O, --optimize <level>", "0, 1 or 2 (the default)", parseLevel)
    .option("--library", LIBRARY_HELP)
    .action((entry: string, name: string | undefined, flags: GraphFlags) =>
      exitAfter(async () => (await import("./graph.ts")).graphCommand(entry, name, flags)),
    );

  try {
    await rts.parseAsync(args, { from: "user" });
  } catch (error) {
    process.exitCode = error instanceof CommanderError ? error.exitCode && USAGE_STATUS : reportFailure(error);
  }
  // From here on the process is the program's, and Node reports what it throws.
  await untranslated?.();
}

function withBuildFlags(command: Command): Command {
  return withAnalysisFlags(command)
    .option("--target <target>", "wasm (the default), native or js")
    .option("--debug", "keep the source's names and lines, for debuggers and profilers")
    .option("-O, --optimize <level>", "0, 1 or 2 (the default)", parseLevel);
}

function withAnalysisFlags(command: Command): Command {
  return command
    .option("--exact", "do without the three checked assumptions")
    .option("--defer-errors", "make what cannot be compiled a warning, and a fatal stop at run time")
    .option("--policy <file>", "a module whose default export is an AnnotatorPolicy");
}

function parseLevel(text: string): OptimizationLevel {
  if (!/^[012]$/.test(text)) throw new InvalidArgumentError("The levels are 0, 1 and 2.");
  return Number(text) as OptimizationLevel;
}

async function buildCommand(entry: string, flags: BuildFlags): Promise<number> {
  if (entry.endsWith(".wasm")) throw new OptionError(`${entry} is already built: run it with 'rts run'`);
  const { translate } = await import("../translate.ts");
  reportWarnings((await withProgress((onStage) => translate({ ...flags, entry, onStage }))).warnings);
  return 0;
}

function packageVersion(): string {
  const text = readFileSync(join(PACKAGE_FOLDER, "package.json"), "utf8");
  return (JSON.parse(text) as { version: string }).version;
}
