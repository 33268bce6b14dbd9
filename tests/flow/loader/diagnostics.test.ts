import { describe, expect, test } from "vitest";
import { loadImage } from "../../../flow/loader/index.ts";
import { folderWith } from "../../files.ts";
import { failureOf, load, placeOf } from "./load.ts";

const MAIN = "\nexport function main() {}";

describe("errors", () => {
  test("an entry that is missing, a folder or not code", () => {
    const folder = folderWith({ "notes.txt": "" });
    expect(() => loadImage(`${folder}/absent.ts`)).toThrow(/^cannot find .*absent\.ts$/);
    expect(() => loadImage(folder)).toThrow("is not a file");
    expect(() => loadImage(`${folder}/notes.txt`)).toThrow("is not a TypeScript or JavaScript file");
  });

  test.each([
    ["syntax-error", "main.ts:2:9 ;", `\nlet a = ;`],
    ["syntax-error", "main.ts:3:5 a", `import "node:fs";\nlet a: number = f();\nlet a = 2;`],
    ["syntax-error", "main.js:1:8 number", { "main.js": `let a: number;` }],
    ["syntax-error", "main.js:1:1 import", { "main.js": `import("") += 1;` }],
    ["syntax-error", "data.json:2:2 ", { "main.ts": `import "./data.json";`, "data.json": `{\n a: 1 }` }],
    ["unresolved-import", `main.ts:1:19 "./absent"`, `import { f } from "./absent"; f();`],
    ["unresolved-import", `main.js:1:19 "absent"`, { "main.js": `const a = require("absent");` }],
    ["unresolved-import", "main.ts:1:10 g", { "main.ts": `import { g } from "./lib"; g();`, "lib.ts": "export {};" }],
    ["unresolved-import", "main.ts:1:10 nope", `import { nope } from "node:fs"; nope();`],
    ["not-supported-yet", "main.ts:1:11 await 1", `const a = await 1;${MAIN}`],
    ["outside-subset", "main.ts:1:14 main", `export const main = 1;`],
    ["build-time-exception", `main.ts:2:1 throw "text";`, `\nthrow "text";${MAIN}`],
    ["build-time-exception", "main.js:1:21 x", { "main.js": `const f = (o) => (o.x);\nf(null); exports.main = f;` }],
    ["build-time-effect", "main.ts:1:7 process.exit(3)", `try { process.exit(3); } catch {}${MAIN}`],
  ])("%s at %s", (code, place, program) => {
    expect(failureOf(program)).toMatchObject({ code, place });
  });

  test("an exception points at the innermost frame, and notes its callers", () => {
    const failure = failureOf({
      "main.ts": `import { check } from "./lib.ts";\n\ncheck(1);${MAIN}`,
      "lib.ts": `interface Unused {}\nexport function check(n: number): void {\n  if (n) throw new RangeError("bad");\n}`,
    });
    expect(failure.message).toBe("uncaught exception at build time: RangeError: bad");
    expect([failure.place, ...failure.notes!.map(placeOf)]).toEqual([
      `lib.ts:3:16 new RangeError("bad")`,
      "main.ts:3:1 check(1)",
    ]);
  });

  test("runaway recursion and bottomless nesting", () => {
    expect(failureOf(`function f(): void { f(); } f();${MAIN}`).message).toContain("Maximum call stack size");
    expect(failureOf(`${"(".repeat(50_000)}1${")".repeat(50_000)}`).code).toBe("limit-exceeded");
  });

  test("a script may await, since that happens at run time", () => {
    expect(load(`await 1; export {};`).entry.kind).toBe("script");
  });
});

describe("warnings", () => {
  const warningsOf = (code: string) =>
    load(code + MAIN).warnings.map((w) => `${placeOf(w)}: ${/code (.*) at build/.exec(w.message)![1]}`);

  test.each([
    [`console.groupEnd();`, "1:1 console.groupEnd(): prints"],
    [`const { stdout } = process; stdout.write("");`, `1:29 stdout.write(""): prints`],
    [`import { existsSync as has } from "node:fs"; has("a"); has("b");`, `1:46 has("a"): touches files`],
    [`const args = process.argv.slice(2);`, "1:14 process.argv.slice(2): reads process.argv"],
    [`const name = "A", value = process.env[name];`, "1:27 process.env[name]: reads the environment"],
    [`const now = Date.now; now();`, "1:23 now(): reads the clock"],
    [`new Date;`, "1:1 new Date: reads the clock"],
    [`const f = () => Math.random(); f();`, "1:17 Math.random(): draws a random number"],
  ])("%s", (code, warning) => {
    expect(warningsOf(code)).toEqual([`main.ts:${warning}`]);
  });

  test("none for what is only kept for later, or is harmless", () => {
    const code = `const log = console.log, { env } = process; const later = () => log(env.A); new Date(0); Math.floor(1.5);`;
    expect(warningsOf(code)).toEqual([]);
  });

  test("the program's exit code is not ours", () => {
    load(`process.exitCode = 9;${MAIN}`);
    expect(process.exitCode).toBeUndefined();
  });
});
