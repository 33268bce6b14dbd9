// Which fields does a constructor store before anything can read them? Those never hold `undefined`.
//
// This follows `this` through the constructor's flow graph, and into base constructors, methods and helpers. A field
// is "exposed" if it is read, or `this` goes anywhere that we cannot follow, while it is not yet stored.
// Closures that capture `this` are harmless for as long as they are only put into its own fields.

import {
  type Block,
  type Code,
  Constant,
  type FlowGraph,
  type Link,
  linksOf,
  type Operation,
  type Value,
  Variable,
} from "../flow/graph.ts";
import type { FlowGraphs } from "../flow/graphs.ts";
import { liveKey } from "../flow/keys.ts";
import { isObject, ownValue } from "../flow/objects.ts";
import { marksOf } from "../runtime/marks.ts";
import { commonStart } from "./classes.ts";
import type { Library } from "./library.ts";

export interface Construction {
  readonly definite: ReadonlySet<string>;
  /** The first own properties, which every instance gets in this order. */
  readonly keys: readonly string[];
}

interface State {
  readonly stored: ReadonlySet<string>;
  readonly keys: readonly string[];
  /** False once paths disagree, after which the order of further keys is unknown. */
  readonly ordered: boolean;
}

const MAX_CALL_DEPTH = 12;
const MAX_CALLS = 200;

function meet(a: State | undefined, b: State): State {
  if (!a) return b;
  const keys = commonStart(a.keys, b.keys);
  const stored = new Set([...a.stored].filter((name) => b.stored.has(name)));
  return { stored, keys, ordered: a.ordered && b.ordered && keys === a.keys && keys.length === b.keys.length };
}

const weight = ({ stored, keys, ordered }: State): number => stored.size + keys.length + +ordered;

/** `Base.call(this, ...)`, which is how constructor functions inherit. */
function isFunctionCall(name: string, callee: Value): callee is Constant {
  const fn = callee instanceof Constant ? callee.value : undefined;
  return name === "call" && typeof fn === "function" && fn.call === Function.prototype.call;
}

/** Whether this is a property that the constructor of errors makes hidden, and an assignment does not. */
export const isHiddenInErrors = (library: Library, prototype: object | null, name: string): boolean =>
  (name === "message" || name === "cause") && library.chain(prototype).includes(Error.prototype);

class Tracker {
  /** The fields that were stored at every escape so far. */
  private storedAtEscapes: ReadonlySet<string> | undefined;
  private readonly exposed = new Set<string>();
  private readonly holdsClosure = new Set<string>();
  private readonly active = new Set<FlowGraph>();
  private calls = 0;
  /** Whether the call that was followed last may have returned the object, or a closure over it. */
  private gaveSelf = false;

  constructor(
    private readonly graphs: FlowGraphs,
    private readonly library: Library,
    private readonly prototype: object | null,
  ) {}

  run(initializer: Code | undefined): Construction {
    const { stored, keys } = this.follow(initializer, { stored: new Set(), keys: [], ordered: true });
    const isSafe = (name: string): boolean => !this.exposed.has(name) && (this.storedAtEscapes?.has(name) ?? true);
    return { definite: new Set([...stored].filter(isSafe)), keys };
  }

  private escape(state: State): State {
    this.storedAtEscapes = new Set([...state.stored].filter((name) => this.storedAtEscapes?.has(name) ?? true));
    // Whatever got the object may give it properties.
    return { ...state, ordered: false };
  }

  private inherited(name: string, from = this.prototype): PropertyDescriptor | undefined {
    for (const link of this.library.chain(from)) {
      const ours = this.library.replace(link);
      const key = liveKey(name);
      const found = ours === link ? Object.getOwnPropertyDescriptor(link, key) : this.library.ourMember(ours, key);
      if (found) return found;
    }
    return undefined;
  }

  /** The state after calling `fn` with our object as its `this`. */
  private call(fn: unknown, state: State): State {
    return this.follow(isObject(fn) ? this.graphs.codeOf(this.library.replace(fn)) : undefined, state);
  }

  /** `helper(this, ...)`, where the helper is the program's own. */
  private pass(fn: unknown, position: number, state: State): State {
    const code = isObject(fn) && !marksOf(fn).override ? this.graphs.codeOf(fn) : undefined;
    const graph = code && !code.live.module.runtime && this.graphs.graphOf(code);
    return graph && !graph.hasRest ? this.follow(code, state, position) : this.escape(state);
  }

  /** `position` is that of the object among the graph's parameters. */
  private follow(code: Code | undefined, state: State, position = 1): State {
    const graph = code && this.graphs.graphOf(code);
    if (!graph || this.active.has(graph) || this.active.size > MAX_CALL_DEPTH || this.calls++ > MAX_CALLS) {
      return this.escape(state);
    }
    this.active.add(graph);
    const result = this.walk(graph, state, graph.entry.params[position]);
    this.active.delete(graph);
    return result ?? state;
  }

