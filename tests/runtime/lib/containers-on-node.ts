// Stand-ins that let the containers run untranslated. A test file imports this before anything from the runtime.

import { vi } from "vitest";

vi.mock("../../../runtime/intrinsics/index.ts", async (original) => checkedIntrinsics(await original()));
vi.mock("../../../runtime/lib/number/index.ts", () => ({ numberToText: String, textToNumber: Number }));
vi.mock("../../../runtime/lib/string/core.ts", () => ({
  // Weak on purpose, to cause collisions.
  stringHash: (text) => [...text].reduce((sum, character) => sum + character.charCodeAt(0), 1),
  stringCompare: (a, b) => (a < b ? -1 : a > b ? 1 : 0),
}));
vi.mock("../../../runtime/lib/io/fatal.ts", () => ({
  fatal(message) {
    throw new Error(`fatal: ${message}`);
  },
}));

/** The intrinsics, with identities in a WeakMap and with vectors that refuse what would corrupt memory. */
function checkedIntrinsics(intrinsics) {
  const identities = new WeakMap();
  function checkRange({ items }, from, count) {
    const valid = Number.isInteger(from) && Number.isInteger(count) && from >= 0 && count >= 0;
    if (!valid || from + count > items.length) throw new Error(`${count} items at ${from} are out of bounds`);
  }
  return {
    ...intrinsics,
    enumerableParent: () => null,
    mayHaveMember: (value, name) => name in Object(value),
    identityHash: (object) => identities.get(object) ?? 0,
    setIdentityHash: (object, hash) => void identities.set(object, hash),
    vectorGet(vector, index) {
      if (!(index in vector.items)) throw new Error(`item ${index} is unwritten`);
      return intrinsics.vectorGet(vector, index);
    },
    vectorSet(vector, index, item) {
      checkRange(vector, index, 1);
      intrinsics.vectorSet(vector, index, item);
    },
    vectorCopy(target, at, source, from, count) {
      checkRange(target, at, count);
      checkRange(source, from, count);
      intrinsics.vectorCopy(target, at, source, from, count);
    },
  };
}
