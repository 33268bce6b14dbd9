import { readdirSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CODES } from "../../driver/cli/codes.ts";
import { folderWith } from "../files.ts";
import { rts } from "./rts.ts";

const FAULTY = `console.log("loading");
function inner() { return eval("1"); }
function outer() { return inner(); }
export function main(args: string[]) {
  if (args.length > 0) outer();
  else new Proxy({}, {});
  console.log(args.length);
}
`;

test("a good program passes in silence, and nothing is written", () => {
  const folder = folderWith({ "app.ts": `console.log("hi");` });
  expect(rts(folder, ["check", "app.ts"])).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(readdirSync(folder)).toEqual(["app.ts"]);
});

test("one run reports every fault, with its excerpt, its calls and a fix", () => {
  const { status, stdout, stderr } = rts(folderWith({ "app.ts": FAULTY }), ["check", "app.ts"]);
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  const [warning, first, second, summary] = stderr.split("\n\n");
  expect(warning).toMatch(/^loading\napp\.ts:1:1: warning: .* \[build-time-effect\]/);
  expect(first.split("\n")).toEqual([
    expect.stringMatching(/^app\.ts:2:27: error: .*eval.* \[outside-subset\]$/),
    `  2 | function inner() { return eval("1"); }`,
    expect.stringMatching(/^ {4}\| {27}\^+$/),
    "  app.ts:3:27: note: reached through this call",
    "    3 | function outer() { return inner(); }",
    "      |                           ^^^^^^^",
    "  app.ts:5:24: note: reached through this call",
    expect.stringMatching(/^ {2}hint: \w/),
  ]);
  expect(second).toMatch(/^app\.ts:6:8: error: .*Proxy/);
  expect(summary).toBe("Found 2 errors (2 outside the subset) and 1 warning.\n");
});

test("--json is alone on standard output, whatever build-time code prints", () => {
  const folder = folderWith({ "app.ts": FAULTY });
  const { status, stdout, stderr } = rts(folder, ["check", "app.ts", "--json"]);
  expect({ status, stderr }).toEqual({ status: 1, stderr: "loading\n" });
  const span = (line: number, from: number, to: number) => ({
    file: join(folder, "app.ts"),
    start: { line, column: from },
    end: { line, column: to },
  });
  const { diagnostics } = JSON.parse(stdout);
  expect(diagnostics).toMatchObject([
    { severity: "warning", code: "build-time-effect", category: "program" },
    { severity: "error", code: "outside-subset", notes: [{ span: span(3, 27, 34) }, { span: span(5, 24, 31) }] },
    { severity: "error", category: "outside-subset", span: span(6, 8, 25), hint: expect.any(String) },
  ]);
});

test("--all goes past the usual twenty", () => {
  const cases = Array.from({ length: 25 }, (_, index) => `if (process.argv.length === ${index}) eval("1");`);
  const folder = folderWith({ "app.ts": cases.join("\n") });
  expect(rts(folder, ["check", "app.ts", "--all"]).stderr.match(/: error: /g)).toHaveLength(25);
});

test("a missing file is a diagnostic too", () => {
  const { status, stdout } = rts(folderWith({}), ["check", "absent.ts", "--json"]);
  expect({ status, ...JSON.parse(stdout) }).toMatchObject({
    status: 1,
    diagnostics: [{ code: "file-not-found", category: "set-up" }],
  });
});

test("a bug in rts is not blamed on the program", () => {
  const slots = new URL("../../dist/annotator/slots.js", import.meta.url);
  const fault = `import { Slot } from "${slots}"; Slot.prototype.store = () => { throw new Error("planted"); };`;
  const folder = folderWith({ "app.ts": "console.log(1);", "fault.mjs": fault });
  const env = { NODE_OPTIONS: `--import=${pathToFileURL(join(folder, "fault.mjs"))}`, RTS_DEBUG: "" };
  expect(rts(folder, ["check", "app.ts"], env)).toMatchObject({
    status: 70,
    stderr: expect.stringMatching(/^internal error: Error: planted\nThis is a bug in rts, not in your program\..*\n$/),
  });
  const { status, stdout } = rts(folder, ["check", "app.ts", "--json"], env);
  expect({ status, ...JSON.parse(stdout) }).toMatchObject({ status: 70, diagnostics: [{ category: "bug" }] });
});

test("the documentation lists every code, with its category", () => {
  const page = readFileSync(new URL("../../docs/cli.md", import.meta.url), "utf8");
  const rows = [...page.matchAll(/^\| `([a-z][a-z-]+)` +\| `([a-z-]+)` +\|/gm)].map(([, code, kind]) => [code, kind]);
  const codes = Object.entries(CODES).map(([code, { category }]) => [code, category]);
  expect(Object.fromEntries(rows)).toEqual(Object.fromEntries([...codes, ["internal-error", "bug"]]));
});
