// `rts run --untranslated`: the program runs in this process as real modules of Node's, with only its types stripped.

import { register } from "node:module";
import { extname } from "node:path";
import { pathToFileURL } from "node:url";
import { findEntry } from "../../flow/loader/files.ts";
import { currentStyle, FAULT_STATUS, guardOutput } from "../cli/report.ts";
import type { HookData, RenderedFailure } from "./hooks.ts";

/** Checks the entry. The function that this gives runs it, and leaves its status in `process.exitCode`. */
export function prepareUntranslated(entry: string, args: readonly string[]): () => Promise<void> {
  const path = findEntry(entry);
  return async () => {
    const data: HookData = { entry: path, style: currentStyle() };
    register(`./hooks${extname(import.meta.url)}`, import.meta.url, { data });
    process.setSourceMapsEnabled(true);
    guardOutput();
    process.argv = [process.execPath, path, ...args];

    let main: unknown;
    try {
      ({ main } = (await import(pathToFileURL(path).href)) as { main?: unknown });
    } catch (error) {
      const rendered = (error as Partial<RenderedFailure> | undefined)?.renderedDiagnostics;
      if (rendered === undefined) throw error;
      console.error("%s", rendered);
      process.exitCode = FAULT_STATUS;
    }
    const status: unknown = typeof main === "function" ? await main([...args]) : undefined;
    if (typeof status === "number") process.exitCode = status | 0;
  };
}
