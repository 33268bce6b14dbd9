import type { Node } from "typescript";
import { BUILD_TIME_HINT, type DiagnosticCode } from "../diagnostics.ts";
import { type Code, Constant, type Value } from "../graph.ts";
import type { FlowGraphs } from "../graphs.ts";
import type { LiveCode } from "../image.ts";
import type { Binding, Scopes } from "../scopes.ts";
import type { Coroutine } from "./coroutines.ts";
import { Emitter, Label, UNDEFINED } from "./emitter.ts";

/** Chains of binary operators, `else if` and `case` do not count as nesting. */
const MAX_NESTING = 400;

/** A statement that `break`, `continue` or `return` may have to leave. */
export type Enclosing =
  | { kind: "target"; labels: readonly string[]; onBreak: Label; onContinue?: Label; takesPlainBreak: boolean }
  /** `handler` is the one in force around the `try`. */
  | { kind: "try"; handler: Label | undefined; finalize?: () => void };

/** Where a value came from, when comparing it with a constant says something about another variable. */
export type Provenance =
  { kind: "typeof" | "key"; subject: Value } | { kind: "property"; subject: Value; name: string };

/** The emitter, together with what is known about the function being built. */
export class Builder extends Emitter {
  readonly live: LiveCode;
  readonly scopes: Scopes;
  enclosing: readonly Enclosing[] = [];
  readonly provenance = new Map<Value, Provenance>();
  /** While an enum is being evaluated, the members so far, which its initializers may name. */
  enumMembers: Record<string, unknown> | undefined;
  witnesses: Value[] | undefined;
  receiver: Value = UNDEFINED;
  /** Set in the body of a generator or an async function. */
  coroutine: Coroutine | undefined;
  /** For each `using`, the object that disposes of what it declares. */
  readonly resources = new Map<Node, Value>();
  private depth = 0;
  /** In the constructor of a derived class, holds whether `super(...)` has returned. */
  isConstructed: Binding | undefined;

  constructor(
    readonly graphs: FlowGraphs,
    readonly code: Code,
  ) {
    super();
    this.live = code.live;
    this.scopes = code.live.module.scopes;
  }

  refuse(code: DiagnosticCode, message: string, node: Node, hint?: string): Value {
    this.emit({ op: "refuse", code, message, hint }, [], node);
    this.finish({ kind: "unreachable" });
    return UNDEFINED;
  }

  notYet(what: string, node: Node, hint?: string): Value {
    return this.refuse("not-supported-yet", `${what} is not supported yet`, node, hint);
  }

  outsideSubset(what: string, node: Node, hint = BUILD_TIME_HINT): Value {
    return this.refuse("outside-subset", `${what} is only possible at build time`, node, hint);
  }

  /** A local variable of our own. */
  temporary(name: string, scope: Node, value: Value): Binding {
    const facts = { references: [], assigned: true, captured: false };
    const binding: Binding = { name, kind: "let", declaration: scope, scope, unit: this.code.node, ...facts };
    this.setLocal(binding, value);
    return binding;
  }

  /** Builds `fail` for when the condition lacks the given truthiness. */
  require(condition: Value, truthy: boolean, node: Node, fail: () => void): void {
    const [failed, passed] = [new Label(), new Label()];
    this.branch(condition, truthy ? passed : failed, truthy ? failed : passed, node);
    this.place(failed);
    fail();
    this.place(passed);
  }

  stop(name: "stopOnSecondClass", node: Node): void {
    this.emit({ op: "stop", name }, [], node);
    this.finish({ kind: "unreachable" });
  }

  /** Builds a part of the syntax tree, unless it is nested too deeply for our own stack. */
  nested<Result>(node: Node, build: () => Result): Result | Value {
    if (this.depth === MAX_NESTING) {
      const message = `this is nested more than ${MAX_NESTING} levels deep`;
      return this.refuse("limit-exceeded", message, node, "Split it into several statements or functions.");
    }
    this.depth++;
    const result = build();
    this.depth--;
    return result;
  }

  support(name: string, args: Value[], node: Node): Value {
    return this.emit({ op: "support", name }, args, node);
  }

  throwError(kind: "TypeError" | "ReferenceError", message: string, node: Node): Value {
    this.support(`throw${kind}`, [new Constant(message)], node);
    this.finish({ kind: "unreachable" });
    return UNDEFINED;
  }

  /** Calls a method that takes no spread arguments, after these have been evaluated. */
  invoke(object: Value, name: string, args: Value[], node: Node): Value {
    const method = this.emit({ op: "getMethod", name }, [object], node);
    return this.emit({ op: "callMethod", name, spread: false }, [method, object, ...args], node);
  }

  within(statement: Enclosing, build: () => void): void {
    const outer = this.enclosing;
    this.enclosing = [...outer, statement];
    build();
    this.enclosing = outer;
  }
}
