import { type Instruction, type LowFunction, type LowProgram } from "../../rtyper/lowlevel/program.ts";
import { ControlFlow } from "../graph/control-flow.ts";

/** A chain of calls shorter than this needs no stack check of its own. */
export const UNCHECKED_CALL_DEPTH = 128;

export function callsIn(fn: LowFunction): Instruction[] {
  const calls: Instruction[] = [];
  for (const { instructions } of ControlFlow.of(fn).blocks) {
    for (const instruction of instructions) if (instruction.callee) calls.push(instruction);
  }
  return calls;
}

export const hooksOf = (program: LowProgram): LowFunction[] => Object.values(program.hooks);

/** The functions that are used from outside the call graph, and so keep their identity and signature. */
export const externallyCalled = (program: LowProgram): Set<LowFunction> =>
  new Set([...hooksOf(program), program.entry]);

/** Whether both stacks are empty whenever the function is called. */
export const startsAfresh = (program: LowProgram, fn: LowFunction): boolean =>
  fn === program.entry && !program.isLibrary;

export const isAllocationHook = ({ hooks }: LowProgram, fn: LowFunction): boolean =>
  fn === hooks.allocateSlow || fn === hooks.allocateItemsSlow;

/** Maps each function that `roots` reach to the caller on a shortest way there. */
export function reachableFrom(roots: Iterable<LowFunction>): Map<LowFunction, LowFunction | undefined> {
  const callers = new Map<LowFunction, LowFunction | undefined>();
  for (const root of roots) callers.set(root, undefined);
  for (const fn of callers.keys()) {
    for (const { callee } of callsIn(fn)) if (!callers.has(callee!)) callers.set(callee!, fn);
  }
  return callers;
}

export class CallGraph {
  /**
   * The strongly connected components, callees first, starting with what the hooks reach. Within one,
   * functions also come after their callees, except along the calls that close a cycle.
   */
  readonly components: LowFunction[][];
  private readonly calleeLists = new Map<LowFunction, LowFunction[]>();
  private readonly overflowing = new Set<LowFunction>();

  constructor(program: LowProgram) {
    const roots = [...hooksOf(program), ...program.functions];
    for (const fn of new Set(roots)) this.calleeLists.set(fn, [...new Set(callsIn(fn).map((call) => call.callee!))]);
    this.components = findComponents(roots, (fn) => this.callees(fn));

    // Calls to hooks do not count, so that adding them changes no answer that earlier passes relied on.
    const hooks = new Set(hooksOf(program));
    const depths = new Map<LowFunction, number>();
    for (const component of this.components) {
      for (const fn of component) {
        const callees = this.callees(fn);
        const depth = 1 + callees.reduce((most, callee) => Math.max(most, depths.get(callee) ?? 0), 0);
        const recurses = component.length > 1 || callees.includes(fn);
        if (recurses || depth >= UNCHECKED_CALL_DEPTH) this.overflowing.add(fn);
        if (!recurses && !hooks.has(fn)) depths.set(fn, depth);
      }
    }
  }

  callees(fn: LowFunction): readonly LowFunction[] {
    return this.calleeLists.get(fn)!;
  }

  /** Whether the function is in a cycle or heads a very long chain, and so will get a stack check. */
  mayOverflow(fn: LowFunction): boolean {
    return this.overflowing.has(fn);
  }
}

/** Tarjan's algorithm, with an explicit stack. */
function findComponents<Node>(roots: readonly Node[], successorsOf: (node: Node) => readonly Node[]): Node[][] {
  const components: Node[][] = [];
  /** The order of discovery, or Infinity once the node is in a component. */
  const numbers = new Map<Node, number>();
  const finished: Node[] = [];
  const path: { node: Node; next: number; low: number; finishedBefore: number }[] = [];
  const discover = (node: Node): void => {
    path.push({ node, next: 0, low: numbers.size, finishedBefore: finished.length });
    numbers.set(node, numbers.size);
  };
  for (const root of roots) {
    if (!numbers.has(root)) discover(root);
    for (let top; (top = path.at(-1));) {
      const successor = successorsOf(top.node).at(top.next++);
      if (successor !== undefined) {
        if (numbers.has(successor)) top.low = Math.min(top.low, numbers.get(successor)!);
        else discover(successor);
        continue;
      }
      path.pop();
      finished.push(top.node);
      if (top.low === numbers.get(top.node)) {
        const component = finished.splice(top.finishedBefore);
        for (const node of component) numbers.set(node, Infinity);
        components.push(component);
      } else {
        const caller = path.at(-1)!;
        caller.low = Math.min(caller.low, top.low);
      }
    }
  }
  return components;
}
