// Turns each `suspend` into stores to the frame and a return, and makes the block that loads the values again.
//
// A value has one field, however many suspensions it lives through, and is stored only by the first of them.
// The annotator still keeps a type for each suspension point, so what a test has narrowed stays narrow. A
// suspension also clears the fields that the previous one needed and it does not.

import type { Node } from "typescript";
import { type Action, type Block, Constant, type Link, linksOf, newBlock, type Operation } from "../graph.ts";
import { UNWRITTEN, type Value, Variable } from "../graph.ts";
import { hiddenKey } from "../keys.ts";

/** The field that holds the number of the suspension point. */
export const POINT = hiddenKey("point");

/** Further values share fields, which keeps the frame of a long function small but may box them. */
const MAX_OWN_FIELDS = 64;

export interface Suspension {
  /** It ends with the operation, and then follows the link. */
  readonly block: Block;
  readonly operation: Operation & { op: "suspend" };
  readonly link: Link;
}

export function findSuspensions(blocks: readonly Block[]): Suspension[] {
  return blocks.flatMap((block) => {
    const operation = block.operations.at(-1);
    const { exit } = block;
    return operation?.op === "suspend" && exit.kind === "jump" ? [{ block, operation, link: exit.link }] : [];
  });
}

export function append(block: Block, action: Action, args: Value[], node: Node, result = new Variable()): Variable {
  block.operations.push({ ...action, args, result, node });
  return result;
}

/** The variables whose value may have been computed since the last suspension. */
function findUnsaved(blocks: readonly Block[], cuts: ReadonlySet<Link>): Set<Value> {
  const passedTo = new Map<Value, Variable[]>();
  const unsaved = new Set<Value>();
  for (const block of blocks) {
    for (const param of block.params) if (param.origin === param) unsaved.add(param);
    for (const { result } of block.operations) unsaved.add(result);
    for (const link of linksOf(block)) {
      if (cuts.has(link)) continue;
      link.args.forEach((arg, index) => passedTo.set(arg, [...(passedTo.get(arg) ?? []), link.target.params[index]]));
    }
  }
  for (const value of unsaved) for (const param of passedTo.get(value) ?? []) unsaved.add(param);
  return unsaved;
}

/** The cuts that can come next after this one. */
function cutsAfter(start: Link, cuts: ReadonlySet<Link>): Link[] {
  const found: Link[] = [];
  const reached = new Set([start.target]);
  for (const block of reached) {
    for (const link of linksOf(block)) {
      if (cuts.has(link)) found.push(link);
      else reached.add(link.target);
    }
  }
  return found;
}

/** `live` has the values of each suspension point. */
function assignFields(live: readonly Variable[][]): Map<Variable, string> {
  const pointsOf = new Map<Variable, number[]>();
  live.forEach((values, point) => {
    for (const value of values) (pointsOf.get(value) ?? pointsOf.set(value, []).get(value))?.push(point);
  });
  const names = new Map<Variable, string>();
  /** For each shared field, the points at which it is taken. */
  const shared: Set<number>[] = [];
  for (const [value, points] of pointsOf) {
    if (names.size < MAX_OWN_FIELDS) {
      names.set(value, hiddenKey(`${value.name ?? "value"} ${names.size}`));
      continue;
    }
    const free = shared.findIndex((taken) => !points.some((point) => taken.has(point)));
    const index = free < 0 ? shared.push(new Set()) - 1 : free;
    for (const point of points) shared[index].add(point);
    names.set(value, hiddenKey(`shared ${MAX_OWN_FIELDS + index}`));
  }
  return names;
}

/** Gives the frame's fields, and for each suspension a block that takes the frame and goes on from there. */
export function spill(
  blocks: readonly Block[],
  suspensions: readonly Suspension[],
  frameOrigin: Variable,
): { fields: string[]; landings: Block[] } {
  const isKept = (value: Value): value is Variable => value instanceof Variable && value.origin !== frameOrigin;
  const names = assignFields(suspensions.map(({ link }) => link.args.filter(isKept).map(({ origin }) => origin)));
  const fieldOf = ({ origin }: Variable): string => names.get(origin) ?? "";

  const cuts = new Set(suspensions.map(({ link }) => link));
  const unsaved = findUnsaved(blocks, cuts);
  const stale = new Map([...cuts].map((link) => [link, new Set<string>()]));
  for (const link of cuts) {
    const held = link.args.filter(isKept).map(fieldOf);
    for (const next of cutsAfter(link, cuts)) for (const name of held) stale.get(next)?.add(name);
  }

  const landings = suspensions.map(({ block, operation, link }, point) => {
    const { node } = operation;
    const [frame, result] = operation.args;
    const save = (name: string, value: Value, stores = true): Variable =>
      append(block, { op: "save", name, point, stores }, [frame, value], node);
    block.operations.pop();
    save(POINT, new Constant(point));
    for (const value of link.args.filter(isKept)) {
      save(fieldOf(value), value, unsaved.has(value));
      stale.get(link)?.delete(fieldOf(value));
    }
    for (const name of stale.get(link) ?? []) save(name, new Constant(UNWRITTEN));
    if (operation.resumesAtOnce) append(block, { op: "call", spread: false }, [frame, new Constant(undefined)], node);
    block.exit = { kind: "return", value: result, witnesses: [] };
    block.node = node;

    const resumed = new Variable("frame");
    const landing: Block = { ...newBlock([resumed]), node };
    const restore = (name: string, into?: Variable): Variable =>
      append(landing, { op: "restore", name, point }, [resumed], node, into);
    // This has no value until the annotator reaches the suspension, which keeps dead code dead.
    restore(POINT);
    const args = link.args.map((value) => {
      if (isKept(value)) return restore(fieldOf(value), new Variable(value.origin.name));
      return value instanceof Variable ? resumed : value;
    });
    landing.exit = { kind: "jump", link: { target: link.target, args } };
    return landing;
  });
  return { fields: [POINT, ...new Set(names.values())], landings };
}
