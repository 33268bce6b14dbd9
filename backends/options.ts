import type { SourceMap } from "./source-map.ts";

export interface BackendOptions {
  /** How hard Binaryen or the C compiler should optimize. */
  readonly level: 0 | 1 | 2;
  /** Keeps the functions' names, and for C their lines. */
  readonly debug?: boolean;
  /** For a debug build to wasm or JavaScript. The backend fills it in, and makes the output refer to it. */
  readonly sourceMap?: SourceMap;
  /** What supplies the externals: arguments for the C compiler, or the specifiers of modules. */
  readonly link?: readonly string[];
}
