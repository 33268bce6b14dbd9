// Describes a call to the policy, and turns what the policy throws into a diagnostic.

import { inspect } from "node:util";
import { lineAndColumn, TranslationError } from "../../flow/diagnostics.ts";
import type { Code } from "../../flow/graph.ts";
import { ownValue } from "../../flow/objects.ts";
import { spanOf } from "../../flow/syntax.ts";
import ts from "../../flow/typescript.cjs";
import type { Node } from "typescript";
import type { Call, Location } from "../policy.ts";
import type { Type } from "../types/type.ts";
import type { Version } from "../versions.ts";
import { TypeViewer } from "../view/inferred.ts";
import type { TypeView } from "../view/type.ts";
import type { Elaborator } from "./elaborator.ts";

class Refusal extends Error {
  constructor(
    message: string,
    readonly hint: string | undefined,
  ) {
    super(message);
  }
}

export function locationOf(node: Node): Location {
  const span = spanOf(node);
  return { file: span.file.fileName, ...lineAndColumn(span) };
}

export const describeThrown = (thrown: unknown): string =>
  thrown instanceof Error ? `${thrown.name}: ${thrown.message}` : inspect(thrown, { depth: 1 });

/** What a user calls the function. A wrapped one has no name of its own, so the variable's is used. */
export function displayName(code: Code | undefined, fn: object | undefined): string {
  let outer: Node | undefined = code?.node.parent;
  while (outer && (ts.isCallExpression(outer) || ts.isParenthesizedExpression(outer))) {
    const isMarked = ts.isParenthesizedExpression(outer) || !ts.isPropertyAccessExpression(outer.expression);
    outer = isMarked ? outer.parent : undefined;
  }
  const holder = outer && (ts.isVariableDeclaration(outer) || ts.isPropertyAssignment(outer)) ? outer.name : undefined;
  const own = fn && ownValue(fn, "name");
  return (
    (typeof own === "string" && own) ||
    code?.name ||
    (holder && ts.isIdentifier(holder) && holder.text) ||
    "(anonymous)"
  );
}

export const viewerIn = (cx: Elaborator): TypeViewer => new TypeViewer(cx.bookkeeper, (field) => cx.typeOfField(field));

export class PolicyCall implements Call {
  readonly #cx: Elaborator;
  readonly #code: Code | undefined;
  readonly #given: readonly Type[];
  #views: readonly TypeView[] | undefined;

  constructor(
    cx: Elaborator,
    readonly fn: object | undefined,
    code: Code | undefined,
    receiver: Type,
    args: readonly Type[],
    readonly parameters: readonly unknown[],
  ) {
    this.#cx = cx;
    this.#code = code;
    this.#given = [receiver, ...args];
  }

  get name(): string {
    return displayName(this.#code, this.fn);
  }

  get thisType(): TypeView {
    return this.#viewed[0];
  }

  get argTypes(): readonly TypeView[] {
    return this.#viewed.slice(1);
  }

  get site(): string {
    const { state, annotator, site } = this.#cx;
    const { origins } = annotator.options.specialization;
    // Within a recursion, the version by which it was entered stands for all that it leads to.
    let around = state.version;
    for (let version: Version | undefined = around; version; version = origins.get(version)?.caller) {
      if (version.graph.code === this.#code) around = version;
    }
    return `${around.id}.${this.#cx.bookkeeper.identify(state.version.graph)}.${site}`;
  }

  get location(): Location {
    return locationOf(this.#cx.node);
  }

  get isGeneric(): boolean {
    const node = this.#code?.node;
    return node !== undefined && ts.isFunctionLike(node) && node.typeParameters !== undefined;
  }

  get size(): number {
    const blocks = this.#code ? this.#cx.annotator.graphs.graphOf(this.#code).blocks : [];
    return blocks.reduce((count, block) => count + block.operations.length, 0);
  }

  refuse = (message: string, hint?: string): never => {
    throw new Refusal(String(message), hint);
  };

  /** The annotator's own type behind one of the types that the policy was shown. */
  typeBehind(view: TypeView): Type | undefined {
    return this.#given[this.#views?.indexOf(view) ?? -1];
  }

  /** Runs some of the policy's code. */
  ask<Result>(what: string, decide: (call: Call) => Result): Result {
    try {
      return decide(this);
    } catch (thrown) {
      if (thrown instanceof TranslationError) throw thrown;
      if (thrown instanceof Refusal) this.#cx.refuse("bad-specialization", thrown.message, thrown.hint);
      const message = `the policy's ${what} failed on this call of \`${this.name}\`: ${describeThrown(thrown)}`;
      return this.#cx.refuse("bad-specialization", message);
    }
  }

  /** The entry of one of the policy's tables that a mark names. */
  lookUp<Entry>(table: Readonly<Record<string, Entry>>, what: string, name: string): Entry {
    if (Object.hasOwn(table, name)) return table[name];
    const message = `\`${this.name}\` is marked with the ${what} \`${name}\`, which the policy does not have`;
    const hint = `Pass a policy that defines it. This one has: ${Object.keys(table).join(", ")}.`;
    return this.#cx.refuse("bad-specialization", message, hint);
  }

  get #viewed(): readonly TypeView[] {
    if (this.#views) return this.#views;
    const viewer = viewerIn(this.#cx);
    const { views } = this.#cx;
    for (const type of this.#given) if (!views.has(type)) views.set(type, viewer.view(type));
    return (this.#views = this.#given.map((type) => views.get(type)!));
  }
}
