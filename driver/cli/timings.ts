// What `--timings` prints.

import type { PipelineOptions } from "../pipeline.ts";

interface Row {
  readonly name: string;
  readonly milliseconds: number;
}

export class Timings {
  private readonly rows: Row[] = [];
  private passes: Row[] = [];
  private stage = "starting";
  private stageStart: number;

  /** By default the time counts from the start of the process. */
  constructor(private readonly start = 0) {
    this.stageStart = start;
  }

  readonly onPass: PipelineOptions["onPass"] = (name, _, milliseconds) => {
    this.passes.push({ name: `  ${name}`, milliseconds });
  };

  /** Ends the stage before it. */
  begin(stage: string): void {
    const now = performance.now();
    this.rows.push({ name: this.stage, milliseconds: now - this.stageStart }, ...this.passes);
    [this.stage, this.stageStart, this.passes] = [stage, now, []];
  }

  /** Ends the last stage, and prints the table on standard error. */
  report(): void {
    this.begin("");
    const rows = [...this.rows, { name: "total", milliseconds: this.stageStart - this.start }];
    const width = Math.max(...rows.map(({ name }) => name.length));
    const lines = rows.map(
      ({ name, milliseconds }) => `${name.padEnd(width)} ${milliseconds.toFixed(1).padStart(9)} ms`,
    );
    console.error("%s", lines.join("\n"));
  }
}
