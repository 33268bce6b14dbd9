// Small questions about syntax trees that several parts of the flow stage ask.

import type { Span } from "./diagnostics.ts";
import ts from "./typescript.cjs";

/** A file of generated code, which knows where its parts came from. */
export interface Mapped {
  toOriginal?(span: Span): Span;
}

export function spanOf(node: ts.Node, file: ts.SourceFile & Mapped = node.getSourceFile()): Span {
  const span = { file, start: node.getStart(file), end: node.end };
  return file.toOriginal?.(span) ?? span;
}

export const isWithin = (inner: ts.Node, outer: ts.Node): boolean => outer.pos <= inner.pos && inner.end <= outer.end;

/**
 * Visits a node and all below it in source order, except below those for which `visit` gives false.
 * It keeps its own stack: a long chain of operators is deeper than the call stack.
 */
export function walk(root: ts.Node, visit: (node: ts.Node) => boolean | void): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === false) continue;
    const children: ts.Node[] = [];
    ts.forEachChild(node, (child) => void children.push(child));
    for (let i = children.length - 1; i >= 0; i--) pending.push(children[i]);
  }
}

/** A function with a body: not an overload, and not abstract. */
export function isFunctionWithBody(node: ts.Node): node is ts.FunctionLikeDeclaration {
  return ts.isFunctionLike(node) && "body" in node && node.body !== undefined;
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return ts.canHaveModifiers(node) && (ts.getModifiers(node)?.some((modifier) => modifier.kind === kind) ?? false);
}

export function isStatic(member: ts.Node): boolean {
  return ts.isClassStaticBlockDeclaration(member) || hasModifier(member, ts.SyntaxKind.StaticKeyword);
}

export function isAwait(node: ts.Node): boolean {
  if (ts.isVariableDeclarationList(node)) return (node.flags & ts.NodeFlags.BlockScoped) === ts.NodeFlags.AwaitUsing;
  return ts.isAwaitExpression(node) || (ts.isForOfStatement(node) && node.awaitModifier !== undefined);
}

/** Until the parser knows that a file is a module, it takes `await (x)` and `await [x]` for uses of a variable. */
export function awaitsAtTopLevel(file: ts.SourceFile, orSeemsTo = false): boolean {
  const isMisread = (node: ts.Node): boolean =>
    (ts.isCallExpression(node) || ts.isElementAccessExpression(node)) &&
    ts.isIdentifier(node.expression) &&
    node.expression.text === "await";
  let found = false;
  if (!file.text.includes("await")) return found;
  walk(file, (node) => {
    found ||= isAwait(node) || (orSeemsTo && isMisread(node));
    return !found && !isFunctionWithBody(node);
  });
  return found;
}

/** Whether this is only there for the type checker. */
export function isErased(node: ts.Node): boolean {
  if (ts.isExpressionWithTypeArguments(node)) return false;
  if (ts.isHeritageClause(node)) return node.token === ts.SyntaxKind.ImplementsKeyword;
  if (ts.isFunctionLike(node)) return !isFunctionWithBody(node);
  if (ts.isPropertyDeclaration(node) && hasModifier(node, ts.SyntaxKind.AbstractKeyword)) return true;
  if (ts.isParameter(node)) return ts.isIdentifier(node.name) && node.name.text === "this";
  return (
    (ts.isTypeNode(node) && node.kind !== ts.SyntaxKind.NullKeyword) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isTypeParameterDeclaration(node) ||
    hasModifier(node, ts.SyntaxKind.DeclareKeyword)
  );
}

export function holdsOnlyTypes(node: ts.Node): boolean {
  if (isErased(node)) return true;
  if (ts.isModuleDeclaration(node) && node.body) return holdsOnlyTypes(node.body);
  return ts.isModuleBlock(node) && node.statements.every(holdsOnlyTypes);
}

