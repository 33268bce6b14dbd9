// Keeps a forest alive while replacing its trees, moving their branches and making garbage. It times each small
// round of that work, so it sees a pause as any program would, whatever the engine.

import { readFileSync } from "node:fs";
import { gc } from "../../runtime/rlib.ts";

const DEPTH = 6;
/** A tree has 127 nodes, of 40 bytes each once translated. */
const TREES_PER_MEGABYTE = 200;
/** How many times over the whole forest is replaced. */
const TURNOVER = 3;
const TEMPORARY_TREES = 3;
/** In milliseconds. A round without a collection takes a few hundredths of this. */
const SHORTEST_PAUSE = 0.5;

class TreeNode {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly colour: number;
  readonly layer: number;

  constructor(
    public left: TreeNode | null,
    public right: TreeNode | null,
    readonly id: number,
  ) {
    this.x = id & 0xff;
    this.y = id >> 8;
    this.width = id & 0x3f;
    this.height = id & 0x1f;
    this.colour = id ^ 0x5555;
    this.layer = id & 3;
  }
}

function grow(depth: number, id: number): TreeNode {
  if (depth === 0) return new TreeNode(null, null, id);
  return new TreeNode(grow(depth - 1, (id + 1) & 0xffff), grow(depth - 1, (id + depth) & 0xffff), id);
}

function digest(node: TreeNode | null): number {
  if (node === null) return 0;
  const own = node.id + node.x + node.y + node.width + node.height + node.colour + node.layer;
  return (own + digest(node.left) + digest(node.right)) & 0xffffff;
}

function peakBytes(): number {
  const status = readFileSync("/proc/self/status", "utf8");
  return parseInt(status.slice(status.indexOf("VmHWM:") + "VmHWM:".length), 10) * 1024;
}

/** Prints a checksum, the seconds taken, the peak and the live bytes, and the pauses: one line each. */
export function main(args: string[]): void {
  const trees = parseInt(args[0], 10) * TREES_PER_MEGABYTE;
  const forest: TreeNode[] = [];
  const pauses: number[] = [];
  let seed = 1;
  const anyTree = (): number => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) % forest.length;
  let checksum = 0;

  const start = performance.now();
  let before = start;
  for (let round = 0; round < (1 + TURNOVER) * trees; round++) {
    const tree = grow(DEPTH, round & 0xffff);
    if (round < trees) forest.push(tree);
    else forest[anyTree()] = tree;
    const [first, second] = [forest[anyTree()], forest[anyTree()]];
    const branch = first.left;
    first.left = second.right;
    second.right = branch;
    for (let count = 0; count < TEMPORARY_TREES; count++) checksum ^= digest(grow(DEPTH, (round + count) & 0xffff));

    const now = performance.now();
    if (now - before >= SHORTEST_PAUSE) pauses.push(now - before);
    before = now;
  }

  const peak = peakBytes();
  gc.collect();
  const live = gc.stats().memoryInUse;
  for (const tree of forest) checksum = (checksum + digest(tree)) & 0xffffff;
  console.log(`${checksum}\n${(before - start) / 1000}\n${peak}\n${live}\n${pauses.join(" ")}`);
}
