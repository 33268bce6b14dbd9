// Runs one low-level program in each way that we can.

import { spawnSync, type SpawnSyncOptions } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect } from "vitest";
import { compileNative } from "../../backends/c/index.ts";
import { printJs } from "../../backends/js/index.ts";
import type { BackendOptions } from "../../backends/options.ts";
import { emitWasm } from "../../backends/wasm/index.ts";
import { runCommand } from "../../driver/host/command.ts";
import { compileCommand } from "../../driver/host/compile.ts";
import { nodeSystem } from "../../backends/host/node.ts";
import { wasiHost, type System } from "../../backends/host/wasi.ts";
import { FunctionBuilder } from "../../rtyper/lowlevel/builder.ts";
import { checkProgram } from "../../rtyper/lowlevel/check.ts";
import { Interpreter } from "../../rtyper/lowlevel/interpreter.ts";
import type { LowProgram, Value } from "../../rtyper/lowlevel/program.ts";
import { at, i32, MEMORY_SIZE, NULL, programOf } from "../rtyper/lowlevel/programs.ts";

export const directory = mkdtempSync(join(tmpdir(), "rts-test-"));
afterAll(() => rmSync(directory, { recursive: true }));
let fileCount = 0;

export interface Outcome {
  status: number | null;
  stdout: Buffer;
  stderr: string;
}

export function saveFile(bytes: Uint8Array | string, extension = ""): string {
  const path = join(directory, `file${fileCount++}${extension}`);
  writeFileSync(path, bytes, { mode: 0o755 });
  return path;
}

export function spawn(command: string, args: string[] = [], options: SpawnSyncOptions = {}): Outcome {
  const { status, stdout, stderr } = spawnSync(command, args, { maxBuffer: Infinity, ...options });
  return { status, stdout: stdout as Buffer, stderr: String(stderr) };
}

function captured(run: (system: System) => number): Outcome {
  const streams: Buffer[][] = [[], [], []];
  const write = (file: number, bytes: Uint8Array) => (streams[file].push(Buffer.from(bytes)), bytes.length);
  const status = run({ ...nodeSystem(["program"]), write });
  return { status, stdout: Buffer.concat(streams[1]), stderr: String(Buffer.concat(streams[2])) };
}

export const interpret = (program: LowProgram) =>
  captured((system) => new Interpreter(program, wasiHost(system)).run());

export const onOurHost = (wasm: Uint8Array) => captured((system) => runCommand(compileCommand(wasm, "test"), system));

const NODE_WASI = `
  const wasi = new (require("node:wasi").WASI)({ version: "preview1", returnOnExit: true });
  const wasm = new WebAssembly.Module(require("node:fs").readFileSync(process.argv[1]));
  process.exitCode = wasi.start(new WebAssembly.Instance(wasm, wasi.getImportObject()));`;

export const onNodeWasi = (wasm: Uint8Array) =>
  spawn(process.execPath, ["--no-warnings", "-e", NODE_WASI, saveFile(wasm)]);

export const buildNative = async (program: LowProgram, level: BackendOptions["level"] = 2) =>
  saveFile(await compileNative(program, { level }));

export const buildJs = (program: LowProgram) => saveFile(printJs(program), ".mjs");

export const onJs = (program: LowProgram) => spawn(process.execPath, [buildJs(program)]);

export function wordsOf({ stdout }: Outcome): bigint[] {
  return Array.from({ length: stdout.length / 8 }, (_, index) => stdout.readBigInt64LE(8 * index));
}

/**
 * Gives the words that the program reports, which must be the interpreter's on each backend. JavaScript is excused
 * from the words in `beyondDoubles`, which depend on a wide that no double holds.
 */
export async function runEverywhere(
  program: LowProgram,
  describe = (index: number) => `word ${index}`,
  beyondDoubles = new Set<number>(),
) {
  checkProgram(program, { lowered: true });
  const expected = wordsOf(interpret(program));
  const optimized = await emitWasm(program, { level: 2 });
  const outcomes = {
    "unoptimized wasm": onOurHost(await emitWasm(program, { level: 0 })),
    "optimized wasm": onOurHost(optimized),
    "node:wasi": onNodeWasi(optimized),
    native: spawn(await buildNative(program)),
    js: onJs(program),
  };
  for (const [engine, outcome] of Object.entries(outcomes)) {
    expect([outcome.status, outcome.stderr, outcome.stdout.length], engine).toEqual([0, "", 8 * expected.length]);
    const words = wordsOf(outcome);
    const wrong = words.findIndex(
      (word, index) => word !== expected[index] && !(engine === "js" && beyondDoubles.has(index)),
    );
    if (wrong >= 0) expect(words[wrong], `${engine}: ${describe(wrong)}`).toBe(expected[wrong]);
  }
  return expected;
}

const VECTOR = MEMORY_SIZE / 2;
const REPORTS = VECTOR + 16;

/** An entry function that collects 64-bit words and writes them to standard output at its end. */
export class Reporter extends FunctionBuilder {
  private readonly recorder = new FunctionBuilder("report", ["box"]);

  constructor() {
    super("main", []);
    const { recorder } = this;
    recorder.fn.inline = "never";
    const length = recorder.emit("load.i32", [NULL, i32(VECTOR)], at(4));
    recorder.emitVoid("store.box", [NULL, length, recorder.params[0]], at(REPORTS));
    recorder.emitVoid("store.i32", [NULL, i32(VECTOR), recorder.emit("i32.add", [length, i32(8)])], at(4));
    recorder.exit({ kind: "return" });
  }

  report(value: Value) {
    if (value.type === "ref") value = this.emit("ref.toI32", [value]);
    if (value.type === "i32") value = this.emit("i32.toWide", [value]);
    if (value.type === "f64") {
      // Machines differ in the bits of a NaN.
      const nan = { kind: "const", type: "f64", value: NaN } as const;
      value = this.emit("f64.toBox", [this.emit("select", [this.emit("f64.ne", [value, value]), nan, value])]);
    }
    if (value.type === "wide") {
      this.emitVoid("store.wide", [NULL, i32(VECTOR), value], at(8));
      value = this.emit("load.box", [NULL, i32(VECTOR)], at(8));
    }
    this.call(this.recorder.fn, [value]);
  }

  finish(image?: Uint8Array): LowProgram {
    this.emitVoid("store.i32", [NULL, i32(VECTOR), i32(REPORTS)], at(0));
    this.emit("wasi.fd_write", [i32(1), i32(VECTOR), i32(1), i32(VECTOR + 8)]);
    this.exit({ kind: "return" });
    return programOf(this.fn, image);
  }
}
