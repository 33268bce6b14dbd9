// Builds the forms in which a program runs: JavaScript for Node and other runtimes, native code and wasm.

import { execFile } from "node:child_process";
import { existsSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { BenchError, type Command, type Contender, execute } from "./measure.ts";
import type { Program } from "./workloads.ts";

export const TARGETS = ["native", "wasm"] as const;
export type Target = (typeof TARGETS)[number];

export const NODE: Contender = { name: "node", command: [process.execPath] };

export const RTS = [process.execPath, "dist/driver/rts.js"];
const TSC = [process.execPath, "node_modules/typescript/bin/tsc"];
const PARALLEL_BUILDS = 2;
const BUN_FOLDER = "build/bun";

export class Builds {
  constructor(private readonly folder: string) {}

  /**
   * Node at its best. Transpiling beforehand keeps that out of the timings, and doing so for the whole
   * program inlines its enums. Fields are assigned rather than defined, which V8 runs faster.
   */
  transpile(programs: readonly Program[]): void {
    execute([
      ...TSC,
      ...programs.map(({ entry }) => entry),
      ...["--ignoreConfig", "--rootDir", ".", "--outDir", this.folder, "--target", "es2022", "--module", "nodenext"],
      ...["--noCheck", "--removeComments", "--rewriteRelativeImportExtensions", "--useDefineForClassFields", "false"],
    ]);
    writeFileSync(join(this.folder, "package.json"), '{ "type": "module" }\n');
    for (const program of programs.filter(({ exportsMain }) => exportsMain)) {
      const head = `import { main } from ${JSON.stringify(`./${transpiledEntry(program)}`)};`;
      writeFileSync(this.script(program), `${head}\nprocess.exitCode = main(process.argv.slice(2));\n`);
    }
  }

  /** For builds that are not timed. After a failure, those under way finish before the error is thrown. */
  async translate(programs: readonly Program[]): Promise<void> {
    const queue = programs.flatMap((program) => TARGETS.map((target) => this.buildCommand(program, target)));
    let failure: BenchError | undefined;
    const work = async (): Promise<void> => {
      for (let next = queue.shift(); next !== undefined && failure === undefined; next = queue.shift()) {
        await promisify(execFile)(next[0], next.slice(1)).catch((error: Error) => {
          failure ??= new BenchError(error.message.trimEnd());
        });
      }
    };
    await Promise.all(Array.from({ length: PARALLEL_BUILDS }, work));
    if (failure !== undefined) throw failure;
  }

  buildCommand(program: Program, target: Target): Command {
    return [...RTS, "build", program.entry, "--target", target, "-o", this.output(program, target)];
  }

  bytes(program: Program, target: Target): number {
    return statSync(this.output(program, target)).size;
  }

  /** Node, our targets, then the other runtimes, which get the same JavaScript as Node. */
  contenders(program: Program, args: Command, others: readonly Contender[]): Contender[] {
    const onRuntime = ({ name, command }: Contender): Contender => ({
      name,
      command: [...command, this.script(program), ...args],
    });
    const translated = TARGETS.map((target) => ({
      name: target,
      command: [...(target === "wasm" ? [...RTS, "run"] : []), this.output(program, target), ...args],
    }));
    return [onRuntime(NODE), ...translated, ...others.map(onRuntime)];
  }

  private script(program: Program): string {
    return join(this.folder, program.exportsMain ? `${program.name}.js` : transpiledEntry(program));
  }

  private output({ name }: Program, target: Target): string {
    return join(this.folder, `${name}.${target === "wasm" ? "wasm" : "exe"}`);
  }
}

function transpiledEntry({ entry }: Program): string {
  return entry.replace(/\.ts$/, ".js");
}

/** Bun is large and only a yardstick, so it is installed on first use instead of being a dependency. */
export function installBun(): Contender {
  const bun = join(BUN_FOLDER, "node_modules/.bin/bun");
  if (!existsSync(bun)) {
    console.error(`installing Bun into ${BUN_FOLDER}`);
    execute(["npm", "install", "--prefix", BUN_FOLDER, "--no-save", "--no-audit", "--no-fund", "bun"]);
  }
  return { name: `bun ${execute([bun, "--version"]).trim()}`, command: [bun] };
}
