import { Constant, type Value } from "../graph.ts";
import { isAwait } from "../syntax.ts";
import ts from "../typescript.cjs";
import type { Builder, Enclosing } from "./builder.ts";
import { acquire, withDisposal } from "./disposal.ts";
import { Label, UNDEFINED } from "./emitter.ts";
import { guarded, ignoringExceptions, mayCloseIterators, rethrowAfter } from "./exits.ts";
import { evaluate, test } from "./expressions.ts";
import { stepAsync } from "./for-await.ts";
import { store } from "./patterns.ts";
import { declareVariables, execute } from "./statements.ts";
import { enterScope, leaveScope, renewCells } from "./variables.ts";

type Target = Enclosing & { kind: "target" };

/** Each part may jump to the label that ends the loop, or to the one that skips the body. */
interface LoopParts {
  before?(end: Label, skip: Label): void;
  /** Declares the loop's variable. */
  bind?(): void;
  after?(end: Label): void;
  /** Tells an iterator that the loop is left early. */
  readonly close?: () => void;
}

export interface Stepper {
  /** Gives the next item, or jumps to `end`. */
  next(end: Label): Value;
  readonly close?: () => void;
}

export function executeLoop(b: Builder, node: ts.IterationStatement, labels: readonly string[]): void {
  const parts = prepare(b, node);
  const [onContinue, end] = [new Label(), new Label()];
  const loop = b.beginLoop(node);
  parts.before?.(end, onContinue);
  const body = (): void =>
    withDisposal(b, ts.isForOfStatement(node) ? [node.initializer] : [], () => {
      parts.bind?.();
      execute(b, node.statement);
    });
  const target = { kind: "target", labels, onBreak: end, onContinue, takesPlainBreak: true } as const;
  if (parts.close) closingOnExit(b, parts.close, target, body, node);
  else b.within(target, body);
  b.place(onContinue);
  parts.after?.(end);
  b.repeat(loop, node);
  b.place(end);
  leaveScope(b, node);
}

/** Builds the body of a `for...of` that tells its iterator when it is left early. */
function closingOnExit(b: Builder, close: () => void, target: Target, body: () => void, node: ts.Node): void {
  const [broken, next] = [new Label(), new Label()];
  const handler = guarded(b, close, () => b.within({ ...target, onBreak: broken, onContinue: next }, body));
  b.jump(next);
  b.place(handler);
  // An exception from the body wins over one from closing.
  rethrowAfter(b, () => ignoringExceptions(b, close), node);
  b.place(broken);
  close();
  b.jump(target.onBreak);
  b.place(next);
}

/** Runs what comes before the first iteration. */
function prepare(b: Builder, node: ts.IterationStatement): LoopParts {
  const whileTrue = (condition: ts.Expression | undefined) => (end: Label) => {
    if (!condition) return;
    const next = new Label();
    test(b, condition, next, end);
    b.place(next);
  };
  if (ts.isWhileStatement(node)) return { before: whileTrue(node.expression) };
  if (ts.isDoStatement(node)) return { after: whileTrue(node.expression) };
  if (!ts.isForStatement(node)) return prepareIteration(b, node as ts.ForInOrOfStatement);

  const { initializer, condition, incrementor } = node;
  enterScope(b, node);
  if (initializer && ts.isVariableDeclarationList(initializer)) declareVariables(b, initializer);
  else if (initializer) evaluate(b, initializer);
  renewCells(b, node);
  return {
    before: whileTrue(condition),
    after() {
      renewCells(b, node);
      if (incrementor) evaluate(b, incrementor);
    },
  };
}

/** Follows the cursor protocol of runtime/lib, under which a loop over an array allocates nothing. */
function stepCursor(b: Builder, source: Value, node: ts.ForInOrOfStatement): Stepper {
  const { expression } = node;
  const items = ts.isForInStatement(node) ? b.support("forInKeys", [source], expression) : source;
  const closes = ts.isForOfStatement(node) && mayCloseIterators(b);
  const cursor = b.emit({ op: "iterate", closes }, [items], expression);
  const position = b.temporary("position", node, new Constant(0));
  const ask = (method: string): Value => b.invoke(cursor, method, [b.locals.get(position) ?? UNDEFINED], expression);
  const close = (): void => {
    const method = b.emit({ op: "getProperty", name: "$close" }, [cursor], node);
    b.require(method, false, node, () => b.invoke(cursor, "$close", [], node));
  };
  return {
    close: closes ? close : undefined,
    next(end) {
      proceedIf(b, ask("$has"), end, expression);
      const item = ask("$at");
      b.setLocal(position, ask("$after"));
      return item;
    },
  };
}

function proceedIf(b: Builder, condition: Value, otherwise: Label, node: ts.Node): void {
  const next = new Label();
  b.branch(condition, next, otherwise, node);
  b.place(next);
}

function prepareIteration(b: Builder, node: ts.ForInOrOfStatement): LoopParts {
  const { expression, initializer } = node;
  const source = evaluate(b, expression);
  const { next, close } = isAwait(node) ? stepAsync(b, source, expression) : stepCursor(b, source, node);
  let item: Value = UNDEFINED;
  return {
    close,
    before(end, skip) {
      item = next(end);
      // A key that was deleted since the loop began is skipped.
      if (!ts.isForInStatement(node) || b.isDead) return;
      proceedIf(b, b.support("stillHasKey", [source, item], expression), skip, expression);
      b.provenance.set(item, { kind: "key", subject: source });
    },
    bind() {
      // TypeScript takes the `let` of `for (let in x)` for a declaration of nothing.
      if (ts.isVariableDeclarationList(initializer) && initializer.declarations.length === 0) {
        return void b.notYet("a loop variable that is named `let`", initializer, "Rename it.");
      }
      enterScope(b, node);
      const target = ts.isVariableDeclarationList(initializer) ? initializer.declarations[0].name : initializer;
      store(b, target, () => acquire(b, initializer, item));
    },
  };
}
