// Asks real tools what they make of a debug build, and compares that with the stack that Node gives for the source.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { translate } from "../../dist/driver/index.js";
import { folderWith } from "../files.ts";
import { build, fromRoot, run } from "../oracle.ts";

const NAME = 'a "b" #é%41??-.ts';
const SOURCE = `class Door {
  open(code: number): void {
    process.exit(code);
  }
}
const twin = (n: number): number => n * 3 + 1;
const other = (n: number): number => n * 3 + 1;
function write(mode: string): void {
  try {
    if (mode === "throw") throw new Error("mine");
    if (mode === "library") mode.trim()
      .repeat(-mode.length);
    if (mode === "missing") [new Door()][mode.length].open(1);
  } finally {
    try { throw 1; } catch {}
  }
  new Door().open(twin(mode.length) - other(mode.length + 1) + 3);
}
export function main(args: string[]): void {
  write(args[0] ?? "");
}
`;
const FRAMES = ["Door.open:3", "write:17", "main:20"];

/** Prints the stack as the host makes the error that ends the program. */
const PRINT_STACK = `Error.stackTraceLimit = 50;
  const Base = Error;
  globalThis.Error = class extends Base { constructor(...args) { super(...args); require("fs").writeSync(1, this.stack); } };`;

async function debugBuild(output: string, optimize: 0 | 2) {
  const folder = folderWith({ [`src/${NAME}`]: SOURCE, "stack.cjs": PRINT_STACK });
  const options = { entry: join(folder, "src", NAME), output: join(folder, "out", output), optimize, debug: true };
  await translate(options);
  return { ...options, env: { NODE_OPTIONS: `--require "${join(folder, "stack.cjs")}"` } };
}

function expectPlaces(command: string[]) {
  const placeOf = (mode: string) => run([...command, mode]).stderr.split("\n")[1];
  expect(["throw", "library", "missing"].map(placeOf)).toEqual(
    ["10:27", "12:8", "13:55"].map((place) => `    at ${NAME}:${place}`),
  );
}

test("Node shows the source's functions and lines in the stack of a js build", async () => {
  const { entry, output, env } = await debugBuild("app #1.mjs", 0);
  const { stdout } = run([process.execPath, "--enable-source-maps", output], { env });
  const frames = [...stdout.matchAll(/at (\S+) \((.*):(\d+):\d+\)/g)].filter(([, , file]) => file === entry);
  expect(frames.map(([, name, , line]) => `${name}:${line}`)).toEqual(FRAMES);
  expectPlaces([process.execPath, output]);
});

test("the name section and the source map of an optimized module explain its stack", async () => {
  const { entry, output, env } = await debugBuild("app.wasm", 2);
  const command = [process.execPath, fromRoot("dist/driver/rts.js"), "run", output];
  const module = new WebAssembly.Module(readFileSync(output));
  const [url] = WebAssembly.Module.customSections(module, "sourceMappingURL");
  const mapUrl = new URL(Buffer.from(url).toString("utf8", 1), pathToFileURL(output));
  const map = new SourceMap(JSON.parse(readFileSync(mapUrl, "utf8")));

  const { stdout } = run(command, { env });
  const frames = [...stdout.matchAll(/at (\S+) \(wasm:.*:(0x\w+)\)/g)].flatMap(([, name, offset]) => {
    const { originalSource, originalLine } = map.findEntry(0, Number(offset));
    return fileURLToPath(new URL(originalSource, mapUrl)) === entry ? `${name}:${originalLine + 1}` : [];
  });
  expect(frames).toEqual(FRAMES);
  expect(map.payload.sourcesContent).toContain(SOURCE);
  for (const name of ["twin", "other"]) {
    expect(Buffer.from(WebAssembly.Module.customSections(module, "name")[0]).includes(name)).toBe(true);
  }
  expectPlaces(command);
});

test.runIf(process.platform === "linux")("addr2line finds each function of an optimized executable", async () => {
  const { entry, output } = await debugBuild("app", 2);
  const symbols = spawnSync("nm", [output], { encoding: "utf8" }).stdout.split("\n");
  const expected = { "Door.open": 2, twin: 6, other: 7, "write.2": 8, "main.2": 19 };
  const addresses = Object.keys(expected).map((name) =>
    symbols.find((line) => line.endsWith(` ${name}`))!.slice(0, 16),
  );
  // The C compiler may inline the library, whose frames then come first.
  const { stdout } = run(["addr2line", "--functions", "--inlines", "-e", output, ...addresses]);
  const frames = [...stdout.matchAll(/(.*)\n(.*):(\d+).*\n/g)].filter(([, , file]) => file === entry);
  expect(frames.map(([, name]) => name)).toEqual(Object.keys(expected));
  // A function's first instruction may be its head, or belong to its first statement.
  for (const [, name, , line] of frames) expect([0, 1]).toContain(Number(line) - expected[name]);
  expect(readFileSync(output, "latin1")).not.toMatch(/rts-\w{6}\//);
  expectPlaces([output]);
});

test("in any build, a throw keeps its place through await, then and using, and lends it to no other error", async () => {
  const lines = [
    `async function fail() { await null; throw new Error("late"); }`,
    `function hold() { using _ = { [Symbol.dispose]() {} }; throw new Error("held"); }`,
    `export async function main([mode]: string[]) {`,
    `  try { throw 1; } catch {}`,
    `  if (mode === "await") await fail();`,
    `  if (mode === "then") void fail().then(() => {});`,
    `  if (mode === "using") hold();`,
    `  if (mode === "reject") void Promise.reject(new Error("made"));`,
    `  if (mode === "library") mode.repeat(-1);`,
    `}`,
  ];
  const folder = folderWith({ "app.ts": lines.join("\n") });
  const command = await build(join(folder, "app.ts"), "js", folder, { optimize: 0 });
  const places = ["await", "then", "using", "reject", "library"].map((mode) =>
    run([...command, mode])
      .stderr.replace(/^Uncaught .*/, "")
      .trim(),
  );
  expect(places).toEqual(["at app.ts:1:37", "at app.ts:1:37", "at app.ts:2:56", "", ""]);
});
