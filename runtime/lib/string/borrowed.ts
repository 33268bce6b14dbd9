import { toText } from "../conversions.ts";
import { fatal } from "../io/fatal.ts";

/**
 * The `this` of `match`, `replace`, `search` or `split`, when it is not a string. A pattern of the program's own would
 * get it as it is.
 */
export function textForPattern(receiver: unknown, pattern: unknown): string {
  if (typeof pattern === "object" && pattern !== null && !(pattern instanceof RegExp)) {
    const hooks = pattern as Record<symbol, unknown>;
    const hook = hooks[Symbol.match] ?? hooks[Symbol.matchAll] ?? hooks[Symbol.replace] ?? hooks[Symbol.search];
    if (hook ?? hooks[Symbol.split]) fatal("matching anything but a string with a custom pattern is not supported yet");
  }
  return toText(receiver);
}
