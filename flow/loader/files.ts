// Questions about paths. This file is light: it does not load TypeScript.

import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { failWith } from "../diagnostics.ts";

/** We run either from our own sources or from dist/. */
const root = import.meta.url.endsWith(".ts") ? "../../" : "../../../";

export const PACKAGE_FOLDER = realpathSync(fileURLToPath(new URL(root, import.meta.url)));
export const RUNTIME_FOLDER = join(PACKAGE_FOLDER, "runtime");
export const BUILT_FOLDER = join(PACKAGE_FOLDER, "dist");

/** The path of a file within runtime/, such as "lib/support.ts". Undefined for any other file. */
export function runtimeName(path: string): string | undefined {
  if (!path.startsWith(RUNTIME_FOLDER + sep)) return undefined;
  return path.slice(RUNTIME_FOLDER.length + 1).replaceAll(sep, "/");
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function isInstalled(path: string): boolean {
  return path.split(sep).includes("node_modules");
}

function requireFile(path: string): void {
  if (!isFile(path)) failWith("file-not-found", existsSync(path) ? `${path} is not a file` : `cannot find ${path}`);
}

export function readBytes(path: string): Buffer {
  requireFile(path);
  try {
    return readFileSync(path);
  } catch (error) {
    return failWith("file-not-found", `cannot read ${path} (${(error as NodeJS.ErrnoException).code})`);
  }
}

/** The real path of a program's first file. */
export function findEntry(path: string): string {
  requireFile(path);
  const real = realpathSync(path);
  if (!/\.[cm]?[jt]s$/.test(real)) failWith("not-supported-yet", `${path} is not a TypeScript or JavaScript file`);
  return real;
}
