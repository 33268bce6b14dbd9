// Runs a script on Node and translated, so that tests can compare the two.

import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, test } from "vitest";
import { translate } from "../dist/driver/index.js";
import { folderWith } from "./files.ts";

export const TARGETS = ["native", "wasm", "js"] as const;
export type Target = (typeof TARGETS)[number];

export const fromRoot = (path: string) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** Collects all the time, in small steps, and checks the heap after each marking. */
export const GC_STRESS = { RTS_GC_NURSERY: "16K", RTS_GC_MIN: "64K", RTS_GC_INCREMENT_STEP: "4K", RTS_GC_DEBUG: "1" };

export function run([command, ...args]: string[], { env = {}, input = "" } = {}) {
  const options = { env: { ...process.env, ...env }, input, encoding: "utf8", maxBuffer: 1 << 28 } as const;
  const { status, stdout, stderr } = spawnSync(command, args, options);
  return { status, stdout, stderr };
}

/** Gives the command that runs the output. */
export async function build(entry: string, target: Target, folder: string, options = {}) {
  const output = join(folder, { native: "program", wasm: "program.wasm", js: "program.mjs" }[target]);
  await translate({ entry, target, output, ...options });
  if (target === "native") return [output];
  return target === "js"
    ? [process.execPath, output]
    : [process.execPath, fromRoot("dist/driver/rts.js"), "run", output];
}

/** The command that runs a script of one file on Node. */
export function onNode(entry: string, folder: string) {
  if (entry.endsWith(".cjs")) return [process.execPath, entry];
  const text = readFileSync(entry, "utf8");
  const source = /^export function main\(/m.test(text) ? `${text}\nmain([]);` : text;
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 };
  const stripped = join(folder, "node.mjs");
  writeFileSync(stripped, ts.transpileModule(source, { compilerOptions }).outputText);
  return [process.execPath, stripped];
}

const OPTIMIZED = TARGETS.map((target) => ({ target, optimize: 2 }));
const QUICK = { target: "js", optimize: 0 } as const;
const TURNS = OPTIMIZED.flatMap((configuration) => [configuration, ...Array(6).fill(QUICK)]);

/** The scripts of other folders use so much of the library that optimizing one takes up to a minute. */
const SMALL_SCRIPTS = /^(core|regressions)\//;

/**
 * A test for each script in these folders of tests/programs. To keep the suite short, every seventh small script is
 * optimized, for each target in turn, and the others get the quickest build. RTS_TEST_ALL_TARGETS asks for all.
 */
export function testPrograms(accepts: (folder: string) => boolean) {
  const root = fromRoot("tests/programs");
  const scripts = readdirSync(root, { recursive: true, encoding: "utf8" })
    .filter((path) => /^[^/]+\/[^/]+\.(ts|cjs|js)$/.test(path) && accepts(path.split("/")[0]))
    .sort();
  scripts.forEach((script, index) => {
    const turn = SMALL_SCRIPTS.test(script) ? TURNS[index % TURNS.length] : QUICK;
    const configurations = process.env.RTS_TEST_ALL_TARGETS ? [...OPTIMIZED, QUICK] : [turn];
    test.each(configurations)(
      `${basename(script)} prints what Node prints, on $target at level $optimize`,
      async ({ target, optimize }) => {
        const folder = folderWith({});
        const expected = run(onNode(join(root, script), folder));
        expect(expected.stdout).not.toBe("");
        const command = await build(join(root, script), target, folder, { optimize });
        expect(run(command)).toEqual(expected);
        expect(run(command, { env: GC_STRESS })).toEqual(expected);
      },
    );
  });
}
