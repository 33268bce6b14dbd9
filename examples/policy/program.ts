// Converts lengths to metres: rts run --policy policy.ts program.ts 3 12

import { override, specialize } from "rtypescript/rlib";

export type Level = "debug" | "warning";

const METRES = { foot: 0.3048, inch: 0.0254, metre: 1 };

/** The policy decides which levels are kept. */
export const log = override("log")((level: Level, message: string): void => console.error(`${level}: ${message}`));

interface Length {
  readonly amount: number;
  readonly unit: keyof typeof METRES;
}

export const feet = (amount: number): Length => ({ amount, unit: "foot" });
export const inches = (amount: number): Length => ({ amount, unit: "inch" });

const byUnit = specialize.tag("byField", 0, "unit");

/** With a version for each unit, the factor is a constant and no table is searched. */
export const toMetres = byUnit(({ amount, unit }: Length): number => {
  log("debug", "converting");
  if (amount < 0) log("warning", "a negative length");
  return amount * METRES[unit];
});

export function main([first, second]: string[]): void {
  console.log((toMetres(feet(Number(first))) + toMetres(inches(Number(second)))).toFixed(2));
}
