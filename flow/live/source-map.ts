// Leads from a place in the code that Node runs to the file that the user wrote.

import { SourceMap, type SourceMapPayload } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Span } from "../diagnostics.ts";
import { isFile, readBytes } from "../loader/files.ts";
import ts from "../typescript.cjs";
import type { ScriptFacts } from "./inspector.ts";

export const parse = (name: string, text: string, kind?: ts.ScriptKind): ts.SourceFile =>
  ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true, kind);

/** The path that a script's URL names, or else the URL itself. */
export const pathOf = (url: string): string => (url.startsWith("file:///") ? fileURLToPath(url) : url || "(eval)");

const textAt = (url: URL): string | undefined =>
  url.protocol === "file:" && isFile(fileURLToPath(url)) ? readBytes(fileURLToPath(url)).toString() : undefined;

export class Origins {
  private readonly files = new Map<string, ts.SourceFile | undefined>();
  private loaded?: { map?: SourceMap; base?: URL };

  constructor(
    private readonly script: ScriptFacts,
    private readonly generated: ts.SourceFile,
  ) {}

  /** Without a usable source map, the place is in the generated code. */
  spanAt(start: number, end: number): Span {
    const from = this.find(start);
    if (!from) return { file: this.generated, start, end };
    const last = this.find(Math.max(start, end - 1));
    const reach = last?.file === from.file ? last.offset + 1 : 0;
    const word = /^[\w$]*/.exec(from.file.text.slice(Math.max(from.offset, reach - 1), reach + 80))?.[0] ?? "";
    return { file: from.file, start: from.offset, end: Math.max(from.offset, reach - 1) + Math.max(word.length, 1) };
  }

  private find(position: number): { file: ts.SourceFile; offset: number } | undefined {
    const { line, character } = this.generated.getLineAndCharacterOfPosition(position);
    const { map } = (this.loaded ??= this.load());
    const entry = map?.findEntry(line, line === 0 ? character + this.script.startColumn : character);
    if (!entry || !("originalSource" in entry) || entry.originalSource === undefined) return undefined;
    if (!this.files.has(entry.originalSource)) this.files.set(entry.originalSource, this.read(entry.originalSource));
    const file = this.files.get(entry.originalSource);
    const lineStart = file?.getLineStarts()[entry.originalLine];
    if (!file || lineStart === undefined) return undefined;
    return { file, offset: Math.min(lineStart + entry.originalColumn, file.text.length) };
  }

  private load(): { map?: SourceMap; base?: URL } {
    const { url, sourceMapURL } = this.script;
    if (!sourceMapURL) return {};
    try {
      const own = pathToFileURL(pathOf(url));
      const at = new URL(sourceMapURL, own);
      const isInline = at.protocol === "data:";
      const text = isInline ? Buffer.from(sourceMapURL.slice(sourceMapURL.indexOf(",") + 1), "base64") : textAt(at);
      return { map: new SourceMap(JSON.parse(String(text)) as SourceMapPayload), base: isInline ? own : at };
    } catch {
      return {};
    }
  }

  private read(source: string): ts.SourceFile | undefined {
    const { map, base } = this.loaded ?? {};
    if (!map || !URL.canParse(source, base?.href)) return undefined;
    const url = new URL(source, base);
    const text = map.payload.sourcesContent?.[map.payload.sources.indexOf(source)] ?? textAt(url);
    return text === undefined ? undefined : parse(pathOf(url.href), text);
  }
}
