// Array, object and template literals.

import { Constant, HOLE, type Value } from "../graph.ts";
import { accessorKey } from "../keys.ts";
import { unwrap } from "../syntax.ts";
import ts from "../typescript.cjs";
import type { Builder } from "./builder.ts";
import { UNDEFINED } from "./emitter.ts";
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
    if (!ts.isIdentifier(inner)) return ts.isLiteralExpression(inner);
    const binding = b.scopes.bindingOf(inner);
    return !(binding?.assigned && binding.captured);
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

/** The value of `__proto__: value`. In any other form, that name makes an ordinary property. */
function prototypeIn(member: ts.ObjectLiteralElementLike): ts.Expression | undefined {
  const isNamed = ts.isPropertyAssignment(member) && "text" in member.name && member.name.text === "__proto__";
  return isNamed ? unwrap(member.initializer) : undefined;
}

export function evaluateObject(b: Builder, node: ts.ObjectLiteralExpression): Value {
  // Members with constant names are collected into one shape, until another kind needs the object to exist.
  const fixed = new Map<string, Value>();
  const accessors = new Set<string>();
  const isBare = node.properties.some((member) => prototypeIn(member)?.kind === ts.SyntaxKind.NullKeyword);
  let object: Value | undefined;
  const spread = (target: Value, source: Value, at: ts.Node): Value =>
    b.emit({ op: "spreadObject", omit: [] }, [target, source], at);
  const made = (): Value => {
    if (object && fixed.size === 0) return object;
    const part = b.emit({ op: "newObject", keys: [...fixed.keys()], isBare }, [...fixed.values()], node);
    fixed.clear();
    return (object = object ? spread(object, part, node) : part);
  };

  const accessor = node.properties.find(ts.isAccessor);
  const refuseMixture = (): Value =>
    b.notYet("an accessor in a literal with spread, computed or repeated keys", accessor ?? node, "Use a class.");
  for (const member of node.properties) {
    if (ts.isSpreadAssignment(member)) {
      if (accessor) return refuseMixture();
      const source = evaluate(b, member.expression);
      object = spread(made(), source, member);
      continue;
    }
    if (prototypeIn(member)) {
      if (isBare && !accessor) continue;
      return b.outsideSubset("setting a prototype", member, "Use `Object.create`, or a class.");
    }
    const key = evaluateKey(b, member.name);
    const name = constantName(key);
    const value = ts.isFunctionLike(member)
      ? makeClosure(b, member)
      : evaluate(b, ts.isPropertyAssignment(member) ? member.initializer : member.name);
    const changesKind = name !== undefined && fixed.has(name) && accessors.has(name) !== ts.isAccessor(member);
    if (accessor && (name === undefined || changesKind)) return refuseMixture();
    if (name === undefined) {
      keyedReference(b, made(), key, member).set(value);
    } else if (ts.isAccessor(member)) {
      accessors.add(name);
      fixed.set(name, UNDEFINED).set(accessorKey(ts.isGetAccessor(member) ? "get" : "set", name), value);
    } else {
      fixed.set(name, value);
    }
  }
  return made();
}

/** The first argument of a tag: the same frozen array each time. */
export function templateStrings(b: Builder, node: ts.TemplateLiteral): Value {
  const known = b.graphs.templateStrings.get(node);
  if (known) return known;
  const parts = ts.isTemplateExpression(node) ? [node.head, ...node.templateSpans.map((span) => span.literal)] : [node];
  const raw = parts.map(({ rawText = "" }) => rawText.replace(/\r\n?/g, "\n"));
  const cooked = parts.map(({ text }, index) => (hasBadEscape(raw[index]) ? undefined : text));
  const strings = new Constant(Object.freeze(Object.defineProperty(cooked, "raw", { value: Object.freeze(raw) })));
  b.graphs.templateStrings.set(node, strings);
  return strings;
}

const ESCAPE = /\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|u\{0*(?:10|[\da-fA-F])?[\da-fA-F]{1,4}\}|0(?!\d)|[^xu\d])/g;

const hasBadEscape = (raw: string): boolean => raw.replace(ESCAPE, "").includes("\\");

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
