import type { System } from "./wasi.ts";

/** A browser's system: whole lines go to the console, input is empty, and there are no files. */
export function consoleSystem(): System & { flush(): void } {
  const streams = (["log", "error"] as const).map((method) => ({
    method,
    decoder: new TextDecoder("utf-8", { ignoreBOM: true }),
    unfinished: "",
  }));
  return {
    args: ["program"],
    env: {},
    read: () => 0,
    write(file, bytes): number {
      const stream = streams[file - 1] ?? failWithCode("EBADF");
      const lines = stream.decoder.decode(bytes, { stream: true }).split("\n");
      lines[0] = stream.unfinished + lines[0];
      stream.unfinished = lines.pop()!;
      for (const line of lines) console[stream.method]("%s", line);
      return bytes.length;
    },
    open: () => failWithCode("ENOENT"),
    close: () => failWithCode("EBADF"),
    flush(): void {
      for (const { method, decoder, unfinished } of streams) {
        const rest = unfinished + decoder.decode();
        if (rest) console[method]("%s", rest);
      }
    },
  };
}

function failWithCode(code: string): never {
  throw Object.assign(new Error(code), { code });
}