  private walk(graph: FlowGraph, initial: State, self: Variable | undefined): State | undefined {
    const closures = new Set<Variable>();
    const isSelf = (value: Value): boolean => value instanceof Variable && value.origin === self;
    const carries = (value: Value): boolean =>
      isSelf(value) || (value instanceof Variable && closures.has(value.origin));
    const states = new Map<Block, State>([[graph.entry, initial]]);
    const dirty = new Set([graph.entry]);
    let returned: State | undefined;
    let givesSelf = false;

    for (const block of dirty) {
      dirty.delete(block);
      const before = states.get(block) ?? initial;
      let state = before;
      for (const operation of block.operations) {
        if (!operation.args.some(carries)) continue;
        this.gaveSelf = operation.op === "newClosure";
        if (!this.gaveSelf) state = this.step(operation, state, isSelf, carries);
        if (this.gaveSelf) closures.add(operation.result);
      }
      const { exit } = block;
      if (exit.kind === "throw" && carries(exit.value)) this.escape(state);
      givesSelf ||= exit.kind === "return" && carries(exit.value);
      if (exit.kind === "return") returned = meet(returned, state);
      const impossible = this.impossibleLink(block, isSelf);
      for (const link of linksOf(block)) {
        if (link === impossible) continue;
        const leaving = link === block.handler ? { ...before, ordered: false } : state;
        const merges = (arg: Value, index: number): boolean =>
          arg instanceof Variable && carries(arg) && link.target.params[index].origin !== arg.origin;
        const passed = link.args.some(merges) ? this.escape(leaving) : leaving;
        const known = states.get(link.target);
        const next = meet(known, passed);
        if (known && weight(next) === weight(known)) continue;
        states.set(link.target, next);
        dirty.add(link.target);
      }
    }
    this.gaveSelf = givesSelf;
    return returned;
  }

  /** Decides `if (!(this instanceof F)) return new F()`, with which many constructor functions begin. */
  private impossibleLink({ operations, exit }: Block, isSelf: (value: Value) => boolean): Link | undefined {
    const last = operations.at(-1);
    if (exit.kind !== "branch" || last?.result !== exit.condition) return undefined;
    if (last.op !== "binary" || last.operator !== "instanceof" || !isSelf(last.args[0])) return undefined;
    const fn = last.args[1] instanceof Constant ? last.args[1].value : undefined;
    const prototype = isObject(fn) ? ownValue(fn, "prototype") : undefined;
    return this.library.chain(this.prototype).some((link) => link === prototype) ? exit.otherwise : undefined;
  }

  private step(operation: Operation, state: State, isSelf: (value: Value) => boolean, carries: typeof isSelf): State {
    const { args } = operation;
    const isOnly = (position: number): boolean =>
      isSelf(args[position]) && args.every((arg, index) => index === position || !carries(arg));
    const constant = args[0] instanceof Constant ? args[0].value : undefined;
    switch (operation.op) {
      case "declareField":
        return this.define(operation.name, state, false);
      case "setProperty":
      case "defineProperty": {
        if (!isSelf(args[0]) || isSelf(args[1])) break;
        const { name } = operation;
        const setter = operation.op === "setProperty" && !state.keys.includes(name) && this.inherited(name)?.set;
        if (setter) return carries(args[1]) ? this.escape(state) : this.call(setter, state);
        // Assigning to these looks at whether an error has them already.
        if (isHiddenInErrors(this.library, this.prototype, name) && !state.stored.has(name)) this.exposed.add(name);
        if (carries(args[1])) this.holdsClosure.add(name);
        return this.define(name, state, true);
      }
      case "getProperty":
      case "getMethod": {
        const { name } = operation;
        if (!isSelf(args[0]) || this.holdsClosure.has(name)) break;
        if (state.stored.has(name)) return state;
        this.exposed.add(name);
        const getter = this.inherited(name)?.get;
        return getter ? this.call(getter, state) : state;
      }
      case "callMethod":
        if (!operation.spread && args.length > 2 && isOnly(2) && isFunctionCall(operation.name, args[1])) {
          return this.call(args[1].value, state);
        }
        if (!isOnly(1) || state.stored.has(operation.name)) break;
        return this.call(this.inherited(operation.name)?.value, state);
      case "call":
      case "construct": {
        const position = args.findIndex(isSelf);
        if (position < 1 || !isOnly(position)) break;
        if (position === 1) return this.call(constant, state);
        return operation.spread ? this.escape(state) : this.pass(constant, position, state);
      }
      case "binary":
        if (operation.operator === "instanceof" && isOnly(0)) return state;
        break;
      case "hasBrand":
        if (operation.field && !state.stored.has(operation.field)) this.exposed.add(operation.field);
        if (isOnly(0)) return state;
        break;
      case "propertyIs":
        if (isOnly(2)) return state;
        break;
    }
    return this.escape(state);
  }

  private define(name: string, state: State, hasValue: boolean): State {
    const stored = new Set(state.stored);
    if (hasValue) stored.add(name);
    // Declaring a field again resets it to undefined, after an escape has already relied on it.
    else if (stored.delete(name) && this.storedAtEscapes) this.exposed.add(name);
    const isNew = !state.keys.includes(name) && !this.library.unlistedNames(this.prototype).includes(name);
    const keys = state.ordered && isNew ? [...state.keys, name] : state.keys;
    return { stored, keys, ordered: state.ordered };
  }
}

export function analyzeConstruction(
  graphs: FlowGraphs,
  library: Library,
  initializer: Code | undefined,
  prototype: object | null,
): Construction {
  return new Tracker(graphs, library, prototype).run(initializer);
}
