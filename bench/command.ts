// What the benchmark commands share: their usage errors, their temporary folder and their failures.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { BenchError } from "./measure.ts";

/** Gives the exit status. Whatever `readOptions` throws is wrong usage. `folder` lasts as long as the work. */
export async function runBench<Options>(
  usage: string,
  readOptions: () => Options,
  work: (options: Options, folder: string) => Promise<void> | void,
): Promise<number> {
  let options: Options;
  try {
    options = readOptions();
  } catch (error) {
    console.error(`bench: ${(error as Error).message}\n${usage}`);
    return 2;
  }
  const folder = mkdtempSync(join(tmpdir(), "rts-bench-"));
  try {
    await work(options, folder);
    return 0;
  } catch (error) {
    if (!(error instanceof BenchError)) throw error;
    console.error(`bench: ${error.message}`);
    return 1;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
