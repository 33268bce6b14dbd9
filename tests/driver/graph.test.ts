import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { annotateImage } from "../../annotator/index.ts";
import { selectVersions } from "../../driver/explain/index.ts";
import { collectGraphs } from "../../driver/viewer/collect.ts";
import { STAGES } from "../../driver/viewer/model.ts";
import { printDot, printText } from "../../driver/viewer/print.ts";
import { loadImage } from "../../flow/loader/index.ts";
import { launchBrowser, NO_BROWSER } from "../browser.ts";
import { folderWith } from "../files.ts";
import { rts } from "./rts.ts";

const MARKUP = "</script><!--<img src=x onerror=document.title=1>&amp;";
const APP = `function half(n: number) {
  if (typeof n === "string") return -1;
  return n / 2;
}
const table = { '${MARKUP}"\\\\l'(n: number) { return n + 1; } };
export function main(args: string[]) {
  let total = 0;
  args.forEach((arg) => (total += half(arg.length)));
  return total > 3 ? table['${MARKUP}"\\\\l'](args.length) : 0;
}
`;
const ODD_NAME = `${MARKUP}"\\l`;

describe("text and DOT", () => {
  test("each stage, of which the typed one lacks the blocks that the types rule out", () => {
    const folder = folderWith({ "app.ts": APP });
    const annotation = annotateImage(loadImage(join(folder, "app.ts")));
    const versions = selectVersions(annotation, { name: "half" });
    const graphs = collectGraphs(annotation, versions, { stages: STAGES, level: 2, folder });
    const [flow, typed, lowered, optimized] = STAGES.map((stage) => printText(graphs, stage));
    expect(typed).toMatch(/^function half\(n: int\(0\.\.\d+\)\): float {2}app\.ts:1\n/);
    expect(typed).toMatch(/: float = \/ n_\d+, 2\n/);
    expect([typed.includes("return -1"), flow.includes("return -1")]).toEqual([false, true]);
    expect(lowered).toContain("f64.div");
    expect(optimized).toContain("The optimizer inlined this function");
    expect(printDot(graphs, "flow")).toMatch(/cluster0 {\n {4}label="half";\n.*\n {4}f0b0 -> f0b1 \[label="true"\];/);
  });

  test("the call graph looks through the library, and names stay text in DOT", () => {
    const folder = folderWith({ "app.ts": APP });
    expect(rts(folder, ["graph", "app.ts", "--stage", "calls", "-o", "calls.dot"]).status).toBe(0);
    expect(readFileSync(join(folder, "calls.dot"), "utf8").split("\n")).toEqual([
      "digraph {",
      '  node [shape=box, fontname="monospace"];',
      String.raw`  f0 [label="half\l"];`,
      String.raw`  f1 [label="</script><!--<img src=x onerror=document.title=1>&amp;amp;\"\\l\l"];`,
      String.raw`  f2 [label="main\l"];`,
      "  f2 -> f1;",
      "  f2 -> f3;",
      String.raw`  f3 [label="main.(anonymous)\l"];`,
      "  f3 -> f0;",
      "}",
      "",
    ]);
  });

  test.each([
    [["-o", "out.png"], 2, "cannot tell the format from 'out.png'"],
    [["--stage", "parsed"], 2, "Allowed choices are calls, flow, typed, lowered, optimized"],
    [["absent", "-o", "out.html"], 2, "no function named 'absent' is reachable"],
    [["--format", "text", "-o", "app.ts"], 1, "will not overwrite app.ts"],
  ])("%j is refused", (args, status, message) => {
    const folder = folderWith({ "app.ts": APP });
    expect(rts(folder, ["graph", "app.ts", ...args])).toMatchObject({
      status,
      stderr: expect.stringContaining(message),
    });
    expect(readdirSync(folder)).toEqual(["app.ts"]);
  });
});

describe("the page", () => {
  let browser: Browser | undefined;
  let folder: string;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "rts-graph-"));
    writeFileSync(join(folder, "app.ts"), APP);
    browser = await launchBrowser();
  });
  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });

  /** The test fails if the page throws, logs, or asks for any other file. */
  async function open(skip: (reason: string) => never, output: string, ...args: string[]) {
    if (!browser) return skip(NO_BROWSER);
    const path = join(folder, output);
    if (!existsSync(path)) expect(rts(folder, ["graph", ...args, "-o", path])).toMatchObject({ status: 0, stderr: "" });
    const page = await browser.newPage();
    const events: string[] = [];
    page.on("pageerror", (error) => events.push(error.message));
    page.on("console", (message) => events.push(message.text()));
    page.on("request", (request) => events.push(request.url()));
    onTestFinished(() => expect(events).toEqual([pathToFileURL(path).href]));
    await page.goto(pathToFileURL(path).href);
    const choose = async (view: string) => {
      await page.click(`#views a:text-is("${view}")`);
      await page.waitForSelector(`#views [aria-current]:text-is("${view}")`);
    };
    return { page, choose, texts: (selector: string) => page.locator(selector).allTextContents() };
  }

  test("finds a function, and shows its stages, its calls and its source", async ({ skip }) => {
    const { page, choose, texts } = await open(skip, "app.html", "app.ts");
    expect(await texts("#name")).toEqual(["main"]);
    await page.keyboard.type("/HAL");
    expect(await texts("#functions a")).toEqual(["half"]);
    await page.keyboard.press("Enter");
    await page.waitForSelector('#name:text-is("half")');
    expect(await texts(".block .float")).toEqual([expect.stringContaining("float = /")]);
    expect(await texts("#source .float")).toEqual(["  return n / 2;"]);
    await page.click('#source [data-line="3"]');
    expect(await texts(".block.focus")).toEqual([expect.stringContaining("float = /")]);

    await choose("flow");
    expect(await texts("svg text")).toEqual(["true", "false"]);
    await choose("lowered");
    expect((await texts(".block")).join()).toContain("f64.div");
    await choose("optimized");
    expect(await texts("#status")).toEqual([expect.stringContaining("inlined")]);
    await choose("calls");
    await page.click('.block:has-text("(anonymous)")');
    await page.waitForSelector('#name:text-is("main.(anonymous)")');
    await page.goBack();
    await page.waitForSelector('#name:text-is("half")');
  });

  test("shows markup in the program as text", async ({ skip }) => {
    const { page, texts } = await open(skip, "app.html", "app.ts");
    expect((await texts(".block")).join()).toContain(MARKUP);
    await page.click("#functions a >> nth=1");
    await page.waitForURL(/script/);
    await page.waitForSelector('#name:has-text("script")');
    expect(await texts("#name")).toEqual([ODD_NAME]);
    expect(await page.title()).toBe(`${ODD_NAME} - app.ts`);
    expect((await texts("#source div")).join("\n")).toBe(APP);
    expect(await page.locator("img").count()).toBe(0);
  });

  test("shows the Lox interpreter's loop through a window that follows the source", async ({ skip }) => {
    const lox = fileURLToPath(new URL("../../examples/lox/main.ts", import.meta.url));
    const { page, choose, texts } = await open(skip, "lox.html", lox, "Vm.run", "-O0");
    await page.click('#source div:has-text(") / operand(")');
    expect(await texts("#source .focus")).toContainEqual(expect.stringContaining(") / operand("));
    expect((await texts(".block")).join()).toContain("float = /");

    await choose("optimized");
    const total = parseInt((await texts("#status"))[0]);
    const boxes = await page.$$eval(".block", (all) => all.map((box) => box.getBoundingClientRect().toJSON()));
    expect([total > 200, boxes.length > 10, boxes.length < total / 2]).toEqual([true, true, true]);
    const overlaps = boxes.filter((a) =>
      boxes.some((b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom),
    );
    expect(overlaps).toEqual([]);

    const [stub] = await texts(".beyond");
    await page.click(".beyond");
    expect((await texts(".block.focus"))[0]).toMatch(new RegExp(`^${stub}\\(`));
    await page.check("#listing");
    expect(await page.locator(".block").count()).toBe(total);
  });
});
