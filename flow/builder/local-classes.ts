// Classes inside a function or block that runs at run time.
//
// No class can be made then, so each such declaration gets one stand-in at build time, whose methods lead to the
// same syntax. That is exact while the declaration is evaluated once. The variables that its members use are
// "pinned": they live in frozen cells, so their scope may be entered only once too. Both are checked at run time.
// A class that uses no such variable, has no state of its own and is only instantiated may be evaluated any
// number of times. Only comparing or changing its parts could then show that there is one class, and both are stops.

import { Cell, type LiveCode } from "../image.ts";
import { Constant, type Value } from "../graph.ts";
import type { LocalClass } from "../graphs.ts";
import { privateKey } from "../keys.ts";
import { isObject, ownValue } from "../objects.ts";
import { arityOf, extendsClause, functionName, isErased, isFunctionWithBody, isStatic, unwrap } from "../syntax.ts";
import ts from "../typescript.cjs";
import type { Builder } from "./builder.ts";
import { constructorOf, initializeStatics } from "./classes.ts";
import { evaluate } from "./expressions.ts";
import { evaluateKey } from "./references.ts";
import { initializeVariable, isPinned } from "./variables.ts";

const HINT = "Declare the class at the top level of a module, and pass what it needs to its constructor.";

/** Gives whether the program has been here before. */
function markReached(b: Builder, node: ts.Node): Value {
  const reached = b.graphs.onceCells.get(node) ?? new Cell("reached", false);
  b.graphs.onceCells.set(node, reached);
  const cell = new Constant(reached);
  const isRepeated = b.emit({ op: "readCell", name: reached.name }, [cell], node);
  b.emit({ op: "writeCell" }, [cell, new Constant(true)], node);
  return isRepeated;
}

/** Stops the program if it gets here a second time. */
export function requireOnce(b: Builder, node: ts.Node): void {
  b.require(markReached(b, node), false, node, () => b.stop("stopOnSecondClass", node));
}

function noteRepetition(b: Builder, node: ts.Node, liveClass: object): void {
  const cells = b.graphs.repeatCells.get(liveClass) ?? {
    repeated: new Cell("repeated", false),
    changed: new Cell("changed", false),
  };
  const prototype = ownValue(liveClass, "prototype") as object;
  const members = Reflect.ownKeys(prototype).map((key) => ownValue(prototype, key));
  for (const part of [prototype, ...members.filter(isObject)]) b.graphs.repeatCells.set(part, cells);
  const isChanged = b.emit({ op: "readCell", name: cells.changed.name }, [new Constant(cells.changed)], node);
  b.require(isChanged, false, node, () => b.stop("stopOnSecondClass", node));
  b.emit({ op: "writeCell" }, [new Constant(cells.repeated), markReached(b, node)], node);
}

function isInstantiatedOrExtended(use: ts.Node): boolean {
  let node = use;
  while (ts.isParenthesizedExpression(node.parent)) node = node.parent;
  const { parent } = node;
  return (ts.isNewExpression(parent) && parent.expression === node) || ts.isHeritageClause(parent.parent);
}

function isRepeatable(b: Builder, node: ts.ClassLikeDeclaration): boolean {
  const hasState = node.members.some(
    (member) => isStatic(member) || (member.name && ts.isPrivateIdentifier(member.name)),
  );
  const named = (node.name && b.scopes.bindingOf(node.name)?.references) ?? [];
  return !hasState && [...named, ...(ts.isClassExpression(node) ? [node] : [])].every(isInstantiatedOrExtended);
}

/** Undefined unless the base is known at build time. */
function baseOf(b: Builder, clause: ts.Expression): unknown {
  const value = evaluate(b, clause);
  if (value instanceof Constant) return value.value;
  const binding = b.scopes.bindingOf(unwrap(clause));
  if (binding?.kind !== "class" || binding.assigned) return undefined;
  return b.graphs.classOf(b.live, binding.declaration.parent as ts.ClassDeclaration);
}

function standIn(
  b: Builder,
  node: ts.ClassLikeDeclaration,
  base: unknown,
  keys: ReadonlyMap<ts.Node, PropertyKey>,
): LocalClass {
  const outer = b.live;
  const liveClass = typeof base === "function" ? class extends (base as ObjectConstructor) {} : class {};
  const register = (fn: object, code: ts.FunctionLikeDeclaration | ts.ClassLikeDeclaration): void => {
    const live: LiveCode = {
      module: outer.module,
      node: code,
      captured: (binding) => (isPinned(binding, outer) ? { kind: "script" } : outer.captured(binding)),
      classOf: (other) => b.graphs.classOf(outer, other),
    };
    const length = arityOf(ts.isClassLike(code) ? constructorOf(code) : code);
    Object.defineProperties(fn, { name: { value: functionName(code) }, length: { value: length } });
    b.graphs.addStandIn(fn, live);
  };
  register(liveClass, node);

  const privateMethods = new Map<string, PropertyDescriptor>();
  for (const member of node.members) {
    const key = keys.get(member);
    if (key === undefined || !isFunctionWithBody(member)) continue;
    const fn = (): undefined => undefined;
    register(fn, member);
    const role = ts.isGetAccessor(member)
      ? { get: fn }
      : ts.isSetAccessor(member)
        ? { set: fn }
        : { value: fn, writable: true };
    if (member.name && ts.isPrivateIdentifier(member.name)) {
      const name = privateKey(member.name);
      privateMethods.set(name, { ...privateMethods.get(name), ...role });
    } else {
      Object.defineProperty(isStatic(member) ? liveClass : liveClass.prototype, key, { ...role, configurable: true });
    }
  }
  return { liveClass, privateMethods };
}

export function evaluateClass(b: Builder, node: ts.ClassLikeDeclaration): Value {
  const refuse = (what: string, at: ts.Node): Value => b.outsideSubset(`creating a class ${what}`, at, HINT);
  const decorated = [node, ...node.members].find((part) => ts.canHaveDecorators(part) && ts.getDecorators(part));
  if (decorated) return refuse("with decorators", decorated);
  const counter = b.scopes
    .freeIn(node)
    .find((binding) => ts.isForStatement(binding.scope) && isPinned(binding, b.live));
  if (counter) return refuse(`that uses the loop variable \`${counter.name}\``, node.name ?? node);

  const clause = extendsClause(node);
  const base = clause && baseOf(b, clause);
  if (clause && !(typeof base === "function" && base.prototype))
    return refuse("whose base is not a constant class", clause);
  const keys = new Map<ts.Node, PropertyKey>();
  for (const member of node.members) {
    if (!member.name || isErased(member)) continue;
    const key = evaluateKey(b, member.name);
    const isComputedField = ts.isPropertyDeclaration(member) && ts.isComputedPropertyName(member.name);
    const known = key instanceof Constant ? key.value : undefined;
    if (isComputedField || known === undefined) return refuse("with a computed member name", member.name);
    keys.set(member, known as PropertyKey);
  }

  const { liveClass } = b.graphs.localClass(b.live, node, () => standIn(b, node, base, keys));
  if (isRepeatable(b, node)) noteRepetition(b, node, liveClass);
  else requireOnce(b, node);
  const value = new Constant(liveClass);
  const binding = ts.isClassDeclaration(node) && node.name ? b.scopes.bindingOf(node.name) : undefined;
  if (binding) initializeVariable(b, binding, value, node);
  initializeStatics(b, node);
  return value;
}
