// Reads the fields of frozen objects. A host array, map or error is first put into the library's form.

import { HOLE, UNWRITTEN } from "../flow/graph.ts";
import type { FlowGraphs } from "../flow/graphs.ts";
import { Cell } from "../flow/image.ts";
import { isBrandKey, isPrivateKey, liveKey, symbolKey } from "../flow/keys.ts";
import { inspectPromise } from "../flow/live/inspector.ts";
import { isPrototype, prototypeOf } from "../flow/objects.ts";
import { type ClassDef, CONTENT, ENTRIES, FROZEN, IDENTITY_HASH, ITEM, ORDER } from "./classes.ts";
import { isStaticAlwaysSet } from "./definite-statics.ts";
import type { Library } from "./library.ts";

/** The names of an object's own properties that a program can name. */
export function ownNames(object: object): string[] {
  return Reflect.ownKeys(object).map((key) => (typeof key === "string" ? key : symbolKey(key)));
}

/** Those that are enumerable, apart from the items of a typed array. */
export function enumerableKeys(object: object): string[] {
  const isEnumerable = (name: string): boolean => Object.prototype.propertyIsEnumerable.call(object, liveKey(name));
  return ArrayBuffer.isView(object) ? [] : ownNames(object).filter(isEnumerable);
}

export const isReadOnly = (object: object): boolean => !ArrayBuffer.isView(object) && Object.isFrozen(object);

export class FrozenData {
  private readonly converted = new Map<object, Record<string, unknown>>();
  private readonly madeOfNames = new Map<string, unknown>();
  private readonly libraryHole: unknown;

  constructor(
    private readonly graphs: FlowGraphs,
    private readonly library: Library,
  ) {
    this.libraryHole = (library.intrinsics.hole as () => unknown)();
  }

  /** HOLE if the object lacks the field, and UNWRITTEN if it will get it before anything can look. */
  valueOf(cls: ClassDef, object: object, name: string): unknown {
    if (name === CONTENT) return object instanceof Cell ? object.value : HOLE;
    if (name === FROZEN) return isReadOnly(object) || HOLE;
    if (name === IDENTITY_HASH) return 0;
    if (isBrandKey(name)) return true;
    if (name === ORDER) {
      return this.pathOf(enumerableKeys(object).filter((key) => !Array.isArray(object) || !/^\d+$/.test(key)));
    }
    if (name === ENTRIES) return this.convert(object, () => ({ [ENTRIES]: this.dictionaryOf(object) }))[ENTRIES];
    if (name.startsWith("$") && cls.kind === "instance") {
      const fields = this.convert(object, () => this.libraryFields(object));
      if (Object.hasOwn(fields, name)) return fields[name];
    }
    if (isPrivateKey(name)) {
      const fields = this.graphs.image.privateFields(object);
      if (fields.has(name)) return fields.get(name);
    }
    // Ours is an accessor over `$length`, which may change.
    if (name === "length" && Array.isArray(object)) return HOLE;
    // The host's trace names files of the machine that ran the build.
    if (name === "stack" && object instanceof Error) return HOLE;
    const host = this.library.hostOf(object) ?? object;
    if (name === "prototype" && !Object.hasOwn(host, name)) return HOLE;
    const source = name === "name" || name === "length" ? host : object;
    const descriptor = Object.getOwnPropertyDescriptor(source, liveKey(name));
    if (descriptor) return descriptor.value === this.libraryHole ? HOLE : descriptor.value;
    return cls.code && isStaticAlwaysSet(this.graphs, cls.code, name) ? UNWRITTEN : HOLE;
  }

  itemsOf(vector: object): unknown[] {
    const { items } = vector as { items: unknown[] };
    return Array.from(items, (item, index) => (item === this.libraryHole ? HOLE : index in items ? item : UNWRITTEN));
  }

  /** Every value that the object has in this field: one, unless it is a vector. */
  valuesOf(cls: ClassDef, object: object, name: string): unknown[] {
    return name === ITEM ? this.itemsOf(object) : [this.valueOf(cls, object, name)];
  }

  /** The library's record of an order of properties. */
  pathOf(names: readonly string[]): unknown {
    return this.makeOnce("pathOf", names);
  }

  /** The library's table for finding a name's position. */
  tableOf(names: readonly string[]): unknown {
    return this.makeOnce("tableOf", names);
  }

  private makeOnce(maker: string, names: readonly string[]): unknown {
    const key = JSON.stringify([maker, names]);
    const make = this.library.support(maker) as (names: readonly string[]) => unknown;
    if (!this.madeOfNames.has(key)) this.madeOfNames.set(key, make(names));
    return this.madeOfNames.get(key);
  }

  private convert(object: object, make: () => Record<string, unknown>): Record<string, unknown> {
    const fields = this.converted.get(object) ?? make();
    this.converted.set(object, fields);
    return fields;
  }

  private dictionaryOf(object: object): unknown {
    const dictionary = this.library.support("Dictionary") as { $of(entries: [string, unknown][]): unknown };
    return dictionary.$of(Object.entries(object));
  }

  private libraryFields(object: object): Record<string, unknown> {
    const prototype = prototypeOf(object);
    const isOurs = Object.keys(Array.isArray(object) || ArrayBuffer.isView(object) ? {} : object).some((key) =>
      key.startsWith("$"),
    );
    const freeze = isOurs || isPrototype(object) ? undefined : this.library.convention(prototype, "$freeze");
    const args = [
      object,
      object instanceof Promise ? inspectPromise(object) : this.graphs.image.weakContents?.(object),
    ];
    return freeze ? Reflect.apply(freeze.value as () => Record<string, unknown>, freeze.owner, args) : {};
  }
}
