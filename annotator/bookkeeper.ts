// Owns the classes: gives each frozen object one, keeps field types covering frozen data, and merges containers.
//
// Frozen data is taken in lazily. An object joins a class when a type first mentions it, and the values in
// one of its fields only when run-time code loads that field. So a build-time object may hold anything, as
// long as the program does not look there.

import { isBoxedPrimitive } from "node:util/types";
import { HOLE as HOLE_VALUE, UNWRITTEN } from "../flow/graph.ts";
import type { FlowGraphs } from "../flow/graphs.ts";
import { Cell } from "../flow/image.ts";
import { isSymbolKey } from "../flow/keys.ts";
import { isObject, ownValue, prototypeOf } from "../flow/objects.ts";
import ts from "../flow/typescript.cjs";
import { marksOf } from "../runtime/marks.ts";
import { ClassDef, type ClassOptions, Field, IDENTITY_HASH, ITEM } from "./classes.ts";
import { FrozenData, isReadOnly, ownNames } from "./frozen-data.ts";
import type { Library } from "./library.ts";
import { HOLE, NEVER, objectType, primitiveType, type Type, unionOf } from "./types/type.ts";

/** Longer array literals are lists from the start. */
export const MAX_TUPLE_LENGTH = 8;

/** Frozen objects found under one root share classes, so a table of a thousand records has one shape. */
interface Pool {
  readonly classes: Map<string, ClassDef>;
  /** The way from the root to the objects of this class. */
  readonly path: string;
}

const MAX_PATH = 120;

export class Bookkeeper {
  readonly classes: ClassDef[] = [];
  readonly data: FrozenData;
  private readonly classOfObject = new Map<object, ClassDef>();
  private readonly instanceClasses = new Map<object, ClassDef>();
  private readonly pools = new Map<ClassDef, Pool>();
  private readonly identities = new Map<unknown, number>();
  private readonly intake: [Field, object][] = [];
  private isTakingIn = false;
  readonly bytesClass = this.newClass({ kind: "bytes", name: "Bytes" });

  constructor(
    private readonly graphs: FlowGraphs,
    readonly library: Library,
  ) {
    this.data = new FrozenData(graphs, library);
  }

  newClass(options: ClassOptions): ClassDef {
    const cls = new ClassDef(this.classes.length, options);
    this.classes.push(cls);
    return cls;
  }

  /** A small number that stands for any value in a key. */
  identify(value: unknown): number {
    if (!this.identities.has(value)) this.identities.set(value, this.identities.size);
    return this.identities.get(value) ?? 0;
  }

  typeOf(value: unknown, foundIn?: Field): Type {
    if (value === HOLE_VALUE) return HOLE;
    if (value === UNWRITTEN) return NEVER;
    if (typeof value === "bigint" || typeof value === "symbol") return this.typeOf(this.library.box(value));
    if (!isObject(value)) return primitiveType(value as undefined | null | boolean | number | string);
    const object = this.library.replace(value);
    return objectType([this.classOf(object, foundIn).canonical], object);
  }

  classOf(object: object, foundIn?: Field): ClassDef {
    const known = this.classOfObject.get(object);
    if (known) return known.canonical;
    const cls = this.chooseClass(object, foundIn);
    this.classOfObject.set(object, cls);
    cls.frozen.push(object);
    for (const field of cls.fields.values()) if (field.loaded) this.intake.push([field, object]);
    // The class's properties may have been listed without this object.
    if (cls.kind === "instance" && !cls.family && cls.primitive !== "bigint" && cls.frozen.length > 1) cls.notify();
    this.takeIn();
    return cls;
  }

  /** The class of a prototype, which must not be mistaken for an instance of its own prototype. */
  holderClass(object: object): ClassDef {
    if (!this.classOfObject.has(object) && typeof object !== "function") {
      const cls = this.singletonClass(object);
      this.classOfObject.set(object, cls);
      cls.frozen.push(object);
    }
    return this.classOf(object);
  }

  private singletonClass(object: object): ClassDef {
    const prototype = prototypeOf(object);
    const isPlain = (prototype === null || prototype === Object.prototype) && !this.library.hostOf(object);
    const isData = isPlain && !hasUnusualProperties(object);
    return this.newClass({
      kind: isData ? plainKind(object) : "instance",
      name: isPlain ? shapeName(Object.keys(object)) : this.instanceName(prototype),
      prototype,
      singleton: object,
      keys: Object.keys(object),
    });
  }