/** A function's `length`: how many parameters come before the first default or rest. */
export function arityOf(fn: ts.SignatureDeclarationBase | undefined): number {
  const parameters = fn?.parameters.filter((parameter) => !isErased(parameter)) ?? [];
  const optional = parameters.findIndex((parameter) => parameter.initializer ?? parameter.dotDotDotToken);
  return optional < 0 ? parameters.length : optional;
}

type Wrapper = ts.Expression & { expression: ts.Expression };

/** Parentheses and type syntax around an expression. */
export function isWrapper(node: ts.Node): node is Wrapper {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isExpressionWithTypeArguments(node)
  );
}

export function unwrap(node: ts.Expression): ts.Expression {
  while (isWrapper(node)) node = node.expression;
  return node;
}

/** Splits `root.a["b"].c` into its root and its constant names. */
export function accessPath(node: ts.Expression): { root: ts.Expression; names: string[] } {
  const names: string[] = [];
  for (let root = unwrap(node); ; root = unwrap(root.expression)) {
    if (ts.isPropertyAccessExpression(root)) {
      names.push(root.name.text);
    } else if (ts.isElementAccessExpression(root) && ts.isStringLiteralLike(root.argumentExpression)) {
      names.push(root.argumentExpression.text);
    } else {
      return { root, names: names.reverse() };
    }
  }
}

export function isAssignmentOperator(kind: ts.SyntaxKind): boolean {
  return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
}

export function extendsClause(node: ts.ClassLikeDeclaration): ts.Expression | undefined {
  return node.heritageClauses?.find((clause) => clause.token === ts.SyntaxKind.ExtendsKeyword)?.types[0].expression;
}

/** The class that declares a `#name`. */
export function privateOwner(name: ts.PrivateIdentifier): ts.ClassLikeDeclaration | undefined {
  const declares = (member: ts.ClassElement): boolean =>
    member.name !== undefined && ts.isPrivateIdentifier(member.name) && member.name.text === name.text;
  return ts.findAncestor(
    name,
    (node): node is ts.ClassLikeDeclaration => ts.isClassLike(node) && node.members.some(declares),
  );
}

/** Whether the code at this node has opted into strict mode, or is in a class. Modules are strict anyway. */
export function optsIntoStrictMode(inner: ts.Node): boolean {
  const optsIn = (node: ts.Node): boolean => {
    const body = isFunctionWithBody(node) ? node.body : node;
    if (!body || !(ts.isSourceFile(body) || (ts.isBlock(body) && body !== node))) return ts.isClassLike(node);
    for (const statement of body.statements) {
      if (!ts.isExpressionStatement(statement) || !ts.isStringLiteral(statement.expression)) break;
      if (statement.expression.text === "use strict") return true;
    }
    return false;
  };
  return ts.findAncestor(inner, optsIn) !== undefined;
}

const NAMING_ASSIGNMENTS: readonly ts.SyntaxKind[] = [
  ts.SyntaxKind.EqualsToken,
  ts.SyntaxKind.BarBarEqualsToken,
  ts.SyntaxKind.AmpersandAmpersandEqualsToken,
  ts.SyntaxKind.QuestionQuestionEqualsToken,
];

/** The `name` that JavaScript gives a function or class, from its own name or from where it is put. */
export function functionName(node: ts.FunctionLikeDeclaration | ts.ClassLikeDeclaration): string {
  const textOf = (name: ts.Node | undefined): string =>
    name && (ts.isMemberName(name) || ts.isLiteralExpression(name)) ? name.text : "";
  if (node.name) return textOf(node.name);
  let parent = node.parent;
  while (isWrapper(parent)) parent = parent.parent;
  if (ts.isBinaryExpression(parent)) {
    return NAMING_ASSIGNMENTS.includes(parent.operatorToken.kind) ? textOf(parent.left) : "";
  }
  if (ts.isShorthandPropertyAssignment(parent)) return parent.name.text;
  if (ts.isExportAssignment(parent) || hasModifier(node, ts.SyntaxKind.DefaultKeyword)) return "default";
  return "initializer" in parent && "name" in parent ? textOf(parent.name as ts.Node) : "";
}
