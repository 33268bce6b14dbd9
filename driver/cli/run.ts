// `rts run`, for a built module or for source.

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";
import { failWith } from "../../flow/diagnostics.ts";
import { readBytes } from "../../flow/loader/files.ts";
import { runWasm } from "../host.ts";
import { OptionError, settleOptions } from "../options.ts";
import { writeOutput } from "../output.ts";
import { build } from "../translate.ts";
import type { BuildFlags } from "./commands.ts";
import { reportWarnings, withProgress } from "./report.ts";

/** As shells do, report a program that a signal ended with this plus the signal's number. */
const SIGNAL_STATUS = 128;

/** Gives the program's exit status. */
export async function runCommand(entry: string, args: readonly string[], flags: BuildFlags): Promise<number> {
  if (entry.endsWith(".wasm")) {
    const [flag] = Object.keys(flags);
    const name = flag?.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    if (name) throw new OptionError(`--${name} has no effect on ${entry}, which is already built`);
    return runWasm(readBytes(entry), args, entry);
  }
  const { target } = settleOptions({ ...flags, entry });
  const { bytes, warnings } = await withProgress((onStage) => build(entry, target, { ...flags, onStage }));
  reportWarnings(warnings);
  return target === "wasm" ? runWasm(bytes, args, entry) : runAsProcess(bytes, target, args, entry);
}

function runAsProcess(bytes: Uint8Array, target: "native" | "js", args: readonly string[], name: string): number {
  const folder = temporaryFolder();
  // An interrupt reaches the program too. We outlive it, to clean up.
  process.on("SIGINT", () => undefined);
  try {
    const file = join(folder, target === "js" ? "program.mjs" : "program");
    writeOutput(file, bytes, target === "native");
    const { status, signal, error } =
      target === "js"
        ? spawnSync(process.execPath, [file, ...args], { stdio: "inherit" })
        : spawnSync(file, args, { stdio: "inherit", argv0: name });
    if (error) failWith("toolchain", `cannot run the built program: ${error.message}`);
    return signal ? SIGNAL_STATUS + constants.signals[signal] : (status as number);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function temporaryFolder(): string {
  try {
    return mkdtempSync(join(tmpdir(), "rts-"));
  } catch (error) {
    return failWith("cannot-write", `cannot make a temporary folder: ${(error as Error).message}`);
  }
}
