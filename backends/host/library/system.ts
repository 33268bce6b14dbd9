import { consoleSystem } from "../console.ts";
import { nodeSystem } from "../node.ts";
import type { System } from "../wasi.ts";

export interface LibrarySystem extends System {
  /** The last thing written to standard error, which after a fatal stop is the reason. */
  lastError: string;
}

/** What a library prints goes through the host's `console`, and so stays in order with what the host prints. */
export function librarySystem(name: string, isNode: boolean): LibrarySystem {
  const base = isNode ? nodeSystem([name]) : consoleSystem();
  const decoders = [1, 2].map(() => new TextDecoder("utf-8", { ignoreBOM: true }));
  const unfinished = ["", ""];
  const system: LibrarySystem = {
    ...base,
    lastError: "",
    write(file, bytes): number {
      const stream = file - 1;
      if (!decoders[stream]) return base.write(file, bytes);
      const text = unfinished[stream] + decoders[stream].decode(bytes, { stream: true });
      const end = text.lastIndexOf("\n");
      const rest = text.slice(end + 1);
      unfinished[stream] = isNode ? "" : rest;
      if (stream === 1) system.lastError = text.trimEnd();
      if (end >= 0) console[stream === 1 ? "error" : "log"](text.slice(0, end));
      if (isNode && rest !== "") process[stream === 1 ? "stderr" : "stdout"].write(rest);
      return bytes.length;
    },
  };
  return system;
}
