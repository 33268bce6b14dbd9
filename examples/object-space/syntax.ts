// Reads S-expressions.

import { ProgramError } from "./values.ts";

/** A word, a text with its opening quote, or a list. */
export type Expression = string | Expression[];

const DELIMITERS = '()" \t\r\n';

export function read(source: string): Expression[] {
  const open: Expression[][] = [[]];
  for (let at = 0; at < source.length;) {
    const char = source[at];
    const current = open[open.length - 1];
    let end = at + 1;
    if (char === "(") {
      const list: Expression[] = [];
      current.push(list);
      open.push(list);
    } else if (char === ")") {
      if (open.length === 1) throw new ProgramError("unexpected )");
      open.pop();
    } else if (char === '"') {
      end = source.indexOf('"', end) + 1;
      if (end === 0) throw new ProgramError('missing "');
      current.push(source.slice(at, end - 1));
    } else if (!DELIMITERS.includes(char)) {
      while (end < source.length && !DELIMITERS.includes(source[end])) end++;
      current.push(source.slice(at, end));
    }
    at = end;
  }
  if (open.length > 1) throw new ProgramError("missing )");
  return open[0];
}
