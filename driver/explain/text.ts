// The report of `rts explain`, for a terminal.

import { count, painter, placeOf, printable, renderNote, type Style } from "../cli/render.ts";
import type { Explanation, FindingReport, FunctionReport, NamedType, ValueReport } from "./index.ts";
import { shorten } from "./names.ts";
import { groupBy } from "./trace.ts";

const MAX_FINDINGS = 10;
const MAX_OTHER_VALUES = 4;
const MAX_STATIONS = 5;
/** In the overview. A name gets its types in full. */
const TYPE_LIMIT = 70;

const indent = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

/** Without `isDetailed`, this is the overview of a whole program. */
export function renderExplanation(
  { findings, functions, fields }: Explanation,
  isDetailed: boolean,
  style: Style,
): string {
  const paint = painter(style);
  const brief = (type: string): string => (isDetailed ? type : shorten(type, TYPE_LIMIT));
  const typed = ({ name, type }: NamedType): string => printable(`${name}: ${brief(type)}`);
  const section = (title: string, body: string): string[] => (body ? [`${paint("place", title)}\n\n${body}`] : []);

  const renderFunction = ({ name, span, versions }: FunctionReport): string[] => {
    const bodies = versions.map(({ parameters, returns, variables }) => [
      `${printable(name)}(${parameters.map(typed).join(", ")}): ${printable(brief(returns))}`,
      ...(isDetailed ? indent(variables.map(typed)) : []),
    ]);
    const line = paint("gutter", placeOf(span, style.folder));
    return [...groupBy(bodies, (body) => body.join("\n")).values()].flatMap((alike) => {
      const [signature, ...rest] = alike[0];
      return [`${signature}  ${line}${alike.length > 1 ? ` (${alike.length} versions)` : ""}`, ...rest];
    });
  };

  const wanted = findings.filter((finding) => isDetailed || finding.isWorthFixing);
  const shown = isDetailed ? wanted : wanted.slice(0, MAX_FINDINGS);
  const paragraphs = shown.map((finding, index) => renderFinding(finding, index + 1, brief, style).join("\n"));
  if (shown.length < wanted.length)
    paragraphs.push(`There are ${wanted.length - shown.length} more: --json lists all.`);
  if (wanted.length === 0 && !isDetailed) paragraphs.push("None that could be avoided.");
  const fractions = findings.filter((finding) => !isDetailed && !finding.isWorthFixing).flatMap(({ values }) => values);
  if (fractions.length > 0)
    paragraphs.push(
      `Other floats come from fractions or built-ins, and are not used as integers: ${listValues(fractions)}.`,
    );

  const fieldLines = fields.map(({ name, type, mayBeUnset }) => typed({ name: name + (mayBeUnset ? "?" : ""), type }));
  const why = section(
    isDetailed ? "Floats and mixed unions" : "Floats and mixed unions inside loops, costliest first",
    paragraphs.join("\n\n"),
  );
  const types = [
    ...section("Functions", functions.flatMap(renderFunction).join("\n")),
    ...section("Fields and shared variables", fieldLines.join("\n")),
  ];
  return (isDetailed ? [...types, ...why] : [...why, ...types]).join("\n\n");
}

function listValues(values: readonly ValueReport[]): string {
  const named = values.slice(0, MAX_OTHER_VALUES);
  const parts = [...groupBy(named, (value) => value.function)].map(
    ([owner, own]) => `${own.map(({ name }) => `\`${name}\``).join(", ")} in ${owner}`,
  );
  if (named.length < values.length) parts.push(`and ${values.length - named.length} more`);
  return printable(parts.join("; "));
}

function renderFinding(
  { problem, values, causes }: FindingReport,
  rank: number,
  brief: (type: string) => string,
  style: Style,
): string[] {
  const [first, ...others] = values;
  const facts = [
    problem === "mixed" ? `is a mixed union (${brief(first.type)})` : "is a float",
    first.needsInteger && "used as an integer",
    first.loops > 0
      ? `inside ${count(first.loops, "loop")}`
      : first.callerLoops > 0 && "in code that is called repeatedly",
  ];
  const message = `\`${first.name}\` in ${first.function} ${facts.filter(Boolean).join(", ")}`;
  const [heading, ...excerpt] = renderNote({ message, span: first.span }, "warning", style, "slow");
  const details = causes.flatMap((cause, index) => {
    // Later causes mostly take the same way.
    const through = index > 0 ? [] : cause.through;
    const stations =
      through.length > MAX_STATIONS ? [...through.slice(0, MAX_STATIONS - 2), "...", through.at(-1)] : through;
    const way = stations.length > 0 ? [`  by way of ${printable(stations.join(", "))}`] : [];
    const lines = renderNote(cause, "note", style, "because");
    const isSameRange =
      cause.span?.file === first.span.file &&
      cause.span.start === first.span.start &&
      cause.span.end === first.span.end;
    return [...(isSameRange ? lines.slice(0, 1) : lines), ...way];
  });
  if (others.length > 0) details.push(`likewise: ${listValues(others)}`);
  const hints = new Set(causes.flatMap(({ hint }) => hint ?? []));
  for (const hint of hints) details.push(`${painter(style)("hint", "hint:")} ${hint}`);
  return [`${rank}. ${heading}`, ...excerpt, ...indent(details)];
}
