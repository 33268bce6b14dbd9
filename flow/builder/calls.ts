// Calls, `new`, and the chains of accesses and calls that `?.` can cut short.

import { marksOf } from "../../runtime/marks.ts";
import { Constant, type Value } from "../graph.ts";
import { unwrap } from "../syntax.ts";
import ts from "../typescript.cjs";
import type { Builder } from "./builder.ts";
import { initializeInstance, markConstructed } from "./classes.ts";
import { Label, UNDEFINED } from "./emitter.ts";
import { evaluate } from "./expressions.ts";
import { setPrototypeOfFreshError } from "./fresh-errors.ts";
import { evaluateArray, templateStrings } from "./literals.ts";
import { unary } from "./operators.ts";
import { type Access, isAccess, memberReference, type Reference, staticReference } from "./references.ts";

type Call = ts.CallExpression | ts.TaggedTemplateExpression;
type ChainPart = Access | Call;

export function evaluateChain(b: Builder, node: ChainPart): Value {
  if (!ts.isOptionalChain(node)) return evaluatePart(b, node, undefined);
  const end = new Label();
  return b.place(end, evaluatePart(b, node, end));
}

/** `end` is where a `?.` on null or undefined goes. */
function evaluatePart(b: Builder, node: ChainPart, end: Label | undefined): Value {
  return isAccess(node) ? accessIn(b, node, end).get() : evaluateCall(b, node, end);
}

function evaluateInner(b: Builder, inner: ts.Expression, end: Label | undefined): Value {
  if (!end || !ts.isOptionalChain(inner)) return evaluate(b, inner);
  return ts.isNonNullExpression(inner) ? evaluateInner(b, inner.expression, end) : evaluatePart(b, inner, end);
}

const isOptional = (node: ChainPart): boolean => "questionDotToken" in node && node.questionDotToken !== undefined;

function stopIfNullish(b: Builder, node: ChainPart, value: Value, end: Label | undefined): Value {
  if (!isOptional(node) || !end) return value;
  const next = new Label();
  b.branch(unary(b, "isNullish", value, node), end, next, node);
  b.place(next);
  return value;
}

function accessIn(b: Builder, node: Access, end: Label | undefined): Reference {
  return (
    staticReference(b, node) ??
    memberReference(b, stopIfNullish(b, node, evaluateInner(b, node.expression, end), end), node)
  );
}

function evaluateArguments(b: Builder, node: Call | ts.NewExpression): { args: Value[]; spread: boolean } {
  if (ts.isTaggedTemplateExpression(node)) {
    const spans = ts.isTemplateExpression(node.template) ? node.template.templateSpans : [];
    const values = spans.map(({ expression }) => evaluate(b, expression));
    return { args: [templateStrings(b, node.template), ...values], spread: false };
  }
  const written = node.arguments ?? [];
  if (!written.some(ts.isSpreadElement)) return { args: written.map((arg) => evaluate(b, arg)), spread: false };
  return { args: [evaluateArray(b, written, node)], spread: true };
}

function evaluateCall(b: Builder, node: Call, end: Label | undefined): Value {
  const written = ts.isCallExpression(node) ? node.expression : node.tag;
  const target = unwrap(written);
  if (target.kind === ts.SyntaxKind.SuperKeyword) return evaluateSuperCall(b, node);
  if (target.kind === ts.SyntaxKind.ImportKeyword)
    return b.outsideSubset("dynamic `import`", node, "Use a static import.");

  if (isAccess(target) && ts.isOptionalChain(target) && ts.isParenthesizedExpression(written)) {
    return b.notYet("calling an optional chain in parentheses", written, "Leave out the parentheses.");
  }

  const error = ts.isCallExpression(node) && setPrototypeOfFreshError(b, node);
  if (error) return error;

  const reference = isAccess(target) ? accessIn(b, target, end) : undefined;
  if (reference?.receiver && reference.name !== undefined && !isOptional(node)) {
    const { name, receiver } = reference;
    const method = b.emit({ op: "getMethod", name }, [receiver], target);
    const { args, spread } = evaluateArguments(b, node);
    return b.emit({ op: "callMethod", name, spread }, [method, receiver, ...args], node);
  }
  const callee = stopIfNullish(b, node, reference?.get() ?? evaluateInner(b, written, end), end);
  const { args, spread } = evaluateArguments(b, node);
  return (
    foldCall(b, callee, args, node) ??
    b.emit({ op: "call", spread }, [callee, reference?.receiver ?? UNDEFINED, ...args], node)
  );
}

/** `isTranslated()`, and `require` of a constant, which loads the module now. */
function foldCall(b: Builder, callee: Value, [first]: Value[], node: ts.Node): Value | undefined {
  if (!(callee instanceof Constant) || typeof callee.value !== "function") return undefined;
  const { translatedResult } = marksOf(callee.value);
  if (translatedResult !== undefined) return new Constant(translatedResult);
  if (callee.value !== b.live.module.global("require")?.value) return undefined;
  if (!(first instanceof Constant)) return b.outsideSubset("`require` of a computed name", node);
  try {
    return new Constant(callee.value(first.value));
  } catch (error) {
    return b.refuse("unresolved-import", error instanceof Error ? error.message : String(error), node);
  }
}

function evaluateSuperCall(b: Builder, node: Call): Value {
  if (!ts.isClassLike(b.code.node)) return b.notYet("calling `super` from a nested function", node);
  const { args, spread } = evaluateArguments(b, node);
  constructBase(b, b.code.node, args, spread, node);
  return b.receiver;
}

export function constructBase(
  b: Builder,
  derived: ts.ClassLikeDeclaration,
  args: Value[],
  spread: boolean,
  node: ts.Node,
): void {
  const base = new Constant(Object.getPrototypeOf(b.graphs.classOf(b.live, derived)));
  b.emit({ op: "construct", spread }, [base, b.receiver, ...args], node);
  markConstructed(b, node);
  initializeInstance(b, derived);
}

export function evaluateNew(b: Builder, node: ts.NewExpression): Value {
  const callee = evaluate(b, node.expression);
  const { args, spread } = evaluateArguments(b, node);
  return b.emit({ op: "new", spread }, [callee, ...args], node);
}

export function evaluateDelete(b: Builder, node: ts.DeleteExpression): Value {
  const target = unwrap(node.expression);
  if (!isAccess(target) || target.expression.kind === ts.SyntaxKind.SuperKeyword) {
    return b.notYet("this form of `delete`", node, "Write `delete object.name` or `delete object[key]`.");
  }
  const [skipped, end] = [new Label(), new Label()];
  const inChain = ts.isOptionalChain(target) ? skipped : undefined;
  const object = stopIfNullish(b, target, evaluateInner(b, target.expression, inChain), inChain);
  const key = ts.isElementAccessExpression(target)
    ? evaluate(b, target.argumentExpression)
    : new Constant(target.name.text);
  b.jump(end, b.emit({ op: "deleteElement" }, [object, key], node));
  b.place(skipped);
  return b.place(end, new Constant(true));
}
