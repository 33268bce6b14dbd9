// `arguments` is compiled as an array of all the arguments. Where a use could tell, an object wraps that array.

import { Constant, type Value } from "../graph.ts";
import { type Binding, isWritten, type Scopes } from "../scopes.ts";
import { accessPath, isWrapper } from "../syntax.ts";
import ts from "../typescript.cjs";
import type { Builder } from "./builder.ts";
import { initializeVariable, readVariable } from "./variables.ts";

const HINT = "Use a rest parameter.";

/** Those that work on any object with a length and items, and do not change it. */
const READING_METHODS = "every|filter|forEach|includes|indexOf|join|map|reduce|reduceRight|slice|some";
const READS_FIRST_ARGUMENT = new RegExp(`^from$|(^|\\.)(${READING_METHODS})\\.call$`);

/** The parameter that receives an argument, if the call is to a function declaration of the same file. */
function parameterFor(scopes: Scopes, call: ts.CallExpression, position: number): Binding | undefined {
  const callee = scopes.bindingOf(call.expression);
  const declaration = callee?.kind === "function" && !callee.assigned ? callee.declaration.parent : undefined;
  if (!declaration || !ts.isFunctionDeclaration(declaration) || scopes.argumentsOf(declaration)) return undefined;
  const parameter = declaration.parameters.at(position);
  if (!parameter || parameter.dotDotDotToken || call.arguments.some(ts.isSpreadElement)) return undefined;
  return scopes.declaredIn(declaration).find((binding) => binding.declaration === parameter.name);
}

/** `f.apply(x, arguments)`, `Array.from(arguments)`, `[].slice.call(arguments)`, or a helper that only reads a list. */
function onlyReads(scopes: Scopes, call: ts.CallExpression, position: number, seen: Set<Binding>): boolean {
  const names = accessPath(call.expression).names.join(".");
  if (position === 1 ? /(^|\.)apply$/.test(names) : position === 0 && READS_FIRST_ARGUMENT.test(names)) return true;
  const parameter = position < 0 ? undefined : parameterFor(scopes, call, position);
  return parameter !== undefined && (seen.has(parameter) || !findMisuse(scopes, parameter, seen));
}

function findMisuse(scopes: Scopes, binding: Binding, seen = new Set<Binding>()): ts.Node | undefined {
  seen.add(binding);
  return binding.references.find((use) => {
    let node = use;
    while (isWrapper(node.parent)) node = node.parent;
    const { parent } = node;
    if (ts.isPropertyAccessExpression(parent)) return parent.name.text !== "length" || isWritten(parent);
    if (ts.isElementAccessExpression(parent)) return parent.expression !== node || isWritten(parent);
    if (ts.isCallExpression(parent))
      return !onlyReads(scopes, parent, parent.arguments.indexOf(node as ts.Expression), seen);
    return isWritten(node) || !(ts.isSpreadElement(parent) || ts.isForOfStatement(parent));
  });
}

/** The parameters that are also items of `arguments`: in sloppy mode, those of a plain list. */
function mappedParameters(b: Builder, scope: ts.Node): readonly ts.ParameterDeclaration[] {
  const parameters = ts.isFunctionLike(scope) && !b.live.module.isStrictAt(scope) ? scope.parameters : [];
  const isPlain = parameters.every(
    ({ name, initializer, dotDotDotToken }) => ts.isIdentifier(name) && !initializer && !dotDotDotToken,
  );
  return isPlain ? parameters : [];
}

export function bindArguments(b: Builder, binding: Binding, array: Value): void {
  const misuse = findMisuse(b.scopes, binding);
  const mapped = new Constant(mappedParameters(b, binding.scope).length);
  const value = misuse ? b.support("argumentsObject", [array, mapped], misuse) : array;
  initializeVariable(b, binding, value, binding.declaration);
}

/** In a sloppy-mode function with plain parameters, assigning to one changes `arguments` too. */
export function mirrorParameter(b: Builder, parameter: Binding, value: Value, node: ts.Node): void {
  const { scope } = parameter;
  const isDeclaration = ts.isParameter(node.parent) && node.parent.name === node;
  const all = !isDeclaration && ts.isFunctionLike(scope) ? b.scopes.argumentsOf(scope) : undefined;
  const parameters = mappedParameters(b, scope);
  if (!all || parameters.length === 0 || all.references.every((use) => ts.isPropertyAccessExpression(use.parent)))
    return;
  if (all.assigned) {
    return void b.notYet(`assigning to both \`${parameter.name}\` and \`arguments\` in sloppy mode`, node, HINT);
  }
  if (b.code.node !== all.unit) {
    return void b.notYet(
      `assigning to \`${parameter.name}\` outside the sloppy-mode function whose \`arguments\` hold it`,
      node,
      HINT,
    );
  }
  // Of several parameters with one name, the last counts.
  const index = new Constant(parameters.map(({ name }) => b.scopes.bindingOf(name)).lastIndexOf(parameter));
  b.support("replaceArgument", [readVariable(b, all, node), index, value], node);
}
