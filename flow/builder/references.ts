// The places that can be read and assigned: variables, properties and elements.

import { Constant, type Value } from "../graph.ts";
import { privateKey, symbolKey } from "../keys.ts";
import { exporterOfName } from "../merged-namespaces.ts";
import { isStatic, isWithin, privateOwner, unwrap } from "../syntax.ts";
import ts from "../typescript.cjs";
import type { Builder } from "./builder.ts";
import { UNDEFINED } from "./emitter.ts";
import { evaluate, evaluateThis } from "./expressions.ts";
import { readsListedKey } from "./listed-keys.ts";
import { binary, unary } from "./operators.ts";
import { brandFieldOf, privateFieldKey } from "./private-names.ts";
import { assignVariable, readCaptured, readVariable } from "./variables.ts";

/** A place whose object and key have been evaluated. */
export interface Reference {
  get(): Value;
  set(value: Value): void;
  /** `this`, when the value is called. */
  readonly receiver?: Value;
  /** Set for an ordinary property, which can be called as a method. */
  readonly name?: string;
  /** Set for a property whose name is computed. */
  readonly key?: Value;
}

export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

export const isAccess = (node: ts.Node): node is Access =>
  ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);

export function referenceTo(b: Builder, target: ts.Expression): Reference {
  const node = unwrap(target);
  if (ts.isIdentifier(node)) return variableReference(b, node);
  if (isAccess(node)) return staticReference(b, node) ?? memberReference(b, evaluate(b, node.expression), node);
  b.refuse("syntax-error", "this cannot be assigned to", node);
  return { get: () => UNDEFINED, set: () => undefined };
}

/** Whether a name means nothing here. Refuses one that reaches out of its scope by a rule that we do not follow. */
export function isUndeclared(b: Builder, node: ts.Identifier): boolean {
  if (b.scopes.bindingOf(node) || b.scopes.namespaceOf(node) || b.live.module.global(node.text)) return false;
  for (const other of b.scopes.allNamed(node.text)) {
    if (exporterOfName(other.declaration) && ts.findAncestor(node, ts.isModuleBlock)) {
      b.notYet("a bare name from another block of a namespace", node, "Put the namespace's name before it.");
    } else if (other.kind === "function" && !b.live.module.isStrictAt(node) && isWithin(node, other.unit)) {
      b.notYet("using a function outside the block that declares it", node, "Move the declaration out of the block.");
    }
  }
  return true;
}

export const globalReference = (b: Builder, node: ts.Identifier): Reference =>
  namedReference(b, new Constant(globalThis), node.text, node);

function variableReference(b: Builder, node: ts.Identifier): Reference {
  const namespace = b.scopes.namespaceOf(node);
  if (namespace) return namedReference(b, readVariable(b, namespace, node), node.text, node);
  const binding = b.scopes.bindingOf(node);
  const requireGlobal = (): Value =>
    b.support("requireGlobal", [new Constant(node.text), new Constant(`${node.text} is not defined`)], node);
  return {
    get() {
      if (b.enumMembers && Object.hasOwn(b.enumMembers, node.text)) return new Constant(b.enumMembers[node.text]);
      if (binding) return readVariable(b, binding, node);
      if (!isUndeclared(b, node)) return new Constant(b.live.module.global(node.text)?.value);
      requireGlobal();
      return globalReference(b, node).get();
    },
    set(value) {
      if (binding) return assignVariable(b, binding, value, node);
      if (!isUndeclared(b, node)) return void b.outsideSubset(`assigning to \`${node.text}\``, node);
      if (b.live.module.isStrictAt(node)) requireGlobal();
      globalReference(b, node).set(value);
    },
  };
}

/** An access whose object is not a value: `super.x`, or a member of an imported namespace. */
export function staticReference(b: Builder, node: Access): Reference | undefined {
  if (node.expression.kind === ts.SyntaxKind.SuperKeyword) return superReference(b, node);
  const binding = b.scopes.bindingOf(node.expression);
  if (binding?.kind !== "import" || !ts.isPropertyAccessExpression(node)) return undefined;
  const name = node.name.text;
  const member = b.live.module.namespaceMember(binding, name);
  return (
    member && {
      get: () => readCaptured(b, member, name, node),
      set: () => void b.throwError("TypeError", `Cannot assign to read only property '${name}'`, node),
    }
  );
}

export function memberReference(b: Builder, object: Value, node: Access): Reference {
  if (ts.isElementAccessExpression(node)) return keyedReference(b, object, evaluate(b, node.argumentExpression), node);
  if (ts.isPrivateIdentifier(node.name)) return privateReference(b, object, node.name);
  return namedReference(b, object, node.name.text, node);
}

/** The key under which the compiler keeps a property named by a constant, unless that could be an index. */
export function constantName(key: Value): string | undefined {
  if (!(key instanceof Constant)) return undefined;
  if (typeof key.value === "symbol") return symbolKey(key.value);
  return typeof key.value === "string" && String(Number(key.value)) !== key.value ? key.value : undefined;
}

