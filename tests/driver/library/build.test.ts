import { existsSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { translate, TranslationError } from "rtypescript";
import { expect, test } from "vitest";
import { folderWith } from "../../files.ts";
import { rts } from "../rts.ts";

test("each signature that cannot cross is named, with the part at fault, and nothing is written", async () => {
  const folder = folderWith({
    "mod.ts": `class Secret {}
      interface Options { nested: { when: Date }[] }
      export function a(options: Options) {}
      export function b<T>(item: T) {}
      export const c = (callback: (key: symbol) => void) => {};
      export const d = () => new Secret();
      export function e(anything) {}
      export let f = 0;
      export class G extends Map {}
      export class H { pattern = /a/; private also = /c/; [Symbol.toPrimitive]() {}
        /** @internal */ hidden = /b/; }
      export function i(items: Iterable<number>) { f++; }
      export const j = (): { run(): void } | { size: number } => ({ size: 1 });`,
  });
  const error = await translate({
    entry: join(folder, "mod.ts"),
    output: join(folder, "out/mod.mjs"),
    lib: true,
  }).catch((e) => e);
  expect(error).toBeInstanceOf(TranslationError);
  expect(error.message.replaceAll(join(folder, "mod.ts"), "").split("\n")).toEqual([
    ":3:25: 'a' cannot cross the boundary, since its 'options.nested[].when' is of type Date",
    ":4:28: 'b' cannot cross the boundary, since its 'item' is of type T",
    ":5:25: 'c' cannot cross the boundary, since its 'callback(key)' is of type symbol",
    ":6:20: 'd' cannot cross the boundary, since its 'result' is of type Secret",
    ":7:25: 'e' cannot cross the boundary, since its 'anything' is of type any",
    ":8:18: 'f' cannot be exported, since the library assigns to it",
    ":9:20: 'G' cannot be exported, since it extends Map",
    ":10:24: 'H.pattern' cannot cross the boundary, since its 'value' is of type RegExp",
    ":10:59: H[Symbol.toPrimitive] cannot be exported, since its key is a symbol",
    ":12:25: 'i' cannot cross the boundary, since its 'items' is of type Iterable<number>",
    expect.stringMatching(/^:13:20: 'j' cannot cross the boundary, since its 'result' is of type \{ run/),
  ]);
  expect(existsSync(join(folder, "out"))).toBe(false);
});

test("options that clash are named", async () => {
  const entry = join(folderWith({ "mod.ts": "export const one = 1;" }), "mod.ts");
  const cases = [
    [{ lib: true, target: "native" }, "--lib cannot be used with the native target"],
    [{ lib: true, output: "mod" }, "'mod' must end in .mjs or .js"],
    [{ lib: true, target: "js", output: "mod.wasm" }, "'mod.wasm' must end in .mjs or .js"],
    [{ link: ["host.mjs"] }, "--link has no effect on building a wasm program"],
    [{ target: "js", link: ["host.c"] }, "only the native target can link host.c"],
    [{ target: "native", link: ["host.mjs"] }, "not the module host.mjs"],
    [{ target: "js", link: ["./absent.mjs"] }, "cannot find ./absent.mjs"],
  ] as const;
  for (const [options, message] of cases)
    await expect(translate({ entry, write: false, ...options })).rejects.toThrow(message);
});

test("the command builds JavaScript with JSDoc types into a module that needs no set-up", async () => {
  const folder = folderWith({
    "mod.js": `import { external } from "rtypescript/rlib";
      const shout = external("shout")(/** @param {string} text @returns {string} */ (text) => text);
      /** @typedef {{ name: string }} Person */
      /** @param {Person} person
       *  @param {number} [times] */
      export function greet(person, times = 1) { return shout(person.name.repeat(times)); }`,
    "host.mjs": "export const shout = (text) => text.toUpperCase();",
  });
  const args = ["build", "mod.js", "--lib", "-o", "out/mod.mjs", "--target", "wasm", "-O0", "--link", "host.mjs"];
  expect(rts(folder, args)).toMatchObject({ status: 0, stderr: "" });
  expect(readdirSync(join(folder, "out"))).toEqual(["mod.d.mts", "mod.d.ts", "mod.mjs", "mod.wasm"]);
  const { greet } = await import(join(folder, "out/mod.mjs"));
  expect(greet({ name: "a" }, 2)).toBe("AA");
  expect(() => greet({})).toThrow(new TypeError("greet: person.name must be of type string, but is undefined"));
  expect(rts(folder, ["run", "out/mod.wasm"]).stderr).toContain("is a library, not a program");
});

test("two translations into memory share a process, and write nothing", async () => {
  const folder = folderWith({ "a.ts": "export const f = (n: number) => n + 1;", "b.cjs": "exports.f = () => 'b';" });
  const results = await Promise.all(
    ["a.ts", "b.cjs"].map((name) =>
      translate({ entry: join(folder, name), output: join(folder, "out.js"), lib: true, optimize: 0, write: false }),
    ),
  );
  expect(readdirSync(folder)).toEqual(["a.ts", "b.cjs"]);
  expect(results[0].files.map(({ path }) => basename(path))).toEqual(["out.d.ts", "out.js"]);
  const [a, b] = await Promise.all(
    results.map(({ files }) => import(`data:text/javascript;base64,${Buffer.from(files[1].bytes).toString("base64")}`)),
  );
  expect([a.f(1), b.f()]).toEqual([2, "b"]);
});
