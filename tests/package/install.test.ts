// Installs the package as users do, away from the checkout. npm gets the dependencies from its cache if it can.

import { execFile } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";
import { fromRoot, TARGETS } from "../oracle.ts";

const APP = `import { isTranslated } from "rtypescript/rlib";
export function main(args: string[]): void { console.log(isTranslated(), args[0]); }`;

const USER = `import { annotate, translate, types, type Translation } from "rtypescript";
import { gc, specialize } from "rtypescript/rlib";
const twice = specialize.argtype(0)((n: number) => n + n);
export const kind: string = annotate(twice, [types.float]).returnType.kind;
export const later = (): Promise<Translation> => translate({ entry: "app.ts", target: "js" });
// @ts-expect-error The types are real ones.
export const wrong = () => translate({ entry: gc });`;

const root = realpathSync(mkdtempSync(join(tmpdir(), "rts install-")));
const [source, project] = [join(root, "source"), join(root, "project")];
const manifest = JSON.parse(readFileSync(fromRoot("package.json"), "utf8"));
afterAll(() => rmSync(root, { recursive: true, force: true }));

/** Under `npm test` the environment would lead npm back to the checkout. The user's own settings stay. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(?!config_)|npm_config_(local_)?prefix|GIT_(DIR|INDEX|WORK))/.test(name),
    ),
  ),
  NODE_EXTRA_CA_CERTS: process.env.RTS_TEST_CA_CERTS,
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_update_notifier: "false",
};

async function sh(cwd: string, command: string, ...args: string[]) {
  const failed = (error: Error & { stdout: string }) => Promise.reject(new Error(error.message + error.stdout));
  return (await promisify(execFile)(command, args, { cwd, env }).catch(failed)).stdout;
}
const rts = (line: string) => sh(project, "node_modules/.bin/rts", ...line.split(" "));

/** Gives the files of the package, and what `npx rts` then says. */
async function install(specifier: string) {
  await sh(project, "npm", "install", `rtypescript@${specifier}`);
  const folder = join(project, "node_modules/rtypescript");
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  const files = new Map(names.sort().map((name) => [name, readFileSync(join(folder, name), "utf8")]));
  return { files, version: await sh(project, "npx", "--no", "--", "rts", "--version") };
}

let fromGit: Awaited<ReturnType<typeof install>>;
let fromTarball: typeof fromGit;

beforeAll(async () => {
  const checkout = fromRoot("");
  const filter = (path: string) => !["node_modules", "build", ".git"].includes(relative(checkout, path));
  cpSync(checkout, source, { recursive: true, filter });
  // To prepare a git dependency, npm installs all of these. The build needs only one.
  const devDependencies = { "@types/node": manifest.devDependencies["@types/node"] };
  writeFileSync(join(source, "package.json"), JSON.stringify({ ...manifest, devDependencies }));
  const settings = ["user.name=test", "user.email=test@example.com", "commit.gpgsign=false"].flatMap((each) => [
    "-c",
    each,
  ]);
  await sh(source, "git", "init");
  await sh(source, "git", "add", ".");
  await sh(source, "git", ...settings, "commit", "--no-verify", "-m", "All");

  mkdirSync(project);
  const files = { "package.json": `{ "type": "module" }`, "app.ts": APP, "user.ts": USER };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(project, name), text);
  fromGit = await install(`git+${pathToFileURL(source)}`);

  // The copy of dist/ is fresh. Before version 11, npm prepares the package all the same, which needs the link.
  symlinkSync(realpathSync(fromRoot("node_modules")), join(source, "node_modules"));
  const tarball = (await sh(source, "npm", "pack", "--silent", "--ignore-scripts")).trim().split("\n").at(-1)!;
  // It takes the other's place, so the dependencies are unpacked only once.
  rmSync(join(project, "node_modules/rtypescript"), { recursive: true });
  fromTarball = await install(`file:${join(source, tarball)}`);
}, 400_000);

// So what the tests below find of one holds for both.
test("a git URL and a tarball give the same package", () => {
  const { files } = fromTarball;
  expect([...fromGit.files.keys()]).toEqual([...files.keys()]);
  expect([...files.keys()].filter((name) => fromGit.files.get(name) !== files.get(name))).toEqual([]);
  expect([fromGit.version, fromTarball.version]).toEqual(Array(2).fill(`${manifest.version}\n`));
});

test("it holds no more than is needed", () => {
  const needed =
    /^(LICENSE|README\.md|package\.json|dist\/(stamp|[^.].*\.(c?js|json|d\.ts))|runtime\/.*\.ts|driver\/viewer\/.*)$/;
  const internal = /^dist\/(backends|optimizer|rtyper|flow\/loader|annotator\/elaborate)\/.*\.d\.ts$|\.test\./;
  expect([...fromTarball.files.keys()].filter((name) => !needed.test(name) || internal.test(name))).toEqual([]);
});

test.each(TARGETS)("it builds and runs a program for %s", async (target) => {
  expect(await rts(`run -O0 --target ${target} app.ts ${target}`)).toBe(`true ${target}\n`);
});

test("it runs the source on Node, and shows its types and graphs", async () => {
  expect(await rts("run --untranslated app.ts node")).toBe("false node\n");
  expect(await rts("explain app.ts main")).toContain("main(args: Array<string");
  expect((await rts("graph app.ts --format html -O0")).slice(0, 100)).toMatch(/^<!doctype html>/i);
});

test("both entry points import with their types, which need none of Node's", async () => {
  const tsc = (options: string) =>
    sh(project, "node_modules/.bin/tsc", ...`--strict --target es2022 --lib es2022 ${options} user.ts`.split(" "));
  await tsc("--module preserve --moduleResolution bundler --noEmit --skipLibCheck");
  await tsc("--module nodenext --skipDefaultLibCheck");
  expect(await sh(project, process.execPath, "-e", `import("./user.js").then(({ kind }) => console.log(kind))`)).toBe(
    "float\n",
  );
});
