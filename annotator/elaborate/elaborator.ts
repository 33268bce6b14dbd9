// The context in which one block is analysed. The files beside this one use it to write down what each
// operation does, as steps, and get the types back as they go.
//
// When a value turns out to have no possible values (a call that never returns, or has not been analysed yet),
// the rest of the path is unreachable. That unwinds as an exception, to the nearest split or to the block.

import type { Node } from "typescript";
import type { Diagnostic, DiagnosticCode } from "../../flow/diagnostics.ts";
import { spanOf } from "../../flow/syntax.ts";
import type { Annotator } from "../annotator.ts";
import type { Bookkeeper } from "../bookkeeper.ts";
import type { ClassDef, Field } from "../classes.ts";
import type { Library } from "../library.ts";
import { mayBeParsed } from "../parsed.ts";
import { baseOf, type Case, type Facts, type Primitive, type Step, type Typed } from "../steps.ts";
import { without, withTruthiness } from "../types/parts.ts";
import {
  BOOLEAN,
  classesOf,
  classType,
  constantOf,
  intersect,
  isNever,
  NEVER,
  objectType,
  primitiveType,
  type Type,
  UNDEFINED,
  unionOf,
} from "../types/type.ts";
import type { BlockState } from "../versions.ts";
import type { TypeView } from "../view/type.ts";
import { stopInstead } from "./failures.ts";
import { noteChangeOfClass } from "./repeated-classes.ts";

const DEAD_END = Symbol("dead end");

export const NOTHING: Typed = { type: UNDEFINED };
export const TRUE: Typed = { type: primitiveType(true) };
export const FALSE: Typed = { type: primitiveType(false) };

export type Handler = (value: Typed) => Typed;
export type Branch = readonly [part: Type, handler: Handler];

type Unfinished<S> = S extends Step ? Omit<S, "result" | "node"> : never;

export class Elaborator {
  steps: Step[] = [];
  readonly problems: Diagnostic[] = [];
  readonly bookkeeper: Bookkeeper;
  readonly library: Library;
  /** The operation being analysed, and a name for it that is unique within its version. */
  node: Node;
  site = "";
  /** Set in a shared operation, which acts for the place that called it. See shared.ts. */
  caller: { readonly place: Typed; readonly isStrict: boolean } | undefined;
  /** What policies have been shown. A call on many classes shows them the same arguments for each. */
  readonly views = new Map<Type, TypeView>();
  /** What the steps so far have proved, by getting this far. */
  private readonly learned = new Map<Typed, Type>();
  /** The values whose branches are being written, outermost first. */
  private readonly splitting: Typed[] = [];
  private guesses = 0;

  constructor(
    readonly annotator: Annotator,
    readonly state: BlockState,
  ) {
    this.bookkeeper = annotator.bookkeeper;
    this.library = annotator.library;
    this.node = state.version.graph.code.node;
  }

  /** Whether the three checked assumptions apply. The runtime always relies on them. */
  get mayAssume(): boolean {
    return !this.annotator.options.exact || this.state.version.isRuntime;
  }

  get isStrict(): boolean {
    return this.caller?.isStrict ?? this.state.version.graph.code.live.module.isStrictAt(this.node);
  }

  /** Whether the names in this operation are the library's own. */
  get isInLibrary(): boolean {
    return this.state.version.isRuntime && !this.caller;
  }

  /** Gives undefined if the path ends. */
  attempt<Result>(body: () => Result): Result | undefined {
    try {
      return body();
    } catch (thrown) {
      if (thrown === DEAD_END) return undefined;
      throw thrown;
    }
  }

  deadEnd(): never {
    throw DEAD_END;
  }

  /** Whether this code is for one of the names that a computed key may be. */
  get isGuess(): boolean {
    return this.guesses > 0 || this.caller !== undefined;
  }

  guess(body: () => Typed): Typed {
    this.guesses++;
    const result = this.attempt(body);
    this.guesses--;
    return result ?? this.deadEnd();
  }

