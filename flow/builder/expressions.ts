// Evaluates an expression to a value, or as a condition that jumps.

import { Constant, FIRST_ARGUMENT, type Value } from "../graph.ts";
import { isAssignmentOperator, isWrapper, unwrap } from "../syntax.ts";
import ts from "../typescript.cjs";
import type { Builder } from "./builder.ts";
import { evaluateChain, evaluateDelete, evaluateNew } from "./calls.ts";
import { requireConstructed } from "./classes.ts";
import { awaitValue, evaluateYield } from "./coroutines.ts";
import { Label, UNDEFINED } from "./emitter.ts";
import { assignByKey } from "./keyed-copies.ts";
import { evaluateArray, evaluateObject, evaluateTemplate } from "./literals.ts";
import { evaluateClass } from "./local-classes.ts";
import { binary, isNegatedToken, OPERATOR_OF_TOKEN, step, unary } from "./operators.ts";
import { assignPattern, isPattern } from "./patterns.ts";
import { globalReference, hasPrivate, isAccess, isUndeclared, referenceTo } from "./references.ts";
import { frozenTable } from "./tables.ts";
import { makeClosure, readVariable } from "./variables.ts";

const K = ts.SyntaxKind;

const KEYWORD_VALUES = new Map<ts.SyntaxKind, unknown>([
  [K.TrueKeyword, true],
  [K.FalseKeyword, false],
  [K.NullKeyword, null],
]);

const NOT_YET = new Map<ts.SyntaxKind, string>([]);

type Logical = "&&" | "||" | "??";

const LOGICAL_OF_TOKEN = new Map<ts.SyntaxKind, Logical>([
  [K.AmpersandAmpersandToken, "&&"],
  [K.AmpersandAmpersandEqualsToken, "&&"],
  [K.BarBarToken, "||"],
  [K.BarBarEqualsToken, "||"],
  [K.QuestionQuestionToken, "??"],
  [K.QuestionQuestionEqualsToken, "??"],
]);

export function evaluate(b: Builder, node: ts.Expression): Value {
  return b.isDead ? UNDEFINED : b.nested(node, () => evaluateByKind(b, node));
}

function evaluateByKind(b: Builder, node: ts.Expression): Value {
  if (ts.isIdentifier(node)) return referenceTo(b, node).get();
  if (ts.isNumericLiteral(node)) return new Constant(Number(node.text));
  if (ts.isBigIntLiteral(node)) return new Constant(BigInt(node.text.slice(0, -1)));
  if (ts.isStringLiteralLike(node)) return new Constant(node.text);
  if (KEYWORD_VALUES.has(node.kind)) return new Constant(KEYWORD_VALUES.get(node.kind));
  if (node.kind === K.ThisKeyword) return evaluateThis(b, node);
  if (ts.isAssertionExpression(node)) return evaluateCast(b, node);
  if (isWrapper(node)) return evaluate(b, node.expression);
  if (isAccess(node) || ts.isCallExpression(node) || ts.isTaggedTemplateExpression(node)) return evaluateChain(b, node);
  if (ts.isBinaryExpression(node)) return evaluateBinary(b, node);
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) return evaluateUnary(b, node);
  if (ts.isConditionalExpression(node)) {
    return choose(b, node.condition, node.whenTrue, node.whenFalse);
  }
  if (ts.isNewExpression(node)) return evaluateNew(b, node);
  if (ts.isArrayLiteralExpression(node)) return frozenTable(b, node) ?? evaluateArray(b, node.elements, node);
  if (ts.isObjectLiteralExpression(node)) return frozenTable(b, node) ?? evaluateObject(b, node);
  if (ts.isRegularExpressionLiteral(node)) return evaluateRegExp(b, node);
  if (ts.isTemplateExpression(node)) return evaluateTemplate(b, node);
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return makeClosure(b, node);
  if (ts.isTypeOfExpression(node)) return evaluateTypeof(b, node);
  if (ts.isDeleteExpression(node)) return evaluateDelete(b, node);
  if (ts.isVoidExpression(node)) {
    evaluate(b, node.expression);
    return UNDEFINED;
  }
  if (ts.isMetaProperty(node)) {
    return node.keywordToken === K.ImportKeyword ? new Constant(b.live.module.meta) : evaluateNewTarget(b, node);
  }
  if (ts.isAwaitExpression(node)) return awaitValue(b, evaluate(b, node.expression), node);
  if (ts.isYieldExpression(node)) return evaluateYield(b, node);
  if (ts.isClassExpression(node)) return evaluateClass(b, node);
  return b.notYet(NOT_YET.get(node.kind) ?? "this kind of expression", node);
}

