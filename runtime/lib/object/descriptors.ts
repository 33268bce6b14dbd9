// The static methods of Object that deal in descriptors. At run time those describe data, not accessors.

import {
  attributesOf,
  defineValue,
  fixedNames,
  forEachSymbol,
  isFrozen,
  outsideSubset,
  setAttributes,
} from "../../intrinsics/index.ts";
import { ACCESSOR, FIXED, READ_ONLY, UNLISTED } from "../../intrinsics/attribute-bits.ts";
import { perCall } from "../../marks.ts";
import { Arguments } from "../array/arguments.ts";
import { checkedLength, indexNamed } from "../array/length.ts";
import { toKey, toNumber } from "../conversions.ts";
import { throwTypeError } from "../errors.ts";
import { fatal } from "../io/fatal.ts";
import { isWrapper } from "../wrappers.ts";
import { forEachProperty, hasProperty, ownKeys } from "./properties.ts";

type Properties = Record<PropertyKey, unknown>;

const ERROR_FIELDS = ["message", "cause"];

const isObject = perCall(
  (value: unknown): value is Properties => (typeof value === "object" && value !== null) || typeof value === "function",
);

/** One bit of a property's new attributes. */
const bitFor = perCall((given: unknown, isGiven: boolean, old: number, bit: number): number =>
  isGiven ? (given ? 0 : bit) : old & bit,
);

const defineProperty = perCall((object: unknown, given: unknown, descriptor: PropertyDescriptor): unknown => {
  if (!isObject(object)) return throwTypeError("Object.defineProperty called on non-object");
  const key = isObject(given) ? toKey(given) : typeof given === "symbol" ? given : `${given}`;
  if (!isObject(descriptor)) return throwTypeError("Property description must be an object");
  if (descriptor.get !== undefined || descriptor.set !== undefined) outsideSubset("defining an accessor");
  if (key === "length" && Array.isArray(object) && "value" in descriptor) checkedLength(toNumber(descriptor.value));
  const exists = hasProperty(object, key);
  if (!exists && isFrozen(object)) throwTypeError("Cannot define a property of a frozen object");
  const old = exists
    ? attributesOf(object, key) | (isFrozen(object) ? FIXED | READ_ONLY : 0)
    : UNLISTED | READ_ONLY | FIXED;
  const bits =
    bitFor(descriptor.enumerable, "enumerable" in descriptor, old, UNLISTED) |
    bitFor(descriptor.writable, "writable" in descriptor, old, READ_ONLY) |
    bitFor(descriptor.configurable, "configurable" in descriptor, old, FIXED);
  const hasValue = "value" in descriptor;
  if (old & ACCESSOR) fatal("redefining an accessor is not supported yet");
  if (exists && old & FIXED) {
    const changesValue = hasValue && (old & READ_ONLY) !== 0 && !Object.is(object[key], descriptor.value);
    if (changesValue || (bits !== old && bits !== (old | READ_ONLY))) {
      throwTypeError("Cannot redefine property: " + String(key));
    }
    if (old & READ_ONLY) return object;
  }
  if (key === "length" && Array.isArray(object) && bits & READ_ONLY) {
    fatal("making the `length` of an array read-only is not supported yet");
  }
  if (hasValue || !exists) defineValue(object, key, descriptor.value);
  setAttributes(object, key, bits);
  return object;
});

const getOwnPropertyDescriptor = perCall((object: Properties, given: unknown): PropertyDescriptor | undefined => {
  const key = isObject(given) ? toKey(given) : typeof given === "symbol" ? given : `${given}`;
  if (!hasProperty(object, key)) return undefined;
  const bits = isObject(object) ? attributesOf(object, key) : key === "length" ? UNLISTED : 0;
  if (bits & ACCESSOR) fatal("the descriptor of an accessor is not supported yet");
  const isOpen = !isFrozen(object) && !(isWrapper(object) && hasProperty(object.$primitive, key));
  return {
    value: object[key],
    writable: isOpen && (bits & READ_ONLY) === 0,
    enumerable: (bits & UNLISTED) === 0,
    configurable: isOpen && (bits & FIXED) === 0,
  };
});

const getOwnPropertyNames = perCall((value: unknown): string[] => {
  const fixed = fixedNames(value);
  if (fixed === null || value instanceof Arguments)
    return fatal("listing the hidden properties of this kind of object is not supported yet");
  if (fixed !== undefined) return [...fixed];
  const keys = ownKeys(value);
  if (value instanceof Error) return ["stack", ...ERROR_FIELDS.filter((key) => hasProperty(value, key)), ...keys];
  const inner = isWrapper(value) ? value.$primitive : value;
  if (typeof inner !== "string" && !Array.isArray(value)) return keys;
  return [...keys.filter((key) => indexNamed(key) >= 0), "length", ...keys.filter((key) => indexNamed(key) < 0)];
});

const defineProperties = perCall((object: unknown, descriptors: unknown): unknown => {
  forEachProperty(descriptors, (key, descriptor) => {
    defineProperty(object, key, descriptor as PropertyDescriptor);
  });
  forEachSymbol(descriptors, "copy", (key, descriptor) => {
    defineProperty(object, key, descriptor as PropertyDescriptor);
  });
  return object;
});

const getOwnPropertyDescriptors = perCall((object: Properties): Properties => {
  const descriptors: Properties = {};
  for (const key of getOwnPropertyNames(object)) descriptors[key] = getOwnPropertyDescriptor(object, key);
  forEachSymbol(object, "list", (key) => {
    descriptors[key] = getOwnPropertyDescriptor(object, key);
  });
  return descriptors;
});

export const replacements: [object, object][] = [
  [Object.defineProperty, defineProperty],
  [Object.defineProperties, defineProperties],
  [Object.getOwnPropertyDescriptor, getOwnPropertyDescriptor],
  [Object.getOwnPropertyDescriptors, getOwnPropertyDescriptors],
  [Object.getOwnPropertyNames, getOwnPropertyNames],
];