  /** In a guess, or in a branch for what JSON.parse may have given, it is a stop at run time. */
  refuse(code: DiagnosticCode, message: string, hint?: string): never {
    const mayNeverRun = this.isGuess || this.splitting.some(mayBeParsed);
    return mayNeverRun ? stopInstead(this, message) : this.refuseOutright(code, message, hint);
  }

  refuseOutright(code: DiagnosticCode, message: string, hint?: string): never {
    this.problems.push({ severity: "error", code, message, span: spanOf(this.node), hint });
    return this.annotator.options.deferErrors ? stopInstead(this, message) : this.deadEnd();
  }

  notYet(what: string, hint?: string): never {
    return this.refuse("not-supported-yet", `${what} is not supported yet`, hint);
  }

  constant(value: unknown): Typed {
    const type = this.bookkeeper.typeOf(value);
    return isNever(type) ? this.deadEnd() : { type };
  }

  /** The same value, known to have a narrower type. */
  refine(value: Typed, type: Type): Typed {
    if (isNever(type)) this.deadEnd();
    return type === value.type ? value : { type, base: baseOf(value), facts: value.facts };
  }

  learn(value: Typed, type: Type): void {
    if (this.splitting.length === 0) this.learned.set(baseOf(value), intersect(this.current(value).type, type));
  }

  current(value: Typed): Typed {
    const type = this.learned.get(baseOf(value));
    return type ? this.refine(value, intersect(value.type, type)) : value;
  }

  emit(step: Unfinished<Step>, type: Type, facts?: Facts): Typed {
    const result: Typed = { type, facts };
    this.state.stepCount++;
    this.annotator.options.effort.spend(this.state.version.graph.code);
    this.steps.push(Object.assign(step, { result, node: this.node }));
    return isNever(type) ? this.deadEnd() : result;
  }

  /** A primitive without effects, which needs no step if its result is known. */
  compute(name: Primitive, args: readonly Typed[], type: Type, facts?: Facts): Typed {
    return constantOf(type) ? { type, facts } : this.emit({ kind: "primitive", name, args }, type, facts);
  }

  /** Whether the value is in `part`, which must be made of whole parts of its type. */
  test(value: Typed, part: Type): Typed {
    const rest = without(value.type, part);
    if (isNever(part) || isNever(rest)) return isNever(part) ? FALSE : TRUE;
    return this.emit({ kind: "test", value, part }, BOOLEAN, (holds) => [[value, holds ? part : rest]]);
  }

  /** Handles each part of the value's type separately. `otherwise` gets what the branches leave over. */
  split(value: Typed, branches: readonly Branch[], otherwise?: Handler): Typed {
    const live = branches.filter(([part]) => !isNever(part));
    if (otherwise) {
      const rest = without(value.type, unionOf(live.map(([part]) => part)));
      if (!isNever(rest)) live.push([rest, otherwise]);
    }
    if (live.length === 0) return this.deadEnd();
    if (live.length === 1) return live[0][1](this.refine(value, live[0][0]));

    const outer = this.steps;
    this.splitting.push(value);
    const cases = live.map(([part, handler]): Case => {
      const steps: Step[] = (this.steps = []);
      return { part, steps, result: this.attempt(() => handler(this.refine(value, part))) };
    });
    this.splitting.pop();
    this.steps = outer;

    const returning = cases.filter(({ result }) => result);
    const type = unionOf(returning.map(({ result }) => result?.type ?? NEVER));
    if (returning.length < cases.length) this.learn(value, unionOf(returning.map(({ part }) => part)));
    // What the result says about the value follows from which cases can give it.
    const facts: Facts = (truthy) => {
      const possible = returning.filter(({ result }) => result && !isNever(withTruthiness(result.type, truthy)));
      const inner = possible.length === 1 ? (possible[0].result?.facts?.(truthy) ?? []) : [];
      return [[value, unionOf(possible.map(({ part }) => part))], ...inner];
    };
    const isTrivial = constantOf(type) && cases.every(({ steps, result }) => steps.length === 0 && result);
    return isTrivial ? { type, facts } : this.emit({ kind: "split", value, cases }, type, facts);
  }

