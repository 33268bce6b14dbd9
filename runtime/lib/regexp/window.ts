// Lets a search pass over text without reading all of it, by Horspool's method.
//
// Where each of the first few characters of every match is one of a small set, they make a window. The last two
// characters in the window say how far it can move before any match could have that pair in its place.

import type { Assembler } from "./assembler.ts";
import { compact } from "./compact.ts";
import { pairIndex } from "./instructions.ts";
import { type CharSet, union } from "./sets.ts";
import { Alternation, Capture, Character, type Node, Reference, Repetition, Sequence } from "./tree.ts";

const MIN_WIDTH = 4;
const MAX_WIDTH = 32;
const MAX_CHOICES = 8;
const FIRST_SURROGATE = 0xd800;
const TABLE_WORDS = 64;

/** Empty if there are too many, or if one may take two units. */
function unitsOf(set: CharSet): number[] {
  const units: number[] = [];
  for (let index = 0; index < set.bounds.length; index += 2) {
    for (let unit = set.bound(index); unit < set.bound(index + 1); unit++) {
      if (units.push(unit | 0) > MAX_CHOICES || unit >= FIRST_SURROGATE) units.length = 0;
      if (units.length === 0) return units;
    }
  }
  return units;
}

/** Adds a set for each character that the node takes, as far as they are known. Tells whether those are all. */
function addPlaces(node: Node, places: CharSet[]): boolean {
  if (node instanceof Character)
    return places.length < MAX_WIDTH && unitsOf(node.set).length > 0 && places.push(node.set) > 0;
  if (node instanceof Capture) return addPlaces(node.body, places);
  if (node instanceof Alternation) return addCommonPlaces(node, places);
  if (node instanceof Sequence) {
    for (const term of node.terms) if (!addPlaces(term, places)) return false;
    return true;
  }
  if (!(node instanceof Repetition)) return !(node instanceof Reference);
  // Nested loops over a body that takes nothing would take exponential time.
  if (node.canBeEmpty) return false;
  for (let round = 0; round < node.least; round++) if (!addPlaces(node.body, places)) return false;
  return node.least === node.most;
}

function addCommonPlaces({ options }: Alternation, places: CharSet[]): boolean {
  const common: CharSet[] = [];
  let isWhole = addPlaces(options[0], common);
  for (let option = 1; option < options.length; option++) {
    const others: CharSet[] = [];
    if (!addPlaces(options[option], others) || others.length !== common.length) isWhole = false;
    while (common.length > others.length) common.pop();
    for (let index = 0; index < common.length; index++) common[index] = union(common[index], others[index]);
  }
  for (const set of common) if (!addPlaces(new Character(set), places)) return false;
  return isWhole;
}

/** Emits the table of distances. Gives the window's width, or 0 if the pattern is better off without one. */
export function emitWindow(root: Node, code: Assembler): number {
  const places: CharSet[] = [];
  if (!root.isAnchored) addPlaces(root, places);
  const width = places.length;
  if (width < MIN_WIDTH) return 0;
  const table = code.here;
  const reach = width - 1;
  for (let word = 0; word < TABLE_WORDS; word++) code.emit(reach | (reach << 8) | (reach << 16) | (reach << 24));
  for (let place = 1; place < width; place++) {
    for (const first of unitsOf(places[place - 1])) {
      for (const second of unitsOf(places[place])) {
        const index = pairIndex(first, second);
        const [address, shift] = [(table + (index >> 2)) | 0, (index & 3) << 3];
        code.write(address, (code.read(address) & ~(0xff << shift)) | ((reach - place) << shift));
      }
    }
  }
  return width;
}

compact(unitsOf, addPlaces, addCommonPlaces, emitWindow);
