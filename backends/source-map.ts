// The source map of one output, which its backend fills in.

import { basename, dirname, relative, resolve, sep } from "node:path";
import { runtimeName } from "../flow/loader/files.ts";
import type { Position } from "../flow/positions.ts";

type File = Position["file"];

export class SourceMap {
  /** Where the map goes. */
  readonly path: string;
  /** The same, as the output refers to it. */
  readonly url: string;
  mappings = "";
  readonly names: string[] = [];
  private readonly files = new Map<File, number>();

  constructor(private readonly output: string) {
    this.path = `${output}.map`;
    this.url = encodeURIComponent(basename(this.path));
  }

  indexOf(file: File): number {
    if (!this.files.has(file)) this.files.set(file, this.files.size);
    return this.files.get(file)!;
  }

  /** It holds the sources' text, so that a browser needs no other file. */
  print(): string {
    const files = [...this.files.keys()];
    const folder = dirname(resolve(this.output));
    return JSON.stringify({
      version: 3,
      file: basename(this.output),
      sources: files.map(({ fileName }) => asUrl(relative(folder, fileName))),
      sourcesContent: files.map(({ text }) => text),
      ignoreList: files.flatMap(({ fileName }, index) => (runtimeName(fileName) === undefined ? [] : index)),
      names: this.names,
      mappings: this.mappings,
    });
  }
}

/** Escapes only what a URL would misread, so that names stay readable. */
function asUrl(path: string): string {
  return path.replaceAll(sep, "/").replace(/[%#?:\\\p{Cc}]|^ /gu, encodeURIComponent);
}
