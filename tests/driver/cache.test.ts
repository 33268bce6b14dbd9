import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { afterEach, describe, expect, test, vi } from "vitest";
import { settlePolicy } from "../../dist/driver/api/policy-file.js";
import { buildOrReuse } from "../../dist/driver/cache/index.js";
import { Store } from "../../dist/driver/cache/store.js";
import { loadImage } from "../../dist/flow/loader/index.js";
import { Inputs } from "../../dist/flow/loader/inputs.js";
import { folderWith, type Files } from "../files.ts";
import { rts, RTS } from "./rts.ts";

afterEach(() => vi.unstubAllEnvs());

/** The cache only cares what a build reads, so loading the program stands in for building it. */
function project(files: Files) {
  const folder = folderWith(files);
  vi.stubEnv("RTS_NO_CACHE", "");
  vi.stubEnv("RTS_CACHE_DIR", join(folder, "cache"));
  const write = (name: string, text: string) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  };
  async function builds({ target = "js", options = {}, meanwhile = () => {} } = {}) {
    let built = false;
    const entry = join(folder, "src/app.ts");
    const { bytes } = await buildOrReuse(entry, target, options, async (observer) => {
      const inputs = new Inputs(observer);
      if ("policy.ts" in files) settlePolicy(join(folder, "policy.ts"), inputs);
      loadImage(entry, inputs);
      meanwhile();
      built = true;
      return { bytes: Buffer.from("the\noutput"), warnings: { plain: "", coloured: "" } };
    });
    expect(String(bytes)).toBe("the\noutput");
    return built;
  }
  return { folder, write, builds };
}

test("each kind of input counts, and nothing else does", async () => {
  const { folder, write, builds } = project({
    "src/app.ts": `import "./util"; import "./data.json"; import "pkg"; import "@/far"; import "./old.cjs"; import "./link.ts";`,
    "src/util.js": "",
    "src/data.json": "1",
    "src/old.cjs": `require("./table"); try { require("optional"); } catch {}`,
    "src/table/index.json": "1",
    "lib/far.ts": "",
    "one.ts": "export {};",
    "two.ts": "export {};",
    "tsconfig.json": `{ "extends": "./base.json" }`,
    "base.json": `{ "compilerOptions": { "paths": { "@/*": ["./lib/*"] } } }`,
    "node_modules/pkg/package.json": `{ "main": "a.js" }`,
    "node_modules/pkg/a.js": "",
    "policy.ts": `import { AnnotatorPolicy } from "rtypescript"; export default new AnnotatorPolicy();`,
  });
  const link = join(folder, "src/link.ts");
  symlinkSync("../one.ts", link);
  const append = (name: string) => () => write(name, `${readFileSync(join(folder, name), "utf8")} `);
  const changes = {
    ...Object.fromEntries(
      ["src/app.ts", "src/data.json", "base.json", "node_modules/pkg/package.json", "policy.ts"].map((name) => [
        name,
        append(name),
      ]),
    ),
    "a new package.json": () => write("package.json", "{}"),
    "a source that shadows JavaScript": () => write("src/util.ts", ""),
    "JSON that shadows a folder": () => write("src/table.json", "2"),
    "a nearer package": () => write("src/node_modules/pkg/index.js", ""),
    "a package that was absent": () => write("node_modules/optional/index.js", ""),
    "a nearer tsconfig.json": () => write("src/tsconfig.json", `{ "extends": "../base.json" }`),
    "a link's target": () => (rmSync(link), symlinkSync("../two.ts", link)),
  };
  await builds();
  for (const [name, change] of Object.entries(changes)) {
    change();
    expect([await builds(), await builds()], name).toEqual([true, false]);
  }
  write("src/unrelated.ts", "");
  utimesSync(join(folder, "src/app.ts"), 1, 1);
  expect(await builds()).toBe(false);
});

test("options, the C compiler and an edit during the build count too", async () => {
  const { write, builds } = project({ "src/app.ts": "" });
  await builds({ meanwhile: () => write("src/app.ts", "1;") });
  expect([await builds(), await builds({ options: { exact: true } }), await builds()]).toEqual([true, true, false]);
  await builds({ target: "native" });
  vi.stubEnv("CC", "cc -DOTHER");
  expect([await builds({ target: "native" }), await builds()]).toEqual([true, false]);
});

