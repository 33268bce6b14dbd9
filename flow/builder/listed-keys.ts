// Recognizes `object[key]` where the key comes from listing that same object, as in any walk over data. Such a read
// does not find the methods of the object's class. That matters, since they would otherwise be among its results, and
// from there reach every call that takes data. This need not be certain: naming such a method there is a stop.

import type { Binding } from "../scopes.ts";
import { unwrap } from "../syntax.ts";
import ts from "../typescript.cjs";
import type { Builder } from "./builder.ts";

/** The methods of arrays that give some of the same items. */
const KEEPS_ITEMS = /^(sort|toSorted|filter|reverse|slice)$/;
const MAX_STEPS = 4;

const targetsOf = ({ declaration, references, assigned }: Binding): ts.Node[] =>
  assigned ? [declaration, ...references] : [declaration];

function assignedTo(target: ts.Node): ts.Expression | undefined {
  const { parent } = target;
  if (ts.isVariableDeclaration(parent)) return parent.name === target ? parent.initializer : undefined;
  const isAssignment = ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  return isAssignment && parent.left === target ? parent.right : undefined;
}

function loopOver(target: ts.Node): ts.ForInOrOfStatement | undefined {
  const initializer = ts.isVariableDeclaration(target.parent) ? target.parent.parent : target;
  const loop = initializer.parent;
  return (ts.isForInStatement(loop) || ts.isForOfStatement(loop)) && loop.initializer === initializer
    ? loop
    : undefined;
}

/** For a parameter of a callback, the array whose method is given that callback. */
function arrayVisitedBy({ parent: parameter }: ts.Node): ts.Expression | undefined {
  const call = ts.isParameter(parameter) ? parameter.parent.parent : undefined;
  const method = call && ts.isCallExpression(call) ? call.expression : undefined;
  return method && ts.isPropertyAccessExpression(method) ? method.expression : undefined;
}

export function readsListedKey(b: Builder, node: ts.Node): boolean {
  if (!ts.isElementAccessExpression(node)) return false;
  const bindingOf = (expression: ts.Expression): Binding | undefined => b.scopes.bindingOf(unwrap(expression));
  const subject = bindingOf(node.expression);

  const isKeyList = (given: ts.Expression | undefined, steps: number): boolean => {
    if (!given || steps === 0) return false;
    const list = unwrap(given);
    const variable = bindingOf(list);
    if (variable) return targetsOf(variable).some((target) => isKeyList(assignedTo(target), steps - 1));
    if (!ts.isCallExpression(list)) return false;
    const { expression: callee, arguments: args } = list;
    const name = ts.isPropertyAccessExpression(callee) ? callee.name.text : ts.isIdentifier(callee) ? callee.text : "";
    if (/^(object|own)?keys$/i.test(name)) return args.length === 1 && bindingOf(args[0]) === subject;
    return ts.isPropertyAccessExpression(callee) && KEEPS_ITEMS.test(name) && isKeyList(callee.expression, steps - 1);
  };
  const isItem = (key: ts.Expression | undefined): boolean =>
    key !== undefined && ts.isElementAccessExpression(key) && isKeyList(key.expression, MAX_STEPS);
  const receivesKey = (target: ts.Node): boolean => {
    const loop = loopOver(target);
    if (loop && ts.isForInStatement(loop)) return bindingOf(loop.expression) === subject;
    return isItem(assignedTo(target)) || isKeyList(loop?.expression ?? arrayVisitedBy(target), MAX_STEPS);
  };

  const key = bindingOf(node.argumentExpression);
  return subject !== undefined && (key ? targetsOf(key).some(receivesKey) : isItem(unwrap(node.argumentExpression)));
}
