// Node's module hooks for `rts run --untranslated`. They run on a thread of their own.

import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { extname } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isInstalled } from "../../flow/loader/files.ts";
import { seesCommonJs } from "../../flow/loader/instrument.ts";
import { ModuleGraph, type CodeModule } from "../../flow/loader/modules.ts";
import { Resolver } from "../../flow/loader/resolve.ts";
import { isTypeScript } from "../../flow/loader/source.ts";
import type { Style } from "../cli/render.ts";
import { renderingFailures, stripTypes } from "./strip.ts";

export interface HookData {
  readonly entry: string;
  readonly style: Style;
}

export interface RenderedFailure {
  readonly renderedDiagnostics: string;
}

const COMMONJS_HELPER = new URL(`commonjs${extname(import.meta.url)}`, import.meta.url).href;
/** The helper's own imports, which Node must load by itself. */
const OWN_FOLDERS = ["../", "../../flow/"].map((folder) => new URL(folder, import.meta.url).href);

const resolver = new Resolver();
const graph = new ModuleGraph();
let settings: HookData;

export const initialize: InitializeHook<HookData> = (data) => void (settings = data);

function isProgramFile(url: string | undefined): url is string {
  return url !== undefined && url.startsWith("file:") && !OWN_FOLDERS.some((folder) => url.startsWith(folder));
}

export const resolve: ResolveHook = (specifier, context, nextResolve) => {
  const { parentURL } = context;
  const path = isProgramFile(parentURL) ? resolver.resolve(specifier, fileURLToPath(parentURL), "import") : undefined;
  if (!path || path.startsWith("node:")) return nextResolve(specifier, context);
  return { url: pathToFileURL(path).href, importAttributes: {}, shortCircuit: true };
};

export const load: LoadHook = (url, context, nextLoad) => {
  if (!isProgramFile(url)) return nextLoad(url, context);
  const source = renderingFailures(settings.style, () => moduleText(fileURLToPath(url)));
  return source === undefined ? nextLoad(url, context) : { format: "module", source, shortCircuit: true };
};

/** An ES module for any file. Undefined leaves the file to Node. */
function moduleText(path: string): string | undefined {
  const isJson = path.endsWith(".json");
  if (isInstalled(path) && path !== settings.entry && !isJson && !isTypeScript(path)) return undefined;
  // This reports syntax errors and unresolved imports just as a build does.
  const module = graph.load(path);
  if (!isJson) {
    const { source, format } = module as CodeModule;
    if (!seesCommonJs(path, format)) return stripTypes(source, "module");
  }
  const names = [...graph.exportNames(module)].filter((name) => name !== "default");
  const isMain = path === settings.entry && !names.includes("main");
  const isConverted = !isJson && (module as CodeModule).format === "module";
  const quote = JSON.stringify;
  return [
    `import { requireFile } from ${quote(COMMONJS_HELPER)};`,
    `const exports = requireFile(${quote(path)}, ${isMain}, ${quote(settings.style)});`,
    `export default ${isConverted ? "exports.default" : "exports"};`,
    ...names.map((name, i) => `const name${i} = exports[${quote(name)}]; export { name${i} as ${quote(name)} };`),
  ].join("\n");
}
