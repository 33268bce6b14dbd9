// A script's static fields get their values at run time. Those that nothing can read earlier need no
// `undefined` in their type, which for a number would turn all arithmetic on it into float arithmetic.

import type { Code } from "../flow/graph.ts";
import type { FlowGraphs } from "../flow/graphs.ts";
import { privateKey } from "../flow/keys.ts";
import { isErased, isStatic } from "../flow/syntax.ts";
import ts from "../flow/typescript.cjs";

function keyOf(name: ts.Node | undefined): string | undefined {
  if (!name || !ts.isMemberName(name)) return undefined;
  return ts.isPrivateIdentifier(name) ? privateKey(name) : name.text;
}

/** In the order in which the class gets them. */
export function staticFieldsOf(code: Code | undefined): string[] {
  const members = code && ts.isClassLike(code.node) ? code.node.members : [];
  return members.flatMap(
    (member) => (ts.isPropertyDeclaration(member) && isStatic(member) && !isErased(member) && keyOf(member.name)) || [],
  );
}

export function isStaticAlwaysSet({ image, initialization }: FlowGraphs, { node, live }: Code, name: string): boolean {
  if (image.entry.kind !== "script" || !ts.isClassDeclaration(node) || node.parent !== image.entry.script.node) {
    return false;
  }
  const { scopes } = live.module;
  const binding = node.name && scopes.bindingOf(node.name);
  if (!binding || initialization.mayBeUsedEarly(binding, scopes)) return false;

  const ready = new Set<string | undefined>();
  const readsReadyField = ({ parent }: ts.Node): boolean =>
    ts.isPropertyAccessExpression(parent) &&
    ready.has(keyOf(parent.name)) &&
    !(ts.isCallExpression(parent.parent) && parent.parent.expression === parent);
  for (const member of node.members) {
    const isField = ts.isPropertyDeclaration(member);
    if (!isStatic(member) || !(isField || ts.isClassStaticBlockDeclaration(member))) continue;
    const mentions = binding.references.filter((use) => use.pos >= member.pos && use.end <= member.end);
    if (![...mentions, ...(scopes.thisOf(member)?.references ?? [])].every(readsReadyField)) return false;
    if (isField && keyOf(member.name) === name) return true;
    if (isField) ready.add(keyOf(member.name));
  }
  return false;
}
