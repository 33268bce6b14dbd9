// The compiler names every property by a string. Private names, well-known symbols and fields of our own get
// strings that start with a prefix made of two noncharacters, which Unicode reserves for such internal use.

import { privateOwner } from "./syntax.ts";
import type ts from "./typescript.cjs";

const HIDDEN = "\uFDD0\uFFFF";
const SYMBOL = `${HIDDEN}@`;

export const hiddenKey = (name: string): string => HIDDEN + name;
export const isHiddenKey = (key: string): boolean => key.startsWith(HIDDEN);
export const isPrivateKey = (key: string): boolean => key.startsWith(`${HIDDEN}#`);
export const isSymbolKey = (key: string): boolean => key.startsWith(SYMBOL);

export const ITERATOR_KEY = `${SYMBOL}iterator`;

/** The key of a `#name`, distinct for each class that declares one. */
export function privateKey(name: ts.PrivateIdentifier): string {
  return hiddenKey(`${name.text} ${privateOwner(name)?.pos} ${name.getSourceFile().fileName}`);
}

export function wellKnownKey(symbol: symbol): string | undefined {
  const name = symbol.description?.replace(/^Symbol\./, "") ?? "";
  return Reflect.get(Symbol, name) === symbol ? SYMBOL + name : undefined;
}

/** The field in which an object literal keeps one function of an accessor. */
export const accessorKey = (role: "get" | "set", key: string): string => hiddenKey(`${role} ${key}`);
export const isAccessorKey = (key: string): boolean => isHiddenKey(key) && /^[gs]et /.test(key.slice(HIDDEN.length));

/** The key under which a live object has this property. */
export function liveKey(key: string): PropertyKey {
  return isSymbolKey(key) ? (Reflect.get(Symbol, key.slice(SYMBOL.length)) as symbol) : key;
}

/** A key as the user wrote it. */
export function describeKey(key: string): string {
  if (isSymbolKey(key)) return `[Symbol.${key.slice(SYMBOL.length)}]`;
  return isHiddenKey(key) ? key.slice(HIDDEN.length).split(" ")[0] : key;
}
