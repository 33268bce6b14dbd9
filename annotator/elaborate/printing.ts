// What `console.log` needs from the compiler. The formatting itself is in runtime/lib/io/.
//
// Printing must not slow down the rest of the program: nothing here merges two containers, or turns a tuple
// into a list. An object that we cannot print is a stop at run time, since it may be in a type and never turn up.

import { isAsyncFunction, isGeneratorFunction } from "../../flow/function-kinds.ts";
import { isObject, ownValue } from "../../flow/objects.ts";
import ts from "../../flow/typescript.cjs";
import type { ClassDef } from "../classes.ts";
import type { Typed } from "../steps.ts";
import { objectsIn } from "../types/parts.ts";
import { classesOf, constantOf, isNever } from "../types/type.ts";
import { callSupport, callValue } from "./calls.ts";
import { type Branch, type Elaborator, FALSE, NOTHING, TRUE } from "./elaborator.ts";
import { hasExtras } from "./extras.ts";
import { forEachShown } from "./listing.ts";
import { itemsOfTuple, newList } from "./literals.ts";
import { inherited, resolve } from "./members.ts";
import { forEachSymbol, type Purpose } from "./symbol-listing.ts";

/** The line for these arguments. Only a first string that may hold a `%` needs them in an array. */
export function formatLine(cx: Elaborator, args: readonly Typed[]): Typed {
  const [first, ...others] = args;
  if (!first) return cx.constant("");
  const plainly = (): Typed =>
    others.reduce((line, value) => callSupport(cx, "appendValue", line, value), callSupport(cx, "formatValue", first));
  const { strings = [] } = first.type;
  if (others.length === 0 || (strings !== "any" && !strings.some((text) => text.includes("%")))) return plainly();
  const withSpecifiers = (): Typed => callSupport(cx, "formatValues", newList(cx, args));
  return cx.when(callSupport(cx, "hasSpecifiers", first), withSpecifiers, plainly);
}

/** Unlike `groupClasses`, this leaves containers of one family apart. */
function byClass(cx: Elaborator, value: Typed, handle: (object: Typed, cls: ClassDef) => Typed): Typed {
  const branches = classesOf(value.type).map((cls): Branch => {
    cls.watch(cx.state);
    return [objectsIn(value.type, (other) => other === cls.canonical), (object) => handle(object, cls.canonical)];
  });
  return cx.split(value, branches);
}

const TYPED_ARRAY = Object.getPrototypeOf(Int8Array.prototype) as object;
const PRINTABLE_BUILT_INS: readonly object[] = [Array, Map, Set, RegExp, Error, Date, ArrayBuffer, DataView].map(
  ({ prototype }) => prototype,
);

const PRINTABLE_COROUTINES: readonly unknown[] = [
  Promise.prototype,
  ...[function* () {}, async function* () {}].map((fn) => Object.getPrototypeOf(fn.prototype)),
];

function constructorName(cx: Elaborator, cls: ClassDef): string | undefined {
  for (const link of cx.library.chain(cls.prototype)) {
    const constructor = ownValue(link, "constructor");
    const name = isObject(constructor) && ownValue(cx.library.hostOf(constructor) ?? constructor, "name");
    if (typeof name === "string" && name !== "") return name;
  }
  return undefined;
}

function hasPrintableKind(cx: Elaborator, cls: ClassDef, chain: readonly object[]): boolean {
  if (cls.isCallable) return cls.singleton !== undefined || cls.code?.live.module.runtime === undefined;
  if (chain.some((link) => link === TYPED_ARRAY || PRINTABLE_BUILT_INS.includes(link))) return true;
  if (chain.some((link) => PRINTABLE_COROUTINES.includes(link))) return true;
  if (cls.singleton && (cx.library.hostOf(cls.singleton) || cls.singleton === globalThis)) return false;
  return chain.every((link) => {
    const constructor = ownValue(link, "constructor");
    if (link === Object.prototype || !isObject(constructor)) return true;
    const code = cx.annotator.graphs.codeOf(constructor);
    return code !== undefined && code.live.module.runtime === undefined;
  });
}

