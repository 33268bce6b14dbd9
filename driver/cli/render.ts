// Diagnostics as text: the place, the message, and the source line with the range marked.

import { isAbsolute, relative } from "node:path";
import { lineAndColumn, type Diagnostic, type Note, type Span } from "../../flow/diagnostics.ts";
import { CATEGORIES, categoryOf, hintOf } from "./codes.ts";

export interface Style {
  readonly colour: boolean;
  /** Paths below this folder are shown relative to it. */
  readonly folder: string;
}

/** A longer line, as in minified code, is cut down to a window that starts a little before the range. */
const EXCERPT_WIDTH = 120;
const CONTEXT_BEFORE = 40;
const MESSAGE_LIMIT = 2000;
const DEFAULT_LIMIT = 20;

const COLOURS = { error: "1;31", warning: "1;33", note: "1;36", hint: "1;32", place: "1", gutter: "2" } as const;
type Paint = (role: keyof typeof COLOURS, text: string) => string;

export const painter =
  ({ colour }: Style): Paint =>
  (role, text) =>
    colour ? `\x1b[${COLOURS[role]}m${text}\x1b[0m` : text;

export const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? "" : "s"}`;

/** A heading, and two lines of excerpt if the note has a place. */
export function renderNote(
  { message, span }: Note,
  role: "error" | "warning" | "note",
  style: Style,
  label: string = role,
): string[] {
  const paint = painter(style);
  const text = message.length > MESSAGE_LIMIT ? `${message.slice(0, MESSAGE_LIMIT)}...` : message;
  const heading = `${paint(role, `${label}:`)} ${text.split("\n").map(printable).join("\n")}`;
  if (!span) return [heading];
  return [`${paint("place", `${placeOf(span, style.folder)}:`)} ${heading}`, ...excerpt(span, role, paint)];
}

function renderDiagnostic(diagnostic: Diagnostic, style: Style): string {
  const { severity, code, notes = [] } = diagnostic;
  const [heading, ...source] = renderNote(diagnostic, severity, style);
  // A chain of calls stays short: only its first link is quoted.
  const details = notes.flatMap((note, index) => renderNote(note, "note", style).slice(0, index > 0 ? 1 : undefined));
  details.push(`${painter(style)("hint", "hint:")} ${printable(hintOf(diagnostic))}`);
  return [`${heading} [${code}]`, ...source, ...details.map((line) => `  ${line}`)].join("\n");
}

/** Shows at most `limit`, dropping warnings before errors. Has no final newline. */
export function renderDiagnostics(diagnostics: readonly Diagnostic[], style: Style, limit = DEFAULT_LIMIT): string {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const warnings = diagnostics.filter(({ severity }) => severity === "warning");
  const shown = [...warnings.slice(0, Math.max(0, limit - errors.length)), ...errors.slice(0, limit)];
  const blocks = shown.map((diagnostic) => renderDiagnostic(diagnostic, style));
  if (diagnostics.length > 1) {
    const kinds = Object.entries(CATEGORIES).flatMap(([category, words]) => {
      const amount = errors.filter(({ code }) => categoryOf(code) === category).length;
      return amount > 0 ? `${amount} ${words}` : [];
    });
    const totals = [
      errors.length > 0 && `${count(errors.length, "error")} (${kinds.join(", ")})`,
      warnings.length > 0 && count(warnings.length, "warning"),
    ];
    const cut = shown.length < diagnostics.length ? ` ${shown.length} are shown: 'rts check --all' shows all.` : "";
    blocks.push(`Found ${totals.filter(Boolean).join(" and ")}.${cut}`);
  }
  return blocks.join("\n\n");
}

export function shortPath(path: string, folder: string): string {
  const near = relative(folder, path);
  return near.startsWith("..") || isAbsolute(near) ? path : near;
}

export function placeOf(span: Span, folder: string): string {
  const { line, column } = lineAndColumn(span);
  return `${printable(shortPath(span.file.fileName, folder))}:${line}:${column}`;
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
export function printable(text: string): string {
  return text.replaceAll("\t", "  ").replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu, "\ufffd");
}

/** In terminal columns: East Asian characters and emoji take two, and combining marks none. */
function widthOf(text: string): number {
  const wide = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\p{Emoji_Presentation}]/gu;
  return [...text.replace(/\p{M}/gu, "").replace(wide, "  ")].length;
}
