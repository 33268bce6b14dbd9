// Destructuring, in declarations and in assignments. The two have different syntax trees, so both are first
// read into one description.

import { Constant, type Value } from "../graph.ts";
import { unwrap } from "../syntax.ts";
import ts from "../typescript.cjs";
import type { Builder } from "./builder.ts";
import { Label, UNDEFINED } from "./emitter.ts";
import { guarded, ignoringExceptions, mayCloseIterators, rethrowAfter } from "./exits.ts";
import { evaluate } from "./expressions.ts";
import { binary, unary } from "./operators.ts";
import { constantName, evaluateKey, keyedReference, referenceTo } from "./references.ts";
import { initializeVariable } from "./variables.ts";

type AssignmentPattern = ts.ArrayLiteralExpression | ts.ObjectLiteralExpression;
type Pattern = ts.BindingPattern | AssignmentPattern;
export type Target = ts.BindingName | ts.Expression;

interface Element {
  readonly target: Target;
  readonly key?: ts.PropertyName;
  readonly fallback?: ts.Expression;
  readonly isRest?: boolean;
}

export const isPattern = (node: ts.Node): node is AssignmentPattern =>
  ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node);

const isAnyPattern = (node: ts.Node): node is Pattern =>
  isPattern(node) || ts.isArrayBindingPattern(node) || ts.isObjectBindingPattern(node);

function withFallback(node: ts.Expression): Element {
  const hasOne = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  return hasOne ? { target: node.left, fallback: node.right } : { target: node };
}

function describe(node: ts.Node): Element | undefined {
  if (ts.isOmittedExpression(node)) return undefined;
  if (ts.isBindingElement(node)) {
    const key = node.propertyName ?? (node.name as ts.Identifier);
    return { target: node.name, key, fallback: node.initializer, isRest: node.dotDotDotToken !== undefined };
  }
  if (ts.isSpreadElement(node) || ts.isSpreadAssignment(node)) return { target: node.expression, isRest: true };
  if (ts.isPropertyAssignment(node)) return { ...withFallback(node.initializer), key: node.name };
  if (ts.isShorthandPropertyAssignment(node)) {
    return { target: node.name, key: node.name, fallback: node.objectAssignmentInitializer };
  }
  return withFallback(node as ts.Expression);
}

const elementsOf = (pattern: Pattern): (Element | undefined)[] =>
  [...(ts.isObjectLiteralExpression(pattern) ? pattern.properties : pattern.elements)].map(describe);

function isDeclaredName(node: ts.Node): node is ts.Identifier {
  const { parent } = node;
  const declares = ts.isVariableDeclaration(parent) || ts.isParameter(parent) || ts.isBindingElement(parent);
  return declares && parent.name === node && ts.isIdentifier(node);
}

/** Evaluates the target, then the value, and stores it. */
export function store(b: Builder, target: Target, produce: () => Value, fallback?: ts.Expression): void {
  const value = (): Value => orFallback(b, produce(), fallback);
  if (isAnyPattern(target)) return destructure(b, target, value());
  if (!isDeclaredName(target) || b.scopes.namespaceOf(target)) return referenceTo(b, target).set(value());
  const binding = b.scopes.bindingOf(target);
  if (binding) initializeVariable(b, binding, value(), target);
}

function orFallback(b: Builder, value: Value, fallback: ts.Expression | undefined): Value {
  if (!fallback) return value;
  const [absent, end] = [new Label(), new Label()];
  b.branch(binary(b, "===", value, UNDEFINED, fallback), absent, end, fallback, value);
  b.place(absent);
  return b.place(end, evaluate(b, fallback));
}

function destructure(b: Builder, pattern: Pattern, source: Value): void {
  const elements = elementsOf(pattern);
  if (ts.isObjectLiteralExpression(pattern) || ts.isObjectBindingPattern(pattern)) {
    return destructureObject(b, elements, source, pattern);
  }
  const count = elements.at(-1)?.isRest ? -1 : elements.length;
  const isLazy = elements.some(runsCode);
  const items = b.emit({ op: "unpack", count, isLazy }, [source], pattern);
  const storeAll = (): void =>
    elements.forEach((element, index) => {
      const read = (): Value => itemOrRest(b, items, index, element?.isRest === true, element?.target ?? pattern);
      if (element) store(b, element.target, read, element.fallback);
      else if (isLazy) read();
    });
  if (!isLazy || !mayCloseIterators(b)) return storeAll();

  const close = (): void => void b.support("finishItems", [items], pattern);
  const end = new Label();
  const handler = guarded(b, close, storeAll);
  b.jump(end);
  b.place(handler);
  rethrowAfter(b, () => ignoringExceptions(b, close), pattern);
  b.place(end);
  close();
}

/** Whether storing an item may do something that an iterator could notice, or throw. */
const runsCode = (element: Element | undefined): boolean =>
  element !== undefined &&
  (!ts.isIdentifier(element.target) || (element.fallback !== undefined && !ts.isLiteralExpression(element.fallback)));

/** An item of an array, or a dense copy of all from that one on. */
export function itemOrRest(b: Builder, array: Value, index: number, isRest: boolean, node: ts.Node): Value {
  const position = new Constant(index);
  return isRest
    ? b.support("itemsFrom", [array, position], node)
    : b.emit({ op: "getElement" }, [array, position], node);
}

function destructureObject(b: Builder, elements: (Element | undefined)[], source: Value, node: ts.Node): void {
  // Otherwise reading the first property throws.
  if (elements.length === 0 || elements[0]?.isRest) {
    const fail = (): Value => b.throwError("TypeError", "Cannot destructure null or undefined", node);
    b.require(unary(b, "isNullish", source, node), false, node, fail);
  }
  const taken: Value[] = [];
  for (const element of elements) {
    if (!element) continue;
    const { target, key: name, fallback, isRest } = element;
    if (name && !isRest) {
      const key = evaluateKey(b, name);
      taken.push(key);
      store(b, target, () => keyedReference(b, source, key, target).get(), fallback);
      continue;
    }
    store(b, target, () => {
      const empty = b.emit({ op: "newObject", keys: [] }, [], target);
      const omit = taken.flatMap((key) => constantName(key) ?? []);
      const rest = b.emit({ op: "spreadObject", omit }, [empty, source], target);
      for (const key of taken)
        if (constantName(key) === undefined) b.emit({ op: "deleteElement" }, [rest, key], target);
      return rest;
    });
  }
}

/** `pattern = source`. If nothing uses the result, `[a, b] = [b, a]` makes no array. */
export function assignPattern(b: Builder, pattern: Pattern, source: ts.Expression, discarded: boolean): Value {
  const literal = unwrap(source);
  const elements = elementsOf(pattern);
  const isList = ts.isArrayLiteralExpression(pattern) || ts.isArrayBindingPattern(pattern);
  const isPlain = (item: ts.Node): boolean => !ts.isSpreadElement(item) && !ts.isOmittedExpression(item);
  const isSwap = discarded && isList && ts.isArrayLiteralExpression(literal) && literal.elements.every(isPlain);
  if (isSwap && !elements.at(-1)?.isRest) {
    const values = literal.elements.map((item) => evaluate(b, item));
    elements.forEach((element, index) => {
      if (element) store(b, element.target, () => values[index] ?? UNDEFINED, element.fallback);
    });
    return UNDEFINED;
  }
  const value = evaluate(b, source);
  destructure(b, pattern, value);
  return value;
}
