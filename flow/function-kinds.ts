// Plain functions, generators, async functions and async generators.

import { hasModifier } from "./syntax.ts";
import ts from "./typescript.cjs";

export const isAsyncFunction = (node: ts.Node): boolean => hasModifier(node, ts.SyntaxKind.AsyncKeyword);

export const isGeneratorFunction = (node: ts.Node): boolean =>
  ts.isFunctionLike(node) && "asteriskToken" in node && node.asteriskToken !== undefined;

const SAMPLES = [function () {}, function* () {}, async function () {}, async function* () {}];

/** What a function with this syntax inherits from. */
export const functionPrototype = (node: ts.Node): object =>
  Object.getPrototypeOf(SAMPLES[+isGeneratorFunction(node) + 2 * +isAsyncFunction(node)]) as object;