function isPrintable(cx: Elaborator, cls: ClassDef): boolean {
  const chain = cx.library.chain(cls.prototype);
  const hidesTag = (object: object): boolean =>
    Object.getOwnPropertyDescriptor(object, Symbol.toStringTag)?.enumerable === false;
  if (!hasPrintableKind(cx, cls, chain) || cls.frozen.some(hidesTag)) return false;
  return !cls.prototype || constructorName(cx, cls) !== undefined;
}

function functionLabel(cx: Elaborator, { code, singleton, prototype }: ClassDef): string {
  const nameOf = (fn: object): string => String(ownValue(cx.library.hostOf(fn) ?? fn, "name") ?? "");
  const name = singleton ? nameOf(singleton) : (code?.name ?? "");
  const node = code?.live.module.runtime ? undefined : code?.node;
  if (node && ts.isClassLike(node)) {
    const base = prototype && nameOf(prototype);
    return `[class ${name || "(anonymous)"}${base ? ` extends ${base}` : ""}]`;
  }
  const isAsync = node !== undefined && isAsyncFunction(node);
  const isGenerator = node !== undefined && isGeneratorFunction(node);
  return `[${isAsync ? "Async" : ""}${isGenerator ? "Generator" : ""}Function${name ? `: ${name}` : " (anonymous)"}]`;
}

export const PRINTING_INTRINSICS: Record<string, (cx: Elaborator, args: Typed[]) => Typed> = {
  withExactClass: (cx, [value, fn, ...extras]) =>
    byClass(cx, value, (object) => callValue(cx, fn, NOTHING, [object, ...extras])),
  mayHaveMember(cx, [value, key]) {
    const name = String(constantOf(key.type)?.value);
    const mayHave = (cls: ClassDef): boolean => {
      cls.watch(cx.state);
      if (cls.kind === "tuple" || cls.kind === "dictionary") return cls.kind === "dictionary" && !name.startsWith("$");
      // An object that may have any property still has none of the library's own.
      if (name.startsWith("$") && (cls.delegates || hasExtras(cls)))
        return inherited(cx, cls.prototype, name).kind !== "absent";
      const { own, member } = resolve(cx, cls, name, undefined);
      return !isNever(own) || member?.kind !== "absent";
    };
    return cx.test(value, objectsIn(value.type, mayHave));
  },
  tupleToList: (cx, [value]) =>
    byClass(cx, value, (object) => {
      const items = itemsOfTuple(cx, object);
      return items ? newList(cx, items) : object;
    }),
  isPrintable(cx, [value]) {
    return byClass(cx, value, (_, cls) => (isPrintable(cx, cls) ? TRUE : FALSE));
  },
  constructorName: (cx, [value]) =>
    byClass(cx, value, (object, cls) =>
      cls.delegates ? callSupport(cx, "inheritedClassName", object) : cx.constant(constructorName(cx, cls) ?? ""),
    ),
  functionLabel: (cx, [value]) => byClass(cx, value, (_, cls) => cx.constant(functionLabel(cx, cls))),
  nativeText(cx, [value]) {
    const describe = (cls: ClassDef): [string, string] => {
      const host = cx.library.hostOfClass(cls);
      const text = typeof host === "function" ? Function.prototype.toString.call(host) : "";
      return text.endsWith("{ [native code] }") ? [text, text] : ["", ""];
    };
    const branches = cx.groupClasses(value, describe, (_, [text]) => cx.constant(text));
    return cx.split(value, branches);
  },
  forEachSymbol: (cx, [value, purpose, visit]) =>
    forEachSymbol(cx, value, visit, constantOf(purpose.type)?.value as Purpose),
  forEachShown: (cx, [value, visit]) => forEachShown(cx, value, visit),
};
