import type { BackendOptions } from "../backends/options.ts";
import { SourceMap } from "../backends/source-map.ts";
import type { Diagnostic } from "../flow/diagnostics.ts";
import { findEntry } from "../flow/loader/files.ts";
import type { LowProgram } from "../rtyper/lowlevel/program.ts";
import { DEFAULT_LEVEL, settleOptions, type CompileOptions, type Target, type TranslateOptions } from "./options.ts";
import { checkOutput, writeOutputs } from "./output.ts";
import type { Compiled } from "./pipeline.ts";

export interface Translation {
  /** The path that was written. */
  readonly output: string;
  readonly target: Target;
  readonly warnings: readonly Diagnostic[];
}

/**
 * Builds a program, which runs its build-time code in this process. Rejects with a TranslationError for a fault
 * in the program or the set-up, and with a TypeError for bad options. An existing output is then left as it was.
 */
export async function translate(options: TranslateOptions): Promise<Translation> {
  const { target, output } = settleOptions(options);
  checkOutput(output, [options.entry]);
  const sourceMap = options.debug && target !== "native" ? new SourceMap(output) : undefined;
  const { bytes, warnings, inputs } = await build(options.entry, target, options, sourceMap);
  const files = [
    ...(sourceMap ? [{ path: sourceMap.path, bytes: Buffer.from(sourceMap.print()) }] : []),
    { path: output, bytes, executable: target === "native" },
  ];
  for (const { path } of files) checkOutput(path, inputs);
  writeOutputs(files);
  return { output, target, warnings };
}

/** The bytes of the output. The heavy parts are loaded only once the quick checks have passed. @internal */
export async function build(
  entry: string,
  target: Target,
  options: CompileOptions,
  sourceMap?: SourceMap,
): Promise<Compiled & { bytes: Uint8Array }> {
  findEntry(entry);
  if (target === "native") (await import("../backends/c/index.ts")).findCompiler();
  const compiled = (await import("./pipeline.ts")).compile(entry, options);
  options.onStage?.("generating code");
  const { optimize: level = DEFAULT_LEVEL, debug } = options;
  return { ...compiled, bytes: await emit(compiled.program, target, { level, debug, sourceMap }) };
}

async function emit(program: LowProgram, target: Target, options: BackendOptions): Promise<Uint8Array> {
  switch (target) {
    case "wasm":
      return (await import("../backends/wasm/index.ts")).emitWasm(program, options);
    case "native":
      return (await import("../backends/c/index.ts")).compileNative(program, options);
    case "js":
      return Buffer.from((await import("../backends/js/index.ts")).printJs(program, options.sourceMap));
  }
}
