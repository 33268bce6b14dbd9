// Turns what Node throws while it compiles or runs a module into a diagnostic at a place in the source.

import { inspect } from "node:util";
import { Script } from "node:vm";
import { failWith, TranslationError, type Span } from "../diagnostics.ts";
import { spanOf } from "../syntax.ts";
import ts from "../typescript.cjs";
import { compile, sourceOffset } from "./compile.ts";
import { FRAME, IMPORTS } from "./hooks.ts";
import type { Recipe } from "./instrument.ts";
import type { CodeModule, ModuleGraph } from "./modules.ts";
import { failForRunTimeValue } from "./skeleton.ts";

const CALLERS_SHOWN = 3;

/** V8 finds the early errors that TypeScript's parser leaves to its checker, such as a name declared twice. */
export function compileScript(module: CodeModule, recipe?: Recipe): Script {
  const code = module.precompiledCode ?? compile(recipe ?? module.recipe);
  try {
    return module.source.withinStack(() => new Script(code, { filename: `rts:${module.key}` }));
  } catch (error) {
    if ((error as Error).name !== "SyntaxError") throw error;
    // Node puts the place, the line and a row of carets before the stack.
    const [place, , carets] = String((error as Error).stack).split("\n");
    const line = Number(place.slice(place.lastIndexOf(":") + 1)) - 1;
    const span = spanAt(recipe ?? module.recipe, line, Math.max(carets.indexOf("^"), 0));
    return failWith("syntax-error", (error as Error).message, span);
  }
}

/** The node at a place in the compiled code. */
function spanAt(recipe: Recipe, line: number, column: number): Span {
  const offset = sourceOffset(recipe, line, column);
  let node: ts.Node = recipe.source.file;
  for (
    let child: ts.Node | undefined = node;
    child;
    child = ts.forEachChild(node, (c) => (offset < c.end ? c : undefined))
  ) {
    if (child.getStart() > offset) break;
    node = child;
  }
  // V8 puts some calls at their opening parenthesis.
  const isThere = node.getStart() === offset || ts.isCallExpression(node);
  return isThere && node !== recipe.source.file ? spanOf(node) : recipe.source.span(offset, offset);
}

/** Thrown by a static field of a script's class that is read at build time. */
export class DeferredRead extends Error {}

/** The innermost frames of an error's stack that are in loaded modules, and in the program's own if there are any. */
function framesOf(thrown: unknown, graph: ModuleGraph): { module: CodeModule; line: number; column: number }[] {
  const stack = thrown instanceof Error ? String(thrown.stack) : "";
  const frames = [...new Map(Array.from(stack.matchAll(FRAME), (frame) => [frame[0], frame])).values()]
    .map(([, key, line, column]) => ({
      module: graph.withKey(key),
      line: Number(line) - 1,
      column: Number(column) - 1,
    }))
    .flatMap(({ module, ...place }) => (module ? [{ module, ...place }] : []));
  const users = frames.filter(({ module }) => module.precompiledCode === undefined);
  return (users.length > 0 ? users : frames).slice(0, CALLERS_SHOWN + 1);
}

export function spanOfStack(error: Error, graph: ModuleGraph): Span | undefined {
  const [frame] = framesOf(error, graph);
  return frame && spanAt(frame.module.recipe, frame.line, frame.column);
}

/** `thrownAt` is the `throw` statement, for a value that has no stack of its own. */
export function explainException(thrown: unknown, graph: ModuleGraph, thrownAt?: Span): never {
  if (thrown instanceof TranslationError) throw thrown;
  const shown = framesOf(thrown, graph);
  const [span = thrownAt, ...callers] = shown.map(({ module, line, column }) => spanAt(module.recipe, line, column));

  if (thrown instanceof DeferredRead) failForRunTimeValue(thrown.message, span);
  const early = thrown instanceof ReferenceError && /^Cannot access '(.*)' before/.exec(thrown.message)?.[1];
  const { skeleton, source } = shown[0]?.module ?? {};
  const binding = early && skeleton && source?.scopes.lookUpAtTop(early);
  if (binding && !skeleton.declared.has(binding)) failForRunTimeValue(binding.name, span);

  const text = thrown instanceof Error ? `${thrown.name}: ${thrown.message}` : inspect(thrown, { depth: 1 });
  throw new TranslationError([
    {
      severity: "error",
      code: "build-time-exception",
      message: `uncaught exception at build time: ${text.replaceAll(`${IMPORTS}.`, "")}`,
      span,
      notes: callers.map((caller) => ({ message: "called from here", span: caller })),
      hint: "Building runs the top level of each module, as Node would.",
    },
  ]);
}
