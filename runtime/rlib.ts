// What programs import as "rtypescript/rlib". Everything here also works untranslated.

import { mark, type Mark } from "./marks.ts";

export { gc } from "./gc-api.ts";

const specializer = (name: string, parameters: number[] = []): Mark => mark({ specialize: { name, parameters } });

/** Asks for several versions of a function, each with types of its own. Positions count from 0 and skip `this`. */
export const specialize = {
  /** A version for each constant value of these arguments. */
  arg: (...positions: number[]): Mark => specializer("arg", positions),
  /** A version for each type of these arguments. */
  argtype: (...positions: number[]): Mark => specializer("argtype", positions),
  /** A version for each call site. */
  callLocation: (): Mark => specializer("callLocation"),
  /** On a class: a copy for each `new`. Copies that reach the same operation become one again. */
  ctrLocation: (): Mark => specializer("ctrLocation"),
};

/** False on Node and at build time, true in a translated program. The branch not taken may hold any code. */
export const isTranslated = mark({ translatedResult: true })((): boolean => false);
