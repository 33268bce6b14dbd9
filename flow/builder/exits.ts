// `return`, `break`, `continue` and `try`. A `finally` block is built again on each path that leaves through it,
// so that no run-time state has to remember where to go next.

import type { Value } from "../graph.ts";
import { unwrap } from "../syntax.ts";
import ts from "../typescript.cjs";
import type { Builder, Enclosing } from "./builder.ts";
import { requireConstructed } from "./classes.ts";
import { awaitValue, complete } from "./coroutines.ts";
import { Label, UNDEFINED } from "./emitter.ts";
import { evaluate, logicalChain } from "./expressions.ts";
import { store } from "./patterns.ts";
import { executeBlock } from "./statements.ts";
import { enterScope, leaveScope } from "./variables.ts";

/** Leaves the enclosing statements from the innermost down to `depth`, then does `last`. */
function unwind(b: Builder, depth: number, last: () => void): void {
  const { enclosing, handler } = b;
  for (let index = enclosing.length - 1; index >= depth; index--) {
    const statement = enclosing[index];
    if (statement.kind !== "try") continue;
    b.enclosing = enclosing.slice(0, index);
    b.setHandler(statement.handler);
    statement.finalize?.();
  }
  last();
  b.enclosing = enclosing;
  b.setHandler(handler);
}

export function returnValue(b: Builder, value: Value, node: ts.Node): void {
  unwind(b, 0, () => {
    if (value === UNDEFINED) requireConstructed(b, node);
    else if (b.isConstructed)
      b.require(b.support("replacesThis", [value], node), true, node, () => requireConstructed(b, node));
    const result = b.coroutine ? complete(b, b.coroutine, value, node) : value;
    b.finish({ kind: "return", value: result, witnesses: b.witnesses ?? [] }, node);
  });
}

export function executeReturn(b: Builder, expression: ts.Expression | undefined, node: ts.Node): void {
  if (!expression) returnValue(b, UNDEFINED, node);
  else if (b.witnesses) returnByOutcome(b, expression);
  else if (b.coroutine?.isAsync && b.coroutine.isGenerator) {
    returnValue(b, awaitValue(b, evaluate(b, expression), node), node);
  } else returnValue(b, evaluate(b, expression), node);
}

/** Returns separately for a truthy and a falsy result, so that each return has witnesses of its own. */
function returnByOutcome(b: Builder, expression: ts.Expression, goesOn?: { when: boolean; to: Label }): void {
  const chain = logicalChain(unwrap(expression));
  const continuesOn = chain?.operator === "&&";
  if (chain && !goesOn) {
    for (const operand of chain.operands.slice(0, -1)) {
      const to = new Label();
      returnByOutcome(b, operand, { when: continuesOn, to });
      b.place(to);
    }
    return returnByOutcome(b, chain.operands[chain.operands.length - 1]);
  }
  const value = evaluate(b, expression);
  const outcomes = [true, false].map((when) => (goesOn?.when === when ? goesOn.to : new Label()));
  b.branch(value, outcomes[0], outcomes[1], expression);
  for (const outcome of outcomes) {
    if (outcome === goesOn?.to) continue;
    b.place(outcome);
    returnValue(b, value, expression);
  }
}

export function executeJump(b: Builder, node: ts.BreakOrContinueStatement): void {
  const destination = (statement: Enclosing): Label | undefined => {
    if (statement.kind !== "target") return undefined;
    if (node.label ? !statement.labels.includes(node.label.text) : !statement.takesPlainBreak) return undefined;
    return ts.isBreakStatement(node) ? statement.onBreak : statement.onContinue;
  };
  const index = b.enclosing.findLastIndex(destination);
  const label = index < 0 ? undefined : destination(b.enclosing[index]);
  if (label) unwind(b, index + 1, () => b.jump(label));
  else b.refuse("syntax-error", "there is no statement for this to leave", node);
}

/** Builds `body`, and gives the label at which its exceptions arrive. */
export function guarded(b: Builder, finalize: (() => void) | undefined, body: () => void): Label {
  const outer = b.handler;
  const handler = new Label();
  b.setHandler(handler);
  b.within({ kind: "try", handler: outer, finalize }, body);
  b.setHandler(outer);
  return handler;
}

export function ignoringExceptions(b: Builder, body: () => void): void {
  const end = new Label();
  const failed = guarded(b, undefined, body);
  b.jump(end);
  b.place(failed);
  b.place(end);
}

/** False if no iterator in the program can have a `return` method. */
export const mayCloseIterators = (b: Builder): boolean =>
  (b.scopes.namesReturn || b.graphs.image.mayCloseIterators()) && b.live.module.runtime !== "gc";

/** In a handler: builds `cleanUp`, and then lets the exception go on. */
export function rethrowAfter(b: Builder, cleanUp: () => void, node: ts.Node): void {
  const exception = b.emit({ op: "caught" }, [], node);
  const place = b.support("throwPlace", [], node);
  cleanUp();
  b.support("restoreThrowPlace", [place], node);
  b.finish({ kind: "throw", value: exception }, node);
}

export function executeTry(b: Builder, node: ts.TryStatement): void {
  const { tryBlock, catchClause, finallyBlock } = node;
  const body = (): void => (catchClause ? executeTryCatch(b, tryBlock, catchClause) : executeBlock(b, tryBlock));
  if (!finallyBlock) return body();

  const finalize = (): void => executeBlock(b, finallyBlock);
  const end = new Label();
  const handler = guarded(b, finalize, body);
  b.jump(end);
  b.place(handler);
  rethrowAfter(b, finalize, finallyBlock);
  b.place(end);
  finalize();
}

function executeTryCatch(b: Builder, block: ts.Block, clause: ts.CatchClause): void {
  const end = new Label();
  const handler = guarded(b, undefined, () => executeBlock(b, block));
  b.jump(end);
  b.place(handler);
  if (clause.variableDeclaration) {
    const exception = b.emit({ op: "caught" }, [], clause);
    enterScope(b, clause);
    store(b, clause.variableDeclaration.name, () => exception);
  }
  executeBlock(b, clause.block);
  leaveScope(b, clause);
  b.place(end);
}
