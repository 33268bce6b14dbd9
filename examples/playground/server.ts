// Serves the playground with no bundler. The interpreter is translated into memory, and nothing is written.

import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type Server } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { translate, type TranslateOptions, type Translation } from "rtypescript";

/** The page also shows the samples of examples/lox. */
const ROOT = fileURLToPath(new URL("..", import.meta.url));
const PAGE = "/playground/";

const CONTENT_TYPES: Record<string, string | undefined> = {
  ".html": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".wasm": "application/wasm",
  ".lox": "text/plain",
};

export function buildInterpreter(optimize?: TranslateOptions["optimize"]): Promise<Required<Translation>> {
  const [entry, output] = [join(ROOT, PAGE, "lox.ts"), join(ROOT, PAGE, "build/lox.mjs")];
  return translate({ entry, output, lib: true, target: "wasm", optimize, write: false });
}

/** Listens on this machine only. Port 0 means any that is free. */
export async function servePlayground({ files }: Required<Translation>, port: number): Promise<Server> {
  const server = createServer(async ({ url = "/" }, response) => {
    if (url === "/") return void response.writeHead(302, { location: PAGE }).end();
    // Joining it to a root leaves no `..` in it.
    const name = join("/", url.replace(/\?.*/, "").replace(/\/$/, "/index.html"));
    const path = join(ROOT, name);
    const type = CONTENT_TYPES[extname(path)];
    const body =
      type && (files.find((file) => file.path === path)?.bytes ?? (await readFile(path).catch(() => undefined)));
    if (!body) return void response.writeHead(404).end("Not found");
    // The last two isolate the page, and a browser then gives it a clock that is fine enough to time a pause.
    response.setHeader("content-type", type);
    response.setHeader("cross-origin-opener-policy", "same-origin");
    response.setHeader("cross-origin-embedder-policy", "require-corp");
    response.end(body);
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return server;
}
