// Builds the flow graph of one function, constructor or script.

import { closeBlocks } from "../close-blocks.ts";
import { type Code, Constant, FIRST_ARGUMENT, type FlowGraph, type Value, Variable } from "../graph.ts";
import type { FlowGraphs } from "../graphs.ts";
import type { Binding } from "../scopes.ts";
import { extendsClause, isErased, unwrap } from "../syntax.ts";
import ts from "../typescript.cjs";
import { bindArguments } from "./arguments.ts";
import { Builder } from "./builder.ts";
import { constructBase } from "./calls.ts";
import { assignParameterProperties, constructorOf, defineFields } from "./classes.ts";
import { buildBody } from "./coroutines.ts";
import { UNDEFINED } from "./emitter.ts";
import { executeReturn, returnValue } from "./exits.ts";
import { isBoolean } from "./expressions.ts";
import { itemOrRest, store } from "./patterns.ts";
import { executeBlock } from "./statements.ts";
import { bindThis, enterScope, initializeVariable } from "./variables.ts";

/** The parameters that exist at run time. */
function parametersOf({ node }: Code): ts.ParameterDeclaration[] {
  const fn = ts.isSourceFile(node) ? undefined : ts.isClassLike(node) ? constructorOf(node) : node;
  return fn?.parameters.filter((parameter) => !isErased(parameter)) ?? [];
}

function argumentsOf({ node, live }: Code): Binding | undefined {
  return live.module.scopes.argumentsOf(ts.isClassLike(node) ? (constructorOf(node) ?? node) : node);
}

/** Whether callers can learn about their arguments from the result: a declared guard, or just one condition. */
function isGuard(node: ts.FunctionLikeDeclaration): boolean {
  if (node.type && ts.isTypePredicateNode(node.type)) return true;
  const { body } = node;
  if (!body || node.parameters.length === 0) return false;
  const only = ts.isBlock(body) ? body.statements[0] : undefined;
  const result = ts.isBlock(body) ? only && ts.isReturnStatement(only) && only.expression : body;
  return result ? isBoolean(unwrap(result)) : false;
}

export function buildGraph(graphs: FlowGraphs, code: Code): FlowGraph {
  const b = new Builder(graphs, code);
  const { node } = code;
  const parameters = parametersOf(code);
  const forwards = ts.isClassLike(node) && !constructorOf(node) && extendsClause(node) !== undefined;
  const [callee, receiver] = [new Variable("callee"), new Variable("this")];
  const takesAll = forwards || argumentsOf(code) !== undefined;
  const args = takesAll ? [new Variable("args")] : parameters.map(() => new Variable());
  b.entry.params = [callee, receiver, ...args];
  b.receiver = receiver;

  code.captures.forEach((binding, index) => b.setLocal(binding, b.emit({ op: "getCapture", index }, [callee], node)));
  const self = b.scopes.thisOf(node);
  if (self) bindThis(b, self, node);

  if (ts.isSourceFile(node)) buildBody(b, node, () => executeBlock(b, node));
  else if (ts.isClassLike(node)) buildConstructor(b, node, args);
  else buildFunction(b, node, callee);
  returnValue(b, UNDEFINED, node);

  const hasRest = takesAll || parameters.at(-1)?.dotDotDotToken !== undefined;
  return { code, entry: b.entry, blocks: closeBlocks(b.entry), hasRest, isGuard: b.witnesses !== undefined };
}

function bindParameters(b: Builder, scope: ts.Node): void {
  enterScope(b, scope);
  const all = argumentsOf(b.code);
  const given = b.entry.params.slice(FIRST_ARGUMENT);
  if (all) bindArguments(b, all, given[0]);
  parametersOf(b.code).forEach(({ name, initializer, dotDotDotToken }, index) => {
    const read = (): Value => (all ? itemOrRest(b, given[0], index, dotDotDotToken !== undefined, name) : given[index]);
    store(b, name, read, initializer);
  });
}

function buildFunction(b: Builder, node: ts.FunctionLikeDeclaration, callee: Value): void {
  const ownName = ts.isFunctionExpression(node) && node.name && b.scopes.bindingOf(node.name);
  if (ownName) initializeVariable(b, ownName, callee, node);
  const body = (): void => {
    if (!b.coroutine && isGuard(node) && !argumentsOf(b.code)) b.witnesses = b.entry.params.slice(FIRST_ARGUMENT);
    if (node.body && ts.isBlock(node.body)) executeBlock(b, node.body);
    else executeReturn(b, node.body, node);
  };
  buildBody(b, node, body, () => bindParameters(b, node));
}

function buildConstructor(b: Builder, node: ts.ClassLikeDeclaration, args: Value[]): void {
  const constructor = constructorOf(node);
  const isBase = extendsClause(node) === undefined;
  if (isBase) defineFields(b, node);
  else b.isConstructed = b.temporary("constructed", node, new Constant(false));
  if (constructor?.body) {
    bindParameters(b, constructor);
    if (isBase) assignParameterProperties(b, node);
    executeBlock(b, constructor.body);
  } else if (!isBase) {
    constructBase(b, node, args, true, node.name ?? node);
  }
}
