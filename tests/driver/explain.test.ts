import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { type Annotation, annotateImage } from "../../annotator/index.ts";
import { explain } from "../../driver/explain/index.ts";
import type { Span } from "../../flow/diagnostics.ts";
import { loadImage } from "../../flow/loader/index.ts";
import { folderWith } from "../files.ts";
import { rts } from "./rts.ts";

const pathOf = (name: string) => fileURLToPath(new URL(name, import.meta.url));
const quote = (span: Span | undefined) => span?.file.text.slice(span.start, span.end);

describe("the causes of slow values", () => {
  let annotation: Annotation;
  beforeAll(() => void (annotation = annotateImage(loadImage(pathOf("samples/slow-values.ts")))));

  function findingOf(name: string, value: string, wanted = "float") {
    const { findings } = explain(annotation, { name });
    return findings.find(({ problem, values }) => problem === wanted && values.some((one) => one.name === value));
  }

  test.each([
    ["division", "half", "float", [["division", "n / 2"]]],
    ["flooredDivision", "middle", "float", [["division", "(n - 1) / n"]]],
    ["product", "hash", "float", [["product", "hash * 31"]]],
    ["productBesideMissing", "hash", "float", [["product", "hash * 33"]]],
    ["undefinedOperand", "next", "float", [["undefinedOperand", "n + step!"]]],
    ["sum", "b", "float", [["sum", "a + b"]]],
    ["sumThroughItems", "last", "float", [["sum", "table[i - 1] + table[i - 2]"]]],
    ["recursiveSum", "total", "float", [["sum", "1 + left + right"]]],
    ["remainder", "rest", "float", [["remainder", "(n - 5) % 3"]]],
    ["negation", "minus", "float", [["negation", "-n"]]],
    ["infinity", "best", "float", [["unusualConstant", "Infinity"]]],
    ["literal", "level", "fraction", [["fraction", "0.5"]]],
    ["builtIn", "root", "fraction", [["builtIn", "Math.sqrt(n)"]]],
    ["storedByBuiltIn", "first", "fraction", [["builtIn", `text.split(",").map(Number)`]]],
    ["frozen", "rate", "fraction", [["frozenFloat", undefined]]],
    ["Meter.read", "reading", "float", [["division", "n / 3"]]],
    [
      "stringBesideNumbers",
      "item",
      "mixed",
      [
        ["joins", "items.push(n)"],
        ["joins", `"end"`],
      ],
    ],
    [
      "arrayWithHoles",
      "item",
      "mixed",
      [
        ["joins", "items[1] = n"],
        ["joins", "true"],
      ],
    ],
    [
      "unassigned",
      "found",
      "mixed",
      [
        ["joins", "n / 7"],
        ["joins", "found: number | undefined"],
      ],
    ],
    ["unsetField", "weight", "mixed", [["unsetField", "box.weight"]]],
  ])("%s: %s is a %s", (name, value, problem, causes) => {
    expect(findingOf(name, value, problem)?.causes.map(({ reason, span }) => [reason, quote(span)])).toEqual(causes);
  });

  test("a cause is followed through parameters, fields and results", () => {
    expect(findingOf("Meter.read", "reading")?.causes[0].through).toEqual([
      "the result of `third`",
      "the parameter `value` of `Meter.set`",
      "the field `Meter.value`",
    ]);
  });

  test("the suggested fixes leave nothing to report", () => {
    const { functions, findings } = explain(annotation, { name: "repaired" });
    expect(findings).toEqual([]);
    const { variables } = functions[0].versions[0];
    expect(variables.map(({ name }) => name)).toEqual(
      expect.arrayContaining(["half", "hash", "rest", "minus", "best"]),
    );
    for (const { type } of variables) expect(type).not.toContain("float");
  });

  test("without a name, only values in loops are reported, the innermost first", () => {
    const { findings } = explain(annotation);
    const leaders = findings.map(({ values }) => values[0].function);
    expect(leaders[0]).toBe("nested");
    expect(leaders).toContain("calledInLoop");
    expect(leaders).not.toContain("division");
    expect(findings[0].values[0]).toMatchObject({ loops: 2, needsInteger: true });
  });

  test("a name may be a field's", () => {
    expect(explain(annotation, { name: "Box.weight" })).toMatchObject({
      functions: [],
      fields: [{ name: "Box.weight", type: expect.stringContaining("float"), mayBeUnset: true }],
      findings: expect.arrayContaining([expect.objectContaining({ problem: "mixed" })]),
    });
  });

  test("an unknown name draws suggestions", () => {
    expect(() => explain(annotation, { name: "meter" })).toThrow(
      "no function or field named 'meter' is reachable at run time. Did you mean Meter.constructor, Meter.set, Meter.read?",
    );
  });

  test("each version is listed, and the library only on request", () => {
    const [{ versions }] = explain(annotation, { name: "identity" }).functions;
    expect(versions.map(({ returns }) => returns).sort()).toEqual([`"a"`, "true"]);
    const files = (library: boolean) =>
      new Set(explain(annotation, { library }).functions.map(({ span }) => span.file.fileName));
    expect(files(false)).toEqual(new Set([pathOf("samples/slow-values.ts")]));
    expect(files(true).size).toBeGreaterThan(5);
  });
});

test("every slow value of the Lox interpreter has a cause in its own source, and its stack comes first", () => {
  const { findings } = explain(annotateImage(loadImage(pathOf("../../examples/lox/main.ts"))));
  expect(findings[0]).toMatchObject({
    problem: "mixed",
    values: expect.arrayContaining([expect.objectContaining({ function: "Vm.run" })]),
  });
  expect(new Set(findings[0].causes.map(({ reason }) => reason))).toEqual(new Set(["joins"]));
  for (const { causes } of findings) {
    expect(causes).not.toEqual([]);
    for (const { span } of causes) expect(span?.file.fileName).toContain(join("examples", "lox"));
  }
});

describe("the command", () => {
  const page = readFileSync(pathOf("../../docs/inspecting.md"), "utf8");
  const [, source, output] = /```ts\n(.*?)```.*?```\n\$ rts explain app\.ts\n(.*?)```/s.exec(page) ?? [];

  test("prints what the documentation shows", () => {
    expect(rts(folderWith({ "app.ts": source }), ["explain", "app.ts"])).toEqual({
      status: 0,
      stdout: output,
      stderr: "",
    });
  });

  test("gives positions in JSON", () => {
    const { findings } = JSON.parse(
      rts(folderWith({ "app.ts": source }), ["explain", "app.ts", "lookUp", "--json"]).stdout,
    );
    expect(findings[0].causes).toMatchObject([{ reason: "product", span: { start: { line: 3 }, end: { line: 3 } } }]);
  });
});