  private chooseClass(object: object, foundIn: Field | undefined): ClassDef {
    const prototype = prototypeOf(object);
    if (typeof object === "function") {
      const name = `typeof ${String(ownValue(this.library.hostOf(object) ?? object, "name") || "(anonymous)")}`;
      return this.newClass({ kind: "function", name, prototype, code: this.graphs.codeOf(object), singleton: object });
    }
    if (object instanceof Cell) return this.newClass({ kind: "cell", name: object.name, singleton: object });
    const constructor = prototype && ownValue(prototype, "constructor");
    if (constructor === this.library.intrinsics.Bytes) return this.bytesClass;

    const pool = foundIn && this.poolOf(foundIn);
    const readOnly = isReadOnly(object);
    const pooled = (key: string, make: () => ClassDef): ClassDef => {
      const cls = pool?.classes.get(`${key} ${readOnly}`)?.canonical ?? make();
      if (pool && !this.pools.has(cls)) this.pools.set(cls, pool);
      pool?.classes.set(`${key} ${readOnly}`, cls);
      return cls;
    };
    const place = `${pool?.path} ${this.identify(prototype)}`;
    if (constructor === this.library.intrinsics.Vector) return pooled(place, () => this.newVectorClass());
    if (Array.isArray(object) && prototype === Array.prototype) {
      const { length } = object;
      const isTuple =
        length <= MAX_TUPLE_LENGTH && Object.keys(object).length === length && !Object.hasOwn(object, Symbol.iterator);
      return pooled(`${place} ${isTuple ? length : "list"}`, () => this.newArrayClass(isTuple ? length : undefined));
    }
    // The prototype of a subclass is no container.
    const isContainer = prototype && !Object.hasOwn(object, "constructor") && this.familyOf(prototype);
    if (isContainer) return pooled(place, () => this.newInstanceClass(prototype));
    if (!ArrayBuffer.isView(object) && (this.library.hostOf(object) || isIrregular(object))) {
      return this.singletonClass(object);
    }
    if (prototype !== null && prototype !== Object.prototype) return this.instanceClass(prototype);
    if (!pool) return this.singletonClass(object);
    const keys = Object.keys(object);
    const kind = plainKind(object);
    const key = kind === "shape" ? `${prototype === null} ${JSON.stringify(ownNames(object))}` : place;
    return pooled(key, () => this.newClass({ kind, name: shapeName(keys), prototype, keys }));
  }

  private poolOf({ owner, name }: Field): Pool {
    const outer = this.pools.get(owner) ?? { classes: new Map<string, ClassDef>(), path: "" };
    this.pools.set(owner, outer);
    return { classes: outer.classes, path: `${outer.path}.${name}`.slice(-MAX_PATH) };
  }

  private instanceName(prototype: object | null): string {
    if (!prototype) return "(anonymous)";
    const host = this.library.hostOf(prototype) ?? prototype;
    const constructor = ownValue(host, "constructor");
    return (
      (isObject(constructor) && String(ownValue(constructor, "name") ?? ownValue(host, Symbol.toStringTag))) ||
      "(anonymous)"
    );
  }

  /** Set if each `new` of this class gets a copy: it is marked so, extends such a class, or is generic. */
  familyOf(prototype: object): object | undefined {
    const links = this.library.chain(prototype);
    const copies = links.some((link, index) => {
      const constructor = ownValue(this.library.replace(link), "constructor");
      if (typeof constructor !== "function") return false;
      const node = index === 0 ? this.graphs.codeOf(constructor)?.node : undefined;
      const isGeneric = node !== undefined && ts.isClassLike(node) && node.typeParameters !== undefined;
      const marks = marksOf(constructor);
      return isGeneric || marks.container || marks.specialize?.name === "ctrLocation";
    });
    return copies ? links[0] : undefined;
  }

  /** The one class for all instances with this prototype. */
  instanceClass(prototype: object): ClassDef {
    const key = this.library.replace(prototype);
    const cls = this.instanceClasses.get(key) ?? this.newInstanceClass(prototype);
    this.instanceClasses.set(key, cls);
    return cls;
  }

  newInstanceClass(prototype: object, depth = 0): ClassDef {
    const primitive = this.library.primitiveKind(prototype);
    const name = primitive ?? this.instanceName(prototype);
    return this.newClass({ kind: "instance", name, prototype, family: this.familyOf(prototype), depth, primitive });
  }

  /** A tuple if the length is given. */
  newArrayClass(length: number | undefined, depth = 0): ClassDef {
    if (length === undefined) return this.newInstanceClass(Array.prototype, depth);
    const keys = Array.from({ length }, (_, index) => String(index));
    return this.newClass({ kind: "tuple", name: `Tuple${length}`, prototype: Array.prototype, keys, depth });
  }

