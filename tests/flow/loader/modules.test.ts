import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { capturesOf, constant, load, run } from "./load.ts";

describe("ES modules", () => {
  test("every form of import and export", () => {
    const { result } = run({
      "main.ts": `
        import anonymous, { a, b as renamed, Shape, inner, "odd name" as odd } from "./lib";
        import Default, * as other from "./other.js";
        import value from "./folder";
        import type { Gone } from "./absent.ts";
        import { OnlyType } from "./also-absent.ts";
        let unused: OnlyType | Gone | Shape;
        export const main = () => [anonymous.name, { a }, renamed, inner.c, odd, Default.name, Object.keys(other), value];`,
      "lib.ts": `
        export default function () {}
        export const a = 1, { b } = { b: 2 };
        export interface Shape {}
        export * as inner from "./other.ts";
        export { c as "odd name" } from "./other.ts";`,
      "other.ts": `export default abstract class {}; export * from "./third.mjs"; type T = 1; export { T };`,
      "third.mjs": `const c = 3; export { c }; export default "not passed on"`,
      "folder/index.ts": `export default 4 + 1`,
    });
    expect(result).toEqual(["default", { a: 1 }, 2, 3, 3, "default", ["c", "default"], 5]);
  });

  test("imports run first and once, and functions are hoisted across a cycle", () => {
    const { result } = run({
      "main.ts": `
        log.push("main");
        import { log } from "./log.ts";
        import "./cycle.ts";
        export function hoisted() { return "hoisted"; }
        export const late = 1;
        export const main = () => log;`,
      "log.ts": `export const log = ["log"];`,
      "cycle.ts": `
        import { hoisted, late } from "./main.ts";
        import { log } from "./log.ts";
        log.push(hoisted());
        try { late; } catch (error) { log.push(error.name); }`,
    });
    expect(result).toEqual(["log", "hoisted", "ReferenceError", "main"]);
  });

  test("a module may reuse the names of CommonJS and of globals, and leave out semicolons", () => {
    const { result } = run({
      "main.ts": `
        import { self } from "./lib.ts"
        class Object {}
        const exports = [typeof require, typeof module]
        const make = (n: number) => { const f = () => {}
          ;[n].forEach(() => n)
          const g = () => { n }
          [n].length
          return g.name }
        let seen = 1
        self()
        export const main = () => [exports, make(1), self(), import.meta.url.endsWith("/main.ts")]`,
      "lib.ts": `export function self() { return this }`,
    });
    expect(result).toEqual([["undefined", "undefined"], "g", undefined, true]);
  });

  test("built-in modules are the host's own", () => {
    const { image } = run(`
      import fs, { readFileSync } from "node:fs";
      import * as whole from "fs";
      export const main = () => [fs, readFileSync, whole];`);
    const captures = capturesOf(image, (image.entry as { main: object }).main);
    expect((captures.fs as { value: unknown }).value).toBe(fs);
    expect((captures.whole as { value: unknown }).value).toBe(fs);
    expect(captures.readFileSync).toEqual(constant(fs.readFileSync));
  });

  test("each image has its own runtime, which is the one that the program imports", () => {
    const program = `import { specialize } from "rtypescript/rlib"; export const main = () => specialize;`;
    const [first, second] = [run(program), run(program)];
    expect(first.result).toBe(first.image.runtimeModule("rlib.ts").specialize);
    expect(first.result).not.toBe(second.result);
    expect(first.image.codeOf(first.result.arg)?.module.runtime).toBe("lib");
    expect(first.image.codeOf(second.image.entry)).toBeUndefined();
  });
});

