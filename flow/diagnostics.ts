import type { SourceFile } from "typescript";

/** A stretch of a source file. `file.fileName` is its absolute path. */
export interface Span {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
}

export type DiagnosticCode =
  | "file-not-found"
  | "syntax-error"
  | "unresolved-import"
  | "build-time-exception"
  | "build-time-effect"
  | "outside-subset"
  | "not-supported-yet"
  | "bad-specialization"
  | "cannot-cross"
  | "limit-exceeded"
  | "program-stopped"
  | "toolchain"
  | "cannot-write";

export interface Note {
  readonly message: string;
  readonly span?: Span;
}

export interface Diagnostic extends Note {
  readonly severity: "error" | "warning";
  readonly code: DiagnosticCode;
  /** For example, the chain of calls that made the code reachable. */
  readonly notes?: readonly Note[];
  /** What the user could do about it. */
  readonly hint?: string;
}

export const BUILD_TIME_HINT = "Do this at the top level of an imported module, which runs at build time.";

/** A fault in the user's program or set-up. Any other exception from the toolchain is a bug of ours. */
export class TranslationError extends Error {
  override readonly name = "TranslationError";

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(summarize).join("\n"));
    // Spans lead to syntax trees, which Node would print in full for an uncaught error.
    Object.defineProperty(this, "diagnostics", { enumerable: false });
  }
}

export function failWith(code: DiagnosticCode, message: string, span?: Span, hint?: string): never {
  throw new TranslationError([{ severity: "error", code, message, span, hint }]);
}

/** Both count from 1. */
export function lineAndColumn({ file, start }: Span): { line: number; column: number } {
  const { line, character } = file.getLineAndCharacterOfPosition(start);
  return { line: line + 1, column: character + 1 };
}

function summarize({ span, message }: Diagnostic): string {
  if (!span) return message;
  const { line, column } = lineAndColumn(span);
  return `${span.file.fileName}:${line}:${column}: ${message}`;
}
