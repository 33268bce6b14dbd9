// Tells one toolchain from another. A version number would not do for a checkout, or an install from git.

import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join, resolve } from "node:path";
import { compilerWords } from "../../backends/c/compiler.ts";
import { BUILT_FOLDER, isFile, PACKAGE_FOLDER } from "../../flow/loader/files.ts";
import { digestOf } from "../../flow/loader/inputs.ts";
import type { Target } from "../options.ts";

const STAMP_FILE = join(BUILT_FOLDER, "stamp");

/** A digest of the built compiler. The files of runtime/ need none: they are inputs of each build. */
export function computeStamp(): string {
  const names = readdirSync(BUILT_FOLDER, { recursive: true, encoding: "utf8" }).filter((name) => /\.c?js$/.test(name));
  const digests = names.sort().map((name) => `${name} ${digestOf(readFileSync(join(BUILT_FOLDER, name)))}`);
  return digestOf([...digests, versionOf("typescript")].join("\n"));
}

export const readStamp = (): string | undefined => (isFile(STAMP_FILE) ? readFileSync(STAMP_FILE, "utf8") : undefined);
export const writeStamp = (stamp: string): void => writeFileSync(STAMP_FILE, stamp);

/** Undefined if we are not running from a finished build. */
export function describeToolchain(target: Target): unknown[] | undefined {
  const stamp = readStamp();
  if (import.meta.url.endsWith(".ts") || stamp === undefined) return undefined;
  return [
    PACKAGE_FOLDER,
    stamp,
    [process.version, process.platform, process.arch],
    ["typescript", "binaryen"].map(versionOf),
    target === "native" && describeCompiler(),
  ];
}

/** A package need not export its package.json, so this looks where Node would. */
function versionOf(name: string): unknown {
  const folders = createRequire(import.meta.url).resolve.paths(name) ?? [];
  const manifest = folders.map((folder) => join(folder, name, "package.json")).find(isFile);
  return manifest && (JSON.parse(readFileSync(manifest, "utf8")) as { version: unknown }).version;
}

/** The command, and the file that it stands for. */
function describeCompiler(): unknown[] {
  const words = compilerWords();
  const folders = /[\\/]/.test(words[0]) ? ["."] : (process.env.PATH ?? "").split(delimiter);
  const path = folders.map((folder) => resolve(folder, words[0])).find(isFile);
  const status = path === undefined ? undefined : statSync(path);
  return [words, path, status?.size, status?.mtimeMs];
}
