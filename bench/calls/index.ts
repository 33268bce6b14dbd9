// The cost of a call into a library, beside that of the same call on Node.

import { join } from "node:path";
import { RTS } from "../contenders.ts";
import { BenchError, execute, median } from "../measure.ts";
import { CALL_FORMS, type Results } from "../results.ts";
import type { Timings } from "./time.ts";

const LIBRARY = "bench/calls/library.ts";

/** Each form has a process of its own, so that no call site sees another's functions. They take turns. */
export function timeCalls(runs: number, folder: string): Results["calls"] {
  const modules = CALL_FORMS.map((form) => {
    if (form === "node") return LIBRARY;
    const output = join(folder, `calls-${form}.mjs`);
    execute([...RTS, "build", LIBRARY, "--lib", "--target", form, "-o", output]);
    return output;
  });
  const time = (module: string): Timings =>
    JSON.parse(execute([...RTS, "run", "--untranslated", "bench/calls/time.ts", module])) as Timings;
  const samples = Array.from({ length: runs }, () => modules.map(time));
  return Object.entries(samples[0][0]).map(([name, { checksum }]) => {
    if (samples.flat().some((timings) => timings[name].checksum !== checksum))
      throw new BenchError(`wrong results for ${name}`);
    return { name, nanoseconds: modules.map((_, form) => median(samples.map((run) => run[form][name].nanoseconds))) };
  });
}
