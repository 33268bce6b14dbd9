// Where each variable lives. A build-time variable is a constant, or a frozen cell if it is ever assigned.
// A run-time one is a plain value, copied into the closures that use it. It gets a cell only if closures must
// share it, or if a use has to check that it is initialized.

import { type Code, Constant, HOLE, UNWRITTEN, type Value } from "../graph.ts";
import type { Captured, LiveCode } from "../image.ts";
import type { Binding } from "../scopes.ts";
import { functionName } from "../syntax.ts";
import ts from "../typescript.cjs";
import { mirrorParameter } from "./arguments.ts";
import type { Builder } from "./builder.ts";
import { UNDEFINED } from "./emitter.ts";
import { requireOnce } from "./local-classes.ts";

type Home = { kind: "local" } | { kind: "cell"; cell: Value } | Exclude<Captured, { kind: "cell" | "script" }>;

const isClassName = ({ kind, declaration }: Binding): boolean => kind === "self" && ts.isClassLike(declaration.parent);

/** Whether the binding is made by running `live` or a function inside it. */
function isMadeBy(binding: Binding, live: LiveCode): boolean {
  if (ts.isSourceFile(binding.scope) || isClassName(binding)) return false;
  return ts.findAncestor(binding.unit, (node) => node === live.node) !== undefined;
}

/** See local-classes.ts. */
export const isPinned = (binding: Binding, live: LiveCode): boolean =>
  binding.capturedByClass === true && isMadeBy(binding, live);

const isInFrame = (binding: Binding, live: LiveCode): boolean => !binding.capturedByClass && isMadeBy(binding, live);

const mayBeUsedEarly = (b: Builder, binding: Binding): boolean =>
  b.graphs.initialization.mayBeUsedEarly(binding, b.scopes);

function needsCell(b: Builder, binding: Binding): boolean {
  const shared = binding.captured && (binding.assigned || b.graphs.initialization.isCapturedEarly(binding));
  return shared || (binding.kind !== "var" && mayBeUsedEarly(b, binding));
}

/** What a cell holds before the declaration runs. */
function firstContent(b: Builder, binding: Binding): unknown {
  if (binding.kind !== "var") return mayBeUsedEarly(b, binding) ? HOLE : UNWRITTEN;
  const declarator = binding.declaration.parent;
  const runsFirst = ts.isVariableDeclaration(declarator) && declarator.initializer && !mayBeUsedEarly(b, binding);
  return runsFirst && ts.isSourceFile(declarator.parent.parent.parent) ? UNWRITTEN : undefined;
}

const scriptCell = (b: Builder, binding: Binding): Value =>
  new Constant(b.graphs.scriptCell(binding, firstContent(b, binding)));

function homeOf(b: Builder, binding: Binding): Home {
  if (isInFrame(binding, b.live)) {
    const cell = b.locals.get(binding);
    return cell && needsCell(b, binding) ? { kind: "cell", cell } : { kind: "local" };
  }
  if (isPinned(binding, b.live)) return { kind: "cell", cell: scriptCell(b, binding) };
  if (isClassName(binding)) {
    return { kind: "constant", value: b.graphs.classOf(b.live, binding.declaration.parent as ts.ClassExpression) };
  }
  const captured = b.live.captured(binding);
  if (captured.kind !== "script") return homeOfCaptured(captured);
  return binding.captured || needsCell(b, binding) ? { kind: "cell", cell: scriptCell(b, binding) } : { kind: "local" };
}

function homeOfCaptured(captured: Captured): Home {
  if (captured.kind === "cell") return { kind: "cell", cell: new Constant(captured.cell) };
  return captured.kind === "script" ? { kind: "uninitialized" } : captured;
}

/** A script's class or constant may have been made at build time, yet be in its dead zone at run time. */
function hoistedTooFar(b: Builder, binding: Binding): boolean {
  const { entry } = b.graphs.image;
  return entry.kind === "script" && binding.scope === entry.script.node && mayBeUsedEarly(b, binding);
}

function readHome(b: Builder, home: Home, name: string, node: ts.Node): Value {
  if (home.kind === "constant") return new Constant(home.value);
  if (home.kind === "cell") return b.emit({ op: "readCell", name }, [home.cell], node);
  return b.throwError("ReferenceError", `Cannot access '${name}' before initialization`, node);
}

export function readCaptured(b: Builder, captured: Captured, name: string, node: ts.Node): Value {
  return readHome(b, homeOfCaptured(captured), name, node);
}

