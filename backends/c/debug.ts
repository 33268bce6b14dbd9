// What makes gdb, perf and addr2line show the source's functions and lines.

import type { Position } from "../../flow/positions.ts";
import type { LowFunction } from "../../rtyper/lowlevel/program.ts";
import { uniqueNames } from "../identifiers.ts";

/** `directory` is the temporary one, whose name must not get into the output. */
export const debugFlags = (directory: string): string[] => [
  "-g",
  `-fdebug-prefix-map=${directory}=.`,
  "-gno-record-gcc-switches",
  // Every call keeps a frame, and a profiler can walk them either way.
  "-fno-optimize-sibling-calls",
  "-fno-omit-frame-pointer",
  "-fasynchronous-unwind-tables",
];

export const DEBUG_PRELUDE = `#undef INTERNAL
#define INTERNAL __attribute__((visibility("hidden"))) /* A debugger shows a static function's identifier, not its symbol. */
#ifndef __clang__
#undef NOINLINE
#define NOINLINE __attribute__((noipa)) /* Nor merged with another function, nor copied under another name. */
#endif
`;

/** Symbols that the compiler or the C library may use without our code naming them. */
const IMPLICIT =
  "environ exit abort malloc calloc realloc free getenv qsort memcpy memmove memset memcmp bcmp strlen floor ceil trunc sqrt fabs nearbyint rint".split(
    " ",
  );

/**
 * The symbol of each function, to follow its declaration. Unlike an identifier it may have dots, as in `Parser.next`.
 * It must differ from those of all that `code` calls or declares. Other C code may call anything, so with `linksToOthers`
 * every symbol has a dot.
 */
export function symbolLabels(
  functions: readonly LowFunction[],
  code: string,
  linksToOthers: boolean,
): Map<LowFunction, string> {
  const clean = (name: string): string =>
    name
      .replace(/[^\p{L}\p{N}_.]+/gu, "_")
      // What starts with a digit is no symbol, and what starts with a dot or an underscore is the system's.
      .replace(/^[_.]+|_+$/g, "")
      .replace(/^(?!\p{L})/u, "f") + (linksToOthers && !name.includes(".") ? ".ts" : "");
  const called = code.match(/\b\w+(?=\()/g) ?? [];
  const declared = (code.match(/^(static|SHARED|extern) [^(=\n]*/gm) ?? []).flatMap((text) => text.split(/\W+/));
  const symbols = uniqueNames(functions, clean, [...IMPLICIT, ...called, ...declared]);
  return new Map([...symbols].map(([fn, symbol]) => [fn, ` __asm__(${quoteBytes(Buffer.from(symbol))})`]));
}

/** Puts the code on one line, which counts as the position's. */
export function located({ file, line }: Position, code: string): string {
  return `#line ${line} ${quoteBytes(Buffer.from(file.fileName))}\n${code.replaceAll("\n", " ")}`;
}

/** A string literal. Only printable ASCII stays as it is, and no `?`, which could start a trigraph. */
export function quoteBytes(bytes: Uint8Array): string {
  const text = String.fromCharCode(...bytes);
  return `"${text.replace(/[^ -~]|["\\?]/g, (char) => `\\${char.charCodeAt(0).toString(8).padStart(3, "0")}`)}"`;
}
