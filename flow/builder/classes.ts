// The parts of a class that run at run time: its field initializers and, in a script, its static ones.

import { Constant, type Value } from "../graph.ts";
import { hasModifier, isErased, isStatic } from "../syntax.ts";
import ts from "../typescript.cjs";
import type { Builder } from "./builder.ts";
import { evaluate } from "./expressions.ts";
import { constantName, evaluateKey } from "./references.ts";
import { executeBlock } from "./statements.ts";
import { enterScope, readVariable } from "./variables.ts";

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

/** What follows `super(...)`. */
export function initializeInstance(b: Builder, node: ts.ClassLikeDeclaration): void {
  defineFields(b, node);
  assignParameterProperties(b, node);
}

export function defineFields(b: Builder, node: ts.ClassLikeDeclaration): void {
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
  const owner = b.live.classOf(member.parent);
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
  const liveClass = new Constant(b.live.classOf(node));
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
