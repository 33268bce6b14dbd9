// `self = Error.call(this, message); Object.setPrototypeOf(self, Failure.prototype)` is how code without classes
// extends Error. No object can change its prototype at run time. But nothing else has seen this one yet, so a copy
// with the new prototype can take its place in the variable.

import { Constant, type Value } from "../graph.ts";
import type { Binding } from "../scopes.ts";
import { unwrap, walk } from "../syntax.ts";
import ts from "../typescript.cjs";
import type { Builder } from "./builder.ts";
import { evaluate } from "./expressions.ts";
import { initializeVariable } from "./variables.ts";

const ERROR_CLASSES: readonly unknown[] = [
  Error,
  TypeError,
  RangeError,
  SyntaxError,
  ReferenceError,
  EvalError,
  URIError,
];

function isConstant(b: Builder, node: ts.Expression, values: readonly unknown[]): boolean {
  const value = ts.isIdentifier(node) && evaluate(b, node);
  return value instanceof Constant && values.includes(value.value);
}

function makesError(b: Builder, given: ts.Expression): boolean {
  const node = unwrap(given);
  if (ts.isBinaryExpression(node))
    return node.operatorToken.kind === ts.SyntaxKind.BarBarToken && makesError(b, node.left);
  if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return false;
  const callee = node.expression;
  const isBorrowed = ts.isPropertyAccessExpression(callee) && ["call", "apply"].includes(callee.name.text);
  return isConstant(b, isBorrowed ? callee.expression : callee, ERROR_CLASSES);
}

/** Whether this use of a variable only reads or writes a property. */
function keepsToItself({ parent }: ts.Node): boolean {
  if (ts.isCallExpression(parent)) return parent.expression.getText() === "Error.captureStackTrace";
  return (
    ts.isPropertyAccessExpression(parent) &&
    !(ts.isCallExpression(parent.parent) && parent.parent.expression === parent)
  );
}

function isRedeclared(b: Builder, binding: Binding): boolean {
  let count = 0;
  walk(binding.scope, (node) => {
    if (ts.isIdentifier(node) && !binding.references.includes(node) && b.scopes.bindingOf(node) === binding) count++;
  });
  return count > 1;
}

function holdsFreshError(b: Builder, binding: Binding, use: ts.Node): boolean {
  const { declaration, captured, references } = binding;
  const initializer = ts.isVariableDeclaration(declaration.parent) ? declaration.parent.initializer : undefined;
  const loopAround = (node: ts.Node): unknown =>
    ts.findAncestor(node, (outer) => ts.isIterationStatement(outer, false));
  if (!initializer || captured || loopAround(use) !== loopAround(declaration)) return false;
  const isUnseen = references.every((other) => other.pos >= use.pos || keepsToItself(other));
  return isUnseen && makesError(b, initializer) && !isRedeclared(b, binding);
}

/** Undefined for any other call. */
export function setPrototypeOfFreshError(b: Builder, node: ts.CallExpression): Value | undefined {
  const [callee, [target, prototype]] = [node.expression, node.arguments];
  const isSetter = ts.isPropertyAccessExpression(callee) && callee.name.text === "setPrototypeOf";
  const binding = isSetter && node.arguments.length === 2 && b.scopes.bindingOf(target);
  if (!binding || !isConstant(b, callee.expression, [Object]) || !holdsFreshError(b, binding, target)) return undefined;
  const error = b.support("errorWithPrototype", [evaluate(b, target), evaluate(b, prototype)], node);
  initializeVariable(b, binding, error, node);
  return error;
}
