// `external` in rlib. docs/api.md describes it.

import { mark, type Mark } from "./marks.ts";

export interface DeclaredExternal {
  readonly name: string;
  readonly implementation: object;
}

/** The compiler reads this list from its own copy of the module, once the program has loaded. */
export const declaredExternals: DeclaredExternal[] = [];

/**
 * Marks a function that the host supplies under this name: an import on wasm and js, and a C function on native.
 * Its declared signature says what crosses. Its body runs only untranslated and at build time.
 */
export function external(name: string): Mark {
  if (typeof name !== "string" || !/^[A-Za-z_]\w*$/.test(name)) {
    throw new TypeError('the name of an external must be an identifier, as in external("name")(fn)');
  }
  return (implementation) => {
    declaredExternals.push({ name, implementation });
    return implementation;
  };
}

mark({ buildTimeOnly: true })(external);
