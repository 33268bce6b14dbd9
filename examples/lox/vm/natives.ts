import type { Value } from "./values.ts";

export interface Native {
  readonly name: string;
  readonly arity: number;
  readonly run: (args: Value[]) => Value;
}

/** The functions that every program finds among its globals. */
export const NATIVES: readonly Native[] = [{ name: "clock", arity: 0, run: () => performance.now() / 1000 }];
