// Notices build-time code that prints, touches files, or reads what differs from run to run.
//
// Nothing of the host is patched: the annotator knows host objects by identity, and a module may keep any
// of them. Instead the syntax says which expressions may reach one, and instrumented code shows us the values.

import fs from "node:fs";
import type { Scopes } from "../scopes.ts";
import { accessPath, isWrapper } from "../syntax.ts";
import ts from "../typescript.cjs";
import { requiredBy } from "./links.ts";

export interface WatchedUse {
  /** What a warning would point at. */
  readonly whole: ts.Node;
  /** An identifier or a `require` call, which can be evaluated twice. */
  readonly root: ts.Expression;
  readonly names: readonly string[];
  /** Negative for a read. */
  readonly argumentCount: number;
}

const WATCHED_GLOBALS: readonly string[] =
  "console process Math Date performance crypto globalThis global setTimeout setInterval setImmediate queueMicrotask".split(
    " ",
  );
/** The members of `process` that differ from run to run. */
export const WATCHED_READS: readonly string[] = ["argv", "env"];
/** How many aliases of aliases to follow. They may form a cycle. */
const ALIAS_LIMIT = 4;

/** A call that may have an effect, or the root of a path that may read the arguments or the environment. */
export function watchedUse(node: ts.Node, scopes: Scopes): WatchedUse | undefined {
  if (ts.isIdentifier(node) || requiredBy(node, scopes)) return watchedRead(node as ts.Expression, scopes);
  if (!(ts.isCallExpression(node) || ts.isNewExpression(node)) || ts.isOptionalChain(node)) return undefined;
  const { root, names } = accessPath(node.expression);
  if (ts.isIdentifier(root) && root.text === "Math" && names[0] !== "random") return undefined;
  if (!mayBeHost(root, scopes)) return undefined;
  return { whole: node, root, names, argumentCount: node.arguments?.length ?? 0 };
}

function watchedRead(root: ts.Expression, scopes: Scopes): WatchedUse | undefined {
  let whole = root;
  const continues = (node: ts.Node): node is ts.Expression =>
    (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node) || isWrapper(node)) &&
    node.expression === whole;
  while (continues(whole.parent)) whole = whole.parent;
  if (whole === root) return undefined;
  let path = accessPath(whole);
  while (path.root !== root) {
    if (!ts.isElementAccessExpression(path.root)) return undefined;
    path = accessPath(path.root.expression);
  }
  const mentioned = ts.isIdentifier(root) ? [root.text, ...path.names] : path.names;
  if (!mentioned.some((name) => WATCHED_READS.includes(name)) || !mayBeHost(root, scopes)) return undefined;
  return { whole, root, names: path.names, argumentCount: -1 };
}

function mayBeHost(root: ts.Expression, scopes: Scopes, aliases = 0): boolean {
  if (!ts.isIdentifier(root)) return requiredBy(root, scopes) !== undefined;
  const binding = scopes.bindingOf(root);
  if (!binding) return WATCHED_GLOBALS.includes(root.text);
  if (binding.kind === "import") return true;
  const { parent } = binding.declaration;
  const declarator = ts.isBindingElement(parent) ? ts.walkUpBindingElementsAndPatterns(parent) : parent;
  const initializer = ts.isVariableDeclaration(declarator) && declarator.initializer;
  return !!initializer && aliases < ALIAS_LIMIT && mayBeHost(accessPath(initializer).root, scopes, aliases + 1);
}

export type Effect =
  | "prints"
  | "touches files"
  | "reads process.argv"
  | "reads the environment"
  | "reads the clock"
  | "draws a random number"
  | "starts a timer"
  | "queues a callback"
  | "exits";

export const EFFECT_HINT =
  "Building runs the top level of imported modules, and of an entry that exports main. Move this into a function that the program calls.";

export class EffectDetector {
  private readonly holders = new Set<unknown>([globalThis, console, process, process.hrtime, Math, Date, performance]);
  private readonly calls = new Map<unknown, Effect>();

  constructor() {
    const functionsOf = (holder: object): unknown[] => Object.values(holder).filter((v) => typeof v === "function");
    const groups: [Effect, unknown[]][] = [
      ["prints", functionsOf(console)],
      ["touches files", [...functionsOf(fs), ...functionsOf(fs.promises)]],
      ["reads the clock", [Date, Date.now, performance.now, process.hrtime, process.hrtime.bigint, process.uptime]],
      ["draws a random number", [Math.random, crypto.getRandomValues, crypto.randomUUID]],
      ["starts a timer", [setTimeout, setInterval, setImmediate]],
      ["queues a callback", [queueMicrotask, process.nextTick]],
      ["exits", [process.exit, process.abort]],
    ];
    for (const [effect, functions] of groups) for (const fn of functions) this.calls.set(fn, effect);
    this.holders.add(fs).add(fs.promises).add(crypto);
  }

  /** Looks only into the host's objects, so it runs none of the program's getters. */
  effectOf(argumentCount: number, root: unknown, names: readonly string[]): Effect | undefined {
    let value = root;
    for (const name of [...names, undefined]) {
      if (value === process.argv) return "reads process.argv";
      if (value === process.env) return "reads the environment";
      if (name === undefined || name === "call" || name === "apply") break;
      if (name === "write" && (value === process.stdout || value === process.stderr)) return "prints";
      if (!this.holders.has(value)) return undefined;
      value = (value as Record<string, unknown>)[name];
    }
    return argumentCount < 0 || (value === Date && argumentCount > 0) ? undefined : this.calls.get(value);
  }
}
