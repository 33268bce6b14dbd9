// The report of `rts explain`, as data. text.ts prints it.

import type { Node } from "typescript";
import type { Field } from "../../annotator/classes.ts";
import type { Annotation } from "../../annotator/index.ts";
import { allSteps } from "../../annotator/steps.ts";
import { describeType } from "../../annotator/types/describe.ts";
import { withoutSpecials } from "../../annotator/types/parts.ts";
import { Special, unionOf } from "../../annotator/types/type.ts";
import type { Version } from "../../annotator/versions.ts";
import type { Span } from "../../flow/diagnostics.ts";
import { spanOf } from "../../flow/syntax.ts";
import ts from "../../flow/typescript.cjs";
import { OptionError } from "../options.ts";
import { type Finding, findUses, isWorthFixing, type Problem, rankFindings } from "./findings.ts";
import { headOf, isNamed, nameOfField, nameOfVersion, parametersOf } from "./names.ts";
import { groupBy, stationsOn, type Trail } from "./trace.ts";
import { type Reason, wordingOf } from "./wording.ts";

export interface NamedType {
  readonly name: string;
  readonly type: string;
}

export interface ValueReport extends NamedType {
  readonly function: string;
  readonly span: Span;
  /** Around the value in its own function, and around calls that lead there. */
  readonly loops: number;
  readonly callerLoops: number;
  readonly needsInteger: boolean;
}

export interface CauseReport {
  readonly reason: Reason;
  readonly message: string;
  readonly span?: Span;
  /** From the cause to the finding's first value. */
  readonly through: readonly string[];
  readonly hint?: string;
}

export interface FindingReport {
  readonly problem: Problem;
  readonly isWorthFixing: boolean;
  readonly values: readonly ValueReport[];
  readonly causes: readonly CauseReport[];
}

export interface VersionReport {
  readonly parameters: readonly NamedType[];
  readonly returns: string;
  readonly variables: readonly NamedType[];
}

export interface FunctionReport {
  readonly name: string;
  readonly span: Span;
  readonly versions: readonly VersionReport[];
}

export interface FieldReport extends NamedType {
  readonly mayBeUnset: boolean;
}

export interface Explanation {
  /** Costliest first. Without a name, only of values inside loops. */
  readonly findings: readonly FindingReport[];
  readonly functions: readonly FunctionReport[];
  readonly fields: readonly FieldReport[];
}

export interface Selection {
  readonly name?: string;
  /** Includes the run-time library. A name that only the library has does so too. */
  readonly library?: boolean;
}

/** In source order, the user's first. */
export function selectVersions({ versions }: Annotation, { name, library }: Selection): Version[] {
  const named = versions.filter((version) => name === undefined || isNamed(nameOfVersion(version), name));
  const own = named.filter(({ isRuntime }) => !isRuntime);
  const keyOf = ({ isRuntime, graph: { code } }: Version): string =>
    `${+isRuntime} ${code.live.module.file.fileName} ${String(code.node.pos).padStart(9)}`;
  return (library || own.length === 0 ? named : own)
    .map((version) => ({ version, key: keyOf(version) }))
    .sort((a, b) => +(a.key > b.key) - +(a.key < b.key))
    .map(({ version }) => version);
}

export function rejectName(annotation: Annotation, name: string, what: string): never {
  const names = new Set(selectVersions(annotation, {}).map(nameOfVersion));
  const near = [...names].filter((known) => known.toLowerCase().includes(name.toLowerCase())).slice(0, 5);
  const advice = near.length > 0 ? `Did you mean ${near.join(", ")}?` : "'rts explain ENTRY' lists what is.";
  throw new OptionError(`no ${what} named '${name}' is reachable at run time. ${advice}`);
}

