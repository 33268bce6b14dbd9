import { JsArray } from "./array.ts";
import { staticMethods } from "./creating.ts";
import { derivingMethods } from "./deriving.ts";
import { editingMethods } from "./editing.ts";
import { sharedMethods } from "./shared.ts";

/** Adds the methods that `target` lacks, unenumerable like those of a class. */
export function addMethods(target: object, methods: object): void {
  for (const key of Reflect.ownKeys(methods)) {
    if (Object.hasOwn(target, key)) continue;
    Object.defineProperty(target, key, { value: Reflect.get(methods, key), writable: true, configurable: true });
  }
}

addMethods(JsArray, staticMethods);
addMethods(JsArray.prototype, { ...sharedMethods, ...editingMethods, ...derivingMethods });

export { JsArray };
export { finishItems, firstItems, itemsFrom } from "./creating.ts";
export { protocolCursor } from "./protocol.ts";
export const replacements: [object, object][] = [[Array, JsArray]];
