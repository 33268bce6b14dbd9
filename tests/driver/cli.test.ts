import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { folderWith } from "../files.ts";
import { rts, RTS } from "./rts.ts";

const STACK_FRAME = /^\s+at /m;

describe("wrong usage ends with 2", () => {
  test.each([
    ["", "Usage: rts"],
    ["compile a.ts", "unknown command 'compile'"],
    ["build", "missing required argument 'entry'"],
    ["build a.ts --fast", "unknown option '--fast'"],
    ["build a.ts -O3", "The levels are 0, 1 and 2"],
    ["build a.ts --target arm", "unknown target 'arm'"],
    ["build a.ts -o a.ts", "cannot tell the target from 'a.ts'"],
    ["build a.ts --target native -o a.wasm", "the target is native, but the output 'a.wasm'"],
    ["run --untranslated --exact a.ts", "cannot be used with option '--exact'"],
    ["run --untranslated --no-cache a.ts", "cannot be used with option '--no-cache'"],
    ["build a.ts --watch --target js -o a.wasm", "the target is js, but the output"],
    ["run --exact a.wasm", "--exact has no effect on a.wasm"],
  ])("rts %s", (line, message) => {
    const { status, stderr } = rts(folderWith({ "a.ts": "" }), line.split(" ").filter(Boolean));
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(message) });
  });

  test("but --help does not", () => {
    expect(rts(".", ["--help"])).toMatchObject({ status: 0, stdout: expect.stringContaining("Examples:") });
  });
});

test.each(["--help", "run --untranslated app.ts", "build app.ts -O0 -o app.mjs"])(
  "rts %s takes a closed pipe quietly",
  async (line) => {
    const cwd = folderWith({ "app.ts": `process.stdout.write("x"); export function main() {}` });
    const child = spawn(process.execPath, [RTS, ...line.split(" ")], { cwd });
    child.stdout.destroy();
    const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, "exit")]);
    expect({ status, stderr }).toEqual({ status: 0, stderr: expect.not.stringMatching(/error/i) });
  },
);

test.each([
  [{ FORCE_COLOR: "1" }, true],
  [{ FORCE_COLOR: "0" }, false],
  [{ FORCE_COLOR: undefined }, false],
])("in a pipe, with %j, colour is %s", (env, hasColour) => {
  expect(rts(".", ["check", "absent.ts"], env).stderr.includes("\x1b[")).toBe(hasColour);
});

describe("a fault ends with 1, and leaves the files as they were", () => {
  const files = {
    "good.ts": `import "./lib.ts"; console.log("hi");`,
    "lib.ts": "export {};",
    "syntax.ts": "let a = ;",
    "imports.ts": `import "./absent";`,
    "throws.ts": `throw new Error("early"); export function main() {}`,
    "subset.ts": `console.log(eval("1"));`,
    "out.wasm": "the old output",
    "folder/file": "",
  };

  test.each([
    ["build absent.ts -o out.wasm", "error: cannot find absent.ts"],
    ["build syntax.ts -o out.wasm", "syntax.ts:1:9: error: Expression expected. [syntax-error]\n  1 | let a = ;\n"],
    ["build imports.ts -o out.wasm", "imports.ts:1:8: error: cannot find module './absent'"],
    ["build throws.ts -o out.wasm", "throws.ts:1:7: error: uncaught exception at build time: Error: early"],
    ["build subset.ts -o out.wasm", "subset.ts:1:13: error:"],
    ["build good.ts -o out", `"no-such-compiler" (from CC) was not found`],
    ["build good.ts --target wasm -o folder", "cannot write folder: it is a folder"],
    ["build good.ts --target wasm -o good.ts", "will not overwrite good.ts"],
    ["build good.ts -O0 --target js -o lib.ts", "will not overwrite lib.ts"],
    ["build good.ts -O0 -o lib.ts/out.mjs", "cannot write lib.ts/out.mjs: not a directory"],
    ["run absent.wasm", "error: cannot find absent.wasm"],
    ["run out.wasm", "out.wasm is not a WebAssembly module built by rts"],
    ["run --untranslated absent.ts", "error: cannot find absent.ts"],
    ["run --untranslated syntax.ts", "syntax.ts:1:9: error: Expression expected."],
    ["run --untranslated imports.ts", "imports.ts:1:8: error: cannot find module './absent'"],
  ])("rts %s", (line, message) => {
    const folder = folderWith(files);
    const before = readdirSync(folder);
    const { status, stderr } = rts(folder, line.split(" "), { CC: "no-such-compiler" });
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining(message) });
    expect(stderr).not.toMatch(STACK_FRAME);
    expect(readdirSync(folder)).toEqual(before);
    for (const [name, text] of Object.entries(files)) expect(readFileSync(join(folder, name), "utf8")).toBe(text);
  });
});

describe("building and running", () => {
  const app = `export function main(args: string[]): number { console.log(args.join("|")); return 7; }`;
  const expected = { status: 7, stdout: "a b|--exact|-o\n", stderr: "" };
  const args = ["a b", "--exact", "-o"];

  test.each([[[]], [["--target", "native", "-O0"]], [["--target", "js", "-O0"]], [["--untranslated"]]])(
    "run %j passes arguments and status",
    (flags) => {
      expect(rts(folderWith({ "app.ts": app }), ["run", ...flags, "app.ts", ...args])).toEqual(expected);
    },
  );

  test("build names its output after the entry, warns, and does not wait for timers", () => {
    const folder = folderWith({ "src/app.ts": `setInterval(() => {}, 1000);\n${app}` });
    const warning = expect.stringMatching(/^src\/app\.ts:1:1: warning: this code starts a timer at build time/);
    expect(rts(folder, ["build", "src/app.ts", "-O0"])).toEqual({ status: 0, stdout: "", stderr: warning });
    expect(rts(folder, ["run", "app.wasm", ...args])).toEqual(expected);
  });
});
