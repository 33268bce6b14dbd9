import { spawnSync } from "node:child_process";

/** One form of the interpreter. */
export interface Contender {
  readonly name: string;
  /** Runs the Lox program whose path is appended. */
  readonly command: readonly string[];
  readonly bytes: number;
}

/** A build or a run went wrong. The message says all that the user needs. */
export class BenchError extends Error {}

/** Runs a command that must succeed, and returns its standard output. */
export function execute(command: readonly string[]): string {
  const { error, status, signal, stdout, stderr } = spawnSync(command[0], command.slice(1), { encoding: "utf8" });
  if (error !== undefined) throw new BenchError(`could not run ${command.join(" ")}: ${error.message}`);
  if (status === 0) return stdout;
  throw new BenchError(`${command.join(" ")} ended with ${signal ?? `status ${status}`}\n${stdout}${stderr}`.trimEnd());
}

/**
 * The median seconds that each contender takes, as a whole process, on one program. They take turns,
 * so that a change in the machine's load falls on all alike. Every run must print what the first did.
 */
export function measure(contenders: readonly Contender[], program: string, runs: number): number[] {
  const seconds = contenders.map((): number[] => []);
  let expected: string | undefined;
  for (let run = 0; run < runs; run++) {
    for (const [index, { name, command }] of contenders.entries()) {
      const start = performance.now();
      const output = execute([...command, program]);
      seconds[index].push((performance.now() - start) / 1000);
      expected ??= output;
      if (output !== expected) {
        throw new BenchError(
          `wrong output for ${program}\n${contenders[0].name} printed:\n${expected}\n${name} printed:\n${output}`,
        );
      }
    }
  }
  return seconds.map(median);
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}
