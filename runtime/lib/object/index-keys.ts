// Keys that are array indices come before all others, in ascending order. They are sorted by a heapsort, which adds
// far less code to a program than the general sort would.

import { neverInline, unspecialized } from "../../marks.ts";
import { asLength } from "../array/length.ts";

function siftDown(heap: number[], indices: number[], start: number, count: number): void {
  const position = heap[start] ?? 0;
  let parent = start;
  for (let child = 2 * parent + 1; child < count; child = 2 * parent + 1) {
    if (child + 1 < count && indices[heap[child]] < indices[heap[child + 1]]) child++;
    if (indices[position] >= indices[heap[child]]) break;
    heap[parent] = heap[child] ?? 0;
    parent = asLength(child);
  }
  heap[parent] = position;
}

function sortByIndex(positions: number[], indices: number[]): void {
  const count = positions.length;
  let sorted = 1;
  while (sorted < count && indices[positions[sorted - 1]] < indices[positions[sorted]]) sorted++;
  if (sorted >= count) return;
  for (let start = count >> 1; start > 0; start--) siftDown(positions, indices, start - 1, count);
  for (let end = count - 1; end > 0; end--) {
    const last = positions[0] ?? 0;
    positions[0] = positions[end] ?? 0;
    positions[end] = last;
    siftDown(positions, indices, 0, end);
  }
}

/** Takes the index that each key spells, or -1. Gives the positions of the keys, in JavaScript's order. */
export function indicesFirst(indices: number[]): number[] {
  const positions: number[] = [];
  for (let position = 0; position < indices.length; position++) if (indices[position] >= 0) positions.push(position);
  sortByIndex(positions, indices);
  for (let position = 0; position < indices.length; position++) if (indices[position] < 0) positions.push(position);
  return positions;
}

for (const fn of [siftDown, indicesFirst]) unspecialized(neverInline(fn));
