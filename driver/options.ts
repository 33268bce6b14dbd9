import { extname, parse } from "node:path";
import type { AnnotatorPolicy } from "../annotator/policy.ts";

export type Target = "wasm" | "native" | "js";
export type OptimizationLevel = 0 | 1 | 2;
export type Stage = "loading" | "inferring types" | "lowering" | "optimizing" | "generating code";

export interface CompileOptions {
  /** The default is 2. */
  readonly optimize?: OptimizationLevel;
  /** Builds without the three checked assumptions. */
  readonly exact?: boolean;
  /** Makes code that cannot be compiled a warning, and a fatal stop if the program gets there. */
  readonly deferErrors?: boolean;
  /** Keeps the names and lines of the source, for debuggers and profilers. Wasm and js get a source map, OUTPUT.map. */
  readonly debug?: boolean;
  /** Decides which versions functions get. A path names a module whose default export is the policy. */
  readonly policy?: AnnotatorPolicy | string;
  /** Builds a library: an ES module with the entry's exports, its .d.ts and, for wasm, the .wasm beside it. */
  readonly lib?: boolean;
  /** What supplies the externals: ES modules, or for native C files, libraries and flags such as "-lz". */
  readonly link?: readonly string[];
  /** Called as each stage starts. */
  readonly onStage?: (stage: Stage) => void;
}

export interface TranslateOptions extends CompileOptions {
  /** The path of a module that exports `main`, or of a script. */
  readonly entry: string;
  /** By default the extension of `output` decides, and without an `output` it is "wasm". */
  readonly target?: Target;
  /** By default the entry's name in the current folder, with the target's extension. */
  readonly output?: string;
  /** If false, nothing is written, and the result's `files` are all there is. */
  readonly write?: boolean;
}

export const DEFAULT_LEVEL: OptimizationLevel = 2;

/** Options that make no sense, whatever the program is. */
export class OptionError extends TypeError {}

const EXTENSIONS: Record<Target, string> = { wasm: ".wasm", native: "", js: ".mjs" };

const TARGET_BY_EXTENSION = new Map([
  [".wasm", "wasm"],
  ["", "native"],
  [".exe", "native"],
  [".js", "js"],
  [".mjs", "js"],
]);

/** Checks the options, which may come from plain JavaScript or a command line, and fills in the two that are linked. */
export function settleOptions({ entry, target, output, optimize, lib, link }: TranslateOptions): {
  target: Target;
  output: string;
} {
  if (typeof entry !== "string" || entry === "") throw new OptionError("the entry must be the path of a file");
  if (output === "") throw new OptionError("the output must be the path of a file");
  if (optimize !== undefined && ![0, 1, 2].includes(optimize)) {
    throw new OptionError(`the optimization level must be 0, 1 or 2, not ${JSON.stringify(optimize)}`);
  }
  if (link !== undefined && !(Array.isArray(link) && link.every((item) => typeof item === "string" && item !== ""))) {
    throw new OptionError("link must be a list of files, modules or flags");
  }
  const extension = output === undefined ? undefined : extname(output).toLowerCase();
  const implied = extension === undefined ? "wasm" : TARGET_BY_EXTENSION.get(extension);
  const chosen = target ?? implied;
  if (chosen === undefined && lib) refuseLibraryName(output);
  if (chosen === undefined)
    throw new OptionError(`cannot tell the target from '${output}': name one, wasm, native or js`);
  if (chosen !== "wasm" && chosen !== "native" && chosen !== "js") {
    throw new OptionError(`unknown target '${chosen}': the targets are wasm, native and js`);
  }
  if (lib) return settleLibrary(entry, chosen, target !== undefined, output);
  if (extension && implied && implied !== chosen) {
    throw new OptionError(`the target is ${chosen}, but the output '${output}' is named like one for ${implied}`);
  }
  return { target: chosen, output: output ?? parse(entry).name + EXTENSIONS[chosen] };
}

function refuseLibraryName(output: string | undefined): never {
  throw new OptionError(`with --lib the output is an ES module, so '${output}' must end in .mjs or .js`);
}

/** The output is always the module. A .wasm file may be named instead, and then the module goes beside that. */
function settleLibrary(
  entry: string,
  target: Target,
  isNamed: boolean,
  given?: string,
): { target: Target; output: string } {
  if (target === "native" && isNamed) {
    throw new OptionError("--lib cannot be used with the native target: a library is an ES module, for wasm or js");
  }
  const output = given ?? `${parse(entry).name}.mjs`;
  if (target === "wasm" && output.endsWith(".wasm")) return { target, output: output.replace(/wasm$/, "mjs") };
  return /\.m?js$/.test(output) ? { target, output } : refuseLibraryName(output);
}
