// `target[key] = ...source[key]...` copies many properties, each with a type of its own. Its blocks are marked, so
// that the annotator may analyse them once for each name that the key can be.

import type { Value } from "../graph.ts";
import { unwrap, walk } from "../syntax.ts";
import ts from "../typescript.cjs";
import type { Builder } from "./builder.ts";
import type { Reference } from "./references.ts";

/** In nodes of the syntax tree. */
const MAX_SIZE = 60;

function isCounted({ parent }: ts.Node): boolean {
  if (ts.isPostfixUnaryExpression(parent)) return true;
  const operator = ts.isPrefixUnaryExpression(parent) ? parent.operator : undefined;
  return operator === ts.SyntaxKind.PlusPlusToken || operator === ts.SyntaxKind.MinusMinusToken;
}

function copiesByKey(b: Builder, { left, right }: ts.BinaryExpression): boolean {
  const target = unwrap(left);
  const binding = ts.isElementAccessExpression(target) && b.scopes.bindingOf(unwrap(target.argumentExpression));
  if (!binding || binding.references.some(isCounted)) return false;
  let [size, usesKey] = [0, false];
  walk(right, (node) => {
    usesKey ||= b.scopes.bindingOf(node) === binding;
    return ++size <= MAX_SIZE;
  });
  return usesKey && size <= MAX_SIZE;
}

/** Builds an assignment, whose target has been evaluated. */
export function assignByKey(b: Builder, node: ts.BinaryExpression, target: Reference, assign: () => Value): Value {
  const { receiver, key } = target;
  if (!receiver || !key || b.isPerKey || !copiesByKey(b, node)) return assign();
  const origin = b.provenance.get(key);
  return b.perKey([receiver, key, ...(origin?.kind === "key" ? [origin.subject] : [])], node, assign);
}
