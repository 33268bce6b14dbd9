// More of what compiled code calls by name. It is loaded only for the programs that need some of it.

export * from "./array/borrowed.ts";
export { LazyItems } from "./array/lazy-items.ts";
export { errorWithPrototype } from "./object/fresh-errors.ts";
export { requireGlobal } from "./object/globals.ts";
export { forEachInOrder, NO_KEYS, pathOf, withComputedKey, withKey, withoutKey } from "./object/key-order.ts";
export { positionOfName, tableOf } from "./object/name-table.ts";
export { checkInheritedWritable } from "./object/read-only.ts";
export { runShared } from "./object/shared.ts";
export { unwrapBoolean, unwrapNumber, unwrapString, wrap } from "./wrappers.ts";
export { replacesThis } from "./object/construction.ts";
