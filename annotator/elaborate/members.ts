// Looks up a property name in a class and along its prototype chain, at compile time.

import EventEmitter from "node:events";
import { isGeneratorFunction } from "../../flow/function-kinds.ts";
import { accessorKey, describeKey, isHiddenKey, isPrivateKey, isSymbolKey, liveKey } from "../../flow/keys.ts";
import { isObject, isPrototype, ownValue, prototypeOf } from "../../flow/objects.ts";
import { arityOf } from "../../flow/syntax.ts";
import ts from "../../flow/typescript.cjs";
import type { ClassDef } from "../classes.ts";
import { builtInName } from "../library.ts";
import { withoutSpecials } from "../types/parts.ts";
import { HOLE, NEVER, Special, type Type } from "../types/type.ts";
import { isConstructorFunction } from "./delegation.ts";
import type { Elaborator } from "./elaborator.ts";
import { isLibraryClass } from "./enumeration.ts";
import { hasExtras } from "./extras.ts";

export type Member =
  /** `holder` is set if the value is the library's, which may then have variants by argument count. */
  | { readonly kind: "value"; readonly value: unknown; readonly holder?: object }
  | { readonly kind: "accessor"; readonly get?: object; readonly set?: object }
  /** An accessor of an object literal, whose functions are in hidden fields. */
  | { readonly kind: "literalAccessor"; readonly get: boolean; readonly set: boolean }
  /** A property of a frozen object further up the chain, which run-time code writes to. */
  | { readonly kind: "variable"; readonly holder: object }
  /** To be asked of a prototype that is only known at run time. */
  | { readonly kind: "delegated" }
  /** The `prototype` of a closure, which is yet to be made. */
  | { readonly kind: "prototype" }
  | { readonly kind: "absent" }
  /** The host has it and our library does not. A function may still be tested for, and is refused when called. */
  | { readonly kind: "unsupported"; readonly what: string; readonly fn?: object };

export interface Resolution {
  /** What an own data property can hold. Never, if there can be none. */
  readonly own: Type;
  /** What is found without one. Undefined if there always is one. */
  readonly member: Member | undefined;
}

const ABSENT: Member = { kind: "absent" };

/** On a subclass of Array, these make an instance of that subclass. */
const SPECIES_METHODS = new Set(["concat", "filter", "flat", "flatMap", "map", "slice", "splice", "from", "of"]);

function fromDescriptor(descriptor: PropertyDescriptor, holder?: object): Member {
  if ("value" in descriptor) return { kind: "value", value: descriptor.value, holder };
  return { kind: "accessor", get: descriptor.get, set: descriptor.set };
}

/** A member of one host built-in, ignoring what that inherits from the host's own prototypes. */
function builtInMember(cx: Elaborator, host: object, name: string): Member | undefined {
  const key = liveKey(name);
  // Our replacement may be a `function`, which has one.
  if (name === "prototype" && !Object.hasOwn(host, name)) return undefined;
  const ours = cx.library.replace(host);
  const descriptor = cx.library.ourMember(ours, key);
  if (descriptor) return fromDescriptor(descriptor, ours);
  const theirs = Object.getOwnPropertyDescriptor(host, key);
  if (!theirs) return undefined;
  // Build-time code may have added it, and the annotator itself implements `call`.
  const isUsable = isObject(theirs.value) && cx.annotator.graphs.codeOf(cx.library.replace(theirs.value));
  if (isUsable || theirs.value === Function.prototype.call) return fromDescriptor(theirs);
  const fn = typeof theirs.value === "function" ? (theirs.value as object) : undefined;
  return { kind: "unsupported", what: `\`${builtInName(host)}.${describeKey(name)}\``, fn };
}

/** Such as `process` or a stream. Nothing would ever call its listeners. */
function isNodesOwnEmitter(cx: Elaborator, prototype: object | null): boolean {
  const chain = cx.library.chain(prototype);
  const constructors = chain
    .slice(0, chain.indexOf(EventEmitter.prototype))
    .map((link) => ownValue(link, "constructor"));
  return constructors.some((constructor) => isObject(constructor) && !cx.annotator.graphs.codeOf(constructor));
}

/** Looks for a name from this prototype upwards. */
export function inherited(cx: Elaborator, prototype: object | null, name: string): Member {
  if (isPrivateKey(name)) return ABSENT;
  for (const link of cx.library.chain(prototype)) {
    if (cx.library.replace(link) !== link) {
      const member = builtInMember(cx, link, name);
      if (member && link === EventEmitter.prototype && isNodesOwnEmitter(cx, prototype)) {
        return { kind: "unsupported", what: `\`${describeKey(name)}\` of one of Node's own event emitters` };
      }
      if (member) return member;
      continue;
    }
    const descriptor = Object.getOwnPropertyDescriptor(link, liveKey(name));
    if (descriptor && !("value" in descriptor)) return fromDescriptor(descriptor);
    const cls = cx.bookkeeper.holderClass(link);
    cls.watch(cx.state);
    if (cls.entriesChange || hasExtras(cls) || cls.fields.get(name)?.written) return { kind: "variable", holder: link };
    if (descriptor) return fromDescriptor(descriptor);
  }
  return ABSENT;
}

/** Whether instances have this `$` method of the library, as opposed to one that the program gave the same name. */
export function hasProtocol(cx: Elaborator, cls: ClassDef, name: "$get" | "$iterate"): boolean {
  if (cls.singleton && isPrototype(cls.singleton)) return false;
  const member = inherited(cx, cls.prototype, name);
  const code = member.kind === "value" && isObject(member.value) && cx.annotator.graphs.codeOf(member.value);
  return Boolean(code && code.live.module.runtime);
}

