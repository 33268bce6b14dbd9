// Array, object and template literals.

import { Constant, HOLE, type Value } from "../graph.ts";
import ts from "../typescript.cjs";
import type { Builder } from "./builder.ts";
import { evaluate } from "./expressions.ts";
import { binary, unary } from "./operators.ts";
import { constantName, evaluateKey, keyedReference } from "./references.ts";
import { makeClosure } from "./variables.ts";

/** From this length on, a literal of constants is copied from frozen data instead of being stored item by item. */
const LONG_LITERAL = 12;

export function evaluateArray(b: Builder, elements: readonly ts.Expression[], node: ts.Node): Value {
  // What is spread must be read before later elements run, so all that follows a first spread is appended.
  const firstSpread = elements.findIndex(ts.isSpreadElement);
  const isQuiet = (element: ts.Expression): boolean => {
    const inner = ts.isSpreadElement(element) ? element.expression : element;
    return ts.isIdentifier(inner) || ts.isLiteralExpression(inner);
  };
  const atOnce = firstSpread < 0 || elements.slice(firstSpread + 1).every(isQuiet) ? elements.length : firstSpread;
  const evaluateElement = (element: ts.Expression): Value => {
    if (ts.isOmittedExpression(element)) return new Constant(HOLE);
    return evaluate(b, ts.isSpreadElement(element) ? element.expression : element);
  };

  const head = elements.slice(0, atOnce);
  const items = head.map(evaluateElement);
  const isData = (item: Value): item is Constant => item instanceof Constant && item.value !== HOLE;
  if (firstSpread < 0 && items.length >= LONG_LITERAL && items.every(isData)) {
    return b.emit({ op: "newArray", spreads: [true] }, [new Constant(items.map((item) => item.value))], node);
  }
  const array = b.emit({ op: "newArray", spreads: head.map(ts.isSpreadElement) }, items, node);
  for (const element of elements.slice(atOnce)) {
    b.invoke(array, ts.isSpreadElement(element) ? "$appendAll" : "$append", [evaluateElement(element)], element);
  }
  return array;
}

export function evaluateObject(b: Builder, node: ts.ObjectLiteralExpression): Value {
  // Members are collected into one shape until one needs the object to exist already.
  const fixed = new Map<string, Value>();
  let object: Value | undefined;
  const made = (): Value =>
    (object ??= b.emit({ op: "newObject", keys: [...fixed.keys()] }, [...fixed.values()], node));

  for (const member of node.properties) {
    if (ts.isSpreadAssignment(member)) {
      const source = evaluate(b, member.expression);
      b.support("copyProperties", [made(), source], member);
      continue;
    }
    if (ts.isAccessor(member)) return b.notYet("an accessor in an object literal", member);
    const key = evaluateKey(b, member.name);
    const name = constantName(key);
    if (name === "__proto__") return b.outsideSubset("setting a prototype", member);
    const value = ts.isMethodDeclaration(member)
      ? makeClosure(b, member)
      : evaluate(b, ts.isPropertyAssignment(member) ? member.initializer : member.name);
    if (!object && name !== undefined) fixed.set(name, value);
    else keyedReference(b, made(), key, member).set(value);
  }
  return made();
}

export function evaluateTemplate(b: Builder, node: ts.TemplateExpression): Value {
  let text: Value | undefined;
  const append = (part: Value, at: ts.Node): void => {
    if (!(part instanceof Constant && part.value === "")) text = text ? binary(b, "+", text, part, at) : part;
  };
  append(new Constant(node.head.text), node);
  for (const { expression, literal } of node.templateSpans) {
    append(unary(b, "toText", evaluate(b, expression), expression), expression);
    append(new Constant(literal.text), literal);
  }
  return text ?? new Constant("");
}
