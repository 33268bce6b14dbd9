// Analyses one block from the types of its inputs, and passes the results on to the blocks after it.

import { type Block, Constant, type Link, UNWRITTEN, type Value, type Variable } from "../../flow/graph.ts";
import { marksOf } from "../../runtime/marks.ts";
import type { Annotator } from "../annotator.ts";
import { CONTENT } from "../classes.ts";
import { baseOf, type Typed, type TypedExit, type TypedLink } from "../steps.ts";
import { withoutConstant, withTruthiness } from "../types/parts.ts";
import { intersect, isNever, NEVER, type Type } from "../types/type.ts";
import type { BlockState, Outcome } from "../versions.ts";
import { strictEquals, truthiness } from "./comparisons.ts";
import { Elaborator } from "./elaborator.ts";
import { recordThrow } from "./failures.ts";
import { choosesByKey, namesToChoose } from "./keyed-copies.ts";
import { elaborate } from "./operations.ts";

export function analyzeBlock(annotator: Annotator, state: BlockState): Outcome {
  const { block, inputs } = state;
  const cx = new Elaborator(annotator, state);
  const params = inputs.map((input): Typed => ({ type: input.read(state) }));
  const values = new Map<Variable, Typed>(block.params.map((param, index) => [param, params[index]]));
  const plain = (value: Value): Typed => {
    if (value instanceof Constant) return value.value === UNWRITTEN ? { type: NEVER } : cx.constant(value.value);
    return values.get(value) ?? cx.deadEnd();
  };
  const typed = (value: Value): Typed => cx.current(plain(value));

  const exit = cx.attempt(() => {
    block.operations.forEach((operation, index) => {
      cx.node = operation.node;
      cx.site = `${state.index}.${index}${state.copy ?? ""}`;
      values.set(operation.result, elaborate(cx, operation, operation.args.map(typed)));
    });
    cx.node = block.node ?? cx.node;
    cx.site = `${state.index}.exit`;
    return leave(cx, block, typed);
  });
  const { handler: link } = block;
  const handler = link && cx.steps.length > 0 ? cx.attempt(() => follow(cx, link, plain)) : undefined;
  // A deferred refusal of one link's argument stops the whole block.
  const stop = cx.steps.findIndex(({ result }) => isNever(result.type));
  const steps = stop < 0 ? cx.steps : cx.steps.slice(0, stop + 1);
  return { params, values, steps, exit: (stop < 0 && exit) || { kind: "unreachable" }, handler, problems: cx.problems };
}

function follow(cx: Elaborator, link: Link, typed: (value: Value) => Typed, chosen?: string): TypedLink {
  const inherited = link.target.isPerKey && cx.state.block.isPerKey ? cx.state.copy : undefined;
  const target = cx.state.version.stateOf(link.target, chosen ?? inherited);
  const args = link.args.map(typed);
  // Only a back edge can make a counter grow for ever. What merely passes through a loop keeps its exact range.
  const isBackEdge = target.index <= cx.state.index && chosen === undefined;
  args.forEach((arg, index) => target.inputs[index].store(arg.type, cx.node, isBackEdge));
  if (!target.outcome && target !== cx.state) target.reflow();
  return { target, args };
}

/** How values look where `condition` has the given truthiness. Undefined if it cannot have it. */
function assuming(cx: Elaborator, condition: Typed, truthy: boolean): ((value: Typed) => Typed) | undefined {
  const narrowed = new Map<Typed, Type>();
  for (const [value, type] of factsOf(condition, truthy)) {
    const both = intersect(narrowed.get(baseOf(value)) ?? cx.current(value).type, type);
    if (isNever(both)) return undefined;
    narrowed.set(baseOf(value), both);
  }
  return (value) => cx.refine(value, intersect(value.type, narrowed.get(baseOf(value)) ?? value.type));
}

export function factsOf(condition: Typed, truthy: boolean): [Typed, Type][] {
  return [[condition, withTruthiness(condition.type, truthy)], ...(condition.facts?.(truthy) ?? [])];
}

/** Leaves a "byKey" block for the copy of the assignment that is for its name, or else for the next comparison. */
function chooseCopy(cx: Elaborator, block: Block, link: Link, typed: (value: Value) => Typed): TypedExit {
  const { args } = block.operations[0];
  const [name, next] = namesToChoose(cx, args.map(typed));
  if (name === undefined) return { kind: "jump", link: follow(cx, link, typed) };
  const withKey = (key: Typed) => (value: Value) => (value === args[1] ? key : typed(value));
  const then = follow(cx, link, withKey(cx.constant(name)), name);
  if (next === undefined) return { kind: "jump", link: then };
  const key = typed(args[1]);
  const others = cx.refine(key, withoutConstant(key.type, cx.constant(name).type));
  const otherwise = follow(cx, { target: block, args: block.params }, withKey(others), next);
  return { kind: "branch", condition: strictEquals(cx, key, cx.constant(name)), then, otherwise };
}

function leave(cx: Elaborator, block: Block, typed: (value: Value) => Typed): TypedExit {
  const { exit } = block;
  const { version } = cx.state;
  switch (exit.kind) {
    case "jump":
      if (choosesByKey(block)) return chooseCopy(cx, block, exit.link, typed);
      return { kind: "jump", link: follow(cx, exit.link, typed) };
    case "branch": {
      const subject = typed(exit.condition);
      const [then, otherwise] = [exit.then, exit.otherwise].map((link) => {
        const narrow = assuming(cx, subject, link === exit.then);
        return narrow && cx.attempt(() => follow(cx, link, (value) => narrow(typed(value))));
      });
      if (then && otherwise) return { kind: "branch", condition: truthiness(cx, subject), then, otherwise };
      return { kind: "jump", link: then ?? otherwise ?? cx.deadEnd() };
    }
    case "return": {
      const value = typed(exit.value);
      // What is always inlined cannot call itself, so its result keeps the exact range that its callers rely on.
      const isInlined = version.callee.singleton && marksOf(version.callee.singleton).inline === "always";
      version.returns.store(value.type, cx.node, !(isInlined && version.isRuntime));
      version.witnesses.forEach((slots, truthy) => {
        if (isNever(withTruthiness(value.type, truthy === 1))) return;
        exit.witnesses.forEach((witness, index) => slots[index].store(typed(witness).type, cx.node));
      });
      return { kind: "return", value };
    }
    case "throw":
      cx.setField(cx.constant(cx.annotator.thrown), CONTENT, typed(exit.value));
      recordThrow(cx);
      cx.emit({ kind: "raise" }, NEVER);
      return cx.deadEnd();
    case "unreachable":
      return exit;
  }
}
