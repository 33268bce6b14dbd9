import { execFile, spawnSync } from "node:child_process";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { failWith } from "../../flow/diagnostics.ts";
import type { LowProgram } from "../../rtyper/lowlevel/program.ts";
import type { BackendOptions } from "../options.ts";
import { printC } from "./print.ts";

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
  const { command, flags } = findCompiler();
  const text = printC(program);
  const directory = await mkdtemp(join(tmpdir(), "rts-")).catch(cannotWrite);
  try {
    const source = join(directory, "program.c");
    const executable = join(directory, "program");
    await writeFile(source, text).catch(cannotWrite);
    // Never -O0: it gives each variable a stack slot, and frames would outgrow what the stack checks charge.
    const optimization = level === 2 ? "-O2" : "-O1";
    const args = [...flags, optimization, ...COMPILE_FLAGS, source, "-o", executable, "-s", "-lm"];
    await promisify(execFile)(command, args, { maxBuffer: Infinity }).catch((error: { stderr?: string }) => {
      const output = (error.stderr ?? "").trim().split("\n").slice(0, MAX_QUOTED_LINES).join("\n");
      failWith("toolchain", `the C compiler "${command}" failed${output ? `:\n${output}` : ""}`);
    });
    return await readFile(executable).catch(() =>
      failWith("toolchain", `the C compiler "${command}" made no executable`, undefined, HINT),
    );
  } finally {
    await rm(directory, { recursive: true, force: true });
  }
}

function cannotWrite(error: Error): never {
  failWith("cannot-write", `cannot write the C source to a temporary directory: ${error.message}`);
}