function evaluateRegExp(b: Builder, node: ts.RegularExpressionLiteral): Value {
  const end = node.text.lastIndexOf("/");
  const operands = [RegExp, node.text.slice(1, end), node.text.slice(end + 1)].map((value) => new Constant(value));
  return b.emit({ op: "new", spread: false }, operands, node);
}

/** `node` is a `this` or a `super`. */
export function evaluateThis(b: Builder, node: ts.Node): Value {
  const binding = b.scopes.bindingOf(node);
  if (!binding) return new Constant(b.live.module.global("exports")?.value);
  requireConstructed(b, node);
  return readVariable(b, binding, node);
}

/** We allocate the object before any constructor runs, so its class can be asked even before `super(...)`. */
function evaluateNewTarget(b: Builder, node: ts.MetaProperty): Value {
  const self = b.scopes.bindingOf(node);
  if (self && self.scope === b.code.node && !ts.isClassLike(self.scope)) {
    return b.emit({ op: "newTarget" }, b.entry.params.slice(0, FIRST_ARGUMENT), node);
  }
  if (!self || !ts.isClassLike(self.scope)) return b.notYet("`new.target` in an arrow function outside a class", node);
  if (!ts.findAncestor(node, (outer) => ts.isConstructorDeclaration(outer) && outer.parent === self.scope)) {
    return UNDEFINED;
  }
  const object = self.unit === b.code.node ? b.receiver : readVariable(b, self, node);
  return b.emit({ op: "getProperty", name: "constructor" }, [object], node);
}

/** Jumps to one of the labels, by the truthiness of the expression. */
export function test(b: Builder, expression: ts.Expression, then: Label, otherwise: Label): void {
  const node = ts.isAssertionExpression(expression) ? expression : unwrapParentheses(expression);
  if (ts.isPrefixUnaryExpression(node) && node.operator === K.ExclamationToken) {
    return test(b, node.operand, otherwise, then);
  }
  const chain = logicalChain(node);
  if (!chain) return b.branch(evaluate(b, node), then, otherwise, node);
  for (const operand of chain.operands.slice(0, -1)) {
    const next = new Label();
    if (chain.operator === "&&") test(b, operand, next, otherwise);
    else test(b, operand, then, next);
    b.place(next);
  }
  test(b, chain.operands[chain.operands.length - 1], then, otherwise);
}

function unwrapParentheses(node: ts.Expression): ts.Expression {
  while (ts.isParenthesizedExpression(node)) node = node.expression;
  return node;
}

/** The operands of `a && b && c` or `a || b || c`. */
export function logicalChain(node: ts.Expression): { operator: "&&" | "||"; operands: ts.Expression[] } | undefined {
  if (!ts.isBinaryExpression(node)) return undefined;
  const token = node.operatorToken.kind;
  if (token !== K.AmpersandAmpersandToken && token !== K.BarBarToken) return undefined;
  const operands: ts.Expression[] = [];
  let rest: ts.Expression = node;
  for (; ts.isBinaryExpression(rest) && rest.operatorToken.kind === token; rest = rest.left) operands.push(rest.right);
  return { operator: token === K.BarBarToken ? "||" : "&&", operands: [rest, ...operands.reverse()] };
}

