// `npm run test:gc-bugs`: plants each bug in a copy of the collector, and expects the stateful test to find it.

import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const BUGS: [name: string, file: string, right: string, wrong: string][] = [
  [
    // PyPy's bug: the barrier cared only whether young pointers might be copied.
    "no colour handling in the bulk-copy barrier",
    "entry.ts",
    "&& count !== 0)",
    "&& count !== 0 && (target < heapStart() || nurseryFree() > nurseryTop() - settings.nurserySize))",
  ],
  ["no re-greying in the plain barrier", "minor.ts", "jobFor(object, marking)", "PROMOTE"],
  ["no re-greying of a card", "minor.ts", "jobFor(vector, marking)", "PROMOTE"],
  ["a lost card", "barrier.ts", "(at + count - 1) >>> CARD_SHIFT", "at >>> CARD_SHIFT"],
  ["a card that stays dirty", "minor.ts", "flipCard(vector, card);", ""],
  ["a frozen object not rooted", "barrier.ts", "push(frozenRoots, object);", ""],
  [
    "a weak reference not updated when its target moves",
    "trace.ts",
    "else traceFields(object, entry, job);",
    "else traceFieldsExcept(object, entry, job, load16(entry + 6) & 0xff, 0);",
  ],
  ["a weak reference not updated when its target dies", "weak.ts", "clearIfDead(pop(waiters));", "pop(waiters);"],
  ["a dead key read before it is cleared", "entry.ts", "clearIfDead(cell);", ";"],
  ["an ephemeron's value forgotten", "weak.ts", "traceFields(cell, entryOf(cell), SHADE);", ""],
  ["a pinned object not kept alive", "mark.ts", "(pins.count << 2)", "0"],
];

/** Gives why the property failed, or undefined if it held. */
function runStatefulTest(folder: string): string | undefined {
  const args = ["node_modules/vitest/vitest.mjs", "run", "tests/runtime/gc/stateful.test.ts"];
  const env = { ...process.env, NO_COLOR: "1", RTS_TEST_NO_SHRINKING: "1" };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, env, encoding: "utf8" });
  if (status === 0) return undefined;
  const output = stdout + stderr;
  const [, runs, cause] = /Property failed after (\d+) tests[^]*?Caused by: (.*)/.exec(output) ?? [];
  if (cause === undefined) throw new Error(`the test failed for another reason than its property:\n${output}`);
  return `run ${runs}: ${cause}`;
}

export function main(): number {
  const folder = mkdtempSync(join(tmpdir(), "rts-bugs-"));
  try {
    for (const path of ["runtime", "tests/runtime/gc", "package.json", "tsconfig.json", "vitest.config.ts"]) {
      cpSync(path, join(folder, path), { recursive: true });
    }
    symlinkSync(resolve("node_modules"), join(folder, "node_modules"));
    const unplanted = runStatefulTest(folder);
    if (unplanted) throw new Error(`the test fails with no bug planted, in ${unplanted}`);

    let missed = 0;
    for (const [name, file, right, wrong] of BUGS) {
      const path = join(folder, "runtime/gc", file);
      const source = readFileSync(path, "utf8");
      if (source.split(right).length !== 2) throw new Error(`${file} should hold this exactly once: ${right}`);
      writeFileSync(path, source.replace(right, wrong));
      const failure = runStatefulTest(folder);
      writeFileSync(path, source);
      console.log(failure ? `found   ${name} (${failure})` : `MISSED  ${name}`);
      if (!failure) missed++;
    }
    return missed === 0 ? 0 : 1;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
