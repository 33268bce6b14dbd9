// The one point in the source that stands for a piece of syntax, in debug information and in run-time messages.

import { basename } from "node:path";
import { lineAndColumn, type Span } from "./diagnostics.ts";
import { spanOf } from "./syntax.ts";
import ts from "./typescript.cjs";

/** Lines and columns count from 1. */
export interface Position {
  readonly file: { readonly fileName: string; readonly text: string };
  readonly line: number;
  readonly column: number;
}

export const startOf = (span: Span): Position => ({ file: span.file, ...lineAndColumn(span) });

/** As in V8, an access or a method call is at the member's name. So each link of a chain has its own line. */
export function operationPosition(node: ts.Node): Position {
  const subject = ts.isCallExpression(node) ? node.expression : node;
  return startOf(spanOf(ts.isPropertyAccessExpression(subject) ? subject.name : node));
}

/** A function that runs off its end returns at the closing brace. */
export function exitPosition(node: ts.Node): Position {
  if (!ts.isFunctionLike(node) && !ts.isBlock(node) && !ts.isSourceFile(node)) return operationPosition(node);
  const span = spanOf(node);
  return startOf({ ...span, start: Math.max(span.start, span.end - 1) });
}

/** Has only the file's name, so that output does not depend on where it was built. */
export const placeText = ({ file, line, column }: Position): string => `${basename(file.fileName)}:${line}:${column}`;