const BOOLEAN_OPERATORS = new Set(["<", "<=", ">", ">=", "===", "==", "instanceof", "in"]);

/** Whether the syntax alone shows that the value is true or false. */
export function isBoolean(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (ts.isPrefixUnaryExpression(node)) return node.operator === K.ExclamationToken;
  if (!ts.isBinaryExpression(node)) return false;
  const operator = OPERATOR_OF_TOKEN.get(node.operatorToken.kind);
  return operator ? BOOLEAN_OPERATORS.has(operator) : (logicalChain(node)?.operands.every(isBoolean) ?? false);
}

function choose(b: Builder, condition: ts.Expression, whenTrue?: ts.Expression, whenFalse?: ts.Expression): Value {
  const [then, otherwise, end] = [new Label(), new Label(), new Label()];
  test(b, condition, then, otherwise);
  b.place(then);
  b.jump(end, whenTrue ? evaluate(b, whenTrue) : new Constant(true));
  b.place(otherwise);
  return b.place(end, whenFalse ? evaluate(b, whenFalse) : new Constant(false));
}

/** `left`, unless the operator says to go on to the right side. */
function shortCircuit(b: Builder, operator: Logical, left: Value, right: () => Value, node: ts.Node): Value {
  const [next, end] = [new Label(), new Label()];
  const condition = operator === "??" ? unary(b, "isNullish", left, node) : left;
  if (operator === "||") b.branch(condition, end, next, node, left);
  else b.branch(condition, next, end, node, left);
  b.place(next);
  return b.place(end, right());
}

function evaluateBinary(b: Builder, outermost: ts.BinaryExpression): Value {
  if (isAssignmentOperator(outermost.operatorToken.kind)) return evaluateAssignment(b, outermost);
  if (ts.isPrivateIdentifier(outermost.left)) return hasPrivate(b, outermost.left, evaluate(b, outermost.right));
  const chain = logicalChain(outermost);
  if (chain) return evaluateLogical(b, chain.operator, chain.operands);

  // Walks down the left side without recursion, since `a + b + c + ...` can be very long.
  const spine = [outermost];
  for (let left = outermost.left; ts.isBinaryExpression(left); left = left.left) {
    const token = left.operatorToken.kind;
    const isSequential = OPERATOR_OF_TOKEN.has(token) || token === K.CommaToken || token === K.QuestionQuestionToken;
    if (!isSequential || isAssignmentOperator(token) || ts.isPrivateIdentifier(left.left)) break;
    spine.push(left);
  }
  let value = evaluate(b, spine[spine.length - 1].left);
  for (const node of spine.reverse()) {
    const token = node.operatorToken.kind;
    const operator = OPERATOR_OF_TOKEN.get(token);
    if (token === K.CommaToken) value = evaluate(b, node.right);
    else if (!operator) value = shortCircuit(b, "??", value, () => evaluate(b, node.right), node);
    else value = binary(b, operator, value, evaluate(b, node.right), node);
    if (isNegatedToken(token)) value = unary(b, "!", value, node);
  }
  return value;
}

function evaluateLogical(b: Builder, operator: "&&" | "||", operands: ts.Expression[]): Value {
  const end = new Label();
  for (const operand of operands.slice(0, -1)) {
    const [next, stop] = [new Label(), new Label()];
    const [then, otherwise] = operator === "&&" ? [next, stop] : [stop, next];
    // Testing a boolean operand, rather than computing it, lets it narrow the operands after it.
    const value = isBoolean(operand) ? new Constant(operator === "||") : evaluate(b, operand);
    if (isBoolean(operand)) test(b, operand, then, otherwise);
    else b.branch(value, then, otherwise, operand);
    b.place(stop);
    b.jump(end, value);
    b.place(next);
  }
  return b.place(end, evaluate(b, operands[operands.length - 1]));
}

