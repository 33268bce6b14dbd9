// Every build loads all of runtime/, so `npm run build` compiles it ahead of time. Tests that run
// the compiler from its source find the same file.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compile, keyOf, recipeFor } from "./compile.ts";
import type { Links } from "./links.ts";
import { BUILT_FOLDER, isFile, RUNTIME_FOLDER } from "./files.ts";
import { Source } from "./source.ts";

export interface Precompiled {
  readonly links: Links;
  readonly code: string;
}

const CACHE_FILE = join(BUILT_FOLDER, "runtime-cache.json");

/** Keyed by content and never changed once made, so translations that share it cannot affect each other. */
let entries: Record<string, Precompiled | undefined> | undefined;

function compileAhead(source: Source): Precompiled {
  const recipe = recipeFor(source);
  return { links: recipe.links, code: compile(recipe) };
}

export function precompiled(source: Source, key: string): Precompiled {
  entries ??= isFile(CACHE_FILE) ? (JSON.parse(readFileSync(CACHE_FILE, "utf8")) as Record<string, Precompiled>) : {};
  return (entries[key] ??= compileAhead(source));
}

/** If the compiler is the one that wrote the file before, only changed sources are compiled again. */
export function writeRuntimeCache(isSameCompiler: boolean): void {
  const names = readdirSync(RUNTIME_FOLDER, { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".ts"),
  );
  const sources = names.sort().map((name) => new Source(join(RUNTIME_FOLDER, name)));
  if (!isSameCompiler) entries = {};
  const cache = Object.fromEntries(sources.map((source) => [keyOf(source), precompiled(source, keyOf(source))]));
  writeFileSync(CACHE_FILE, JSON.stringify(cache));
}
