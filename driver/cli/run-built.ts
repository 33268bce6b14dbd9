// `rts run` for a built module and no options. It imports as little as it can, to start fast.

import { readBytes } from "../../flow/loader/files.ts";
import { runWasm } from "../host.ts";

export async function runBuilt(file: string, args: readonly string[]): Promise<void> {
  try {
    process.exitCode = await runWasm(readBytes(file), args, file);
  } catch (error) {
    process.exitCode = (await import("./report.ts")).reportFailure(error);
  }
}
