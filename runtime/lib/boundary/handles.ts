// The guest's objects that the host holds. The table keeps them alive, and the host knows only their slots.

import { unspecialized } from "../../marks.ts";
import { host } from "./host.ts";

const objects: (object | null)[] = [];
const freeSlots: number[] = [];
const slots = new Map<object, number>();

/** The same for as long as the host holds the object. */
export const slotOf = unspecialized((object: object): number => {
  const known = slots.get(object);
  if (known !== undefined) return known;
  const slot = freeSlots.pop() ?? objects.length;
  objects[slot] = object;
  slots.set(object, slot);
  return slot;
});

/** The host has checked that the handle is live. */
export const takeHandle = (): unknown => objects[host.takeHandle()];

export function releaseHandle(): void {
  const slot = host.takeInt();
  const object = objects[slot];
  if (!object) return;
  objects[slot] = null;
  slots.delete(object);
  freeSlots.push(slot);
}
