// A small toolkit, written as any TypeScript module is. README.md says how to swap in the compiled one.

export { evaluate, type Expression, parse, ParseError } from "./expressions.ts";
export { type Hit, SearchIndex, tokenize } from "./search.ts";
export { Circle, type Point, Polygon, Shape } from "./shapes.ts";
export { histogram, scale, smooth, type Summary, summarize, Weighting } from "./signals.ts";

export const VERSION = "1.0.0";
