// Properties that `Object.defineProperty` makes hidden, read-only or permanent at run time.
//
// Such a property has a second, hidden field for its attributes. Only the classes that have that field test it.

import { hiddenKey, liveKey } from "../../flow/keys.ts";
import { ACCESSOR, FIXED, READ_ONLY, UNLISTED } from "../../runtime/intrinsics/attribute-bits.ts";
import type { ClassDef } from "../classes.ts";
import { isHiddenInErrors } from "../definite-fields.ts";
import type { Typed } from "../steps.ts";
import { objectsIn, specialsIn, stringsIn } from "../types/parts.ts";
import { constantOf, isNever, Special } from "../types/type.ts";
import { bitwise } from "./arithmetic.ts";
import { chooseName } from "./choose-name.ts";
import { strictEquals, truthiness } from "./comparisons.ts";
import { type Elaborator, NOTHING } from "./elaborator.ts";
import { setElement } from "./elements.ts";
import { hasExtras } from "./extras.ts";
import { stopInstead } from "./failures.ts";
import { builtInNames, knownNames } from "./known-names.ts";
import { hasProtocol, ownAccessor } from "./members.ts";
import { loosenTuples } from "./properties.ts";
import { writeKey } from "./symbol-keys.ts";

const PREFIX = hiddenKey("attributes ");

/** The names whose attributes run-time code sets. */
export const redefinedNames = (cls: ClassDef): string[] =>
  [...cls.fields.values()].flatMap(({ name, written }) =>
    written && name.startsWith(PREFIX) ? name.slice(PREFIX.length) : [],
  );

export const isRedefined = (cls: ClassDef, name: string): boolean => cls.fields.get(PREFIX + name)?.written === true;

/** Those that the property has in every object of the class, until it is redefined. */
export function firstAttributes(cx: Elaborator, cls: ClassDef, name: string): number {
  if (ownAccessor(cls, name)) return ACCESSOR;
  const { singleton } = cls;
  const own = singleton && Object.getOwnPropertyDescriptor(cx.library.hostOf(singleton) ?? singleton, liveKey(name));
  if (own && !("value" in own)) return ACCESSOR;
  if (own) return (own.enumerable ? 0 : UNLISTED) | (own.writable ? 0 : READ_ONLY) | (own.configurable ? 0 : FIXED);
  if (cls.isCallable && (name === "name" || name === "length")) return UNLISTED | READ_ONLY;
  if (cls.isCallable ? name === "prototype" : name === "length" && hasProtocol(cx, cls, "$get"))
    return UNLISTED | FIXED;
  if (name === "lastIndex" && cx.library.chain(cls.prototype).includes(RegExp.prototype)) return UNLISTED | FIXED;
  return [...cx.library.unlistedNames(cls.prototype), ...cls.unlisted].includes(name) ? UNLISTED : 0;
}

function attributesIn(cx: Elaborator, object: Typed, cls: ClassDef, name: string): Typed {
  const first = (): Typed => cx.constant(firstAttributes(cx, cls, name));
  if (!isRedefined(cls, name)) return first();
  const bits = cx.getField(object, PREFIX + name);
  return cx.split(bits, [[specialsIn(bits.type, Special.hole), first]], (known) => known);
}

function byClass(cx: Elaborator, object: Typed, handle: (object: Typed, cls: ClassDef) => Typed): Typed {
  return cx.splitByClass(object, handle, () => NOTHING);
}

/** Does `then` if run-time code gave the property this attribute. */
export function ifRedefined(
  cx: Elaborator,
  object: Typed,
  name: string,
  bit: number,
  then: () => Typed,
  otherwise: (object: Typed) => Typed,
): Typed {
  if (!cx.classesAt(object).some((cls) => isRedefined(cls, name))) return otherwise(object);
  return byClass(cx, object, (group, cls) => {
    const has = truthiness(cx, bitwise(cx, "&", attributesIn(cx, group, cls, name), cx.constant(bit)));
    return cx.when(has, then, () => otherwise(group));
  });
}

/** Comes before an assignment. An error's `message` and `cause` are hidden only if its constructor made them. */
export function revealIfAbsent(cx: Elaborator, object: Typed, name: string): void {
  const errors = objectsIn(object.type, (cls) => isHiddenInErrors(cx.library, cls.prototype, name));
  if (cx.isInLibrary || isNever(errors)) return;
  const reveal = (error: Typed): Typed => {
    const old = cx.getField(error, name);
    const show = (): Typed => cx.setField(error, PREFIX + name, cx.constant(0));
    return cx.split(old, [[specialsIn(old.type, Special.hole), show]], () => NOTHING);
  };
  cx.split(object, [[errors, reveal]], () => NOTHING);
}

/** For a property that has been deleted. */
export function forgetAttributes(cx: Elaborator, object: Typed, name: string): void {
  const redefined = objectsIn(object.type, (cls) => isRedefined(cls, name));
  cx.split(object, [[redefined, (group) => cx.setField(group, PREFIX + name, cx.constant(0))]], () => NOTHING);
}

