// A large literal of plain data that a script evaluates at most once is made at build time, like the data of a module.
// It then costs no code, and its rows share classes.

import { Constant, type Value } from "../graph.ts";
import { walk } from "../syntax.ts";
import ts from "../typescript.cjs";
import type { Builder } from "./builder.ts";
import { evaluate } from "./expressions.ts";
import { evaluateKey } from "./references.ts";

const MIN_VALUES = 100;

const KEYWORDS = [ts.SyntaxKind.TrueKeyword, ts.SyntaxKind.FalseKeyword, ts.SyntaxKind.NullKeyword];

const isPrimitive = (node: ts.Node): boolean =>
  ts.isStringLiteralLike(node) ||
  ts.isNumericLiteral(ts.isPrefixUnaryExpression(node) ? node.operand : node) ||
  KEYWORDS.includes(node.kind);

function isLargeData(literal: ts.Node): boolean {
  let count = 0;
  let isData = true;
  walk(literal, (node) => {
    if (ts.isPropertyAssignment(node.parent) && node.parent.name === node && node !== literal) {
      isData &&= !ts.isComputedPropertyName(node) && (node as ts.Identifier).text !== "__proto__";
      return false;
    }
    if (ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node) || ts.isPropertyAssignment(node)) {
      return isData;
    }
    isData &&= isPrimitive(node);
    count++;
    return false;
  });
  return isData && count >= MIN_VALUES;
}

function dataOf(b: Builder, node: ts.Expression): unknown {
  if (ts.isArrayLiteralExpression(node)) return node.elements.map((element) => dataOf(b, element));
  if (!ts.isObjectLiteralExpression(node)) return (evaluate(b, node) as Constant).value;
  const members = node.properties as readonly ts.PropertyAssignment[];
  return Object.fromEntries(
    members.map(({ name, initializer }) => [(evaluateKey(b, name) as Constant).value, dataOf(b, initializer)]),
  );
}

export function frozenTable(b: Builder, node: ts.Expression): Value | undefined {
  if (!ts.isSourceFile(b.code.node) || !isLargeData(node)) return undefined;
  return ts.findAncestor(node, (outer) => ts.isIterationStatement(outer, false))
    ? undefined
    : new Constant(dataOf(b, node));
}
