// One page that needs nothing else: the graphs as JSON, dagre, and the code in page/.
//
// The program's text appears only inside the JSON, and the page puts it on screen only as text nodes.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { PACKAGE_FOLDER } from "../../flow/loader/files.ts";
import ts from "../../flow/typescript.cjs";
import type { Page } from "./model.ts";

const PAGE_FOLDER = join(PACKAGE_FOLDER, "driver/viewer/page");
/** Each comes after those that it imports. */
const MODULES = ["../model.ts", "./dom.ts", "./drawing.ts", "./source.ts", "./main.ts"];

const read = (folder: string, name: string): string => readFileSync(join(folder, name), "utf8");

function pageScript(): string {
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022, removeComments: true };
  const modules = MODULES.map((name) => {
    const { outputText } = ts.transpileModule(read(PAGE_FOLDER, name), { compilerOptions });
    return `((exports) => {\n${outputText}})((modules[${JSON.stringify(name)}] = {}));`;
  });
  return ["const modules = {};", "const require = (name) => modules[name];", ...modules].join("\n");
}

function dagreScript(): string {
  const folder = dirname(createRequire(import.meta.url).resolve("@dagrejs/dagre"));
  const code = read(folder, "dagre.min.js").replace(/^\/\/# sourceMappingURL.*/m, "");
  return read(folder, "dagre.min.js.LEGAL.txt") + code;
}

export function printHtml(page: Page): string {
  return [
    read(PAGE_FOLDER, "page.html"),
    `<style>\n${read(PAGE_FOLDER, "page.css")}</style>`,
    `<script id="data" type="application/json">${JSON.stringify(page).replaceAll("<", "\\u003c")}</script>`,
    `<script>\n${dagreScript()}</script>`,
    `<script type="module">\n${pageScript()}\n</script>`,
  ].join("\n");
}