/** The names that may have other attributes than an assignment gives. */
function unusualNames(cx: Elaborator, cls: ClassDef): string[] {
  if (cls.kind === "dictionary") return [];
  if (cx.library.hostOfClass(cls)) return builtInNames(cx, cls, false);
  const names =
    cls.kind === "shape"
      ? []
      : ["length", ...knownNames(cx, cls, false), ...(cls.isCallable ? ["name", "prototype"] : [])];
  return [...new Set([...names.filter((name) => firstAttributes(cx, cls, name) !== 0), ...redefinedNames(cls)])];
}

function setNamed(cx: Elaborator, object: Typed, cls: ClassDef, name: string, bits: Typed): Typed {
  const first = firstAttributes(cx, cls, name);
  if (!isRedefined(cls, name) && constantOf(bits.type)?.value === first) return NOTHING;
  if (cls.kind === "dictionary" || /^\d+$/.test(name)) return requireBits(cx, bits, 0);
  // What lists or assigns to a property that is hidden or read-only from the start does not look at the field.
  const always = first & (cls.singleton ? UNLISTED | READ_ONLY | FIXED : UNLISTED);
  requireBits(cx, bitwise(cx, "&", bits, cx.constant(always)), always);
  return cx.setField(object, PREFIX + name, bits);
}

function requireBits(cx: Elaborator, bits: Typed, wanted: number): Typed {
  const isWanted = strictEquals(cx, bits, cx.constant(wanted));
  return cx.when(
    isWanted,
    () => NOTHING,
    () => stopInstead(cx, "giving these attributes to this kind of property is not supported yet"),
  );
}

function hasUnusualSymbol(object: object): boolean {
  return Object.getOwnPropertySymbols(object).some((symbol) => {
    const own = Object.getOwnPropertyDescriptor(object, symbol)!;
    return !own.enumerable || !("value" in own) || !(Object.isFrozen(object) || (own.writable && own.configurable));
  });
}

function withKey(cx: Elaborator, key: Typed, use: (text: Typed) => Typed, onSymbol: () => Typed): Typed {
  return cx.split(key, [[stringsIn(key.type), use]], onSymbol);
}

export const ATTRIBUTE_INTRINSICS: Record<string, (cx: Elaborator, args: Typed[]) => Typed> = {
  attributesOf(cx, [object, key]) {
    loosenTuples(cx, object);
    const usual = (): Typed => cx.constant(0);
    const inClass = (group: Typed, cls: ClassDef): Typed =>
      withKey(
        cx,
        key,
        (text) => chooseName(cx, text, unusualNames(cx, cls), (name) => attributesIn(cx, group, cls, name), usual),
        () =>
          cx.annotator.options.specialization
            .listFrozen(cls, cx.state)
            .some((each) => hasUnusualSymbol(cx.library.hostOf(each) ?? each))
            ? cx.notYet("the descriptor of a symbol key, in an object that has a hidden or read-only one,")
            : usual(),
      );
    return byClass(cx, object, inClass);
  },
  setAttributes(cx, [object, key, bits]) {
    const usual = (): Typed => requireBits(cx, bits, 0);
    return byClass(cx, object, (group, cls) => {
      const byName = (text: Typed): Typed => {
        const { strings = [] } = text.type;
        const names = strings === "any" ? unusualNames(cx, cls) : strings;
        return chooseName(
          cx,
          text,
          names,
          (name) => setNamed(cx, group, cls, name, bits),
          strings === "any" ? usual : undefined,
        );
      };
      return withKey(cx, key, byName, usual);
    });
  },
  defineValue: (cx, [object, key, value]) =>
    withKey(
      cx,
      key,
      (text) => setElement(cx, object, text, value, true),
      () => writeKey(cx, object, key, value),
    ),
  fixedNames: (cx, [value]) =>
    byClass(cx, value, (_, cls) => {
      const { singleton, fields } = cls;
      const isUnchanged = (object: object): boolean =>
        !hasExtras(cls) &&
        !cls.entriesChange &&
        [...fields.values()].every(
          ({ name, written, deleted }) => !deleted && (!written || Object.hasOwn(object, name)),
        );
      if (singleton && !cx.library.hostOf(singleton) && isUnchanged(singleton)) {
        const names = cx.annotator.options.specialization.once([ATTRIBUTE_INTRINSICS, singleton], () =>
          Object.getOwnPropertyNames(singleton),
        );
        return cx.constant("value" in names ? names.value : null);
      }
      const isKnown = (name: string): boolean =>
        name === "length"
          ? !cls.isCallable
          : cx.library.chain(cls.prototype).includes(Error.prototype) && !isRedefined(cls, name);
      const isPlain =
        cls.kind === "tuple" || unusualNames(cx, cls).every((name) => isKnown(name) || ownAccessor(cls, name));
      return isPlain && !(singleton && cx.library.hostOf(singleton)) ? NOTHING : cx.constant(null);
    }),
};
