// The collector as it is translated, on each backend. Every run checks the heap.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { compileNative } from "../../../dist/backends/c/index.js";
import { printJs } from "../../../dist/backends/js/index.js";
import { emitWasm } from "../../../dist/backends/wasm/index.js";
import { compile } from "../../../dist/driver/pipeline.js";
import { printProgram } from "../../../dist/rtyper/lowlevel/print.js";
import { fromRoot, GC_STRESS, run, type Target, TARGETS } from "../../oracle.ts";

const RTS = [process.execPath, fromRoot("dist/driver/rts.js"), "run"];
const sourceOf = (name: string) => fromRoot(`tests/runtime/gc/programs/${name}.ts`);
const folder = mkdtempSync(join(tmpdir(), "rts-gc-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

async function commandFor(program: ReturnType<typeof compile>["program"], name: string, target: Target) {
  const output = join(folder, name + { native: "", wasm: ".wasm", js: ".mjs" }[target]);
  const emit = { native: compileNative, wasm: emitWasm, js: printJs }[target];
  writeFileSync(output, await emit(program, { level: 0 }), { mode: 0o755 });
  return { native: [output], wasm: [...RTS, output], js: [process.execPath, output] }[target];
}

const printing = (...lines: string[]) => ({ status: 0, stdout: lines.join("\n") + "\n", stderr: "" });

describe("a program that uses all of it", () => {
  const commands = {} as Record<Target, string[]>;
  beforeAll(async () => {
    const { program } = compile(sourceOf("collected"));
    for (const target of TARGETS) commands[target] = await commandFor(program, "collected", target);
  });
  const onNode = (scenario: string) => run([...RTS, "--untranslated", sourceOf("collected"), scenario]);
  const play = (target: Target, scenario: string, env: object = { ...GC_STRESS, RTS_GC_DEBUG: "2" }) =>
    run([...commands[target], scenario], { env });

  test("keeps weak objects and hooks from build time, as Node does", () => {
    const expected = onNode("frozen");
    expect(expected.status).toBe(0);
    expect(play("native", "frozen")).toEqual(expected);
  });

  test.each(TARGETS)("clears what only weak objects hold, and finalizes it once, on %s", (target) => {
    expect(play(target, "weak")).toEqual(printing("true", "1999,-,-,- 1,3 true", "-,-,-,- 1,3,1999 false"));
  });

  test("runs hooks at safe points, and merges events", () => {
    expect(play("native", "hooks")).toEqual(
      printing(
        "ran in loops true true true",
        "missed none true",
        "true true",
        "merged true",
        "disabled false true true",
        "enabled true",
      ),
    );
  });

  test("lets no handler catch what a finalizer throws", () => {
    const stderr = expect.stringMatching(/^Uncaught Error: from a finalizer\n +at collected.ts:\d+:5\n$/);
    expect(play("native", "failingFinalizer")).toEqual({ status: 1, stdout: "", stderr });
  });

  test("does not move a pinned object", () => {
    expect(play("native", "pinning")).toEqual(printing("42 1", "0"));
  });

  const exhausted = {
    status: 134,
    stdout: "Out of memory true\n".repeat(3),
    stderr: "fatal: out of memory again, and nothing was freed after the RangeError\n",
  };

  test.each(TARGETS)("gets a RangeError at RTS_GC_MAX for as long as it frees something, on %s", (target) => {
    expect(play(target, "limit", { RTS_GC_MAX: "1M", RTS_GC_DEBUG: "1" })).toEqual(exhausted);
  });

  test.runIf(process.platform === "linux")("and the same at the end of memory", () => {
    const command = ["sh", "-c", 'ulimit -v 60000; exec "$0" limit', ...commands.native];
    expect(run(command, { env: { RTS_GC_NURSERY: "1M", RTS_GC_DEBUG: "1" } })).toEqual(exhausted);
  });

  // Poison would touch all of the ballast.
  test.each(TARGETS)("uses addresses above 2 GiB, on %s", (target) => {
    expect(play(target, "high", { RTS_GC_NURSERY: "64K" })).toEqual(printing("true true 200550 list 299 7", "true 3"));
  });
});

describe("a program that uses none of it", () => {
  let listing: string;
  let command: string[];
  beforeAll(async () => {
    const { program } = compile(sourceOf("hoarder"), { check: true });
    listing = printProgram(program);
    command = await commandFor(program, "hoarder", "native");
  });

  test("has no code for it, and no allocation that throws", () => {
    expect(listing.includes('call "allocateSlow hook"')).toBe(true);
    expect(listing.match(/runCallbacks|safePoint|markCell|clearIfDead|throwOutOfMemory/g)).toBeNull();
    expect(listing.match(/call "allocateSlow hook".*\n.*exceptionPending/g)).toBeNull();
  });

  test("ends at RTS_GC_MAX as if by an uncaught error", () => {
    const stderr = "Uncaught RangeError: Out of memory\n";
    expect(run(command, { env: { RTS_GC_MAX: "2M" } })).toEqual({ status: 1, stdout: "start\n", stderr });
  });

  test("logs to standard error", () => {
    const { stdout, stderr } = run(command, { env: { RTS_LOG: "gc", RTS_GC_NURSERY: "512K" } });
    expect(stdout).toBe("start\ndone\n");
    expect(stderr).toMatch(/^(\[gc \d+\.\d{3}\] (minor|step|major) ms=\d+\.\d{3}( \w+=\w+)+\n)+$/);
    expect(stderr).toContain("major");
  });
});
