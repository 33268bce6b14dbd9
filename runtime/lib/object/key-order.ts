// The order in which an object got its properties, for the classes where that is not known at build time.
//
// Objects that got the same names in the same order share a path in one tree, so adding a property allocates
// nothing once the tree has grown. An object that loses a property, or gets one by a computed name, changes to a
// set of its own.

import { neverInline, perCall, unspecialized } from "../../marks.ts";
import { indexNamed } from "../array/length.ts";
import { indicesFirst } from "./index-keys.ts";

/** Further paths are not kept in the tree, so that random orders cannot fill the heap. */
const MAX_SHARED_PATHS = 10_000;
let sharedPaths = 0;

class KeyPath {
  firstChild: KeyPath | undefined = undefined;
  nextSibling: KeyPath | undefined = undefined;

  constructor(
    readonly parent: KeyPath | undefined,
    readonly key: string,
  ) {}
}

type Order = KeyPath | Set<string>;

export const NO_KEYS = new KeyPath(undefined, "");

/** For build time. It leaves the tree alone, which the compiler may already have read. */
export const pathOf = (keys: readonly string[]): KeyPath => keys.reduce((path, key) => new KeyPath(path, key), NO_KEYS);

function pathHas(path: KeyPath, key: string): boolean {
  for (let link = path; link.parent !== undefined; link = link.parent) if (link.key === key) return true;
  return false;
}

function keysOf(order: Order): string[] {
  if (!(order instanceof KeyPath)) return [...order];
  const keys: string[] = [];
  for (let link = order; link.parent !== undefined; link = link.parent) keys.push(link.key);
  return keys.reverse();
}

const setOf = (order: Order): Set<string> => (order instanceof KeyPath ? new Set(keysOf(order)) : order);

/** `key` is a constant. Nothing changes if it is there already. */
export function withKey(order: Order, key: string): Order {
  if (!(order instanceof KeyPath)) return order.add(key);
  for (let child = order.firstChild; child !== undefined; child = child.nextSibling)
    if (child.key === key) return child;
  if (pathHas(order, key)) return order;
  const path = new KeyPath(order, key);
  if (sharedPaths < MAX_SHARED_PATHS) {
    sharedPaths++;
    path.nextSibling = order.firstChild;
    order.firstChild = path;
  }
  return path;
}

export function withComputedKey(order: Order, key: string): Order {
  return setOf(order).add(key);
}

export function withoutKey(order: Order, key: string): Order {
  const keys = setOf(order);
  keys.delete(key);
  return keys;
}

/** `first` has the names with which every object of the class starts. */
function keysInOrder(first: KeyPath, order: Order): string[] {
  const keys = keysOf(first);
  for (const key of keysOf(order)) if (!pathHas(first, key)) keys.push(key);
  if (!keys.some((key) => indexNamed(key) >= 0)) return keys;
  return indicesFirst(keys.map((key) => indexNamed(key))).map((position) => keys[position] ?? "");
}

/** `visitOwn` is the compiler's: it passes the property to `visit`, if the object still has it. */
export const forEachInOrder = perCall(
  (object: object, first: KeyPath, order: Order, visitOwn: (...args: unknown[]) => void, visit: unknown): void => {
    for (const key of keysInOrder(first, order)) visitOwn(object, key, visit);
  },
);

for (const fn of [pathHas, keysOf, setOf, withKey, withComputedKey, withoutKey, keysInOrder]) {
  unspecialized(neverInline(fn));
}
