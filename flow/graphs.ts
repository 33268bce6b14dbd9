import { buildGraph } from "./builder/function.ts";
import type { Code, Constant, FlowGraph } from "./graph.ts";
import { Cell, type Image, type LiveCode } from "./image.ts";
import { Initialization } from "./initialization.ts";
import { splitAtSuspensions } from "./resumable/index.ts";
import { findReturnedParameter } from "./returned-parameter.ts";
import type { Binding, Unit } from "./scopes.ts";
import { functionName } from "./syntax.ts";
import ts from "./typescript.cjs";

export interface Repetition {
  /** Whether the declaration was evaluated a second time. */
  readonly repeated: Cell;
  /** Whether a property was stored on the class, its prototype or a method. */
  readonly changed: Cell;
}

/** The stand-in for a class that is declared in run-time code. */
export interface LocalClass {
  readonly liveClass: object;
  readonly privateMethods: Map<string, PropertyDescriptor>;
}

/** The flow graphs of an image, each built when it is first asked for. */
export class FlowGraphs {
  readonly initialization = new Initialization();
  readonly templateStrings = new Map<ts.TemplateLiteral, Constant>();
  /** For code that may run only once, whether it has. */
  readonly onceCells = new Map<ts.Node, Cell>();
  /** For a local class that may be evaluated repeatedly, and for its prototype and its methods. */
  readonly repeatCells = new Map<object, Repetition>();
  private readonly localClasses = new Map<LiveCode, Map<ts.Node, LocalClass>>();
  private readonly localByClass = new Map<object, LocalClass>();
  private readonly liveCodes = new Map<object, Code | undefined>();
  private readonly nestedCodes = new Map<LiveCode, Map<Unit, Code>>();
  private readonly graphs = new Map<Code, FlowGraph>();
  private readonly returnedParameters = new Map<FlowGraph, number | undefined>();
  private readonly scriptCells = new Map<Binding, Cell>();
  /** A function that stands for the top level of the entry script, if there is one. */
  readonly script = (): void => undefined;

  constructor(readonly image: Image) {}

  /** Undefined for a function without source. */
  codeOf(fn: object): Code | undefined {
    if (!this.liveCodes.has(fn)) {
      const { entry } = this.image;
      const live = fn === this.script && entry.kind === "script" ? entry.script : this.image.codeOf(fn);
      this.liveCodes.set(fn, live && codeFor(live));
    }
    return this.liveCodes.get(fn);
  }

  addStandIn(fn: object, live: LiveCode): void {
    this.liveCodes.set(fn, codeFor(live));
  }

  /** The one stand-in for a class node within a live function. */
  localClass(live: LiveCode, node: ts.ClassLikeDeclaration, make: () => LocalClass): LocalClass {
    const siblings = this.localClasses.get(live) ?? new Map<ts.Node, LocalClass>();
    const local = siblings.get(node) ?? make();
    this.localClasses.set(live, siblings.set(node, local));
    this.localByClass.set(local.liveClass, local);
    return local;
  }

  /** The class that a node stands for, seen from the code of `live`. */
  classOf(live: LiveCode, node: ts.ClassLikeDeclaration): object | undefined {
    return this.localClasses.get(live)?.get(node)?.liveClass ?? live.classOf(node);
  }

  privateMethods(liveClass: object, side: "instance" | "static"): Map<string, PropertyDescriptor> {
    return this.localByClass.get(liveClass)?.privateMethods ?? this.image.privateMethods(liveClass, side);
  }

  graphOf(code: Code): FlowGraph {
    const known = this.graphs.get(code);
    if (known) return known;
    const whole = buildGraph(this, code);
    const parts = splitAtSuspensions(whole);
    for (const graph of parts ? [parts.entry, parts.resume] : [whole]) this.graphs.set(graph.code, graph);
    return parts?.entry ?? whole;
  }

  returnedParameter(graph: FlowGraph): number | undefined {
    if (!this.returnedParameters.has(graph)) this.returnedParameters.set(graph, findReturnedParameter(graph));
    return this.returnedParameters.get(graph);
  }

  /** The one `Code` for a nested function, however often its `finally` block is built. */
  nestedCode(candidate: Code): Code {
    const siblings = this.nestedCodes.get(candidate.live) ?? new Map<Unit, Code>();
    const code = siblings.get(candidate.node) ?? candidate;
    this.nestedCodes.set(candidate.live, siblings.set(code.node, code));
    return code;
  }

  /** The frozen cell through which functions share a pinned variable, or one at the top level of a script. */
  scriptCell(binding: Binding, content: unknown): Cell {
    const cell = this.scriptCells.get(binding) ?? new Cell(binding.name, content);
    this.scriptCells.set(binding, cell);
    return cell;
  }
}

function codeFor(live: LiveCode): Code {
  const { node } = live;
  return { name: ts.isSourceFile(node) ? "(top level)" : functionName(node), node, live, captures: [] };
}
