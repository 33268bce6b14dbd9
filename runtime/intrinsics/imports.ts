// Calls to functions that the host supplies, other than WASI's.

import { onlyTranslated } from "./untranslated.ts";

/** What a program's external takes and gives. docs/api.md has the machine types for each. */
export interface ExternalSignature {
  /** "number", "boolean", "string" or the name of a typed array class. */
  readonly params: readonly string[];
  readonly result: "void" | "number" | "boolean" | "string";
}

export interface ImportedFunction {
  /** Both are identifiers. */
  readonly module: string;
  readonly name: string;
  readonly params: readonly ("i32" | "f64")[];
  readonly result?: "i32" | "f64";
  /**
   * The host may call the program's entry meanwhile, and so objects may move. It gets two more operands to pass
   * on to the entry: the bytes of stack that are left, and the top of the shadow stack.
   */
  readonly reenters?: true;
  readonly external?: ExternalSignature;
}

/** `imported` is a constant. An operand for an `i32` must be inferred as an integer. */
export const callImport = (imported: ImportedFunction, ...operands: number[]): number =>
  onlyTranslated(imported, operands);
