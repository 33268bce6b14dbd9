// One script of the running process, parsed. A function's own text would not tell which of the variables that it
// captures are ever assigned, so we read the whole script around it.

import type { Span } from "../diagnostics.ts";
import type { CodeNode } from "../loader/source.ts";
import { type Binding, Scopes } from "../scopes.ts";
import { isFunctionWithBody, type Mapped, walk } from "../syntax.ts";
import ts from "../typescript.cjs";
import { type InitializerList, restoreSyntax } from "./helpers.ts";
import { type FunctionFacts, inspectScript, type ScriptFacts } from "./inspector.ts";
import { Origins, parse, pathOf } from "./source-map.ts";

/** What Vite, and compilers to CommonJS, turn an import into. */
const IMPORTED_NAMESPACE = /^(?:__vi(?:te_ssr)?_import_\d+__|import_\w+|\w+_\d+)$/;
const LOADS_MODULE = /^(?:await |require\(|__toESM\(|__import(?:Star|Default)\()/;

export class LiveScript {
  readonly file: ts.SourceFile;
  readonly scopes: Scopes;
  readonly initializers: readonly InitializerList[];
  private readonly generated: ts.SourceFile;
  /** Each function and class, with its extent in the text that V8 has. Outer ones come first. */
  private readonly extents = new Map<CodeNode, { start: number; end: number }>();
  /** The function that a test runner wraps around a module, or else the file. */
  private readonly top: ts.Node;

  constructor(readonly facts: ScriptFacts) {
    const path = pathOf(facts.url);
    this.generated = parse(path, facts.text, ts.ScriptKind.JS);
    const { edits, initializers } = restoreSyntax(this.generated, facts.scriptId);
    const restored = edits.apply();
    const origins = new Origins(facts, this.generated);
    const original = (position: number): number =>
      restored === facts.text ? position : edits.originalOffset(position);
    const toOriginal = ({ start, end }: Span): Span => origins.spanAt(original(start), original(end));
    const file = restored === facts.text ? this.generated : parse(path, restored, ts.ScriptKind.JS);
    this.file = Object.assign(file, { toOriginal } satisfies Mapped);
    this.scopes = new Scopes(file);
    this.initializers = initializers;

    walk(file, (node) => {
      if (!ts.isClassLike(node) && (!isFunctionWithBody(node) || ts.isConstructorDeclaration(node))) return;
      this.extents.set(node, { start: original(node.getStart()), end: original(node.end - 1) + 1 });
    });
    const [outermost] = this.extents.keys();
    const isWrapped = outermost && ts.isArrowFunction(outermost) && /^__vi/.test(outermost.parameters[0]?.getText());
    this.top = isWrapped ? outermost : file;
    this.markImports();
  }

  /** The function or class whose text this is, at the place that V8 gave. */
  codeAt({ lineNumber, columnNumber }: FunctionFacts, text: string): CodeNode | undefined {
    const line = lineNumber - this.facts.startLine;
    const position = this.generated.getLineStarts()[line] + columnNumber - (line === 0 ? this.facts.startColumn : 0);
    const start = this.facts.text.lastIndexOf(text, position);
    if (start < 0) return undefined;
    // Only its start is sure to lie outside any helper call that was rewritten.
    return [...this.extents].findLast(([, extent]) => extent.start <= start && start < extent.end)?.[0];
  }

  /** Whether the call that runs this list is within the node. */
  runs(node: CodeNode, { position }: InitializerList): boolean {
    const extent = this.extents.get(node);
    return extent !== undefined && extent.start <= position && position < extent.end;
  }

  /** Whether the script makes just one instance of this variable. */
  isModuleLevel({ unit, scope }: Binding): boolean {
    const isLoop = (node: ts.Node): boolean => ts.isIterationStatement(node, false);
    return (unit === this.top || unit === this.file) && !ts.findAncestor(scope, isLoop);
  }

  /** The flow builder reads the members of an import directly, rather than through the namespace's getters. */
  private markImports(): void {
    walk(this.top, (node) => {
      if (node !== this.top && ts.isFunctionLike(node)) return false;
      if (!ts.isVariableDeclaration(node) || !LOADS_MODULE.test(node.initializer?.getText() ?? "")) return true;
      const binding = this.scopes.bindingOf(node.name);
      const isImport = binding && !binding.assigned && IMPORTED_NAMESPACE.test(binding.name);
      if (isImport) Object.assign(binding, { kind: "import" });
      return false;
    });
  }
}

/** A script's text never changes and its id is never reused, so what is kept here cannot go stale. */
const parsed = new Map<string, LiveScript | undefined>();
const MAX_KEPT = 256;

/** Undefined for Node's own code. */
export function scriptAround({ scriptId, scopes }: FunctionFacts, text: string): LiveScript | undefined {
  if (parsed.has(scriptId)) return parsed.get(scriptId);
  // The script of `new Function` is just the function, so generated tests need not wait for the debugger.
  const isWhole = scopes.length === 0 && text.startsWith("function anonymous(");
  const facts = isWhole
    ? { scriptId, url: "", startLine: 0, startColumn: 0, text: `(${text})` }
    : inspectScript(scriptId);
  const script = facts && !facts.url.startsWith("node:") ? new LiveScript(facts) : undefined;
  const [oldest] = parsed.keys();
  if (parsed.size >= MAX_KEPT) parsed.delete(oldest);
  parsed.set(scriptId, script);
  return script;
}
