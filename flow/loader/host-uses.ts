// Finds the expressions through which build-time code can reach the world outside: once one of them has been
// evaluated, building again may give something else.
//
// effects.ts names the effect for a warning, and so follows a value to where it is called. This must not miss one, so
// it stops at the source: it is enough that `Date` or `fs` is touched at all. Imported names are watched as they are read.

import { isBuiltin } from "node:module";
import { isUse, isWritten, type Scopes } from "../scopes.ts";
import { accessPath, hasModifier } from "../syntax.ts";
import ts from "../typescript.cjs";
import { requiredBy } from "./links.ts";

const HOST_GLOBALS: ReadonlySet<string> = new Set(
  "console process Date Temporal Intl performance crypto fetch navigator globalThis global eval Function".split(" "),
);

/** The most that these depend on is the current folder. */
const SELF_CONTAINED_MODULES = /^(node:)?(assert|buffer|events|path|url)(\/|$)/;

export const isHostModule = (specifier: string): boolean =>
  isBuiltin(specifier) && !SELF_CONTAINED_MODULES.test(specifier);

/** If the identifier leads to the host: an expression around it, before which other code can be put. */
export function hostUse(name: ts.Identifier, scopes: Scopes): ts.Node | undefined {
  if (!leadsToHost(name, scopes)) return undefined;
  const { parent } = name;
  if (ts.isTypeOfExpression(parent) || ts.isQualifiedName(parent) || isWritten(name)) return undefined;
  if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword) return undefined;
  if (ts.isShorthandPropertyAssignment(parent) && parent.name === name) return parent.parent;
  // A callee stays as it is: `eval` depends on that, and error messages quote it.
  let callee: ts.Node = name;
  while (ts.isPropertyAccessExpression(callee.parent)) callee = callee.parent;
  const call = callee.parent;
  return ts.isCallExpression(call) && call.expression === callee && !ts.isOptionalChain(call) ? call : name;
}

function leadsToHost(name: ts.Identifier, scopes: Scopes): boolean {
  const { parent, text } = name;
  const binding = scopes.bindingOf(name);
  if (binding) {
    const specifier = specifierHeldBy(binding.declaration.parent, scopes);
    return specifier !== undefined && isHostModule(specifier) && name !== binding.declaration && isUse(name);
  }
  if (!HOST_GLOBALS.has(text) && text !== "Math" && text !== "require") return false;
  if (!isUse(name)) return false;
  const member = ts.isPropertyAccessExpression(parent) ? parent.name.text : undefined;
  if (text === "Math") return member === undefined || member === "random";
  if (text !== "require") return true;
  const specifier = requiredBy(parent, scopes)?.text;
  if (specifier === undefined) return member !== "main" && member !== "resolve";
  // Putting a module in a variable is not yet a use of it.
  return isHostModule(specifier) && specifierHeldBy(parent.parent, scopes) === undefined;
}

/** What a declaration such as `const { a } = require("b")` requires, unless other modules can see its variables. */
function specifierHeldBy(declaration: ts.Node | undefined, scopes: Scopes): string | undefined {
  const node =
    declaration && ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
  if (node && ts.isImportEqualsDeclaration(node) && ts.isExternalModuleReference(node.moduleReference)) {
    return (node.moduleReference.expression as ts.StringLiteral).text;
  }
  if (!node || !ts.isVariableDeclaration(node) || !node.initializer) return undefined;
  if (hasModifier(node.parent.parent, ts.SyntaxKind.ExportKeyword)) return undefined;
  return requiredBy(accessPath(node.initializer).root, scopes)?.text;
}
