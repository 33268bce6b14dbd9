// A library that tries out the corners of the boundary.

import { external, gc } from "rtypescript/rlib";

export const add = (a: number, b: number): number => a + b;
export const echo = (text: string): string => text;
export const pad = (text: string, width = 4, filler?: "." | "-"): string => text.padEnd(width, filler);
export default (flag: boolean | null | undefined) => flag;
export { add as "add up", add as delete };

export const LIMITS = { sizes: [1, 2], name: "limits" };
export const tools = { twice: (n: number) => 2 * n };
export enum Access {
  Read = 1,
  Write = 2,
}
export const enum Colour {
  Red = "red",
  Blue = "blue",
}
export const paint = (colour: Colour, access: Access): string => `${colour} ${access}`;

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };
export const copyJson = (value: Json): Json => value;
export const loosely = (text: string): unknown =>
  text === "" ? [1, { text }] : text === "date" ? new Date(0) : text.length;

export interface Link {
  value: number;
  note?: string;
  weight?: number;
  next: Link | null;
}
export const copyList = (list: Link): Link => list;
export function ring(): Link {
  const link: Link = { value: 1, next: null };
  return (link.next = link);
}

export type Result<T> = { ok: true; value: T } | { ok: false; reason: string };
export const unwrap = (result: Result<number>): number | string => (result.ok ? result.value : result.reason);
export const widest = (box: { width: number } | { width: number; height: number }): string[] => Object.keys(box);
export const swap = ([a, b, ...rest]: [number, string?, ...boolean[]]): [string | undefined, number, number] => [
  b,
  a,
  rest.length,
];
export const invert = (map: ReadonlyMap<string, number>, skip: Set<number>): Map<number, string> =>
  new Map([...map].filter(([, value]) => !skip.has(value)).map(([key, value]) => [value, key]));
export const square = (n: bigint): bigint => n * n;
export const firstBytes = (buffer: ArrayBuffer): ArrayBuffer => buffer.slice(0, 2);

export function size(value: string): number;
export function size(value: number[], extra: number): string;
export function size(value: string | number[], extra = 0): number | string {
  return typeof value === "string" ? value.length : `${value.length + extra}`;
}

class Rectangle {
  constructor(readonly side: number) {}
  get area(): number {
    return this.side * this.side;
  }
}
export const measured = (side: number): { side: number; area: number } => new Rectangle(side);

export function fillFirst(target: Int16Array, _other: Int16Array, during?: () => void): void {
  during?.();
  target[0] = 7;
}

export class Label {
  static made = 0;
  static readonly EMPTY = new Label("");
  constructor(public text: string) {
    Label.made++;
  }
  append(other: Label, more: { text: string } = { text: "" }): string {
    return this.text + other.text + more.text;
  }
}

let closed = 0;
export class File {
  [Symbol.dispose](): void {
    closed++;
  }
}
export const closedFiles = (): number => closed;

export function counter(start: number): { next(step?: number): number; start: number } {
  let count = start;
  return { start, next: (step = 1) => (count += step) };
}

const listeners = new Set<(event: { id: number }) => void>();
export const on = (listener: (event: { id: number }) => void): number => listeners.add(listener).size;
export const off = (callback: (e: { id: number }) => void): boolean => listeners.delete(callback);
export const visit = (visitor: { see(item: string, ...more: number[]): string }): string => visitor.see("a", 1, 2);

/** Keeps young objects across the callback, which may collect. */
export function nest(depth: number, inner: (depth: number) => string): string {
  const mine = [`<${depth}`, `${depth}>`];
  gc.collectStep();
  return depth === 0 ? "" : mine[0] + inner(depth - 1) + mine[1];
}

export const descend = (depth: number): number => (depth === 0 ? 0 : 1 + descend(depth - 1));

export function attempt(action: () => void): string {
  try {
    action();
    return "fine";
  } catch (thrown) {
    return thrown instanceof Error ? `${thrown.name} ${thrown.message} ${thrown instanceof RangeError}` : `${thrown}`;
  }
}

class Hidden extends TypeError {
  override name = "Hidden";
  code = 42;
}
export function fail(how: "hidden" | "text" | "record" | "function"): never {
  if (how === "hidden") throw new Hidden("from inside", { cause: new Error("the cause") });
  throw how === "text" ? "plain" : how === "record" ? { how } : fail;
}

export function say(text: string, then: () => void): void {
  console.log(text, [1]);
  then();
  console.error("done");
}

export async function total(first: Promise<number>, fetchMore: (page: number) => Promise<number[]>): Promise<number> {
  const page = await first;
  await new Promise((resolve) => setTimeout(resolve, 1));
  return (await fetchMore(page)).length;
}

export class Countdown {
  isClosed = false;
  constructor(readonly from: number) {}
  *[Symbol.iterator](): Generator<number> {
    try {
      for (let n = this.from; n > 0; n--) yield n;
    } finally {
      this.isClosed = true;
    }
  }
}

const LENGTHS = [1, 2];
export const readPastEnd = (index: number): number => LENGTHS[index] + 1;

const lookUp = external("lookUpInHost")((keys: string[]): { found: number } => ({ found: keys.length }));
export const askHost = (key: string): number => lookUp([key, key]).found;

export function liveBytes(): number {
  gc.collect();
  return gc.stats().memoryInUse;
}

const indexOf = (row: number, column: number, width: number): number => row * width + column;

export function diagonal(cells: Float64Array, width: number): number[] {
  const found = [1 / width];
  for (let row = 0; row < width && row < 3; row++) found.push(cells[indexOf(row, row, width)]);
  return found;
}
