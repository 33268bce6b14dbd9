// Translates a batch of programs with a built toolchain, runs it in each configuration, and compares with Node.

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { runInNewContext } from "node:vm";
import type { System } from "../../backends/host/wasi.ts";
import type { LowProgram } from "../../rtyper/lowlevel/program.ts";
import { batchSource, type Program } from "./oracle.ts";

export const ENGINES = ["interpreter", "wasm", "js", "native"] as const;

export interface Configuration {
  readonly engine: (typeof ENGINES)[number];
  readonly level: 0 | 1 | 2;
}

/** What is the same for all programs of a batch. */
export interface Mode {
  readonly exact: boolean;
  readonly hasMain: boolean;
}

export interface Failure {
  readonly configuration: Configuration;
  readonly stage: "building" | "running";
  readonly message: string;
  /** The programs that printed a wrong line, and the first that printed none. */
  readonly suspects: readonly Program[];
}

interface Outcome {
  readonly stdout: string;
  /** Empty after a clean exit. */
  readonly complaint: string;
}

/** The smallest nursery, and major collections in small steps from the start. */
const GC_STRESS = { RTS_GC_NURSERY: "1", RTS_GC_MIN: "16K", RTS_GC_INCREMENT_STEP: "1K" };
/** A miscompiled loop may never end. Sound batches need a small part of this. */
const patience = (programs: readonly Program[]): number => 30_000 + 2000 * programs.length;

const describeError = (error: unknown): string => String((error as Error).stack ?? error);
const complaintOf = (status: unknown, stderr: string): string => (status === 0 ? stderr : `${stderr}exit ${status}`);

function spawn(command: string, args: string[], timeout: number): Outcome {
  const options = { env: { ...process.env, ...GC_STRESS }, encoding: "utf8", timeout } as const;
  const { stdout, stderr, status, signal, error } = spawnSync(command, args, options);
  return { stdout: stdout ?? "", complaint: error?.message ?? complaintOf(signal ?? status, stderr) };
}

/** `root` is a checkout that has been built. */
export async function loadToolchain(root: string) {
  const load = <Module>(path: string): Promise<Module> => import(pathToFileURL(join(root, "dist", `${path}.js`)).href);
  return {
    ...(await load<typeof import("../../flow/loader/index.ts")>("flow/loader/index")),
    ...(await load<typeof import("../../annotator/index.ts")>("annotator/index")),
    ...(await load<typeof import("../../rtyper/index.ts")>("rtyper/index")),
    ...(await load<typeof import("../../rtyper/lowlevel/interpreter.ts")>("rtyper/lowlevel/interpreter")),
    ...(await load<typeof import("../../backends/c/index.ts")>("backends/c/index")),
    ...(await load<typeof import("../../backends/js/index.ts")>("backends/js/index")),
    ...(await load<typeof import("../../backends/wasm/index.ts")>("backends/wasm/index")),
    ...(await load<typeof import("../../driver/passes.ts")>("driver/passes")),
    ...(await load<typeof import("../../driver/host/command.ts")>("driver/host/command")),
    ...(await load<typeof import("../../driver/host/compile.ts")>("driver/host/compile")),
    ...(await load<typeof import("../../backends/host/node.ts")>("backends/host/node")),
    ...(await load<typeof import("../../backends/host/wasi.ts")>("backends/host/wasi")),
  };
}

export class Checker {
  /** Seconds spent on each kind of work. */
  readonly times = new Map<string, number>();

  constructor(private readonly rts: Awaited<ReturnType<typeof loadToolchain>>) {}

  /** Gives the first configuration that differs from Node. */
  async check(
    programs: readonly Program[],
    mode: Mode,
    wanted: readonly Configuration[],
  ): Promise<Failure | undefined> {
    const { rts } = this;
    const folder = mkdtempSync(join(tmpdir(), "rts-fuzz-"));
    let [configuration] = wanted;
    try {
      const entry = join(folder, "batch.ts");
      writeFileSync(entry, batchSource(programs, mode.hasMain));
      const annotation = await this.timed("inference", () => rts.annotateImage(rts.loadImage(entry), mode));
      const lowered = new Map<number, LowProgram>();
      for (configuration of wanted) {
        const { engine, level } = configuration;
        const lower = (): LowProgram => rts.runPasses(rts.lowerProgram(annotation), { level, check: true });
        const program = lowered.get(level) ?? (await this.timed(`passes -O${level}`, lower));
        lowered.set(level, program);
        const run = (): Promise<Outcome> => this.run(program, configuration, folder, patience(programs));
        const failure = compare(programs, await this.timed(`${engine} -O${level}`, run));
        if (failure) return { configuration, stage: "running", ...failure };
      }
      return undefined;
    } catch (error) {
      return { configuration, stage: "building", message: describeError(error), suspects: [] };
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }

  private async timed<Result>(name: string, work: () => Result): Promise<Awaited<Result>> {
    const start = performance.now();
    const result = await work();
    this.times.set(name, (this.times.get(name) ?? 0) + (performance.now() - start) / 1000);
    return result;
  }

  private async run(program: LowProgram, options: Configuration, folder: string, timeout: number): Promise<Outcome> {
    const { rts } = this;
    const output = join(folder, options.engine === "js" ? "batch.mjs" : "batch");
    switch (options.engine) {
      case "interpreter":
        return this.inProcess((system) => new rts.Interpreter(program, rts.wasiHost(system)).run(), timeout);
      case "wasm": {
        const module = rts.compileCommand(await rts.emitWasm(program, options), "the batch");
        return this.inProcess((system) => rts.runCommand(module, system), timeout);
      }
      case "js":
        writeFileSync(output, rts.printJs(program));
        return spawn(process.execPath, [output], timeout);
      case "native":
        writeFileSync(output, await rts.compileNative(program, options), { mode: 0o755 });
        return spawn(output, [], timeout);
    }
  }

  private inProcess(run: (system: System) => number, timeout: number): Outcome {
    const streams = ["", "", ""];
    const write = (file: number, bytes: Uint8Array): number => ((streams[file] += Buffer.from(bytes)), bytes.length);
    const system = { ...this.rts.nodeSystem(["batch"]), env: GC_STRESS, write };
    try {
      const status: unknown = runInNewContext("run(system)", { run, system }, { timeout });
      return { stdout: streams[1], complaint: complaintOf(status, streams[2]) };
    } catch (error) {
      return { stdout: streams[1], complaint: describeError(error) };
    }
  }
}

function compare(programs: readonly Program[], outcome: Outcome): Pick<Failure, "message" | "suspects"> | undefined {
  const lines = outcome.stdout.split("\n").slice(0, -1);
  const suspects = programs.slice(0, lines.length + 1).filter(({ expected }, index) => lines[index] !== expected);
  if (suspects.length === 0 && !outcome.complaint && lines.length === programs.length) return undefined;
  return { message: outcome.complaint || "the output differs from Node's", suspects };
}
