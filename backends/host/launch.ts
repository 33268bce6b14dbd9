// Starts a program that the JavaScript backend printed. backends/js/embed.ts copies this module into the output.

import { existsSync } from "node:fs";
import { workerData } from "node:worker_threads";
import { DEFAULT_STACK_BUDGET, type GuestMemory, type WasiCalls } from "../../rtyper/lowlevel/wasi.ts";
import { MAX_STACK_BUDGET } from "../../runtime/gc/layout.ts";
import { consoleSystem } from "./console.ts";
import type { Imports } from "./externals.ts";
import { runOnLargeStack } from "./large-stack.ts";
import { loadMemory, type MemoryImage, Trap } from "./memory.ts";
import { nodeSystem } from "./node.ts";
import { runToExit, wasiHost, type System } from "./wasi.ts";

/** Defined at the top of the output. */
declare const onNode: boolean;

export interface Command extends MemoryImage {
  /** Of the printed module. */
  readonly url: string;
  /** Whether the program has recursion, or calls deep enough to be checked. */
  readonly needsStack: boolean;
  /** Whether some function may be larger than V8 will optimize by default. */
  readonly hasHugeFunction: boolean;
  /** Present if the program has externals. */
  readonly imports?: (system: System, memory: GuestMemory) => Imports;
  start(heap: ArrayBufferLike, calls: WasiCalls, stackBudget: number, imports?: Imports): void;
}

/** The program's estimates are of machine code's frames. Those of an engine's interpreter are larger. */
const SMALL_STACK_BUDGET = DEFAULT_STACK_BUDGET / 3;

/** Gives the exit status, which on Node is also that of the process. */
export async function launch(command: Command): Promise<number> {
  if (onNode) return (process.exitCode = await launchOnNode(command));
  const system = consoleSystem();
  const status = execute(command, system, SMALL_STACK_BUDGET);
  system.flush();
  return status;
}

async function launchOnNode(command: Command): Promise<number> {
  const { url, needsStack } = command;
  const sent = workerData as { url?: unknown; args: string[] } | null | undefined;
  if (sent?.url === url) return executeOnNode(command, sent.args, MAX_STACK_BUDGET);
  const args = [process.argv[1] ?? "program", ...process.argv.slice(2)];
  // Text from standard input has no file that a worker could load.
  if (needsStack && existsSync(new URL(url))) return runOnLargeStack(new URL(url), { url, args });
  return executeOnNode(command, args, SMALL_STACK_BUDGET);
}

async function executeOnNode(command: Command, args: string[], stackBudget: number): Promise<number> {
  // The default is 60 KB, which an interpreter's main loop can exceed. Unoptimized, that takes ten times as long.
  if (command.hasHugeFunction) (await import("node:v8")).setFlagsFromString("--max-optimized-bytecode-size=1000000");
  return execute(command, nodeSystem(args), stackBudget);
}

function execute(command: Command, system: System, stackBudget: number): number {
  const start = (): void => {
    const memory = loadMemory(command);
    const guest: GuestMemory = {
      bytes(address, length): Uint8Array {
        if (address + length > memory.length) throw new Trap("memory access out of bounds");
        return memory.subarray(address, address + length);
      },
    };
    command.start(memory.buffer, wasiHost(system)(guest), stackBudget, command.imports?.(system, guest));
  };
  // The last two are the engine running out of stack.
  const isFatal = (error: Error): boolean =>
    error instanceof Trap || error instanceof RangeError || error.name === "InternalError";
  return runToExit(system, start, isFatal);
}
