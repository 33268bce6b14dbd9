import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { annotateImage } from "../../annotator/index.ts";
import { intervalOf } from "../../annotator/types/type.ts";
import { loadImage } from "../../flow/loader/index.ts";
import { build, fromRoot, GC_STRESS, run } from "../oracle.ts";
import { checkLoxCase, loxCases } from "./lox-cases.ts";

const ENTRY = fromRoot("examples/lox/main.ts");
const folder = mkdtempSync(join(tmpdir(), "rts-lox-"));
afterAll(() => rmSync(folder, { recursive: true }));

describe("the native build", () => {
  let command: string[];
  beforeAll(async () => void (command = await build(ENTRY, "native", folder)));

  test.each(loxCases)("$name", (loxCase) => {
    checkLoxCase(loxCase, (args, input) => run([...command, ...args], { env: GC_STRESS, input }));
  });

  test.runIf(process.platform === "linux")("needs only libc and libm", () => {
    const needed = [...run(["readelf", "-d", command[0]]).stdout.matchAll(/NEEDED.*\[(\w+)\./g)].map(
      ([, name]) => name,
    );
    expect(needed).toContain("libc");
    expect(needed.filter((name) => name !== "libc" && name !== "libm")).toEqual([]);
  });
});

test("the wasm build prints the same on our host, on node:wasi and untranslated", async () => {
  const command = await build(ENTRY, "wasm", folder);
  const sample = fromRoot("examples/lox/samples/shapes.lox");
  const expected = run([...command.slice(0, 3), "--untranslated", ENTRY, sample]);
  expect(expected.stdout).not.toBe("");
  expect(run([...command, sample])).toEqual(expected);

  const host = join(folder, "host.mjs");
  writeFileSync(
    host,
    `import { readFileSync } from "node:fs";
     import { WASI } from "node:wasi";
     const wasi = new WASI({ version: "preview1", args: process.argv.slice(2), preopens: { "/": "/" } });
     const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), wasi.getImportObject());
     process.exitCode = wasi.start(instance);`,
  );
  expect(run([process.execPath, "--no-warnings", host, command[3], sample])).toEqual(expected);
});

test("the instruction and stack pointers are machine integers", () => {
  const { versions } = annotateImage(loadImage(ENTRY));
  const loop = versions.find(({ graph }) => graph.code.name === "run" && graph.blocks.length > 100)!;
  for (const name of ["ip", "sp", "base"]) {
    const types = loop.liveStates().flatMap(({ block, inputs }) => {
      return inputs.filter((_, index) => block.params[index].origin.name === name).map(({ type }) => type);
    });
    expect(types.length).toBeGreaterThan(0);
    expect(types.filter((type) => !intervalOf(type))).toEqual([]);
  }
});