/** A closure's `name` and `length` follow from its source. */
function closureMember(cls: ClassDef, name: string): Member | undefined {
  const { code, singleton } = cls;
  if (!code || singleton || !["name", "length", "prototype"].includes(name)) return undefined;
  const unsupported = (which: string): Member => ({ kind: "unsupported", what: `the \`${name}\` of ${which}` });
  if (name === "prototype" && isGeneratorFunction(code.node)) return unsupported("a generator function");
  if (name === "prototype") return isConstructorFunction(cls) ? { kind: "prototype" } : undefined;
  if (code.live.module.runtime) return unsupported("a bound function");
  if (name === "length") return { kind: "value", value: ts.isFunctionLike(code.node) ? arityOf(code.node) : 0 };
  const keys = [code.node, code.node.parent].map((node) => (node as ts.NamedDeclaration).name);
  const isComputed = code.name === "" && keys.some((key) => key && ts.isComputedPropertyName(key));
  return isComputed ? unsupported("a method with a computed key") : { kind: "value", value: code.name };
}

/** A read-only property that every closure has, without a field for it. */
export const isClosureProperty = (cls: ClassDef, name: string): boolean =>
  cls.isCallable && !cls.singleton && (name === "name" || name === "length");

/** Which halves an own accessor has, in a frozen object or a literal. */
export function ownAccessor(cls: ClassDef, name: string): { get: boolean; set: boolean } | undefined {
  if (cls.singleton) {
    const own = Object.getOwnPropertyDescriptor(cls.singleton, liveKey(name));
    return own && !("value" in own) ? { get: own.get !== undefined, set: own.set !== undefined } : undefined;
  }
  if (cls.kind !== "instance" || cls.prototype !== Object.prototype) return undefined;
  const [get, set] = [cls.keys.includes(accessorKey("get", name)), cls.keys.includes(accessorKey("set", name))];
  return get || set ? { get, set } : undefined;
}

function isArraySubclass(cx: Elaborator, { prototype, singleton }: ClassDef): boolean {
  if (typeof singleton === "function") return Object.prototype.isPrototypeOf.call(Array, singleton);
  const chain = cx.library.chain(prototype);
  return chain.indexOf(Array.prototype) > 0;
}

/** What a read finds if the object has no own data property of that name. */
export function memberOf(cx: Elaborator, cls: ClassDef, name: string): Member {
  const { singleton } = cls;
  if (cls.delegates) return isHiddenKey(name) && !isSymbolKey(name) ? ABSENT : { kind: "delegated" };
  const accessor = ownAccessor(cls, name);
  if (accessor && !singleton) return { kind: "literalAccessor", ...accessor };
  // Node makes some globals on first use.
  if (accessor && singleton === globalThis) return { kind: "value", value: Reflect.get(globalThis, name) };
  if (accessor && singleton) return fromDescriptor(Object.getOwnPropertyDescriptor(singleton, liveKey(name)) ?? {});
  const host = singleton && cx.library.hostOf(singleton);
  if (host) return builtInMember(cx, host, name) ?? inherited(cx, prototypeOf(host), name);
  const member = closureMember(cls, name) ?? inherited(cx, cls.prototype, name);
  const makesSubclass = SPECIES_METHODS.has(name) && "holder" in member && member.holder && isArraySubclass(cx, cls);
  return makesSubclass ? { kind: "unsupported", what: `\`${name}\` on a subclass of Array` } : member;
}

/** Whether a store by a computed key may add this property. Hiding a method of a class in that way is a stop. */
export function mayGetByComputedKey(cx: Elaborator, cls: ClassDef, name: string): boolean {
  if (isHiddenKey(name) || (name.startsWith("$") && isLibraryClass(cx, cls))) return false;
  if (cls.kind === "shape") return name !== "__proto__" || cls.prototype === null;
  if (cls.isCallable && ["name", "length", "prototype"].includes(name)) return false;
  if (cls.singleton && Object.hasOwn(cls.singleton, name)) return true;
  const member = memberOf(cx, cls, name);
  return member.kind === "value" ? typeof member.value !== "function" : member.kind !== "unsupported";
}

/** `frozen` is the object, if it is known. */
export function resolve(cx: Elaborator, cls: ClassDef, name: string, frozen: object | undefined): Resolution {
  if (ownAccessor(cls, name)) return { own: NEVER, member: memberOf(cx, cls, name) };
  const { bookkeeper } = cx;
  const field = bookkeeper.field(cls, name);
  cls.watch(cx.state);
  if (hasExtras(cls) && !field.written && mayGetByComputedKey(cx, cls, name)) bookkeeper.markWritten(field);
  const object = frozen ?? cls.singleton;
  if (object && !field.written) {
    const descriptor = Object.getOwnPropertyDescriptor(object, liveKey(name));
    if (descriptor && !("value" in descriptor)) return { own: NEVER, member: fromDescriptor(descriptor) };
    const value = bookkeeper.data.valueOf(cls, object, name);
    const type = bookkeeper.typeOf(value);
    if (type === NEVER) return { own: NEVER, member: undefined };
    const holder = cx.library.hostOf(object) && object;
    return { own: NEVER, member: type === HOLE ? memberOf(cx, cls, name) : { kind: "value", value, holder } };
  }
  const type = cx.typeOfField(field);
  const member = type.specials & Special.hole ? memberOf(cx, cls, name) : undefined;
  return { own: withoutSpecials(type, Special.hole), member };
}

/** Equal for members that one piece of code can handle. */
export function memberKey(cx: Elaborator, member: Member | undefined): string {
  if (!member || member.kind === "absent") return String(member?.kind);
  const parts = member.kind === "value" ? [member.value, member.holder] : Object.values(member);
  return member.kind + parts.map((part) => cx.bookkeeper.identify(part)).join();
}
