// What the user calls the things that the annotator knows.

import type { Node } from "typescript";
import { CONTENT, type Field, ITEM } from "../../annotator/classes.ts";
import { describeType } from "../../annotator/types/describe.ts";
import type { Type } from "../../annotator/types/type.ts";
import type { Version } from "../../annotator/versions.ts";
import { FIRST_ARGUMENT } from "../../flow/graph.ts";
import { describeKey, isHiddenKey, isPrivateKey, isSymbolKey } from "../../flow/keys.ts";
import { functionName, isFunctionWithBody } from "../../flow/syntax.ts";
import ts from "../../flow/typescript.cjs";

const QUOTE_LIMIT = 48;

export const shorten = (text: string, limit: number): string =>
  text.length > limit ? `${text.slice(0, limit - 3)}...` : text;

/** The source of a node, on one short line. */
export function textOf(node: Node): string {
  const start = node.getStart();
  const text = node.getSourceFile().text.slice(start, Math.min(node.end, start + 4 * QUOTE_LIMIT));
  return shorten(text.replace(/\s+/g, " "), QUOTE_LIMIT);
}

/** With the classes and functions around it, as in `Parser.parse.(anonymous)`. */
export function nameOfVersion({ graph }: Version): string {
  const { name, node } = graph.code;
  if (ts.isSourceFile(node)) return name;
  const names = [name || "(anonymous)", ...(ts.isClassLike(node) ? ["constructor"] : [])];
  for (let outer: Node = node.parent; !ts.isSourceFile(outer); outer = outer.parent) {
    if (ts.isConstructorDeclaration(outer)) names.unshift("constructor");
    else if (ts.isClassLike(outer) || isFunctionWithBody(outer)) names.unshift(functionName(outer));
  }
  return names.filter(Boolean).join(".");
}

/** Where a function starts: its name, if it has one. */
export function headOf({ graph }: Version): Node {
  const { node } = graph.code;
  return (!ts.isSourceFile(node) && node.name) || node;
}

export function declaredParameters({ graph }: Version): readonly ts.ParameterDeclaration[] {
  const { node } = graph.code;
  if (ts.isSourceFile(node)) return [];
  const owner = ts.isClassLike(node) ? node.members.filter(ts.isConstructorDeclaration).at(-1) : node;
  return owner?.parameters.filter(({ name }) => !ts.isIdentifier(name) || name.text !== "this") ?? [];
}

export function parametersOf(version: Version): { name: string; type: Type }[] {
  const declared = declaredParameters(version);
  return version.entry.inputs
    .slice(FIRST_ARGUMENT)
    .map(({ type }, index) => ({ name: declared[index] ? textOf(declared[index].name) : "arguments", type }));
}

export function signatureOf(version: Version): string {
  const parameters = parametersOf(version).map(({ name, type }) => `${name}: ${describeType(type)}`);
  return `(${parameters.join(", ")}): ${describeType(version.returns.type)}`;
}

/** Undefined for a field of our own, such as what a closure captured. A shared variable goes by its name. */
export function nameOfField({ owner, name }: Field): string | undefined {
  if (name === CONTENT) return owner.name;
  const isOurs = isHiddenKey(name) && !isPrivateKey(name) && !isSymbolKey(name);
  if (isOurs || owner.kind === "tuple") return undefined;
  return `${owner.name.replace(/^typeof /, "")}.${describeKey(name)}`;
}

export function describeField(field: Field): string | undefined {
  if (field.name === ITEM) return "the items of a container";
  const name = nameOfField(field);
  return name && `the ${field.name === CONTENT ? "variable" : "field"} \`${name}\``;
}

/** Whether a NAME from the command line picks a dotted name: it is some whole parts of it. */
export function isNamed(qualified: string, wanted: string): boolean {
  return `.${qualified}.`.includes(`.${wanted}.`);
}
