// Lowers the blocks of one version, and the links between them.

import type { TypedExit, TypedLink } from "../../annotator/steps.ts";
import { contains, type Type } from "../../annotator/types/type.ts";
import type { BlockState, Version } from "../../annotator/versions.ts";
import { exitPosition } from "../../flow/positions.ts";
import type { FunctionBuilder } from "../lowlevel/builder.ts";
import type { Block, LowType, Var } from "../lowlevel/program.ts";
import { type Held, representationOf, STORAGE } from "../representations/representation.ts";
import { Lowering, type ProgramContext } from "./context.ts";
import { lowerSteps, valuesFor } from "./steps.ts";

export const lowTypesOf = (slots: readonly { type: Type }[]): LowType[] =>
  slots.flatMap(({ type }) => {
    const as = representationOf(type);
    return as ? [STORAGE[as].low] : [];
  });

/** Where a block starts, and how its inputs are held there. */
interface Start {
  readonly block: Block;
  readonly inputs: (Held | undefined)[];
}

function startWithParams(state: BlockState, block: Block): Start {
  let next = 0;
  const inputs = state.inputs.map(({ type }, index) => {
    const as = representationOf(type);
    if (!as) return undefined;
    const value: Var = { ...block.params[next], name: state.block.params[index].origin.name };
    block.params[next++] = value;
    return { value, as };
  });
  return { block, inputs };
}

export function lowerFunction(program: ProgramContext, version: Version, b: FunctionBuilder): void {
  const cx = new Lowering(program, b);
  const states = version.liveStates();
  const entries = new Map<BlockState, number>();
  for (const { successors } of states) {
    for (const { target } of successors) entries.set(target, (entries.get(target) ?? 0) + 1);
  }
  const starts = new Map<BlockState, Start>([[version.entry, startWithParams(version.entry, b.current)]]);

  const jump = ({ target, args }: TypedLink): void => {
    if (entries.get(target) === 1) {
      // With one way in, a value can stay as it is, unless an earlier round of inference left the input wider.
      const inputs = target.inputs.map(({ type }, index): Held | undefined => {
        const as = representationOf(type);
        return as && (contains(args[index].type, type) ? cx.held(args[index]) : { value: cx.as(args[index], as), as });
      });
      const start = { block: b.newBlock(), inputs };
      starts.set(target, start);
      return b.jump(start.block);
    }
    const start = starts.get(target) ?? startWithParams(target, b.newBlock(lowTypesOf(target.inputs)));
    starts.set(target, start);
    b.jump(start.block, valuesFor(cx, target.inputs, args));
  };
  /** A block that converts the link's values and follows it. */
  const bridge = (link: TypedLink): Block => {
    const { current } = b;
    const block = (b.current = b.newBlock());
    jump(link);
    b.current = current;
    return block;
  };
  const leave = (exit: TypedExit): void => {
    if (exit.kind === "jump") jump(exit.link);
    if (exit.kind === "branch") b.branch(cx.as(exit.condition, "boolean"), bridge(exit.then), bridge(exit.otherwise));
    if (exit.kind === "return") b.exit({ kind: "return", value: valuesFor(cx, [version.returns], [exit.value])[0] });
  };

  for (const state of states) {
    const { outcome } = state;
    const start = starts.get(state);
    if (!outcome || !start) throw new Error(`a reachable block of ${b.fn.name} was not analysed`);
    b.current = start.block;
    outcome.params.forEach((param, index) => cx.define(param, start.inputs[index]));
    cx.handler = outcome.handler && bridge(outcome.handler);
    if (cx.handler) cx.handler.cold = true;
    lowerSteps(cx, outcome.steps);
    if (b.position && state.block.node) b.position = exitPosition(state.block.node);
    leave(outcome.exit);
  }
}