export function keyedReference(b: Builder, object: Value, key: Value, node: ts.Node): Reference {
  const name = constantName(key);
  if (name !== undefined) return namedReference(b, object, name, node);
  return {
    receiver: object,
    key,
    get: () => b.emit({ op: "getElement", isListed: readsListedKey(b, node) }, [object, key], node),
    set: (value) => void b.emit({ op: "setElement" }, [object, key, value], node),
  };
}

export function namedReference(b: Builder, object: Value, name: string, node: ts.Node): Reference {
  return {
    receiver: object,
    name,
    get() {
      const known = object instanceof Constant ? object.value : undefined;
      if (typeof known === "string" && name === "length") return new Constant(known.length);
      if (known === Symbol && typeof Reflect.get(Symbol, name) === "symbol") {
        return new Constant(Reflect.get(Symbol, name));
      }
      const value = b.emit({ op: "getProperty", name }, [object], node);
      if (!b.isDead) b.provenance.set(value, { kind: "property", subject: object, name });
      return value;
    },
    set: (value) => void b.emit({ op: "setProperty", name }, [object, value], node),
  };
}

interface PrivateMethod {
  readonly owner: object;
  readonly side: "static" | "instance";
  readonly descriptor: PropertyDescriptor;
  readonly brand: string | undefined;
}

/** Undefined if the `#name` is a field. */
function privateMethod(b: Builder, name: ts.PrivateIdentifier): PrivateMethod | undefined {
  const node = privateOwner(name);
  const owner = node && b.graphs.classOf(b.live, node);
  const member = node?.members.find(
    (other) => other.name && ts.isPrivateIdentifier(other.name) && other.name.text === name.text,
  );
  if (!owner || !member || ts.isPropertyDeclaration(member)) return undefined;
  const side = isStatic(member) ? "static" : "instance";
  const descriptor = b.graphs.privateMethods(owner, side).get(privateKey(name));
  return descriptor && { owner, side, descriptor, brand: brandFieldOf(b, node) };
}

function hasBrand(b: Builder, object: Value, { owner, side, brand }: PrivateMethod, node: ts.Node): Value {
  if (side === "static") return binary(b, "===", object, new Constant(owner), node);
  return b.emit({ op: "hasBrand", field: brand }, [object, new Constant(owner)], node);
}

function privateReference(b: Builder, object: Value, name: ts.PrivateIdentifier): Reference {
  const node = name.parent;
  const method = privateMethod(b, name);
  if (!method) return namedReference(b, object, privateFieldKey(b, name), node);
  const { descriptor } = method;
  const requireBrand = (): void => {
    const fail = (): Value => b.throwError("TypeError", `Receiver does not have the private member ${name.text}`, node);
    b.require(hasBrand(b, object, method, node), true, node, fail);
  };
  const call = (accessor: unknown, args: Value[]): Value =>
    b.emit({ op: "call", spread: false }, [new Constant(accessor), object, ...args], node);
  return {
    receiver: object,
    get() {
      requireBrand();
      return "value" in descriptor ? new Constant(descriptor.value) : call(descriptor.get, []);
    },
    set(value) {
      requireBrand();
      call(descriptor.set, [value]);
    },
  };
}

/** `#name in object` */
export function hasPrivate(b: Builder, name: ts.PrivateIdentifier, object: Value): Value {
  const method = privateMethod(b, name);
  if (method) return hasBrand(b, object, method, name.parent);
  return binary(b, "in", new Constant(privateFieldKey(b, name)), object, name.parent);
}

function superReference(b: Builder, node: Access): Reference {
  const member = ts.findAncestor(node, (outer) => ts.isClassElement(outer) && ts.isClassLike(outer.parent));
  const inLiteral = ts.findAncestor(node, ts.isObjectLiteralElementLike);
  const ownsSuper = inLiteral && ts.isFunctionLike(inLiteral) && (!member || inLiteral.pos > member.pos);
  const owner = member && !ownsSuper ? b.graphs.classOf(b.live, member.parent as ts.ClassLikeDeclaration) : undefined;
  const receiver = evaluateThis(b, node.expression);
  const name = ts.isPropertyAccessExpression(node)
    ? node.name.text
    : constantName(evaluate(b, node.argumentExpression));
  if (!member || !owner || name === undefined) {
    b.notYet("this use of `super`", node);
    return { get: () => UNDEFINED, set: () => undefined };
  }
  const home: unknown = isStatic(member) ? owner : Reflect.get(owner, "prototype");
  const prototype = new Constant(Object.getPrototypeOf(home));
  if (prototype.value === null) {
    const fail = (): Value => b.throwError("TypeError", "Cannot access properties of null", node);
    return { receiver, get: fail, set: fail };
  }
  return {
    receiver,
    get: () => b.emit({ op: "getSuper", name }, [prototype, receiver], node),
    set: (value) => void b.emit({ op: "setSuper", name }, [prototype, receiver, value], node),
  };
}

/** The key of a member in a literal, a pattern or a class. */
export function evaluateKey(b: Builder, name: ts.PropertyName): Value {
  if (ts.isComputedPropertyName(name)) return unary(b, "toKey", evaluate(b, name.expression), name);
  if (ts.isBigIntLiteral(name)) return new Constant(`${(evaluate(b, name) as Constant).value}`);
  return new Constant(ts.isPrivateIdentifier(name) ? privateFieldKey(b, name) : name.text);
}