export function readVariable(b: Builder, binding: Binding, node: ts.Node): Value {
  const home = homeOf(b, binding);
  if (home.kind === "constant" && hoistedTooFar(b, binding)) {
    b.emit({ op: "readCell", name: binding.name }, [scriptCell(b, binding)], node);
  }
  return (home.kind === "local" && b.locals.get(binding)) || readHome(b, home, binding.name, node);
}

/** Gives a binding its value at its declaration. */
export function initializeVariable(b: Builder, binding: Binding, value: Value, node: ts.Node): void {
  if (binding.kind === "parameter") mirrorParameter(b, binding, value, node);
  const home = homeOf(b, binding);
  if (home.kind === "cell") b.emit({ op: "writeCell" }, [home.cell, value], node);
  else b.setLocal(binding, value);
}

/** Where `this` is in a cell, `super(...)` fills that. */
export function bindThis(b: Builder, self: Binding, node: ts.Node): void {
  const inCell = needsCell(b, self);
  b.setLocal(self, inCell ? b.emit({ op: "newCell", name: self.name }, [new Constant(HOLE)], node) : b.receiver);
}

/** Passes the declaration of a binding that already got its value at build time. */
export function passHoisted(b: Builder, binding: Binding, node: ts.Node): void {
  if (hoistedTooFar(b, binding)) b.emit({ op: "writeCell" }, [scriptCell(b, binding), UNDEFINED], node);
}

export function assignVariable(b: Builder, binding: Binding, value: Value, node: ts.Node): void {
  if (binding.kind !== "var" && mayBeUsedEarly(b, binding)) readVariable(b, binding, node);
  if (binding.kind === "self" && !b.live.module.isStrictAt(node)) return;
  if (["const", "import", "self"].includes(binding.kind)) {
    b.throwError("TypeError", "Assignment to constant variable.", node);
  } else {
    initializeVariable(b, binding, value, node);
  }
}

/** Makes the variables of a scope that is being entered, and its hoisted functions. */
export function enterScope(b: Builder, scope: ts.Node): void {
  const bindings = b.scopes.declaredIn(scope).filter((binding) => binding.kind !== "this");
  // A class's own name always gets the same value.
  const pinned = bindings.find(
    (binding) => isPinned(binding, b.live) && (binding.kind !== "class" || binding.assigned),
  );
  if (pinned) requireOnce(b, pinned.declaration);
  for (const binding of bindings) {
    b.locals.delete(binding);
    if (isInFrame(binding, b.live) && needsCell(b, binding)) {
      const content = new Constant(firstContent(b, binding));
      b.setLocal(binding, b.emit({ op: "newCell", name: binding.name }, [content], binding.declaration));
    } else if (binding.kind === "var" && homeOf(b, binding).kind === "local") {
      b.setLocal(binding, UNDEFINED);
    }
    // A `var` that hides a parameter starts with its value.
    const outer = binding.kind === "var" && ts.isBlock(scope) ? b.scopes.declaredIn(scope.parent) : [];
    const hidden = outer.find(({ name }) => name === binding.name);
    if (hidden) initializeVariable(b, binding, readVariable(b, hidden, scope), scope);
  }
  const statements = ts.isCaseBlock(scope)
    ? scope.clauses.flatMap((clause) => [...clause.statements])
    : ((scope as Partial<ts.Block>).statements ?? []);
  for (const statement of statements) {
    if (!ts.isFunctionDeclaration(statement) || !statement.body || !statement.name) continue;
    const binding = b.scopes.bindingOf(statement.name);
    if (binding && homeOf(b, binding).kind !== "constant") {
      initializeVariable(b, binding, makeClosure(b, statement), statement);
    }
  }
}

export function leaveScope(b: Builder, scope: ts.Node): void {
  for (const binding of b.scopes.declaredIn(scope)) b.locals.delete(binding);
}

/** Gives the variables in the head of a `for` fresh cells, so that each iteration's closures keep their own. */
export function renewCells(b: Builder, loop: ts.ForStatement): void {
  for (const binding of b.scopes.declaredIn(loop)) {
    if (!binding.assigned || !isInFrame(binding, b.live) || !needsCell(b, binding)) continue;
    const value = readVariable(b, binding, loop);
    b.setLocal(binding, b.emit({ op: "newCell", name: binding.name }, [value], binding.declaration));
  }
}

export function makeClosure(b: Builder, node: ts.FunctionLikeDeclaration): Value {
  const captures = b.scopes.freeIn(node).filter((binding) => isInFrame(binding, b.live));
  const code: Code = b.graphs.nestedCode({ name: functionName(node), node, live: b.live, captures });
  const values = captures.map((binding) => b.locals.get(binding) ?? UNDEFINED);
  return b.emit({ op: "newClosure", code }, values, node);
}
