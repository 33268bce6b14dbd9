// The state of the abstract interpreter: the block being filled and the value of each local variable.
//
// Control flow is written as jumps to labels. A label remembers the locals along each edge, and placing it
// merges them: a variable with the same value on every edge keeps it, so constants survive joins, and any
// other becomes a parameter. After a jump the emitter is dead, and ignores everything until a label with
// edges is placed. The result is ordinary SSA, which close-blocks.ts turns into closed blocks.

import type { Node } from "typescript";
import { type Action, type Block, Constant, type Exit, type Link, newBlock, type Value, Variable } from "../graph.ts";
import type { Binding } from "../scopes.ts";

export const UNDEFINED = new Constant(undefined);

/** The annotator restarts a block whenever a call in it learns more, so long blocks would take quadratic time. */
const BLOCK_LENGTH = 32;
const CALLS = new Set<Action["op"]>(["call", "callMethod", "new"]);

type Locals = Map<Binding, Value>;

interface Edge {
  readonly from: Block;
  readonly link: Link;
  readonly locals: Locals;
  readonly handler: Label | undefined;
  readonly carried: Value;
}

export class Label {
  readonly block = newBlock();
  readonly edges: Edge[] = [];
}

export interface Loop {
  readonly header: Block;
  readonly changing: Binding[];
}

function sameValue(a: Value, b: Value): boolean {
  return a === b || (a instanceof Constant && b instanceof Constant && Object.is(a.value, b.value));
}

export class Emitter {
  readonly entry = newBlock();
  locals: Locals = new Map();
  isPerKey = false;
  private current: Block | undefined = this.entry;
  private activeHandler: Label | undefined;

  get isDead(): boolean {
    return this.current === undefined;
  }

  get handler(): Label | undefined {
    return this.activeHandler;
  }

  /** Sends the exceptions of all that follows to this label. */
  setHandler(handler: Label | undefined): void {
    if (handler === this.activeHandler) return;
    this.activeHandler = handler;
    this.breakBlock();
  }

  emit(action: Action, args: Value[], node: Node): Value {
    if (this.current && this.current.operations.length >= BLOCK_LENGTH && CALLS.has(action.op)) this.breakBlock();
    if (!this.current) return UNDEFINED;
    this.linkHandler(this.current);
    const result = new Variable();
    this.current.operations.push({ ...action, args, result, node });
    return result;
  }

  /** Returns `result`, and goes on from here when the frame is called. */
  suspend(frame: Value, result: Value, resumesAtOnce: boolean, node: Node): void {
    this.emit({ op: "suspend", resumesAtOnce }, [frame, result], node);
    this.breakBlock();
  }

  /** Puts a "byKey" in a block of its own, and marks the blocks that `build` makes. */
  perKey(args: Value[], node: Node, build: () => Value): Value {
    this.breakBlock();
    this.emit({ op: "byKey" }, args, node);
    this.breakBlock();
    this.isPerKey = true;
    const result = build();
    this.breakBlock();
    this.isPerKey = false;
    return result;
  }

  setLocal(binding: Binding, value: Value): void {
    if (value instanceof Variable) value.name ??= binding.name;
    // The handler sees the locals as they were when its block began.
    if (this.current?.handler && this.locals.has(binding)) this.breakBlock();
    this.locals.set(binding, value);
  }

  finish(exit: Exit, node?: Node): void {
    if (!this.current) return;
    if (exit.kind === "throw") this.linkHandler(this.current);
    this.current.exit = exit;
    this.current.node = node;
    if (this.isPerKey) this.current.isPerKey = true;
    this.current = undefined;
  }

  /** `carried` is the value of the expression that ends at the label. */
  jump(label: Label, carried: Value = UNDEFINED): void {
    if (this.current) this.finish({ kind: "jump", link: this.edge(this.current, label, carried) });
  }

  branch(condition: Value, then: Label, otherwise: Label, node: Node, carried: Value = UNDEFINED): void {
    if (condition instanceof Constant) return this.jump(condition.value ? then : otherwise, carried);
    const from = this.current;
    if (!from) return;
    const links = { then: this.edge(from, then, carried), otherwise: this.edge(from, otherwise, carried) };
    this.finish({ kind: "branch", condition, ...links }, node);
  }

  /** Continues at the label, falling into it if still alive. Gives the value that its edges carried. */
  place(label: Label, carried: Value = UNDEFINED): Value {
    this.jump(label, carried);
    const { edges, block } = label;
    if (edges.length === 0) return UNDEFINED;
    const [first] = edges;
    const { exit } = first.from;
    const continues = exit.kind === "jump" && exit.link === first.link && first.handler === this.activeHandler;
    this.current = edges.length === 1 && continues ? first.from : block;
    this.current.exit = { kind: "unreachable" };

    const merge = (values: Value[], name?: string): Value => {
      if (values.every((value) => sameValue(value, values[0]))) return values[0];
      const param = new Variable(name);
      block.params.push(param);
      edges.forEach((edge, index) => edge.link.args.push(values[index]));
      return param;
    };
    this.locals = new Map();
    for (const binding of first.locals.keys()) {
      const values = edges.map((edge) => edge.locals.get(binding));
      if (values.every((value) => value !== undefined)) this.locals.set(binding, merge(values, binding.name));
    }
    return merge(edges.map((edge) => edge.carried));
  }

  /** Starts a loop. Its back edges are not known yet, so every assignable local becomes a parameter. */
  beginLoop(node: Node): Loop {
    const changing = [...this.locals.keys()].filter((binding) => binding.assigned);
    const params = changing.map((binding) => new Variable(binding.name));
    const loop = { header: { ...newBlock(), params, isLoopHeader: true }, changing };
    if (!this.current) return loop;
    this.repeat(loop, node);
    this.current = loop.header;
    changing.forEach((binding, index) => this.locals.set(binding, params[index]));
    return loop;
  }

  repeat({ header, changing }: Loop, node: Node): void {
    const args = changing.map((binding) => this.locals.get(binding) ?? UNDEFINED);
    this.finish({ kind: "jump", link: { target: header, args } }, node);
  }

  private breakBlock(): void {
    if (!this.current?.operations.length) return;
    const next = newBlock();
    this.finish({ kind: "jump", link: { target: next, args: [] } });
    this.current = next;
  }

  private linkHandler(block: Block): void {
    if (this.activeHandler) block.handler ??= this.edge(block, this.activeHandler, UNDEFINED);
  }

  private edge(from: Block, label: Label, carried: Value): Link {
    const link: Link = { target: label.block, args: [] };
    label.edges.push({ from, link, locals: new Map(this.locals), handler: this.activeHandler, carried });
    return link;
  }
}
