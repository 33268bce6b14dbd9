import { lineAndColumn, type Span } from "../../flow/diagnostics.ts";

/** Each property named `span` becomes a file's absolute path and two positions. The end is exclusive. */
export function toJson(report: object): string {
  const replace = (key: string, value: unknown): unknown => {
    if (key !== "span" || !value) return value;
    const span = value as Span;
    return { file: span.file.fileName, start: lineAndColumn(span), end: lineAndColumn({ ...span, start: span.end }) };
  };
  return JSON.stringify(report, replace, 2);
}
