// Ignoring case. A pattern's sets grow to hold every case of their members, so the matcher compares as always.

import { vectorGet, vectorLength } from "../../intrinsics/index.ts";
import type { CaseMapping } from "../string/caseTables.ts";
import { CharSet, intersection, LETTERS, span, Union, union } from "./sets.ts";
import type { UnicodeData } from "./unicode.ts";

const ASCII_CASE_BIT = 0x20;
const MAX_ASCII = 0x7f;

function withAsciiCases(set: CharSet): CharSet {
  const letters = intersection(set, LETTERS);
  let result = set;
  for (let index = 0; index < letters.bounds.length; index += 2) {
    const last = (letters.bound(index + 1) - 1) ^ ASCII_CASE_BIT;
    result = union(result, span(letters.bound(index) ^ ASCII_CASE_BIT, last));
  }
  return result;
}

/** Adds what the members map to or, going backward, what maps to them. */
function withMapped(set: CharSet, folding: CaseMapping, isBackward: boolean): CharSet {
  const all = new Union();
  all.add(set);
  for (let run = 0; run < vectorLength(folding.firsts); run++) {
    const shift = vectorGet(folding.shifts, run);
    const from = isBackward ? shift : 0;
    const first = vectorGet(folding.firsts, run);
    const last = vectorGet(folding.lasts, run);
    if (last + from < set.bound(0) || first + from > set.highest) continue;
    const found = new CharSet();
    for (let point = first; point <= last; point = (point + vectorGet(folding.strides, run)) | 0) {
      const other = (point + shift - from) | 0;
      if (set.has((point + from) | 0)) found.append(other, other);
    }
    all.add(found);
  }
  return all.finish();
}

export function withAllCases(set: CharSet, isUnicode: boolean, data: UnicodeData): CharSet {
  if (!isUnicode && set.highest <= MAX_ASCII) return withAsciiCases(set);
  const folding = data.folding(isUnicode);
  return withMapped(withMapped(set, folding, false), folding, true);
}
