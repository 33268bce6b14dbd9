// `rts run`, for a built module or for source.

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";
import { failWith } from "../../flow/diagnostics.ts";
import { readBytes } from "../../flow/loader/files.ts";
import type { Observer } from "../../flow/loader/inputs.ts";
import { buildOrReuse, type Built } from "../cache/index.ts";
import { runWasm } from "../host.ts";
import { moduleSpecifiers } from "../links.ts";
import { settleOptions } from "../options.ts";
import { writeOutput } from "../output.ts";
import { build } from "../translate.ts";
import { followBuild } from "./build.ts";
import type { BuildFlags } from "./commands.ts";
import { renderDiagnostics } from "./render.ts";
import { currentStyle, SIGNAL_STATUS } from "./report.ts";
import { Timings } from "./timings.ts";

export interface RunFlags extends BuildFlags {
  readonly cache: boolean;
}

/** Gives the program's exit status. */
export async function runCommand(entry: string, args: readonly string[], flags: RunFlags): Promise<number> {
  const { cache: mayCache, timings: isTimed, ...options } = flags;
  const { target } = settleOptions({ ...options, entry });
  const link = target === "native" ? [] : moduleSpecifiers(flags.link ?? []);
  if (entry.endsWith(".wasm")) return runWasm(readBytes(entry), args, entry, link);
  // Only the C compiler knows all that a native link reads.
  const cache = mayCache && !(target === "native" && flags.link);
  const timings = isTimed ? new Timings() : undefined;

  const buildAfresh = async (observer?: Observer): Promise<Built> => {
    timings?.begin("loading the compiler");
    const { files, warnings } = await followBuild(timings, { observer }, (listeners) =>
      build(entry, target, { ...options, ...listeners }),
    );
    const render = (colour: boolean): string => renderDiagnostics(warnings, { ...currentStyle(), colour });
    return { bytes: files[0].bytes, warnings: { plain: render(false), coloured: render(true) } };
  };
  if (cache) timings?.begin("looking for an earlier build");
  const { bytes, warnings } = await (cache ? buildOrReuse(entry, target, options, buildAfresh) : buildAfresh());
  if (warnings.plain) console.error("%s", currentStyle().colour ? warnings.coloured : warnings.plain);
  timings?.report();
  return target === "wasm" ? runWasm(bytes, args, entry, link) : runAsProcess(bytes, target, args, entry);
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
