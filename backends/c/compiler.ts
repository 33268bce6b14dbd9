// Finds and runs the system's C compiler.

import { execFile, spawnSync } from "node:child_process";
import { promisify } from "node:util";
import { failWith } from "../../flow/diagnostics.ts";

export interface Compiler {
  readonly command: string;
  readonly flags: readonly string[];
}

export const COMPILER_HINT =
  "install GCC or Clang, name one in the CC environment variable, or build with --target wasm";
const LINK_HINT = "If it is an external, name its C file, object file or library with --link.";
/** In the words of GNU ld, of LLD, and of Apple's linker. */
const UNDEFINED_SYMBOL = /(?:undefined reference to [`']|undefined symbol: |Undefined symbols.*\s+"_)(\w+)/;
const MAX_QUOTED_LINES = 20;

/** `$CC`, which may hold flags after the command, or else `cc`. */
export const compilerWords = (): string[] => splitWords(process.env.CC?.trim() || "cc");

export function findCompiler(): Compiler {
  const [command, ...flags] = compilerWords();
  const { error } = spawnSync(command, [...flags, "--version"], { stdio: "ignore" });
  if (error) {
    const problem = (error as NodeJS.ErrnoException).code === "ENOENT" ? "was not found" : "cannot be run";
    const origin = process.env.CC?.trim() ? " (from CC)" : "";
    failWith(
      "toolchain",
      `the native target needs a C compiler, but "${command}"${origin} ${problem}`,
      undefined,
      COMPILER_HINT,
    );
  }
  return { command, flags };
}

/** Quotes keep a word with spaces together. */
function splitWords(text: string): string[] {
  const words = text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2") || word);
}

export async function runCompiler({ command, flags }: Compiler, args: readonly string[]): Promise<void> {
  await promisify(execFile)(command, [...flags, ...args], { maxBuffer: Infinity }).catch(
    (error: { stderr?: string }) => {
      const output = (error.stderr ?? "").trim().split("\n").slice(0, MAX_QUOTED_LINES).join("\n");
      const [, absent] = UNDEFINED_SYMBOL.exec(output) ?? [];
      if (absent) failWith("toolchain", `nothing that is linked defines '${absent}'`, undefined, LINK_HINT);
      failWith("toolchain", `the C compiler "${command}" failed${output ? `:\n${output}` : ""}`);
    },
  );
}
