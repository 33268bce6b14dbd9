import { buildGraph } from "./builder/function.ts";
import type { Code, Constant, FlowGraph } from "./graph.ts";
import { Cell, type Image, type LiveCode } from "./image.ts";
import { Initialization } from "./initialization.ts";
import type { Binding, Unit } from "./scopes.ts";
import { functionName } from "./syntax.ts";
import ts from "./typescript.cjs";

/** The flow graphs of an image, each built when it is first asked for. */
export class FlowGraphs {
  readonly initialization = new Initialization();
  readonly templateStrings = new Map<ts.TemplateLiteral, Constant>();
  private readonly liveCodes = new Map<object, Code | undefined>();
  private readonly nestedCodes = new Map<LiveCode, Map<Unit, Code>>();
  private readonly graphs = new Map<Code, FlowGraph>();
  private readonly scriptCells = new Map<Binding, Cell>();
  /** A function that stands for the top level of the entry script, if there is one. */
  readonly script = (): void => undefined;

  constructor(readonly image: Image) {}

  /** Undefined for a function without source. */
  codeOf(fn: object): Code | undefined {
    if (!this.liveCodes.has(fn)) {
      const { entry } = this.image;
      const live = fn === this.script && entry.kind === "script" ? entry.script : this.image.codeOf(fn);
      this.liveCodes.set(fn, live && { name: nameOf(live.node), node: live.node, live, captures: [] });
    }
    return this.liveCodes.get(fn);
  }

  graphOf(code: Code): FlowGraph {
    const graph = this.graphs.get(code) ?? buildGraph(this, code);
    this.graphs.set(code, graph);
    return graph;
  }

  /** The one `Code` for a nested function, however often its `finally` block is built. */
  nestedCode(candidate: Code): Code {
    const siblings = this.nestedCodes.get(candidate.live) ?? new Map<Unit, Code>();
    const code = siblings.get(candidate.node) ?? candidate;
    this.nestedCodes.set(candidate.live, siblings.set(code.node, code));
    return code;
  }

  /** The frozen cell through which a script's functions share one of its top-level variables. */
  scriptCell(binding: Binding, content: unknown): Cell {
    const cell = this.scriptCells.get(binding) ?? new Cell(binding.name, content);
    this.scriptCells.set(binding, cell);
    return cell;
  }
}

function nameOf(node: Unit): string {
  return ts.isSourceFile(node) ? "(top level)" : functionName(node);
}
