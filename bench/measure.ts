// Runs commands and takes their time and memory. Paths are relative to the project's root, where npm runs scripts.

import { spawnSync } from "node:child_process";
import { join } from "node:path";

export type Command = readonly string[];

/** One way to run a workload. */
export interface Contender {
  readonly name: string;
  readonly command: Command;
}

/** What a whole process took. */
export interface Cost {
  readonly seconds: number;
  readonly peakBytes: number;
}

/** A build or a run went wrong. The message says all that the user needs. */
export class BenchError extends Error {}

/** Runs a command that must succeed, and returns its standard output. */
export function execute(command: Command): string {
  return spawn([], command).output;
}

function spawn(prefix: Command, command: Command): { output: string; report: string } {
  const [file, ...args] = [...prefix, ...command];
  const { error, status, signal, stdout, stderr, output } = spawnSync(file, args, {
    encoding: "utf8",
    maxBuffer: Infinity,
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
  if (error !== undefined) throw new BenchError(`could not run ${command.join(" ")}: ${error.message}`);
  if (status === 0) return { output: stdout, report: output[3] ?? "" };
  throw new BenchError(`${command.join(" ")} ended with ${signal ?? `status ${status}`}\n${stdout}${stderr}`.trimEnd());
}

/** Uses `$CC` or else `cc`, as a native build does. */
export function compileC(source: string, output: string): string {
  execute(["sh", "-c", '${CC:-cc} "$@"', "sh", "-O2", "-s", source, "-o", output]);
  return output;
}

export class Meter {
  private readonly launcher: string;

  constructor(folder: string) {
    this.launcher = compileC("bench/launcher.c", join(folder, "launcher"));
  }

  /**
   * The median cost of each contender. They take turns, so that a change in the machine's load falls on all alike.
   * Every run must print what the first did.
   */
  compare(workload: string, contenders: readonly Contender[], runs: number): Cost[] {
    const samples = contenders.map((): Cost[] => []);
    let expected: string | undefined;
    for (let run = 0; run < runs; run++) {
      for (const [index, { name, command }] of contenders.entries()) {
        const { output, report } = spawn([this.launcher], command);
        const [seconds, peakBytes] = report.split(" ").map(Number);
        samples[index].push({ seconds, peakBytes });
        expected ??= output;
        if (output !== expected) {
          throw new BenchError(
            `wrong output for ${workload}\n${contenders[0].name} printed:\n${expected}\n${name} printed:\n${output}`,
          );
        }
      }
    }
    return samples.map((costs) => ({
      seconds: median(costs.map(({ seconds }) => seconds)),
      peakBytes: median(costs.map(({ peakBytes }) => peakBytes)),
    }));
  }
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}
