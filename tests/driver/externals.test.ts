import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { translate } from "rtypescript";
import { expect, test } from "vitest";
import { folderWith } from "../files.ts";
import { rts } from "./rts.ts";

/** `stop` is also the name of a function in our own C. */
const FILES = {
  "app.ts": `import { external } from "rtypescript/rlib";
    const cbrt = external("cbrt")((x: number): number => Math.cbrt(x));
    const isLong = external("stop")((text: string, strict: boolean): boolean => strict && Buffer.byteLength(text) > 2);
    const quote = external("quote")((text: string): string => "<" + text + ">");
    const say = external("say")((text: string): void => console.log(text));
    const countUp = external("count_up")((items: Int32Array): void => items.forEach((_, i) => (items[i] = i + 1)));
    console.log(cbrt(8), isLong("éa", true), isLong("éa", false));
    say(quote("wö" + process.argv.length));
    const items = new Int32Array(4);
    countUp(items.subarray(1, 3));
    console.log(items.join());`,
  "host.mjs": `
    export const { cbrt } = Math;
    export const stop = (text, strict) => strict && Buffer.byteLength(text) > 2;
    export const quote = (text) => "<" + text + ">";
    export const say = (text) => console.log(text);
    export const count_up = (items) => items.forEach((_, i) => (items[i] = i + 1));`,
  "wrong.mjs": 'export const cbrt = () => "2";',
  "host.c": String.raw`#include <stdbool.h>
    #include <stdint.h>
    #include <stdio.h>
    bool stop(const char *text, size_t length, bool strict) { return strict && length > 2; }
    const char *quote(const char *text, size_t length) { static char out[32]; sprintf(out, "<%s>", text); return out; }
    void say(const char *text, size_t length) { puts(text); }
    void count_up(int32_t *items, size_t count) { for (size_t i = 0; i < count; i++) items[i] = i + 1; }`,
};
const EXPECTED = { status: 0, stdout: "2 true false\n<wö2>\n0,1,2,0\n", stderr: "" };

test("untranslated, an external is an ordinary call", () => {
  expect(rts(folderWith(FILES), ["run", "--untranslated", "app.ts"])).toEqual(EXPECTED);
});

test("on wasm it is an import, which `rts run --link` supplies", async () => {
  const folder = folderWith(FILES);
  const { output } = await translate({ entry: join(folder, "app.ts"), output: join(folder, "app.wasm"), optimize: 0 });
  expect(WebAssembly.Module.imports(new WebAssembly.Module(readFileSync(output)))).toContainEqual({
    module: "externals",
    name: "count_up",
    kind: "function",
  });
  expect(rts(folder, ["run", "--link", "host.mjs", "app.wasm"])).toEqual(EXPECTED);
  expect(rts(folder, ["run", "app.wasm"])).toMatchObject({
    status: 134,
    stderr: expect.stringContaining("nothing supplies the external 'cbrt'"),
  });
  expect(rts(folder, ["run", "--link", "wrong.mjs", "app.wasm"])).toMatchObject({
    status: 134,
    stderr: "fatal: the external 'cbrt' failed: TypeError: its result must be a number, but is of type string\n",
  });
});

test.each([
  ["out/app.mjs", "host.mjs"],
  ["out/app", "host.c"],
])("%s is linked with %s", async (name, link) => {
  const folder = folderWith(FILES);
  const options = { entry: join(folder, "app.ts"), output: join(folder, name), optimize: 0 } as const;
  const { output, target } = await translate({ ...options, link: [join(folder, link)] });
  const { status, stdout, stderr } =
    target === "js"
      ? spawnSync(process.execPath, [output], { encoding: "utf8" })
      : spawnSync(output, { encoding: "utf8" });
  expect({ status, stdout, stderr }).toEqual(EXPECTED);
});

test("a signature that C cannot have, and a function that nothing defines, are build errors", async () => {
  const head = 'import { external } from "rtypescript/rlib";\n';
  const folder = folderWith({
    "list.ts": `${head}const f = external("f")((items: number[]): void => {});`,
    "absent.ts": `${head}const f = external("not_in_libc")((): void => {});\nf();`,
  });
  const build = (name: string) => translate({ entry: join(folder, name), target: "native", optimize: 0, write: false });
  await expect(build("list.ts")).rejects.toThrow(
    "list.ts:2:26: the external 'f' cannot have the parameter 'items' of type number[]",
  );
  await expect(build("absent.ts")).rejects.toThrow("nothing that is linked defines 'not_in_libc'");
});
