import { describe, expect, it } from "vitest";
import { OPTIONAL_PASSES, runPasses } from "../../driver/passes.ts";
import { printProgram } from "../../rtyper/lowlevel/print.ts";
import { run } from "./support/machine.ts";
import { randomProgram } from "./support/random-program.ts";

/** Set RTS_OPTIMIZER_SEEDS for a longer search. */
const SEEDS = Number(process.env.RTS_OPTIMIZER_SEEDS ?? 8);

function expectSameOutput(seed, options) {
  const expected = run(randomProgram(seed)).output;
  const program = runPasses(randomProgram(seed), { ...options, check: true });
  // A nursery of 8 bytes collects at every allocation.
  for (const nurserySize of [8, 120]) expect(run(program, { nurserySize }).output).toEqual(expected);
}

describe("random programs print the same after the passes", () => {
  for (const level of [0, 1, 2]) {
    const seeds = Array.from({ length: SEEDS }, (_, index) => level * 1_000_000 + index);
    it.each(seeds)(`at level ${level}, seed %i`, (seed) => expectSameOutput(seed, { level }));
  }
  it.each(OPTIONAL_PASSES)("without %s", (name) => {
    expectSameOutput(3_000_000 + OPTIONAL_PASSES.indexOf(name), { level: 2, disable: [name] });
  });
});

it("gives the same result each time", () => {
  const [first, second] = [0, 1].map(() => printProgram(runPasses(randomProgram(7), { level: 2 })));
  expect(first).toBe(second);
});
