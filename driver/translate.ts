import type { BackendOptions } from "../backends/options.ts";
import { SourceMap } from "../backends/source-map.ts";
import type { Diagnostic } from "../flow/diagnostics.ts";
import { findEntry } from "../flow/loader/files.ts";
import type { LowProgram } from "../rtyper/lowlevel/program.ts";
import { compilerArguments, moduleSpecifiers } from "./links.ts";
import { DEFAULT_LEVEL, OptionError, settleOptions } from "./options.ts";
import type { CompileOptions, Target, TranslateOptions } from "./options.ts";
import { checkOutput, type OutputFile, writeOutputs } from "./output.ts";
import type { Compiled } from "./pipeline.ts";

export interface Translation {
  /** The path of the program, or of a library's module. */
  readonly output: string;
  readonly target: Target;
  /** With `write: false`, all that was built, ending with the one at `output`. */
  readonly files?: readonly { readonly path: string; readonly bytes: Uint8Array }[];
  readonly warnings: readonly Diagnostic[];
}

/**
 * Builds a program, which runs its build-time code in this process. Rejects with a TranslationError for a fault
 * in the program or the set-up, and with a TypeError for bad options. An existing output is then left as it was.
 */
export function translate(options: TranslateOptions & { readonly write: false }): Promise<Required<Translation>>;
export function translate(options: TranslateOptions): Promise<Translation>;
export async function translate(options: TranslateOptions): Promise<Translation> {
  const { target, output } = settleOptions(options);
  const { entry, write = true } = options;
  if (target === "wasm" && !options.lib && options.link?.length) {
    throw new OptionError(
      "--link has no effect on building a wasm program: its host supplies the externals, as 'rts run --link' does",
    );
  }
  if (write) checkOutput(output, [entry]);
  const { files, warnings, inputs } = await build(entry, target, options, output);
  if (!write) return { output, target, files: files.map(({ path, bytes }) => ({ path, bytes })), warnings };
  for (const { path } of files) checkOutput(path, [...inputs, ...(options.link ?? [])]);
  writeOutputs(files);
  return { output, target, warnings };
}

/**
 * The last of the files is the output. Without a path for that, the program is to be run from anywhere.
 * The heavy parts are loaded only once the quick checks have passed.
 * @internal
 */
export async function build(
  entry: string,
  target: Target,
  options: CompileOptions,
  output?: string,
): Promise<Compiled & { files: OutputFile[] }> {
  findEntry(entry);
  const { optimize: level = DEFAULT_LEVEL, debug, link: linked = [] } = options;
  const link = target === "native" ? compilerArguments(linked) : moduleSpecifiers(linked, output);
  if (target === "native") (await import("../backends/c/index.ts")).findCompiler();
  const compiled = (await import("./pipeline.ts")).compile(entry, options);
  options.onStage?.("generating code");
  const { program, library } = compiled;
  if (library && output) {
    const { libraryFiles } = await import("./library/files.ts");
    return { ...compiled, files: await libraryFiles(program, library, target, output, { level, debug, link }) };
  }
  const sourceMap = debug && output && target !== "native" ? new SourceMap(output) : undefined;
  const bytes = await emit(program, target, { level, debug, sourceMap, link });
  const files = [
    ...(sourceMap ? [{ path: sourceMap.path, bytes: Buffer.from(sourceMap.print()) }] : []),
    { path: output ?? "", bytes, executable: target === "native" },
  ];
  return { ...compiled, files };
}

async function emit(program: LowProgram, target: Target, options: BackendOptions): Promise<Uint8Array> {
  switch (target) {
    case "wasm":
      return (await import("../backends/wasm/index.ts")).emitWasm(program, options);
    case "native":
      return (await import("../backends/c/index.ts")).compileNative(program, options);
    case "js":
      return Buffer.from((await import("../backends/js/index.ts")).printJs(program, options.sourceMap, options.link));
  }
}
