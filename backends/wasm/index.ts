import type { LowProgram } from "../../rtyper/lowlevel/program.ts";
import type { BackendOptions } from "../options.ts";

/** One WASI preview 1 command module, from a fully lowered program. */
export async function emitWasm(program: LowProgram, options: BackendOptions): Promise<Uint8Array> {
  // Binaryen takes most of a second to load, which other targets should not pay.
  const { emitModule } = await import("./module.ts");
  return emitModule(program, options);
}
