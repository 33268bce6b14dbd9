// Inference always ends, but where all objects meet in one place it can take longer than anyone would wait, and
// give a huge program. So the steps that it writes are counted. Ordinary programs take under ten for each block.

import { failWith } from "../flow/diagnostics.ts";
import type { Code } from "../flow/graph.ts";
import { spanOf } from "../flow/syntax.ts";

export interface Allowance {
  readonly steps: number;
  readonly stepsPerBlock: number;
}

const DEFAULT_ALLOWANCE: Allowance = { steps: 1_000_000, stepsPerBlock: 30 };

const HINT =
  "Objects of many kinds meet there, often through a helper that copies or reads properties by computed keys. " +
  "Give such a helper versions with specialize, or use it only at build time.";

export class Effort {
  private left: number;
  private readonly spent = new Map<Code, number>();

  constructor(private readonly allowance = DEFAULT_ALLOWANCE) {
    this.left = allowance.steps;
  }

  addBlocks(count: number): void {
    this.left += count * this.allowance.stepsPerBlock;
  }

  spend(code: Code): void {
    this.spent.set(code, (this.spent.get(code) ?? 0) + 1);
    if (--this.left >= 0) return;
    const byCost = [...this.spent].sort(([, a], [, b]) => b - a).map(([each]) => each);
    const worst = byCost.find(({ live }) => !live.module.runtime) ?? byCost[0];
    const message = `inferring types takes too long, most of all in ${worst.name ? `\`${worst.name}\`` : "this function"}`;
    failWith("limit-exceeded", message, spanOf(worst.node), HINT);
  }
}