export function explain(annotation: Annotation, selection: Selection = {}): Explanation {
  const { name, library } = selection;
  const all = selectVersions(annotation, { library });
  const fields = [...groupBy(accessesIn(all), ({ field }) => nameOfField(field))].flatMap(([field, accesses]) =>
    field !== undefined && (name === undefined || isNamed(field, name)) ? { name: field, accesses } : [],
  );
  const named = selectVersions(annotation, selection);
  const versions = fields.length > 0 && !library ? named.filter(({ isRuntime }) => !isRuntime) : named;
  if (name !== undefined && versions.length + fields.length === 0) rejectName(annotation, name, "function or field");

  const chosen = new Set(versions);
  const accessed = new Set(fields.flatMap(({ accesses }) => accesses.map(({ node }) => node)));
  const uses = findUses(annotation, all).filter(({ version, node, loops, callerLoops }) =>
    name === undefined ? loops + callerLoops > 0 : chosen.has(version) || accessed.has(node),
  );
  return {
    findings: rankFindings(uses).map(reportFinding),
    functions: groupByFunction(versions).map((same) => ({
      name: nameOfVersion(same[0]),
      span: spanOf(headOf(same[0])),
      versions: same.map(reportVersion),
    })),
    fields: fields.map(({ name, accesses }) => reportField(name, accesses)).sort((a, b) => (a.name < b.name ? -1 : 1)),
  };
}

function* accessesIn(versions: readonly Version[]): Generator<{ field: Field; node: Node }> {
  for (const { outcome } of versions.flatMap((version) => version.liveStates())) {
    for (const step of allSteps(outcome?.steps ?? [])) {
      // The exception in flight is kept in a variable too, but not in one of the user's.
      const { node } = step;
      const isException = ts.isThrowStatement(node) || ts.isCatchClause(node) || ts.isTryStatement(node);
      if ("fields" in step && !isException) for (const field of step.fields) yield { field, node };
    }
  }
}

function reportField(name: string, accesses: readonly { field: Field }[]): FieldReport {
  const type = unionOf(accesses.map(({ field }) => field.type));
  const mayBeUnset = (type.specials & Special.hole) !== 0;
  return { name, type: describeType(withoutSpecials(type, Special.hole)), mayBeUnset };
}

function reportVersion(version: Version): VersionReport {
  const parameters = parametersOf(version).map(({ name, type }) => ({ name, type: describeType(type) }));
  const values = version.liveStates().flatMap(({ outcome }) => [...(outcome?.values ?? [])]);
  const variables = [...groupBy(values, ([variable]) => variable.origin.name)].flatMap(([name, same]) =>
    name === undefined || parameters.some((parameter) => parameter.name === name)
      ? []
      : { name, type: describeType(unionOf(same.map(([, { type }]) => type))) },
  );
  return { parameters, returns: describeType(version.returns.type), variables };
}

function reportFinding({ uses }: Finding): FindingReport {
  const [first] = uses;
  return {
    problem: first.problem,
    isWorthFixing: uses.some(isWorthFixing),
    values: uses.map(({ name, type, version, node, loops, callerLoops, needsInteger }) => ({
      name,
      type: describeType(type),
      function: nameOfVersion(version),
      span: spanOf(node),
      loops,
      callerLoops,
      needsInteger,
    })),
    causes: [...groupBy(first.trails, ({ origin }) => origin.node ?? origin).values()].map(reportCause),
  };
}

/** Several kinds of value may come in at one place. */
function reportCause(trails: readonly Trail[]): CauseReport {
  const { reason, node } = (trails.find(({ origin }) => origin.reason !== "joins") ?? trails[0]).origin;
  const details = trails.flatMap(({ origin }) => (origin.reason === reason && origin.detail) || []);
  const detail = new Intl.ListFormat("en", { type: "disjunction" }).format(details) || undefined;
  const { says, hint } = wordingOf(reason);
  return { reason, message: says(detail), span: node && spanOf(node), through: stationsOn(trails[0]), hint };
}

/** The two halves of a generator or an async function share their syntax, but not their name. */
function groupByFunction(versions: readonly Version[]): Version[][] {
  const bySyntax = [...groupBy(versions, ({ graph }) => graph.code.node).values()];
  return bySyntax.flatMap((same) => [...groupBy(same, ({ graph }) => graph.code.name).values()]);
}