  /** Chooses by a boolean. */
  when(condition: Typed, then: () => Typed, otherwise: () => Typed): Typed {
    return this.split(condition, [
      [intersect(condition.type, TRUE.type), then],
      [intersect(condition.type, FALSE.type), otherwise],
    ]);
  }

  /** The classes that an operation on this value meets, after merging containers of one family. */
  classesAt(value: Typed): readonly ClassDef[] {
    if (value.type.classes.length > 1) this.mergeContainers(value.type);
    const classes = classesOf(value.type);
    for (const cls of classes) cls.watch(this.state);
    return classes;
  }

  private mergeContainers(type: Type): void {
    const families = new Map<object, ClassDef>();
    for (const cls of classesOf(type)) {
      const other = cls.family && families.get(cls.family);
      if (cls.family) families.set(cls.family, other ? this.bookkeeper.merge(other, cls) : cls);
    }
  }

  /** One branch for each group of classes that `describe` gives the same key. */
  groupClasses<Info>(
    value: Typed,
    describe: (cls: ClassDef) => [key: unknown, info: Info],
    handle: (object: Typed, infos: Info[]) => Typed,
  ): Branch[] {
    const groups = new Map<unknown, { classes: ClassDef[]; infos: Info[] }>();
    for (const cls of this.classesAt(value)) {
      const [key, info] = describe(cls);
      let group = groups.get(key);
      if (!group) groups.set(key, (group = { classes: [], infos: [] }));
      group.classes.push(cls);
      group.infos.push(info);
    }
    return [...groups.values()].map(({ classes, infos }) => [
      objectType(classes, value.type.object),
      (object) => handle(object, infos),
    ]);
  }

  /** A split with one branch for each class. */
  splitByClass(value: Typed, handle: (object: Typed, cls: ClassDef) => Typed, otherwise?: Handler): Typed {
    const branches = this.groupClasses(
      value,
      (cls) => [cls, cls],
      (object, [cls]) => handle(object, cls),
    );
    return this.split(value, branches, otherwise);
  }

  /** The class of what this operation allocates. `variant` tells apart several at one operation. */
  siteClass(variant: string, make: (depth: number) => ClassDef): ClassDef {
    const { sites, depth } = this.state.version;
    const key = `${this.site} ${variant}`;
    const cls = sites.get(key)?.canonical ?? make(depth + 1);
    sites.set(key, cls);
    cls.maker ??= this.state.version;
    cls.watch(this.state);
    return cls;
  }

  /** `definite` are the fields that will be stored before anything can read them. */
  allocate(cls: ClassDef, definite: Iterable<string>): Typed {
    this.bookkeeper.allocate(cls, new Set(definite));
    return this.emit({ kind: "allocate", cls }, classType(cls));
  }

  /** The type of a field, in frozen objects too. */
  typeOfField(field: Field): Type {
    field.owner.watch(this.state);
    this.bookkeeper.load(field);
    return field.read(this.state);
  }

  fieldsOf(object: Typed, name: string): Field[] {
    return this.classesAt(object).map((cls) => this.bookkeeper.field(cls, name));
  }

  /** Gives a hole where the object lacks the field. */
  getField(object: Typed, name: string): Typed {
    const fields = this.fieldsOf(object, name);
    const frozen = constantOf(object.type)?.value;
    if (frozen && !fields[0].written) return this.constant(this.bookkeeper.data.valueOf(fields[0].owner, frozen, name));
    const type = unionOf(fields.map((field) => this.typeOfField(field)));
    if (isNever(type)) return this.deadEnd();
    return constantOf(type) ? { type } : this.emit({ kind: "getField", object, fields }, type);
  }

  setField(object: Typed, name: string, value: Typed): Typed {
    noteChangeOfClass(this, object);
    const fields = this.fieldsOf(object, name);
    for (const field of fields) {
      this.bookkeeper.markWritten(field);
      field.store(value.type, this.node);
    }
    return this.emit({ kind: "setField", object, fields, value }, UNDEFINED);
  }
}
