// Maps each printed line to its source. The printer ends a line with a mark, which travels with it however the text
// is put together, and `finish` turns the marks into mappings.

import type { Position } from "../../flow/positions.ts";
import type { SourceMap } from "../source-map.ts";

/** Nothing else that is printed has this character unescaped. */
const MARK = "\0";
const BASE_64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

export class LineMarks {
  /** For each mark: its source, line and column, and perhaps its name, all counted from 0. */
  private readonly segments: number[][] = [];

  constructor(private readonly map: SourceMap) {}

  /** `name` is for the line that declares a function. */
  mark(position: Position | undefined, name?: string): string {
    if (!position) return "";
    const segment = [this.map.indexOf(position.file), position.line - 1, position.column - 1];
    if (name !== undefined) segment.push(this.map.names.push(name) - 1);
    return `${MARK}${this.segments.push(segment) - 1}`;
  }

  /** Gives the text without its marks. */
  finish(text: string): string {
    // JavaScript ends a line at these too, even inside a string.
    const lines = text.split(/(?<=[\n\u2028\u2029])/);
    const previous = [0, 0, 0, 0];
    const mappings = lines.map((line) => {
      const mark = line.split(MARK).at(1);
      // A lone column says that the line has no source.
      if (mark === undefined) return encode(0);
      const segment = this.segments[Number(mark)];
      const changes = segment.map((field, index) => field - previous[index]);
      Object.assign(previous, segment);
      return [0, ...changes].map(encode).join("");
    });
    this.map.mappings = mappings.join(";");
    return `${text.replace(new RegExp(`${MARK}\\d+`, "g"), "")}//# sourceMappingURL=${this.map.url}\n`;
  }
}

/** The sign goes in the lowest bit. Each digit holds five bits, and a sixth that says whether more follow. */
function encode(value: number): string {
  let digits = "";
  let rest = value < 0 ? 1 - 2 * value : 2 * value;
  for (; rest >= 32; rest >>>= 5) digits += BASE_64[32 + (rest & 31)];
  return digits + BASE_64[rest];
}
