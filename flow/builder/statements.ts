// Statements, apart from loops and those that leave early.

import { Constant } from "../graph.ts";
import { isErased, walk } from "../syntax.ts";
import ts from "../typescript.cjs";
import type { Builder } from "./builder.ts";
import { initializeStatics } from "./classes.ts";
import { acquire, withDisposal } from "./disposal.ts";
import { Label, UNDEFINED } from "./emitter.ts";
import { executeJump, executeReturn, executeTry } from "./exits.ts";
import { evaluate, test } from "./expressions.ts";
import { evaluateClass } from "./local-classes.ts";
import { executeLoop } from "./loops.ts";
import { executeNamespace } from "./namespaces.ts";
import { binary } from "./operators.ts";
import { assignPattern, store } from "./patterns.ts";
import { evaluateKey } from "./references.ts";
import { enterScope, initializeVariable, leaveScope, passHoisted } from "./variables.ts";

const K = ts.SyntaxKind;

/** Function declarations were made when their scope was entered. */
const NOTHING_TO_RUN = new Set([
  K.EmptyStatement,
  K.DebuggerStatement,
  K.FunctionDeclaration,
  K.ImportDeclaration,
  K.ExportDeclaration,
]);

export function executeBlock(b: Builder, node: ts.Block | ts.SourceFile): void {
  enterScope(b, node);
  withDisposal(b, node.statements, () => node.statements.forEach((statement) => execute(b, statement)));
  leaveScope(b, node);
}

export function execute(b: Builder, node: ts.Statement, labels: readonly string[] = []): void {
  if (b.isDead || NOTHING_TO_RUN.has(node.kind) || isErased(node)) return;
  const { entry } = b.graphs.image;
  if (entry.kind === "script" && entry.script.hoisted.has(node)) passStatement(b, node);
  else b.nested(node, () => executeByKind(b, node, labels));
}

function executeByKind(b: Builder, node: ts.Statement, labels: readonly string[]): void {
  if (ts.isExpressionStatement(node) || ts.isExportAssignment(node)) evaluate(b, node.expression);
  else if (ts.isVariableStatement(node)) declareVariables(b, node.declarationList);
  else if (ts.isBlock(node)) executeBlock(b, node);
  else if (ts.isIfStatement(node)) executeIf(b, node);
  else if (ts.isReturnStatement(node)) executeReturn(b, node.expression, node);
  else if (ts.isIterationStatement(node, false)) executeLoop(b, node, labels);
  else if (ts.isBreakOrContinueStatement(node)) executeJump(b, node);
  else if (ts.isSwitchStatement(node)) executeSwitch(b, node);
  else if (ts.isThrowStatement(node)) b.finish({ kind: "throw", value: evaluate(b, node.expression) }, node);
  else if (ts.isTryStatement(node)) executeTry(b, node);
  else if (ts.isLabeledStatement(node)) executeLabeled(b, node, labels);
  else if (ts.isEnumDeclaration(node)) declareEnum(b, node);
  else if (ts.isClassDeclaration(node)) evaluateClass(b, node);
  else if (ts.isWithStatement(node)) b.outsideSubset("`with`", node, "Name the object in each access.");
  else if (ts.isModuleDeclaration(node)) executeNamespace(b, node);
  else if (ts.isImportEqualsDeclaration(node)) b.notYet("an alias made with `import`", node, "Use `const`.");
  else b.notYet("this kind of statement", node);
}

/** What is left to do at run time for a statement of a script that ran at build time. */
function passStatement(b: Builder, node: ts.Statement): void {
  walk(node, (part) => {
    const binding = b.scopes.bindingOf(part);
    if (binding?.declaration === part) passHoisted(b, binding, part);
    if (!ts.isClassLike(part)) return !ts.isFunctionLike(part);
    const name = part.name && ts.isClassDeclaration(part) ? b.scopes.bindingOf(part.name) : undefined;
    if (name && b.live.captured(name).kind === "script") {
      initializeVariable(b, name, new Constant(b.live.classOf(part)), part);
    } else if (name) {
      passHoisted(b, name, part);
    }
    initializeStatics(b, part);
    return false;
  });
}

export function declareVariables(b: Builder, list: ts.VariableDeclarationList): void {
  for (const { name, initializer } of list.declarations) {
    if (initializer && !ts.isIdentifier(name)) assignPattern(b, name, initializer, true);
    else if (initializer) store(b, name, () => acquire(b, list, evaluate(b, initializer)));
    else if (list.flags & ts.NodeFlags.BlockScoped && !b.scopes.namespaceOf(name)) store(b, name, () => UNDEFINED);
  }
}

function executeIf(b: Builder, first: ts.IfStatement): void {
  const end = new Label();
  // A loop, since `else if` chains can be long.
  let node: ts.Statement | undefined = first;
  for (; node && ts.isIfStatement(node); node = node.elseStatement) {
    const [then, otherwise] = [new Label(), new Label()];
    test(b, node.expression, then, otherwise);
    b.place(then);
    execute(b, node.thenStatement);
    b.jump(end);
    b.place(otherwise);
  }
  if (node) execute(b, node);
  b.place(end);
}

/** A chain of comparisons, which the optimizer turns back into a jump table. */
function executeSwitch(b: Builder, node: ts.SwitchStatement): void {
  const subject = evaluate(b, node.expression);
  const { clauses } = node.caseBlock;
  const bodies = clauses.map(() => new Label());
  const end = new Label();
  enterScope(b, node.caseBlock);
  clauses.forEach((clause, index) => {
    if (!ts.isCaseClause(clause)) return;
    const next = new Label();
    b.branch(binary(b, "===", subject, evaluate(b, clause.expression), clause), bodies[index], next, clause);
    b.place(next);
  });
  b.jump(bodies[clauses.findIndex(ts.isDefaultClause)] ?? end);
  b.within({ kind: "target", labels: [], onBreak: end, takesPlainBreak: true }, () => {
    clauses.forEach((clause, index) => {
      b.place(bodies[index]);
      for (const statement of clause.statements) execute(b, statement);
    });
  });
  b.place(end);
  leaveScope(b, node.caseBlock);
}

function executeLabeled(b: Builder, node: ts.LabeledStatement, outer: readonly string[]): void {
  const labels = [...outer, node.label.text];
  const end = new Label();
  b.within({ kind: "target", labels, onBreak: end, takesPlainBreak: false }, () => execute(b, node.statement, labels));
  b.place(end);
}

/** An enum of constants becomes one frozen object. */
function declareEnum(b: Builder, node: ts.EnumDeclaration): void {
  const members: Record<string, unknown> = {};
  let next = 0;
  b.enumMembers = members;
  for (const member of node.members) {
    const key = evaluateKey(b, member.name);
    const value = member.initializer ? evaluate(b, member.initializer) : new Constant(next);
    if (!(key instanceof Constant && value instanceof Constant)) {
      b.notYet("an enum member that is computed at run time", member);
      break;
    }
    members[String(key.value)] = value.value;
    if (typeof value.value !== "number") continue;
    members[value.value] = key.value;
    next = value.value + 1;
  }
  b.enumMembers = undefined;
  const binding = b.scopes.bindingOf(node.name);
  if (binding?.declaration === node.name) initializeVariable(b, binding, new Constant(members), node);
  else b.notYet("merging enums at run time", node.name);
}
