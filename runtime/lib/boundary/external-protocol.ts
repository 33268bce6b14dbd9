// The names by which a program imports its externals. docs/api.md promises them to hosts.

import type { ImportedFunction } from "../../intrinsics/imports.ts";

export const EXTERNALS_MODULE = "externals";
/** The section of a WebAssembly module that has their names and signatures, as JSON. */
export const EXTERNALS_SECTION = "externals";

/** An external gives only the length of a string result. The program makes room, and this copies the bytes there. */
export const COPY_RESULT: ImportedFunction = { module: "rts", name: "copy_result", params: ["i32"] };
