// The compiler names every property by a string. Private names, symbols and fields of our own get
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

/** The key of a `#name`, distinct for each class that declares one. A factory's classes differ by `evaluation`. */
export function privateKey(name: ts.PrivateIdentifier, evaluation = 0): string {
  return hiddenKey(`${name.text} ${privateOwner(name)?.pos} ${evaluation} ${name.getSourceFile().fileName}`);
}

/** A field that says that the object has got the `#methods` of the class that declares this one. */
export const brandKey = (privateName: string): string => hiddenKey(`brand ${privateName}`);
export const isBrandKey = (key: string): boolean => key.startsWith(`${HIDDEN}brand `);

/**
 * A symbol has an identity and no name, so each gets a number when first seen. Entries never change and the
 * numbers reach no output, so translations that share these tables cannot affect each other.
 */
const keyOfSymbol = new Map<symbol, string>();
const symbolOfKey = new Map<string, symbol>();

export function symbolKey(symbol: symbol): string {
  const name = symbol.description?.replace(/^(Symbol|nodejs)\./, "") ?? "";
  if (Reflect.get(Symbol, name) === symbol) return SYMBOL + name;
  const key = keyOfSymbol.get(symbol) ?? `${SYMBOL}${keyOfSymbol.size}`;
  keyOfSymbol.set(symbol, key);
  symbolOfKey.set(key, symbol);
  return key;
}

const symbolOf = (key: string): symbol =>
  symbolOfKey.get(key) ?? (Reflect.get(Symbol, key.slice(SYMBOL.length)) as symbol);

/** The field in which an object literal keeps one function of an accessor. */
export const accessorKey = (role: "get" | "set", key: string): string => hiddenKey(`${role} ${key}`);
export const isAccessorKey = (key: string): boolean => isHiddenKey(key) && /^[gs]et /.test(key.slice(HIDDEN.length));

/** The key under which a live object has this property. */
export function liveKey(key: string): PropertyKey {
  return isSymbolKey(key) ? symbolOf(key) : key;
}

/** A key as the user wrote it. */
export function describeKey(key: string): string {
  if (isSymbolKey(key)) return `[${symbolOf(key).description ?? ""}]`;
  return isHiddenKey(key) ? key.slice(HIDDEN.length).split(" ")[0] : key;
}