describe("a build is kept only if build-time code stayed away from the host", () => {
  test.each([
    [false, `[0].map(Date.now);`],
    [false, `const { env } = process; env.HOME;`],
    [false, `const { random } = Math; random();`],
    [false, `const host = { process };`],
    [false, `const local = 1; if (eval("local") !== 1) throw 1;`],
    [false, `import { hostname } from "node:os"; hostname();`],
    [false, `import * as all from "./again.ts"; all.statSync(".");`],
    [false, `import { size } from "./old.cjs"; size();`],
    [true, `import { size } from "./old.cjs"; import fs from "node:fs"; const later = () => [fs, size(), Date.now()];`],
    [
      true,
      `import { join } from "node:path"; join("a", typeof process, String(Math.floor(1.5)), String({} instanceof Date));`,
    ],
  ])("%s for %s", async (isKept, code) => {
    const { builds } = project({
      "src/app.ts": `${code}\nexport function main() { console.log(process.env.HOME); }`,
      "src/again.ts": `export { statSync } from "node:fs";`,
      "src/old.cjs": `const { statSync } = require("fs"); exports.size = () => statSync(".").size;`,
    });
    expect([await builds(), await builds()]).toEqual([true, !isKept]);
  });
});

test("a cache that is damaged, cannot be written or is turned off only costs a build", async () => {
  const { folder, write, builds } = project({ "src/app.ts": "" });
  await builds();
  const name = `cache/${readdirSync(join(folder, "cache"))[0]}`;
  for (const damage of [() => "", (text: string) => text.replace("output", "OUTPUT")]) {
    write(name, damage(readFileSync(join(folder, name), "utf8")));
    expect([await builds(), await builds()]).toEqual([true, false]);
  }
  vi.stubEnv("RTS_NO_CACHE", "1");
  expect(await builds()).toBe(true);
  vi.stubEnv("RTS_NO_CACHE", "");
  vi.stubEnv("RTS_CACHE_DIR", join(folder, "src/app.ts/cache"));
  expect([await builds(), await builds()]).toEqual([true, true]);
});

test.each([
  { bytes: 2500, files: 100 },
  { bytes: 1e6, files: 2 },
])("within %j, the longest unused builds go, and other files stay", (limits) => {
  const folder = folderWith({ "notes.txt": "x".repeat(5000) });
  const store = new Store(folder, limits);
  for (const key of ["a", "b"]) store.set(key, Buffer.alloc(1000));
  for (const name of readdirSync(folder)) utimesSync(join(folder, name), 1, 1);
  store.get("a");
  store.set("c", Buffer.alloc(1000));
  expect(["a", "b", "c"].filter((key) => store.get(key))).toEqual(["a", "c"]);
  expect(readdirSync(folder)).toContain("notes.txt");
});

test("runs at once share the cache, and a later one repeats the warnings without loading TypeScript", async () => {
  const { folder } = project({
    "app.ts": `setTimeout(() => {}, 0);\nexport function main(args: string[]) { return args.length; }`,
    "forbid.cjs": `const load = require.extensions[".js"];
      require.extensions[".js"] = (module, path) => (path.endsWith("typescript.js") ? process.exit(99) : load(module, path));`,
  });
  const args = ["run", "--target", "js", "-O0", "--timings", "app.ts", "a", "b"];
  const racing = [1, 2].map(async () => {
    const child = spawn(process.execPath, [RTS, ...args], { cwd: folder });
    const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, "exit")]);
    return { status, stderr };
  });
  const expected = { status: 2, stderr: expect.stringMatching(/^app\.ts:1:1: warning: this code starts a timer/) };
  const first = await Promise.all(racing);
  expect(first).toEqual([expected, expected]);
  expect(first[0].stderr + first[1].stderr).toMatch(
    /^optimizing +[\d.]+ ms\n {2}unshare +[\d.]+ ms$[^]*^total +[\d.]+ ms$/m,
  );
  expect(readdirSync(join(folder, "cache"))).toHaveLength(1);

  const env = { NODE_OPTIONS: "--require ./forbid.cjs" };
  expect(rts(folder, args, env)).toMatchObject(expected);
  expect(rts(folder, args, { ...env, FORCE_COLOR: "1" }).stderr).toContain("\x1b[1;33mwarning:");
  expect(rts(folder, args.toSpliced(1, 0, "--no-cache"), env).status).toBe(99);
});
