import { Constant, type Value } from "../graph.ts";
import type { Binding } from "../scopes.ts";
import ts from "../typescript.cjs";
import type { Builder } from "./builder.ts";
import { Label, UNDEFINED } from "./emitter.ts";
import { evaluate, test } from "./expressions.ts";
import { store } from "./patterns.ts";
import { declareVariables, execute } from "./statements.ts";
import { enterScope, leaveScope, renewCells } from "./variables.ts";

/** Each part may jump to the label that ends the loop, or to the one that skips the body. */
interface LoopParts {
  before?(end: Label, skip: Label): void;
  after?(end: Label): void;
}

export function executeLoop(b: Builder, node: ts.IterationStatement, labels: readonly string[]): void {
  const parts = prepare(b, node);
  const [onContinue, end] = [new Label(), new Label()];
  const loop = b.beginLoop(node);
  parts.before?.(end, onContinue);
  b.within({ kind: "target", labels, onBreak: end, onContinue, takesPlainBreak: true }, () =>
    execute(b, node.statement),
  );
  b.place(onContinue);
  parts.after?.(end);
  b.repeat(loop, node);
  b.place(end);
  leaveScope(b, node);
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
function prepareIteration(b: Builder, node: ts.ForInOrOfStatement): LoopParts {
  if (ts.isForOfStatement(node) && node.awaitModifier) b.notYet("`for await`", node);
  const { expression, initializer } = node;
  const source = evaluate(b, expression);
  const items = ts.isForInStatement(node) ? b.support("forInKeys", [source], expression) : source;
  const cursor = b.emit({ op: "iterate" }, [items], expression);
  const position: Binding = {
    name: "position",
    kind: "let",
    declaration: node,
    scope: node,
    unit: b.code.node,
    references: [],
    assigned: true,
    captured: false,
  };
  b.setLocal(position, new Constant(0));
  const ask = (method: string): Value => b.invoke(cursor, method, [b.locals.get(position) ?? UNDEFINED], expression);
  const proceedIf = (condition: Value, otherwise: Label): void => {
    const next = new Label();
    b.branch(condition, next, otherwise, expression);
    b.place(next);
  };

  return {
    before(end, skip) {
      proceedIf(ask("$has"), end);
      const item = ask("$at");
      b.setLocal(position, ask("$after"));
      // A key that was deleted since the loop began is skipped.
      if (ts.isForInStatement(node)) proceedIf(b.support("stillHasKey", [source, item], expression), skip);
      enterScope(b, node);
      store(b, ts.isVariableDeclarationList(initializer) ? initializer.declarations[0].name : initializer, () => item);
    },
  };
}
