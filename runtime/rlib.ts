// What programs import as "rtypescript/rlib". Everything here also works untranslated.

import { gc } from "./gc-api.ts";
import { mark, type Mark } from "./marks.ts";

export { external } from "./externals.ts";
export { gc, type Mark };

mark({ rlibExport: "gc" })(gc);

function requireName(name: string): string {
  if (typeof name !== "string") throw new TypeError("the name of a specializer or an override must be a string");
  return name;
}

const tag = (name: string, ...parameters: unknown[]): Mark =>
  mark({ specialize: { name: requireName(name), parameters } });

function byPositions(name: string, positions: number[]): Mark {
  if (!positions.every((position) => Number.isInteger(position) && position >= 0)) {
    throw new TypeError(`specialize.${name} takes the positions of arguments, as in specialize.${name}(0)(fn)`);
  }
  return tag(name, ...positions);
}

/** Lets the policy's override of this name stand for each call. "ignore" is built in, and drops the call. */
export const override = (name: string, ...parameters: unknown[]): Mark =>
  mark({ override: { name: requireName(name), parameters } });

/** Asks for several versions of a function, each with types of its own. Positions count from 0 and skip `this`. */
export const specialize = {
  /** A version for each constant value of these arguments. */
  arg: (...positions: number[]): Mark => byPositions("arg", positions),
  /** The same, and one general version for the calls where they are not constants. */
  argOrVar: (...positions: number[]): Mark => byPositions("argOrVar", positions),
  /** A version for each type of these arguments. */
  argtype: (...positions: number[]): Mark => byPositions("argtype", positions),
  /** A version for each call site. */
  callLocation: (): Mark => tag("callLocation"),
  /** On a class: a copy for each `new`. Copies that reach the same operation become one again. */
  ctrLocation: (): Mark => tag("ctrLocation"),
  /** The function runs at build time, for every combination of its arguments. A call only looks the result up. */
  memo: (): Mark => override("memo"),
  /** The policy's specializer of this name decides, and is given the parameters. */
  tag,
};

/** Marks a function or class that run-time code must never call. The build fails if it could. */
export const buildTimeOnly: Mark = mark({ buildTimeOnly: true });

/** False on Node and at build time, true in a translated program. The branch not taken may hold any code. */
export const isTranslated = mark({ translatedResult: true })((): boolean => false);
