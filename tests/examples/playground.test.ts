// Libraries in a real browser: with no bundler, through Vite's server, and as Vite builds them.

import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Browser, Page } from "playwright-core";
import { translate, type Translation } from "rtypescript";
import { build, createLogger, createServer, type InlineConfig, preview } from "vite";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { buildInterpreter, servePlayground } from "../../examples/playground/server.ts";
import { launchBrowser, NO_BROWSER } from "../browser.ts";

const EXAMPLES = fileURLToPath(new URL("../../examples", import.meta.url));
const HOST = "127.0.0.1";

let browser: Browser | undefined;
let interpreter: Required<Translation>;
let server: Server;
const folder = realpathSync(mkdtempSync(join(tmpdir(), "rts-playground-")));

beforeAll(async () => {
  browser = await launchBrowser();
  if (!browser) return;
  interpreter = await buildInterpreter(0);
  for (const name of ["playground", "lox"]) cpSync(join(EXAMPLES, name), join(folder, name), { recursive: true });
  mkdirSync(join(folder, "playground/build"), { recursive: true });
  for (const { path, bytes } of interpreter.files)
    writeFileSync(join(folder, "playground/build", basename(path)), bytes);
});

afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

const urlOf = (listening: Pick<Server, "address">) => `http://${HOST}:${(listening.address() as AddressInfo).port}/`;

/** The test fails if the page throws, or if a request fails. */
async function open(url: string): Promise<Page> {
  const page = await browser!.newPage();
  const problems: string[] = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("response", (response) => response.status() >= 400 && problems.push(response.url()));
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  await page.goto(url);
  await page.waitForSelector("[data-state=idle]");
  return page;
}

async function serve(translation: Required<Translation>): Promise<Page> {
  server = await servePlayground(translation, 0);
  onTestFinished(() => void server.close());
  return open(urlOf(server));
}

async function run(page: Page, source: string) {
  await page.fill("#source", source);
  await page.click("#run");
  await page.waitForSelector("[data-state=done], [data-state=failed]");
  return { status: await page.textContent("#status"), lines: await page.locator("#output div").allTextContents() };
}

const GREETING = 'var name = "<b>wörld</b>"; print "hello " + name; print 6 * 7;';
const GREETED = { status: expect.stringMatching(/^Finished/), lines: ["hello <b>wörld</b>", "42"] };

/** How many pixels have the colour of that name. */
const pixelsOf = (page: Page, canvas: string, colour: string) =>
  page.evaluate(`{
    const canvas = document.getElementById("${canvas}");
    const hex = getComputedStyle(canvas).getPropertyValue("--${colour}").slice(1);
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const wanted = new Uint32Array(Uint8Array.from([...hex.match(/../g), "ff"], (pair) => parseInt(pair, 16)).buffer)[0];
    new Uint32Array(data.buffer).filter((pixel) => pixel === wanted).length;
  }`);

test("with no bundler, the playground runs Lox, reports its errors, plots while it runs, and stops", async ({
  skip,
}) => {
  if (!browser) skip(NO_BROWSER);
  const page = await serve(interpreter);
  expect(await run(page, GREETING)).toEqual(GREETED);
  expect(await run(page, "print 1 +;")).toEqual({
    status: "Exit status 65",
    lines: [expect.stringContaining("Expect expression")],
  });
  expect(await pixelsOf(page, "heap", "heap")).toBe(0);

  await page.selectOption("#samples", "A loop without end");
  await page.waitForFunction('document.getElementById("source").value.includes("while (true)")');
  await page.click("#run");
  await page.waitForSelector("#output div >> nth=2");
  await page.waitForSelector("#heap-size:has-text('MB')");
  expect(await pixelsOf(page, "heap", "heap")).toBeGreaterThan(0);
  expect(await pixelsOf(page, "pauses", "minor")).toBeGreaterThan(0);
  expect([await page.textContent("#status"), page.workers().length]).toEqual(["Running", 1]);

  await page.click("#stop");
  await expect.poll(() => page.workers().length, { timeout: 30_000 }).toBe(0);
  expect(await page.textContent("#status")).toBe("Stopped");
  expect(await run(page, GREETING)).toEqual(GREETED);
});

test.for(["wasm", "js"] as const)(
  "a %s library runs in a page and in a worker, within their stacks",
  async (target, { skip }) => {
    if (!browser) skip(NO_BROWSER);
    const entry = join(folder, "deep.ts");
    writeFileSync(entry, "export const depth = (n: number): number => (n === 0 ? 0 : 1 + depth(n - 1));");
    const output = join(EXAMPLES, "playground/deep.mjs");
    const page = await serve(await translate({ entry, output, target, lib: true, optimize: 0, write: false }));
    const use = `import("${urlOf(server)}playground/deep.mjs").then(({ depth }) => {
    try { depth(1e9); } catch (error) { return [error.name, depth(500)]; }
  })`;
    expect(await page.evaluate(use)).toEqual(["RangeError", 500]);
    const [worker] = await Promise.all([
      page.waitForEvent("worker"),
      page.evaluate('void (window.worker = new Worker("plots.js", { type: "module" }))'),
    ]);
    expect(await worker.evaluate(use)).toEqual(["RangeError", 500]);
  },
);

/** The test fails if Vite warns of anything. */
function viteConfig(): InlineConfig {
  const warnings: string[] = [];
  const warn = (message: string) => void warnings.push(message);
  onTestFinished(() => expect(warnings).toEqual([]));
  const customLogger = { ...createLogger("silent"), warn, warnOnce: warn, error: warn };
  const listening = { host: HOST, port: 0 };
  return {
    root: join(folder, "playground"),
    logLevel: "warn",
    customLogger,
    server: { ...listening, watch: null },
    preview: listening,
  };
}

test("through Vite's development server", async ({ skip }) => {
  if (!browser) skip(NO_BROWSER);
  const vite = await (await createServer(viteConfig())).listen();
  onTestFinished(() => vite.close());
  expect(await run(await open(urlOf(vite.httpServer!)), GREETING)).toEqual(GREETED);
});

test("as Vite builds it", async ({ skip }) => {
  if (!browser) skip(NO_BROWSER);
  await build(viteConfig());
  const vite = await preview(viteConfig());
  onTestFinished(() => vite.close());
  expect(await run(await open(urlOf(vite.httpServer)), GREETING)).toEqual(GREETED);
});
