// The host's functions and errors that the guest holds. Whatever stands for one keeps its token alive, and the host is
// told of the tokens that have died.

import { major } from "../../gc/major.ts";
import { collect } from "../weak/collector.ts";
import { host } from "./host.ts";

const FEWEST_TO_SWEEP = 1024;
/** A sweep costs a full collection, so it waits for one new token for each 2^this bytes of the heap. */
const HEAP_SHIFT = 7;

export class Token {
  constructor(readonly slot: number) {}
}

const tokens: (WeakRef<Token> | null)[] = [];
/** The errors that stand for something that the host threw. */
export const origins = new WeakMap<Error, Token>();
let count = 0;
let survivors = 0;

export function takeToken(): Token {
  const slot = host.borrow();
  const known = tokens[slot];
  let token = known?.deref();
  if (token) return token;
  token = new Token(slot);
  tokens[slot] = new WeakRef(token);
  if (!known) count = (count + 1) | 0;
  return token;
}

/** The collector cannot see how much the host keeps for a token, so their number brings on a collection. */
export function sweepTokens(): void {
  if (count <= FEWEST_TO_SWEEP || count <= 2 * survivors + (major.oldBytes >>> HEAP_SHIFT)) return;
  collect();
  for (let slot = 0; slot < tokens.length; slot++) {
    const known = tokens[slot];
    if (!known || known.deref()) continue;
    tokens[slot] = null;
    count = (count - 1) | 0;
    host.forget(slot);
  }
  survivors = count;
}
