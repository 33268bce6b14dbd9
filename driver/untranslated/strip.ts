// What both kinds of module need in order to run on Node.

import { TranslationError } from "../../flow/diagnostics.ts";
import { needsTranspiling, transpile } from "../../flow/loader/compile.ts";
import type { Format } from "../../flow/loader/resolve.ts";
import { isTypeScript, type Source } from "../../flow/loader/source.ts";
import ts from "../../flow/typescript.cjs";
import { renderDiagnostics, type Style } from "../cli/render.ts";
import type { RenderedFailure } from "./hooks.ts";

/** JavaScript in the given format, with an inline source map if it differs from the source. */
export function stripTypes(source: Source, format: Format): string {
  source.checkSyntax();
  const changesFormat = format === "commonjs" && ts.isExternalModule(source.file);
  if (!changesFormat && !needsTranspiling(source)) return source.text;
  const module = format === "module" ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
  const alwaysStrict = changesFormat || isTypeScript(source.path);
  // TypeScript would let an extension such as .mts overrule the format.
  const name = source.path.replace(/\.m([jt]s)$/, format === "module" ? "$&" : ".$1");
  return source.withinStack(() => transpile(source.text, { module, alwaysStrict, inlineSourceMap: true }, name))
    .outputText;
}

/** Diagnostics hold syntax trees, which cannot leave the thread of Node's module hooks, so they travel as text. */
export function renderingFailures<Result>(style: Style, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof TranslationError)) throw error;
    const rendered: RenderedFailure = { renderedDiagnostics: renderDiagnostics(error.diagnostics, style) };
    throw Object.assign(new Error(error.message), rendered);
  }
}
