import { execFile, spawnSync } from "node:child_process";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { failWith } from "../../flow/diagnostics.ts";
import type { LowProgram } from "../../rtyper/lowlevel/program.ts";
import type { BackendOptions } from "../options.ts";
import { printC } from "./print.ts";
import { splitIntoUnits } from "./units.ts";

export { printC };

export interface Compiler {
  readonly command: string;
  readonly flags: readonly string[];
}

const HINT = "install GCC or Clang, name one in the CC environment variable, or build with --target wasm";
const MAX_QUOTED_LINES = 20;

const COMPILE_FLAGS = [
  "-std=gnu11",
  "-w",
  // JavaScript rounds after each operation, so a multiply must not fuse with an add.
  "-ffp-contract=off",
  "-fno-math-errno",
  // Nothing unwinds these frames, and none has an array.
  "-fno-asynchronous-unwind-tables",
  "-fno-stack-protector",
];

/** `$CC`, which may hold flags after the command, or else `cc`. */
export function findCompiler(): Compiler {
  const chosen = process.env.CC?.trim();
  const [command, ...flags] = splitWords(chosen || "cc");
  const { error } = spawnSync(command, [...flags, "--version"], { stdio: "ignore" });
  if (error) {
    const problem = (error as NodeJS.ErrnoException).code === "ENOENT" ? "was not found" : "cannot be run";
    const origin = chosen ? " (from CC)" : "";
    failWith(
      "toolchain",
      `the native target needs a C compiler, but "${command}"${origin} ${problem}`,
      undefined,
      HINT,
    );
  }
  return { command, flags };
}

/** Quotes keep a word with spaces together. */
function splitWords(text: string): string[] {
  const words = text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2") || word);
}

/** The bytes of an executable, from a fully lowered program. */
export async function compileNative(program: LowProgram, { level }: BackendOptions): Promise<Uint8Array> {
  const compiler = findCompiler();
  const units = splitIntoUnits(program);
  const text = printC(program, units);
  const directory = await mkdtemp(join(tmpdir(), "rts-")).catch(cannotWrite);
  try {
    const source = join(directory, "program.c");
    const executable = join(directory, "program");
    await writeFile(source, text).catch(cannotWrite);
    // Never -O0: it gives each variable a stack slot, and frames would outgrow what the stack checks charge.
    const options = [level === 2 ? "-O2" : "-O1", ...COMPILE_FLAGS];
    const inputs = units.length > 1 ? await compileUnits(compiler, options, source, units.length) : [source];
    await runCompiler(compiler, [...options, ...inputs, "-o", executable, "-s", "-lm"]);
    return await readFile(executable).catch(() =>
      failWith("toolchain", `the C compiler "${compiler.command}" made no executable`, undefined, HINT),
    );
  } finally {
    await rm(directory, { recursive: true, force: true });
  }
}

/** Gives the object files. Every compiler has ended by then, even if one failed. */
async function compileUnits(compiler: Compiler, options: string[], source: string, count: number): Promise<string[]> {
  const objects = Array.from({ length: count }, (_, unit) => `${source}.${unit}.o`);
  const results = await Promise.allSettled(
    objects.map((object, unit) => runCompiler(compiler, [...options, `-DUNIT=${unit}`, "-c", source, "-o", object])),
  );
  for (const result of results) if (result.status === "rejected") throw result.reason;
  return objects;
}

async function runCompiler({ command, flags }: Compiler, args: readonly string[]): Promise<void> {
  await promisify(execFile)(command, [...flags, ...args], { maxBuffer: Infinity }).catch(
    (error: { stderr?: string }) => {
      const output = (error.stderr ?? "").trim().split("\n").slice(0, MAX_QUOTED_LINES).join("\n");
      failWith("toolchain", `the C compiler "${command}" failed${output ? `:\n${output}` : ""}`);
    },
  );
}

function cannotWrite(error: Error): never {
  failWith("cannot-write", `cannot write the C source to a temporary directory: ${error.message}`);
}
