import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { format } from "prettier";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { drawChart } from "../../bench/chart.ts";
import { Builds } from "../../bench/contenders.ts";
import { execute, median, Meter } from "../../bench/measure.ts";
import { PAGE, readProse, writeFigures } from "../../bench/page.ts";
import { formatReport } from "../../bench/report.ts";
import { main } from "../../bench/run.ts";
import { listWorkloads, LOX } from "../../bench/workloads.ts";

const MIB = 2 ** 20;
const folder = mkdtempSync(join(tmpdir(), "rts-bench-test-"));
afterAll(() => rmSync(folder, { recursive: true }));
const meter = new Meter(folder);

const shell = (name: string, script: string) => ({ name, command: ["sh", "-c", script] });
const cost = (seconds: number, mebibytes: number) => ({ seconds, peakBytes: mebibytes * MIB });

const results = {
  machine: "A machine",
  runs: 3,
  contenders: ["node", "a<b|c"],
  groups: [
    {
      title: "Programs",
      rows: [
        { name: "calls", costs: [cost(2, 40), cost(1, 10)] },
        { name: "trees", costs: [cost(1, 80), cost(0.125, 80)] },
      ],
    },
  ],
  startUp: [
    { name: "C", cost: cost(0.001, 1) },
    { name: "native", cost: cost(0.0015, 2) },
  ],
  sizes: [{ name: "hello", bytes: [14500, 3000] }],
  builds: [{ name: "hello", loadSeconds: 0.5, seconds: [1, 1.5] }],
  calls: [{ name: "add", nanoseconds: [4, 30, 20_000] }],
};

function capture(stream: "log" | "error") {
  const spy = vi.spyOn(console, stream).mockImplementation(() => {});
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.join("\n");
}

test("the median is the middle value, or the mean of the middle two", () => {
  expect(median([10, 2, 9])).toBe(9);
  expect(median([10, 1, 2, 4])).toBe(3);
});

test("peak memory is the contender's own", () => {
  const large = { name: "large", command: [process.execPath, "-e", "Buffer.alloc(100 * 2 ** 20, 1)"] };
  const [first, second] = meter.compare("p", [large, shell("small", ":")], 1);
  expect(first.peakBytes).toBeGreaterThan(100 * MIB);
  expect(second.peakBytes).toBeLessThan(20 * MIB);
});

test.each([
  [shell("b", "echo 2"), "wrong output for p\na printed:\n1\n\nb printed:\n2\n"],
  [shell("b", "echo oops >&2; exit 3"), "ended with status 3\noops"],
  [shell("b", "kill -TERM $$"), "ended with SIGTERM"],
  [{ name: "b", command: [join(folder, "absent")] }, "absent: No such file or directory"],
])("a bad run is an error (%#)", (contender, message) => {
  expect(() => meter.compare("p", [shell("a", "echo 1"), contender], 1)).toThrow(message);
});

test("a scale multiplies every default size, and leaves out Lox", () => {
  const [once, tenfold] = [listWorkloads(1), listWorkloads(10)];
  expect(tenfold.map(({ args }) => Number(args[0]))).toEqual(once.map(({ args }) => args[0] * 10));
  expect(once.find(({ name }) => name === "n-body")?.args).toEqual(["600000"]);
  expect(new Set(once.map(({ group }) => group))).toEqual(new Set(["Programs"]));
  expect(new Set(listWorkloads().map(({ group }) => group))).toEqual(new Set(["Programs", "Lox"]));
});

test("the report gives ratios and their geometric means", () => {
  expect(formatReport(results).replace(/ +/g, " ").split("\n")).toEqual(
    expect.arrayContaining([
      "| workload | node | a<b\\|c |",
      "| calls | 2.000 s | 1.000 s (0.50) |",
      "| **geometric mean** | | **0.25** |",
      "| calls | 40.0 MiB | 10.0 MiB (0.25) |",
      "| **geometric mean** | | **0.50** |",
      "| native | 1.50 ms | 1.50 | 2.0 MiB |",
      "| add | 4 ns | 30 ns (7.50) | 20 µs (5000.00) |",
      "| hello | 14.5 KB | 3.0 KB |",
      "| hello | 0.500 s | 1.000 s (2.00) | 1.500 s (3.00) |",
    ]),
  );
});

test("the chart puts each ratio at its tick, and keeps names as text", () => {
  const chart = drawChart(results);
  const tick = (label: string) => new RegExp(`<text x="(\\d+)"[^>]*>${label}<`).exec(chart)?.[1];
  const [, ...markers] = [...chart.matchAll(/<path d="M(\d+) \d+m/g)].map((match) => match[1]);
  expect(markers).toEqual(["1/2", "1/8", "1/4"].map(tick));
  expect(chart).toContain(">a&lt;b|c<");
});

test("writing replaces only the figures, laid out as Prettier would", async () => {
  const page = join(folder, "page.md");
  const [start, end] = ["<!-- figures: written by npm run bench -->", "<!-- end of figures -->"];
  writeFileSync(page, `# Title\n\n${start}\nstale\n${end}\n\nProse.\n`);
  writeFigures(page, results);
  const text = readFileSync(page, "utf8");
  expect(readProse(page)).toEqual([`# Title\n\n${start}`, `${end}\n\nProse.\n`]);
  expect(text).toContain(`(page.svg)\n\n${formatReport(results)}`);
  expect(text).not.toContain("stale");
  expect(await format(text, { parser: "markdown" })).toBe(text);
  expect(readFileSync(join(folder, "page.svg"), "utf8")).toBe(drawChart(results));
});

test("a page needs its markers, and ours has them", () => {
  expect(() => readProse("docs/cli.md")).toThrow("docs/cli.md must hold");
  expect(() => readProse(PAGE)).not.toThrow();
});

test.each([
  [["--runs", "0"], '--runs takes a positive integer, not "0"'],
  [["--scale", "big"], '--scale takes a positive number, not "big"'],
  [["--filter", "absent"], `no workload's name contains "absent"`],
  [["--runtime", "deno"], '--runtime takes NAME=COMMAND, not "deno"'],
  [["--runtime", "wasm=deno"], 'there is already a runtime called "wasm"'],
  [["--write", "--filter", "lisp"], "--write records a full run"],
  [["--fast"], "Unknown option '--fast'"],
])("%j is wrong usage", async (args, message) => {
  const errors = capture("error");
  expect(await main(args)).toBe(2);
  expect(errors()).toContain(message);
});

test("the build for Node runs Lox programs", () => {
  const builds = new Builds(folder);
  builds.transpile([LOX]);
  const [node] = builds.contenders(LOX, ["examples/lox/samples/hello.lox"], []);
  expect(execute(node.command)).toContain("Hello, world!");
}, 60_000);

test("a failed build is an error that names the program", async () => {
  await expect(new Builds(folder).translate([{ name: "absent", entry: "absent.ts" }])).rejects.toThrow("absent.ts");
}, 60_000);

test("a run builds a program and reports on every contender", async () => {
  const [report, progress] = [capture("log"), capture("error")];
  const args = ["--filter", "binary-trees", "--scale", "0.01", "--runs", "1", "--runtime", "other=node --no-opt"];
  expect(await main(args), progress()).toBe(0);
  expect(report()).toMatch(/\| workload +\| +node \| +native \| +wasm \| +other \|/);
  expect(report()).toMatch(/\| binary-trees +\| +[\d.]+ s( \| +[\d.]+ s \([\d.]+\)){3} \|/);
}, 180_000);