describe("CommonJS", () => {
  test("mixes with ES modules, JSON and cycles", () => {
    const { result } = run({
      "main.mjs": `import a, { name } from "./a.cjs"; export const main = () => [a.fromB, name, a.data, a.esm, a.typed, a.optional];`,
      "a.cjs": `
        exports.name = "a";
        exports.fromB = require("./b").sawA;
        exports.data = require("./data");
        exports.esm = require("./esm.mjs").x;
        exports.typed = require("./typed.cts");
        try { require("absent"); } catch (error) { exports.optional = error.code; }
        return;`,
      "b.js": `this.sawA = Object.keys(require("./a.cjs")).concat(010);`,
      "data.json": `{ "n": 1 }`,
      "esm.mjs": `export const x = 2;`,
      "typed.cts": `import path = require("node:path"); export = path.basename(__filename)`,
    });
    expect(result).toEqual([["name", 8], "a", { n: 1 }, 2, "typed.cts", "MODULE_NOT_FOUND"]);
  });

  test.each([
    ["sloppy.js", "", false],
    ["strict.js", `"use strict"\n`, true],
    ["typed.ts", "", true],
  ])("strictness of %s", (name, directive, strict) => {
    const { image, result } = run({
      [name]: `${directive}function f() { return this; } exports.main = () => [f, f()];`,
    });
    const code = image.codeOf(result[0])!;
    expect([code.module.isStrictAt(code.node), result[1] === undefined]).toEqual([strict, strict]);
  });
});

describe("resolution", () => {
  test("packages, their conditions, and tsconfig paths", () => {
    const exports = {
      ".": { types: "./lib/index.d.ts", import: "./esm.js", require: "./lib/index.js" },
      "./*": "./lib/*.js",
    };
    const { result } = run({
      "src/main.ts": `
        import { kind } from "dual";
        import { part } from "dual/part";
        import old from "old";
        import { aliased } from "@/aliased";
        export const main = () => [kind, part, old, aliased];`,
      "src/aliased.ts": `export const aliased = "alias";`,
      "tsconfig.json": `{ /* comment */ "extends": "./base.json" }`,
      "base.json": JSON.stringify({ compilerOptions: { paths: { "@/*": ["./src/*"] } } }),
      "node_modules/dual/package.json": JSON.stringify({ name: "dual", exports }),
      "node_modules/dual/esm.js": `export const kind = "import";`,
      "node_modules/dual/esm.ts": `export const kind = "source";`,
      "node_modules/dual/lib/index.d.ts": `export declare const kind: string;`,
      "node_modules/dual/lib/index.js": `exports.kind = "require";`,
      "node_modules/dual/lib/part.js": `exports.part = "part";`,
      "node_modules/old/package.json": JSON.stringify({
        main: "start",
        typesVersions: { "*": { "*": ["types.d.ts"] } },
      }),
      "node_modules/old/start.js": `module.exports = require("dual").kind;`,
      "node_modules/old/types.d.ts": `export declare const kind: string;`,
    });
    expect(result).toEqual(["import", "part", "require", "alias"]);
  });

  const text = `#!/usr/bin/env node\r\nexport const main = () => \`é\r\n\`; // no newline`;
  test.each([
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16BE", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ])("reads %s, CRLF and a shebang", (_, bytes) => {
    expect(run({ "main.ts": bytes }).result).toBe("é\n");
  });

  test("a 3,000-term expression", () => {
    expect(run(`const one: number = 1; export const main = () => ${Array(3000).fill("one").join(" + ")};`).result).toBe(
      3000,
    );
  });
});

describe("the kind of entry", () => {
  const lib = { "lib.ts": "export function main() {}", "lib.cjs": "exports.main = () => {};" };
  test.each([
    ["a.ts", `export { main } from "./lib.ts";`, "main"],
    ["a.ts", `export * from "./lib.ts";`, "main"],
    ["a.ts", `export * from "./lib.cjs";`, "main"],
    ["a.cjs", `function main() {} module.exports = { main };`, "main"],
    ["a.cjs", `module.exports = require("./lib.cjs");`, "main"],
    ["a.ts", `function main() {} main(); export {};`, "script"],
    ["a.ts", `export type main = 1;`, "script"],
    ["a.cjs", `const exports = {}; exports.main = 1;`, "script"],
    ["a.js", "#!/usr/bin/env node", "script"],
    ["a.ts", "", "script"],
  ])("%s: %s", (name, text, kind) => {
    expect(load({ [name]: text, ...lib }).entry.kind).toBe(kind);
  });
});
