import { expect, test } from "vitest";
import { renderDiagnostics } from "../../driver/cli/render.ts";
import type { Diagnostic } from "../../flow/diagnostics.ts";
import ts from "../../flow/typescript.cjs";

function spanIn(text: string, marked: string, path = "/project/src/a.ts") {
  const start = text.indexOf(marked);
  return { file: ts.createSourceFile(path, text, ts.ScriptTarget.Latest), start, end: start + marked.length };
}

function render(diagnostic: Partial<Diagnostic>, colour = false): string[] {
  const whole: Diagnostic = {
    severity: "error",
    code: "outside-subset",
    message: "no",
    hint: "Do without.",
    ...diagnostic,
  };
  return renderDiagnostics([whole], { colour, folder: "/project" }).split("\n");
}

test("the place, the excerpt, the notes and the hint", () => {
  const notes = [{ message: "called here", span: spanIn("f();", "f()", "/elsewhere/b.ts") }, { message: "nowhere" }];
  expect(render({ span: spanIn("\r\nlet a = eval(b);\r\n", "eval"), notes })).toEqual([
    "src/a.ts:2:9: error: no [outside-subset]",
    "  2 | let a = eval(b);",
    "    |         ^^^^",
    "  /elsewhere/b.ts:1:1: note: called here",
    "    1 | f();",
    "      | ^^^",
    "  note: nowhere",
    "  hint: Do without.",
  ]);
});

test.each([
  ["a range of several lines", "f(1,\n2)", "(1,\n2)", ["  1 | f(1,", "    |  ^^^"]],
  ["an empty file", "", "", ["  1 |", "    | ^"]],
  ["tabs and wide characters", "\t'日本' + x", "x", ["  1 |   '日本' + x", "    |            ^"]],
  ["terminal controls", "'\x1b[2J' + x", "x", ["  1 | '\ufffd[2J' + x", "    |          ^"]],
])("the excerpt of %s", (_, text, marked, lines) => {
  expect(render({ span: spanIn(text, marked) }).slice(1, -1)).toEqual(lines);
});

test("a huge line is cut down around the range", () => {
  const [, text, marks] = render({ span: spanIn(`${"a,".repeat(500_000)}HERE${",b".repeat(500_000)}`, "HERE") });
  expect(text).toMatch(/^ {2}1 \| \.\.\.[a,]{40}HERE[,b]{76}\.\.\.$/);
  expect(marks.indexOf("^^^^")).toBe(text.indexOf("HERE"));
});

test("colour only on request", () => {
  expect([render({}), render({ severity: "warning" }, true)]).toEqual([
    ["error: no [outside-subset]", "  hint: Do without."],
    ["\x1b[1;33mwarning:\x1b[0m no [outside-subset]", "  \x1b[1;32mhint:\x1b[0m Do without."],
  ]);
});

test("only the first link of a chain of calls is quoted", () => {
  const notes = ["f()", "g()"].map((call) => ({ message: "called here", span: spanIn("f(); g();", call) }));
  expect(render({ notes }).slice(1, -1)).toEqual([
    "  src/a.ts:1:1: note: called here",
    "    1 | f(); g();",
    "      | ^^^",
    "  src/a.ts:1:6: note: called here",
  ]);
});

test("past the limit, warnings make way for errors, and the summary counts all", () => {
  const diagnostics: Diagnostic[] = [
    { severity: "warning", code: "build-time-effect", message: "first" },
    { severity: "error", code: "outside-subset", message: "second" },
    { severity: "error", code: "not-supported-yet", message: "third" },
    { severity: "error", code: "syntax-error", message: "fourth" },
  ];
  const text = renderDiagnostics(diagnostics, { colour: false, folder: "/" }, 2);
  expect(text.match(/first|second|third|fourth/g)).toEqual(["second", "third"]);
  expect(text.split("\n").at(-1)).toBe(
    "Found 3 errors (1 in the program, 1 outside the subset, 1 not supported yet) and 1 warning. " +
      "2 are shown: 'rts check --all' shows all.",
  );
});
