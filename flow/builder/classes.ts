// The parts of a class that run at run time: its field initializers and, in a script, its static ones.

import { Constant, type Value } from "../graph.ts";
import { hasModifier, isErased, isStatic } from "../syntax.ts";
import ts from "../typescript.cjs";
import type { Builder } from "./builder.ts";
import { evaluate } from "./expressions.ts";
import { brandFieldOf } from "./private-names.ts";
import { constantName, evaluateKey } from "./references.ts";
import { executeBlock } from "./statements.ts";
import { enterScope, initializeVariable, readVariable } from "./variables.ts";

export function constructorOf(node: ts.ClassLikeDeclaration): ts.ConstructorDeclaration | undefined {
  return node.members.find((member): member is ts.ConstructorDeclaration => {
    return ts.isConstructorDeclaration(member) && !isErased(member);
  });
}

function parameterProperties(node: ts.ClassLikeDeclaration): ts.ParameterPropertyDeclaration[] {
  const constructor = constructorOf(node);
  if (!constructor) return [];
  return constructor.parameters.filter((parameter) => ts.isParameterPropertyDeclaration(parameter, constructor));
}

/** Throws, in the constructor of a derived class, unless `super(...)` has returned. */
export function requireConstructed(b: Builder, node: ts.Node): void {
  const done = b.isConstructed && b.locals.get(b.isConstructed);
  if (!done || (done instanceof Constant && done.value)) return;
  const message =
    "Must call super constructor in derived class before accessing 'this' or returning from derived constructor";
  b.require(done, true, node, () => b.throwError("ReferenceError", message, node));
}

export function markConstructed(b: Builder, node: ts.Node): void {
  const done = b.isConstructed && b.locals.get(b.isConstructed);
  if (!b.isConstructed || !done) return;
  b.require(done, false, node, () => b.throwError("ReferenceError", "Super constructor may only be called once", node));
  b.setLocal(b.isConstructed, new Constant(true));
  const self = b.scopes.thisOf(b.code.node);
  if (self) initializeVariable(b, self, b.receiver, node);
}

/** What follows `super(...)`. */
export function initializeInstance(b: Builder, node: ts.ClassLikeDeclaration): void {
  defineFields(b, node);
  assignParameterProperties(b, node);
}

export function defineFields(b: Builder, node: ts.ClassLikeDeclaration): void {
  const brand = brandFieldOf(b, node);
  if (brand) b.emit({ op: "defineProperty", name: brand }, [b.receiver, new Constant(true)], node);
  for (const parameter of parameterProperties(node)) {
    b.emit({ op: "declareField", name: parameter.name.text }, [b.receiver], parameter);
  }
  for (const member of node.members) {
    if (ts.isPropertyDeclaration(member) && !isStatic(member) && !isErased(member)) defineField(b, b.receiver, member);
  }
}

export function assignParameterProperties(b: Builder, node: ts.ClassLikeDeclaration): void {
  for (const { name } of parameterProperties(node)) {
    const binding = b.scopes.bindingOf(name);
    if (binding) b.emit({ op: "setProperty", name: name.text }, [b.receiver, readVariable(b, binding, name)], name);
  }
}

function defineField(b: Builder, object: Value, member: ts.PropertyDeclaration): void {
  if (ts.getDecorators(member) || hasModifier(member, ts.SyntaxKind.AccessorKeyword)) {
    return void b.notYet("a decorated or `accessor` field", member);
  }
  const owner = b.graphs.classOf(b.live, member.parent);
  const key =
    owner && ts.isComputedPropertyName(member.name)
      ? new Constant(b.graphs.image.computedKey(owner, member.name.expression))
      : evaluateKey(b, member.name);
  const name = constantName(key);
  if (name === undefined) b.notYet("a field named by a number or a symbol", member);
  else if (!member.initializer) b.emit({ op: "declareField", name }, [object], member);
  else b.emit({ op: "defineProperty", name }, [object, evaluate(b, member.initializer)], member);
}

/** Runs the static initializers of a class that a script made at build time. */
export function initializeStatics(b: Builder, node: ts.ClassLikeDeclaration): void {
  const liveClass = new Constant(b.graphs.classOf(b.live, node));
  for (const member of node.members) {
    if (!isStatic(member) || isErased(member)) continue;
    const self = b.scopes.thisOf(member);
    if (ts.isPropertyDeclaration(member)) {
      if (self) b.setLocal(self, liveClass);
      defineField(b, liveClass, member);
    } else if (ts.isClassStaticBlockDeclaration(member)) {
      if (self) b.setLocal(self, liveClass);
      enterScope(b, member);
      executeBlock(b, member.body);
    }
  }
}