  newVectorClass(depth = 0): ClassDef {
    return this.newClass({ kind: "vector", name: "Vector", family: this.library.intrinsics.Vector as object, depth });
  }

  field(cls: ClassDef, name: string): Field {
    let field = cls.fields.get(name);
    if (!field) {
      field = new Field(cls, name);
      cls.fields.set(name, field);
      this.addInitialValue(field);
      // A computed key must find the field from now on.
      if (isSymbolKey(name) && cls.hasComputedSymbols) cls.notify();
    }
    return field;
  }

  /** Records that run-time code makes instances, and which fields it stores at once. */
  allocate(cls: ClassDef, definite: ReadonlySet<string>): void {
    const known = cls.definite;
    if (known && [...known].every((name) => definite.has(name))) return;
    cls.definite = known ? new Set([...known].filter((name) => definite.has(name))) : definite;
    for (const field of cls.fields.values()) this.addInitialValue(field);
    cls.notify();
  }

  private addInitialValue(field: Field): void {
    const { definite } = field.owner;
    if (!definite || definite.has(field.name) || field.name === ITEM) return;
    field.store(field.name === IDENTITY_HASH ? primitiveType(0) : HOLE, undefined, false);
  }

  load(field: Field): void {
    if (field.loaded) return;
    field.loaded = true;
    for (const object of field.owner.frozen) this.intake.push([field, object]);
    this.takeIn();
  }

  /** A loop rather than recursion, because frozen lists can be long. */
  private takeIn(): void {
    if (this.isTakingIn) return;
    this.isTakingIn = true;
    for (const [field, object] of this.intake) {
      const types = this.data.valuesOf(field.owner, object, field.name).map((value) => this.typeOf(value, field));
      field.store(unionOf(types), undefined, false);
    }
    this.intake.length = 0;
    this.isTakingIn = false;
  }

  markWritten(field: Field): void {
    if (field.written) return;
    field.written = true;
    field.owner.notify();
  }

  /** Makes two containers one, which keeps the lower id. */
  merge(a: ClassDef, b: ClassDef): ClassDef {
    const [kept, gone] = a.id < b.id ? [a, b] : [b, a];
    for (const name of new Set([...kept.fields.keys(), ...gone.fields.keys()])) {
      const [target, source] = [this.field(kept, name), this.field(gone, name)];
      if (target.loaded || source.loaded) [target, source].forEach((field) => this.load(field));
      if (source.written) this.markWritten(target);
    }
    gone.mergedInto = kept;
    for (const source of gone.fields.values()) {
      this.field(kept, source.name).store(source.type, source.causes.at(-1)?.node, false);
      source.notify();
    }
    for (const object of gone.frozen) kept.frozen.push(object);
    if (gone.definite) {
      kept.startWith(gone.keys);
      this.allocate(kept, gone.definite);
    }
    if (gone.frozen.length > 0) kept.notify();
    gone.notify();
    return kept;
  }

  /** Turns a tuple into a list, or a shape into a dictionary. Whatever made or used it is worked out again. */
  loosen(cls: ClassDef): void {
    if (cls.kind === "tuple") Object.assign(cls, { kind: "instance", name: "Array", family: Array.prototype });
    else if (cls.kind === "shape") cls.kind = "dictionary";
    else return;
    cls.keys = [];
    cls.definite = undefined;
    cls.fields.clear();
    cls.notify();
  }
}

export const shapeName = (keys: readonly string[]): string => `{${keys.slice(0, 6).join(", ")}}`;

/** Integer keys have an order of their own, which only dictionaries keep. */
const plainKind = (object: object): "shape" | "dictionary" =>
  /^\d+$/.test(Object.keys(object)[0] ?? "") ? "dictionary" : "shape";

/** Whether it has accessors, or attributes other than those of a literal or a frozen literal. */
function hasUnusualProperties(object: object): boolean {
  const isFrozen = Object.isFrozen(object);
  if (!isFrozen && !Object.isExtensible(object)) return true;
  const usuallyHidden =
    object instanceof Error ? ["stack", "message", "cause"] : object instanceof RegExp ? ["lastIndex"] : [];
  return Object.entries(Object.getOwnPropertyDescriptors(object)).some(([key, descriptor]) => {
    const isHidden = !descriptor.enumerable && !usuallyHidden.includes(key);
    return !("value" in descriptor) || isHidden || !(descriptor.writable || isFrozen);
  });
}

/** Whether an object needs a class of its own. One with a `constructor` may be a prototype. */
const isIrregular = (object: object): boolean =>
  Object.hasOwn(object, "constructor") || hasUnusualProperties(object) || isBoxedPrimitive(object);
