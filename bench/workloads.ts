import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { BenchError } from "./measure.ts";

/** Something to build. */
export interface Program {
  readonly name: string;
  readonly entry: string;
  /** Whether the entry exports `main(args)` rather than being a script. */
  readonly exportsMain?: boolean;
}

/** Something to run. */
export interface Workload {
  readonly group: string;
  readonly name: string;
  readonly program: Program;
  readonly args: readonly string[];
}

export const HELLO: Program = { name: "hello", entry: "bench/startup/hello.ts" };
export const HELLO_IN_C = "bench/startup/hello.c";
export const LOX: Program = { name: "lox", entry: "examples/lox/main.ts", exportsMain: true };

/** The Lox programs take no size, so a scale leaves them out. */
export function listWorkloads(scale?: number): Workload[] {
  const scripts = filesIn("bench/programs", ".ts").map(({ name, path }) => ({
    group: "Programs",
    name,
    program: { name, entry: path },
    args: scale === undefined ? [] : [String(Math.ceil(defaultSize(path) * scale))],
  }));
  const lox = filesIn("bench/lox", ".lox").map(({ name, path }) => ({
    group: "Lox",
    name: `lox/${name}`,
    program: LOX,
    args: [path],
  }));
  return scale === undefined ? [...scripts, ...lox] : scripts;
}

function filesIn(folder: string, extension: string): { name: string; path: string }[] {
  return readdirSync(folder)
    .filter((file) => file.endsWith(extension))
    .sort()
    .map((file) => ({ name: basename(file, extension), path: join(folder, file) }));
}

function defaultSize(path: string): number {
  const size = /process\.argv\[2\], 10\) : (\d+)/.exec(readFileSync(path, "utf8"))?.[1];
  if (size === undefined) throw new BenchError(`${path} has no default size: "parseInt(process.argv[2], 10) : SIZE"`);
  return Number(size);
}
