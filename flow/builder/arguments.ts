// `arguments` is compiled as an array of all the arguments. So it may be used only in ways that cannot tell.

import type { Value } from "../graph.ts";
import { type Binding, isWritten } from "../scopes.ts";
import { accessPath, isWrapper } from "../syntax.ts";
import ts from "../typescript.cjs";
import type { Builder } from "./builder.ts";
import { initializeVariable } from "./variables.ts";

const HINT = "Use a rest parameter.";

/** `f.apply(x, arguments)`, `Array.from(arguments)` or `[].slice.call(arguments)`. */
function onlyCopies(call: ts.CallExpression, position: number): boolean {
  const names = accessPath(call.expression).names.join(".");
  return position === 1 ? /(^|\.)apply$/.test(names) : position === 0 && /^from$|(^|\.)slice\.call$/.test(names);
}

function readsAsList(use: ts.Node): boolean {
  let node = use;
  while (isWrapper(node.parent)) node = node.parent;
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent)) return parent.name.text === "length" && !isWritten(parent);
  if (ts.isElementAccessExpression(parent)) return parent.expression === node && !isWritten(parent);
  if (ts.isCallExpression(parent)) return onlyCopies(parent, parent.arguments.indexOf(node as ts.Expression));
  return !isWritten(node) && (ts.isSpreadElement(parent) || ts.isForOfStatement(parent));
}

export function bindArguments(b: Builder, binding: Binding, array: Value): void {
  const misuse = binding.references.find((use) => !readsAsList(use));
  if (misuse) b.notYet("this use of `arguments`", misuse, HINT);

  // In sloppy mode, assigning to a parameter changes `arguments` too.
  const aliased = b.scopes.declaredIn(binding.scope).find(({ kind, assigned }) => kind === "parameter" && assigned);
  const readsItems = binding.references.find((use) => !ts.isPropertyAccessExpression(use.parent));
  if (aliased && readsItems && !b.live.module.isStrictAt(binding.scope)) {
    b.notYet(`\`arguments\` in a sloppy-mode function that assigns to \`${aliased.name}\``, readsItems, HINT);
  }
  initializeVariable(b, binding, array, binding.declaration);
}
