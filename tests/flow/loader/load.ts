import { basename, join } from "node:path";
import { lineAndColumn, TranslationError, type Note } from "../../../flow/diagnostics.ts";
import type { Captured, Image } from "../../../flow/image.ts";
import { loadImage } from "../../../flow/loader/index.ts";
import type { Unit } from "../../../flow/scopes.ts";
import { folderWith, type Files } from "../../files.ts";

/** The first file is the entry. A string stands for main.ts. */
export function load(program: Files | string): Image {
  const files = typeof program === "string" ? { "main.ts": program } : program;
  return loadImage(join(folderWith(files), Object.keys(files)[0]));
}

/** Loads a program that exports `main`, and calls that on Node. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- each test's program gives a value of its own shape
export function run(program: Files | string): { image: Image; result: any } {
  const image = load(program);
  if (image.entry.kind !== "main") throw new Error("the program was taken for a script");
  return { image, result: (image.entry.main as () => unknown)() };
}

/** Everything that a function or class captures, by name. */
export function capturesOf(image: Image, fn: object): Record<string, Captured> {
  const code = image.codeOf(fn)!;
  const free = code.module.scopes.freeIn(code.node as Unit);
  return Object.fromEntries(free.map((binding) => [binding.name, code.captured(binding)]));
}

export const constant = (value: unknown) => ({ kind: "constant", value });

/** "file:line:column text", where the text is what the span covers. */
export function placeOf({ span }: Note): string | undefined {
  if (!span) return undefined;
  const { line, column } = lineAndColumn(span);
  return `${basename(span.file.fileName)}:${line}:${column} ${span.file.text.slice(span.start, span.end)}`;
}

export function failureOf(program: Files | string) {
  try {
    load(program);
  } catch (error) {
    if (!(error instanceof TranslationError)) throw error;
    const [first] = error.diagnostics;
    return { ...first, place: placeOf(first) };
  }
  throw new Error("the program loaded");
}
