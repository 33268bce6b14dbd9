// Diagnostics as text: the place, the message, and the source line with the range marked.

import { isAbsolute, relative } from "node:path";
import { lineAndColumn, type Diagnostic, type Note, type Span } from "../../flow/diagnostics.ts";

export interface Style {
  readonly colour: boolean;
  /** Paths below this folder are shown relative to it. */
  readonly folder: string;
}

/** A longer line, as in minified code, is cut down to a window that starts a little before the range. */
const EXCERPT_WIDTH = 120;
const CONTEXT_BEFORE = 40;
const MESSAGE_LIMIT = 2000;

const COLOURS = { error: "1;31", warning: "1;33", note: "1;36", hint: "1;32", place: "1", gutter: "2" } as const;
type Paint = (role: keyof typeof COLOURS, text: string) => string;

/** Has no final newline. */
export function renderDiagnostics(diagnostics: readonly Diagnostic[], { colour, folder }: Style): string {
  const paint: Paint = (role, text) => (colour ? `\x1b[${COLOURS[role]}m${text}\x1b[0m` : text);

  function renderNote({ message, span }: Note, role: "error" | "warning" | "note", suffix = ""): string[] {
    const text = message.length > MESSAGE_LIMIT ? `${message.slice(0, MESSAGE_LIMIT)}...` : message;
    const heading = `${paint(role, `${role}:`)} ${text.split("\n").map(printable).join("\n")}${suffix}`;
    return span
      ? [`${paint("place", `${placeOf(span, folder)}:`)} ${heading}`, ...excerpt(span, role, paint)]
      : [heading];
  }

  const blocks = diagnostics.map((diagnostic) => {
    const { severity, code, notes = [], hint } = diagnostic;
    const details = notes.flatMap((note) => renderNote(note, "note"));
    if (hint) details.push(`${paint("hint", "hint:")} ${printable(hint)}`);
    return [...renderNote(diagnostic, severity, ` [${code}]`), ...details.map((line) => `  ${line}`)].join("\n");
  });
  return blocks.join("\n\n");
}

function placeOf(span: Span, folder: string): string {
  const { line, column } = lineAndColumn(span);
  const near = relative(folder, span.file.fileName);
  return `${printable(near.startsWith("..") || isAbsolute(near) ? span.file.fileName : near)}:${line}:${column}`;
}

/** Shows the first line of the range. */
function excerpt(span: Span, role: keyof typeof COLOURS, paint: Paint): string[] {
  const { file, start } = span;
  const { line, column } = lineAndColumn(span);
  const lineStart = start - (column - 1);
  const rest = file.text.slice(start, file.getLineStarts()[line]).replace(/[\r\n\u2028\u2029]+$/, "");
  const lineEnd = start + rest.length;
  const from = lineEnd - lineStart <= EXCERPT_WIDTH ? lineStart : Math.max(lineStart, start - CONTEXT_BEFORE);
  const to = Math.min(lineEnd, from + EXCERPT_WIDTH);
  const show = (begin: number, end: number): string => printable(file.text.slice(begin, end));

  const before = (from > lineStart ? "..." : "") + show(from, start);
  const marks = "^".repeat(Math.max(1, widthOf(show(start, Math.min(span.end, to)))));
  const gutter = (label: string): string => paint("gutter", `  ${label.padStart(String(line).length)} |`);
  return [
    `${gutter(String(line))} ${before}${show(start, to)}${to < lineEnd ? "..." : ""}`.trimEnd(),
    `${gutter("")} ${" ".repeat(widthOf(before))}${paint(role, marks)}`,
  ];
}

/** A program's text must not be able to drive the terminal. */
function printable(text: string): string {
  return text.replaceAll("\t", "  ").replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu, "\ufffd");
}

/** In terminal columns: East Asian characters and emoji take two, and combining marks none. */
function widthOf(text: string): number {
  const wide = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\p{Emoji_Presentation}]/gu;
  return [...text.replace(/\p{M}/gu, "").replace(wide, "  ")].length;
}
