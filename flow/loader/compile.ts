// Turns a module into JavaScript that Node can run, and maps places in that back to the source.

import { createHash } from "node:crypto";
import { SourceMap } from "node:module";
import { isErased, walk } from "../syntax.ts";
import ts from "../typescript.cjs";
import { instrument, type Recipe } from "./instrument.ts";
import { linksOf } from "./links.ts";
import { formatOf } from "./resolve.ts";
import { runtimeName } from "./files.ts";
import { isTypeScript, type Source } from "./source.ts";

/** Differs between files and between versions of one. For runtime/, it does not depend on where we are installed. */
export function keyOf({ path, text }: Source): string {
  return createHash("sha256")
    .update(`${runtimeName(path) ?? path}\0${text}`)
    .digest("hex")
    .slice(0, 16);
}

export function recipeFor(source: Source): Recipe {
  source.checkSyntax();
  const watched = runtimeName(source.path) === undefined;
  return { source, key: keyOf(source), format: formatOf(source), links: linksOf(source), watched };
}

/** Strips types, and lowers enums, namespaces and decorators to what Node 20 runs. */
export function transpile(text: string, options: ts.CompilerOptions, fileName?: string): ts.TranspileOutput {
  const compilerOptions = {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve,
    useDefineForClassFields: true,
    newLine: ts.NewLineKind.LineFeed,
    ...options,
  };
  return ts.transpileModule(text, { compilerOptions, fileName, jsDocParsingMode: ts.JSDocParsingMode.ParseNone });
}

export function needsTranspiling(source: Source): boolean {
  let needed = isTypeScript(source.path);
  walk(source.file, (node) => {
    needed ||= ts.isDecorator(node) || node.kind === ts.SyntaxKind.AccessorKeyword;
    return !needed && !isErased(node);
  });
  return needed;
}

/** A script whose value is the module's function. */
export function compile(recipe: Recipe): string {
  const text = instrument(recipe).apply();
  if (!needsTranspiling(recipe.source)) return text;
  return recipe.source.withinStack(() => transpile(text, { removeComments: true }).outputText);
}

/** The offset in the source of a place in the result of `compile`. Both numbers count from 0. */
export function sourceOffset(recipe: Recipe, line: number, column: number): number {
  const edits = instrument(recipe);
  const text = edits.apply();
  if (needsTranspiling(recipe.source)) {
    const { sourceMapText } = transpile(text, { removeComments: true, sourceMap: true });
    const entry = new SourceMap(JSON.parse(sourceMapText as string)).findEntry(line, column);
    [line, column] = "originalLine" in entry ? [entry.originalLine, entry.originalColumn] : [0, 0];
  }
  const lineStarts = [0, ...Array.from(text.matchAll(/\r\n?|[\n\u2028\u2029]/g), (end) => end.index + end[0].length)];
  return Math.min(edits.originalOffset((lineStarts[line] ?? text.length) + column), recipe.source.text.length);
}
