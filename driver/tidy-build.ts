// A step of `npm run build`: leaves in dist/ only what the package should hold.

import { copyFileSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { BUILT_FOLDER, PACKAGE_FOLDER } from "../flow/loader/files.ts";

/** Where tsconfig.build.json puts the declarations of every module. */
const DECLARATIONS = ".declarations";

const manifest = readFileSync(join(PACKAGE_FOLDER, "package.json"), "utf8");
const { exports } = JSON.parse(manifest) as { exports: Record<string, { types?: string }> };
const published = new Set(
  Object.values(exports).flatMap(({ types }) => (types ? relative(BUILT_FOLDER, join(PACKAGE_FOLDER, types)) : [])),
);
for (const name of published) {
  const declaration = join(BUILT_FOLDER, DECLARATIONS, name);
  copyFileSync(declaration, join(BUILT_FOLDER, name));
  for (const [, path, kind] of readFileSync(declaration, "utf8").matchAll(
    /(?:from |import\(?\s?)"(\.[^"]*)\.(c?)[jt]s"/g,
  )) {
    published.add(join(dirname(name), `${path}.d.${kind}ts`));
  }
}

// The compiler never deletes what an earlier build left, but it does list the sources of this one.
const { fileNames } = JSON.parse(readFileSync(join(BUILT_FOLDER, ".tsbuildinfo"), "utf8")) as { fileNames: string[] };
const sources = new Set(fileNames.map((name) => resolve(BUILT_FOLDER, name).toLowerCase()));
for (const name of readdirSync(BUILT_FOLDER, { recursive: true, encoding: "utf8" })) {
  const isStale = /\.c?js$/.test(name)
    ? !sources.has(join(PACKAGE_FOLDER, name.replace(/js$/, "ts")).toLowerCase())
    : /\.d\.c?ts$/.test(name) && !published.has(name) && !name.startsWith(DECLARATIONS);
  if (isStale) rmSync(join(BUILT_FOLDER, name));
}
