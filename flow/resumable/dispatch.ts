// The start of a resume graph, which finds the way to the suspension point that the frame names.
//
// Jumping straight into a loop would make the graph irreducible. So a loop that holds a suspension gets a gate in
// front of its header. Resuming goes through the gate with a flag set, and the gate then dispatches in its turn.

import { type Block, Constant, type Exit, type Link, linksOf, newBlock, type Operation } from "../graph.ts";
import { UNWRITTEN, type Value, Variable } from "../graph.ts";
import type { Loop } from "./loops.ts";
import { append, POINT } from "./spill.ts";

const jump = (target: Block, args: Value[]): Exit => ({ kind: "jump", link: { target, args } });

/** `landings` has a block for each point, which takes the frame. `allocation` is what makes the frame. */
export function buildDispatch(
  blocks: readonly Block[],
  landings: readonly Block[],
  loops: readonly Loop[],
  allocation: Operation,
): Block {
  const { node } = allocation;
  /** For each point, the outermost block so far that leads to it. */
  const ways = [...landings];

  /** A block that takes the frame and goes the way of the point in it, which is one of these. */
  const chooseAmong = (points: readonly number[]): Block => {
    const last = ways[points[points.length - 1]];
    const others = points.filter((point) => ways[point] !== last);
    if (others.length === 0) return last;
    const start = newBlock([new Variable("frame")]);
    let [block, frame] = [start, start.params[0]];
    let current = append(start, { op: "restore", name: POINT }, [frame], node);
    others.forEach((point, index) => {
      const condition = append(block, { op: "binary", operator: "===" }, [current, new Constant(point)], node);
      const next = newBlock([new Variable("frame"), new Variable("point")]);
      const otherwise: Link =
        index === others.length - 1 ? { target: last, args: [frame] } : { target: next, args: [frame, current] };
      block.exit = { kind: "branch", condition, then: { target: ways[point], args: [frame] }, otherwise };
      [block, frame, current] = [next, next.params[0], next.params[1]];
    });
    return start;
  };

  const gates = new Map<Block, Block>();
  for (const { header, points } of loops.toReversed()) {
    const passed = header.params.map(({ origin }) => new Variable(origin.name, origin));
    const isFrame = (param: Variable): boolean => param.origin === allocation.result;
    const resuming = new Variable("resuming");
    const then = { target: chooseAmong([...points]), args: passed.filter(isFrame) };
    const otherwise = { target: header, args: passed };
    const gate = newBlock([resuming, ...passed], { kind: "branch", condition: resuming, then, otherwise });
    [gate.isLoopHeader, header.isLoopHeader] = [true, false];
    gates.set(header, gate);

    const frame = new Variable("frame");
    const placeholders = passed.map((param) => (isFrame(param) ? frame : new Constant(UNWRITTEN)));
    const way = newBlock([frame], jump(gate, [new Constant(true), ...placeholders]));
    for (const point of points) ways[point] = way;
  }
  for (const link of [...blocks, ...landings].flatMap(linksOf)) {
    const gate = gates.get(link.target);
    if (gate) Object.assign(link, { target: gate, args: [new Constant(false), ...link.args] });
  }

  const frame = new Variable("frame");
  return newBlock([frame, new Variable("this")], jump(chooseAmong([...landings.keys()]), [frame]));
}