function evaluateAssignment(b: Builder, node: ts.BinaryExpression): Value {
  const token = node.operatorToken.kind;
  if (isPattern(node.left)) return assignPattern(b, node.left, node.right, ts.isExpressionStatement(node.parent));
  const reference = referenceTo(b, node.left);
  const store = (value: Value): Value => {
    reference.set(value);
    return value;
  };
  const logical = LOGICAL_OF_TOKEN.get(token);
  if (logical) return shortCircuit(b, logical, reference.get(), () => store(evaluate(b, node.right)), node);
  const operator = OPERATOR_OF_TOKEN.get(token);
  if (operator) return store(binary(b, operator, reference.get(), evaluate(b, node.right), node));
  return assignByKey(b, node, reference, () => store(evaluate(b, node.right)));
}

function evaluateUnary(b: Builder, node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression): Value {
  if (node.operator === K.PlusPlusToken || node.operator === K.MinusMinusToken) {
    const reference = referenceTo(b, node.operand);
    const before = unary(b, "numeric", reference.get(), node);
    const after = step(b, node.operator === K.PlusPlusToken ? "+" : "-", before, node);
    reference.set(after);
    return ts.isPrefixUnaryExpression(node) ? after : before;
  }
  const operators = {
    [K.PlusToken]: "+",
    [K.MinusToken]: "-",
    [K.TildeToken]: "~",
    [K.ExclamationToken]: "!",
  } as const;
  return unary(b, operators[node.operator], evaluate(b, node.operand), node);
}

function evaluateTypeof(b: Builder, node: ts.TypeOfExpression): Value {
  const operand = unwrap(node.expression);
  const undeclared = ts.isIdentifier(operand) && isUndeclared(b, operand);
  return unary(b, "typeof", undeclared ? globalReference(b, operand).get() : evaluate(b, node.expression), node);
}

const CAST_KEYWORDS = new Map<ts.SyntaxKind, "number" | "string" | "boolean">([
  [K.NumberKeyword, "number"],
  [K.StringKeyword, "string"],
  [K.BooleanKeyword, "boolean"],
]);

function evaluateCast(b: Builder, node: ts.AssertionExpression): Value {
  const value = evaluate(b, node.expression);
  if (b.live.module.runtime) return value;
  const to = CAST_KEYWORDS.get(node.type.kind);
  if (to) return b.emit({ op: "cast", to }, [value], node);
  const target = classNamedBy(b, node.type);
  return target ? b.emit({ op: "cast", to: "class" }, [value, new Constant(target)], node) : value;
}

function declaresType(node: ts.Statement, name: string): boolean {
  const isType = ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node) || ts.isClassDeclaration(node);
  return isType && node.name?.text === name;
}

/** The top-level class that a type names. Giving none is always safe: the cast then does nothing, as on Node. */
function classNamedBy(b: Builder, type: ts.TypeNode): object | undefined {
  if (!ts.isTypeReferenceNode(type) || !ts.isIdentifier(type.typeName)) return undefined;
  const name = type.typeName.text;
  const declaresParameter = (node: ts.Node): boolean =>
    (ts.isFunctionLike(node) || ts.isClassLike(node)) &&
    (node.typeParameters?.some((parameter) => parameter.name.text === name) ?? false);
  const binding = b.scopes.lookUpAtTop(name);
  const isValue = binding?.kind === "class" || (binding?.kind === "import" && binding.references.length > 0);
  const isShadowed = (node: ts.Node): boolean =>
    declaresParameter(node) || (ts.isBlock(node) && node.statements.some((statement) => declaresType(statement, name)));
  if (!isValue || ts.findAncestor(type, isShadowed)) return undefined;
  const captured = b.live.captured(binding);
  if (captured.kind !== "constant" || typeof captured.value !== "function") return undefined;
  const code = b.graphs.image.codeOf(captured.value);
  return code && ts.isClassLike(code.node) ? captured.value : undefined;
}
