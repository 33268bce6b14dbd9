// Serves a program's externals with ordinary JavaScript functions. A library's cross its boundary instead, as callbacks do.

import { FATAL_STATUS, type GuestMemory, ProgramExit } from "../../rtyper/lowlevel/wasi.ts";
import type { ExternalSignature } from "../../runtime/intrinsics/imports.ts";
import { COPY_RESULT, EXTERNALS_MODULE } from "../../runtime/lib/boundary/external-protocol.ts";
import { findExternal, type Suppliers } from "./suppliers.ts";
import type { System } from "./wasi.ts";

export type Externals = readonly (readonly [string, ExternalSignature])[];
export type Imports = Record<string, Record<string, unknown>>;

export function externalImports(
  externals: Externals,
  suppliers: Suppliers,
  system: System,
  memory: GuestMemory,
): Imports {
  const encoder = new TextEncoder();
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  let text = new Uint8Array(0);

  /** A string or a typed array takes two operands. */
  function toArgument(type: string, next: () => number): unknown {
    if (type === "number") return next();
    if (type === "boolean") return next() !== 0;
    const address = next() >>> 0;
    if (type === "string") return decoder.decode(memory.bytes(address, next()));
    const View = Reflect.get(globalThis, type) as Uint8ArrayConstructor;
    return new View(memory.bytes(address, 0).buffer, address, next());
  }

  function call(name: string, { params, result }: ExternalSignature, operands: number[]): number {
    const value = findExternal(suppliers, name)(...params.map((type) => toArgument(type, () => operands.shift()!)));
    if (result === "void") return 0;
    if (typeof value !== result) throw new TypeError(`its result must be a ${result}, but is of type ${typeof value}`);
    return typeof value === "string" ? (text = encoder.encode(value)).length : Number(value);
  }

  const serve =
    (name: string, signature: ExternalSignature) =>
    (...operands: number[]): number => {
      try {
        return call(name, signature, operands);
      } catch (error) {
        system.write(2, encoder.encode(`fatal: the external '${name}' failed: ${String(error)}\n`));
        throw new ProgramExit(FATAL_STATUS);
      }
    };
  return {
    [EXTERNALS_MODULE]: Object.fromEntries(externals.map(([name, signature]) => [name, serve(name, signature)])),
    [COPY_RESULT.module]: {
      [COPY_RESULT.name]: (address: number) => memory.bytes(address >>> 0, text.length).set(text),
    },
  };
}
