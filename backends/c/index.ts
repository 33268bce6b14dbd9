import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { failWith } from "../../flow/diagnostics.ts";
import type { LowProgram } from "../../rtyper/lowlevel/program.ts";
import { usedImports } from "../imports.ts";
import type { BackendOptions } from "../options.ts";
import { COMPILER_HINT, findCompiler, runCompiler, type Compiler } from "./compiler.ts";
import { debugFlags } from "./debug.ts";
import { printExternals } from "./externals.ts";
import { printC, printUnits } from "./print.ts";
import { splitIntoUnits } from "./units.ts";

export { findCompiler, printC };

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

/** The bytes of an executable, from a fully lowered program. */
export async function compileNative(
  program: LowProgram,
  { level, debug, link = [] }: BackendOptions,
): Promise<Uint8Array> {
  const compiler = findCompiler();
  const units = splitIntoUnits(program);
  const texts = printUnits(
    program,
    units.map(({ functions }) => functions),
  );
  const directory = await mkdtemp(join(tmpdir(), "rts-")).catch(cannotWrite);
  try {
    const sources = units.map((_, index) => join(directory, `program${index || ""}.c`));
    const executable = join(directory, "program");
    await Promise.all(sources.map((source, index) => writeFile(source, texts[index]))).catch(cannotWrite);
    // Never -O0: it gives each variable a stack slot, and frames would outgrow what the stack checks charge.
    const options = [level === 2 ? "-O2" : "-O1", ...COMPILE_FLAGS, ...(debug ? debugFlags(directory) : [])];
    const optionsOf = (index: number): string[] =>
      units[index].effort === "full" ? options : [...options, units[index].effort];
    const inputs = units.length > 1 ? await compileUnits(compiler, sources, optionsOf) : sources;
    const imports = usedImports(program);
    if (imports.length > 0) {
      const externals = join(directory, "externals.c");
      await writeFile(externals, printExternals(imports)).catch(cannotWrite);
      inputs.push(externals);
    }
    await runCompiler(compiler, [...options, ...inputs, ...link, "-o", executable, ...(debug ? [] : ["-s"]), "-lm"]);
    return await readFile(executable).catch(() =>
      failWith("toolchain", `the C compiler "${compiler.command}" made no executable`, undefined, COMPILER_HINT),
    );
  } finally {
    await rm(directory, { recursive: true, force: true });
  }
}

/** Gives the object files. Every compiler has ended by then, even if one failed. */
async function compileUnits(
  compiler: Compiler,
  sources: string[],
  optionsOf: (unit: number) => string[],
): Promise<string[]> {
  const objects = sources.map((source) => `${source}.o`);
  const results = await Promise.allSettled(
    sources.map((source, unit) => runCompiler(compiler, [...optionsOf(unit), "-c", source, "-o", objects[unit]])),
  );
  for (const result of results) if (result.status === "rejected") throw result.reason;
  return objects;
}

function cannotWrite(error: Error): never {
  failWith("cannot-write", `cannot write the C source to a temporary directory: ${error.message}`);
}
