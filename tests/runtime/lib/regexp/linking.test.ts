import { annotate, types } from "rtypescript";
import { expect, test } from "vitest";
import { annotateImage } from "../../../../dist/annotator/index.js";
import { loadImage } from "../../../../dist/flow/loader/index.js";
import { refusal } from "../../../annotator/support.ts";
import { folderWith } from "../../../files.ts";

function reached(source) {
  const folder = folderWith({ "main.mjs": `const [text] = process.argv; ${source}` });
  const names = annotateImage(loadImage(`${folder}/main.mjs`)).versions.map(({ graph }) => graph.code.name);
  return ["interpret", "parseAlternation"].filter((name) => names.includes(name));
}

test("a program gets the matcher and the compiler only if it needs them", () => {
  expect(reached('text.replace("a", "b").split(text);')).toEqual([]);
  expect(reached('/a/.test(text); text.search("b+"); text.split(new RegExp("c", "i"));')).toEqual(["interpret"]);
  expect(reached("new RegExp(text, 'g');")).toEqual(["parseAlternation"]);
});

test("a replacer's parameters and a match's index have their own types", () => {
  const replacer = (_match, _group, offset) => (offset > 0 ? "later" : "first");
  const result = annotate((text) => /a/.exec(text.replace(/(b)/g, replacer))?.index ?? 0, [types.string]);
  expect(result.returnType.kind).toBe("int");
  expect(result.versionsOf(replacer).map(({ argTypes }) => argTypes.map(({ kind }) => kind).at(-1))).toEqual(["int"]);
});

const SETS = new RegExp("\\p{RGI_Emoji}", "v");
class Lenient extends RegExp {
  override exec(text) {
    return super.exec(text.trim());
  }
}

test.each([
  ["the `v` flag", (text) => new RegExp("a", "iv").test(text)],
  ["the `v` flag", (text) => SETS.test(text)],
  ["an `exec` of its own", (text) => new Lenient("a").test(text)],
  ["a subclass of RegExp", (text) => text.split(new Lenient("a")).length],
])("%s is refused", (what, fn) => {
  expect(refusal(fn, [types.string]).message).toContain(what);
});
