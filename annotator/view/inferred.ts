// Shows the annotator's own types as public ones.

import { describeKey, isHiddenKey, isPrivateKey } from "../../flow/keys.ts";
import type { Bookkeeper } from "../bookkeeper.ts";
import { type ClassDef, ENTRIES, type Field, ITEM } from "../classes.ts";
import { ownValue } from "../library.ts";
import { classesOf, onlyObject, STRING, type Type, unionOf } from "../types/type.ts";
import { type ObjectPart, TypeView } from "./type.ts";

/** The library's containers, and the fields with the vectors that hold their items. */
export const CONTAINERS = new Map<object | null, { kind: "array" | "map" | "set"; vectors: readonly string[] }>([
  [Array.prototype, { kind: "array", vectors: ["$items"] }],
  [Map.prototype, { kind: "map", vectors: ["$keys", "$values"] }],
  [Set.prototype, { kind: "set", vectors: ["$keys"] }],
]);

/** The own properties that a program can give objects of this class. */
export function propertyNames(cls: ClassDef): string[] {
  const written = [...cls.fields.values()].filter((field) => field.written).map((field) => field.name);
  const frozen = cls.frozen.flatMap((object) =>
    ArrayBuffer.isView(object) || Array.isArray(object) ? [] : Object.keys(object),
  );
  return [...new Set([...cls.keys, ...frozen, ...written])];
}

export class TypeViewer {
  /** `read` gives what a field holds. During the fixpoint it also notes the reader. */
  constructor(
    private readonly bookkeeper: Bookkeeper,
    private readonly read: (field: Field) => Type,
  ) {}

  /** Classes that look alike on the surface show as one part. Looking deeper would not end on recursive types. */
  view(type: Type): TypeView {
    const classes = classesOf(type);
    const groups = new Map<unknown, ClassDef[]>();
    for (const cls of classes) {
      const key = classes.length === 1 ? cls : this.surfaceOf(cls);
      groups.set(key, [...(groups.get(key) ?? []), cls]);
    }
    const frozen = (group: ClassDef[]): object | undefined =>
      group.length === 1 ? (onlyObject(type) ?? group[0].singleton) : undefined;
    return new TypeView(
      type,
      [...groups.values()].map((group) => this.partOf(group, frozen(group))),
    );
  }

  private surfaceOf(cls: ClassDef): unknown {
    if (cls.kind === "function") return cls.singleton ?? cls.code ?? cls;
    if (cls.kind === "instance") return this.constructorOf(cls) ?? cls;
    const fields = propertyNames(cls).map((name) => {
      const { strings, number, classes } = this.held([cls], name);
      return [name, strings?.length === 1 ? strings : !!strings, !!number, classes.length > 0 && cls.kind === "tuple"];
    });
    return JSON.stringify([cls.kind, fields]);
  }

  /** What a field holds in any of these classes. Undefined if none has it. */
  fieldOf(classes: readonly ClassDef[], name: string): TypeView | undefined {
    return this.fieldsOf(classes).get(name);
  }

  /** The class that a user knows an instance by. */
  constructorOf({ prototype }: ClassDef): object | undefined {
    const { library } = this.bookkeeper;
    return (prototype && (ownValue(library.hostOf(prototype) ?? prototype, "constructor") as object)) ?? undefined;
  }

  private held(classes: readonly ClassDef[], name: string): Type {
    return unionOf(classes.map((cls) => this.read(this.bookkeeper.field(cls.canonical, name))));
  }

  private itemsIn(containers: readonly ClassDef[], vector: string): TypeView {
    return this.view(this.held(classesOf(this.held(containers, vector)), ITEM));
  }

  private fieldsOf(classes: readonly ClassDef[]): Map<string, TypeView> {
    const isShown = (name: string): boolean => !isHiddenKey(name) || isPrivateKey(name);
    const loaded = classes.flatMap((cls) => [...cls.fields.keys()].filter(isPrivateKey));
    const names = new Set([...classes.flatMap(propertyNames), ...loaded].filter(isShown));
    return new Map([...names].map((name) => [describeKey(name), this.view(this.held(classes, name))]));
  }

  private partOf(group: readonly ClassDef[], frozen: object | undefined): ObjectPart {
    const [cls] = group;
    const value = frozen && (this.bookkeeper.library.hostOf(frozen) ?? frozen);
    const base = { identity: cls, value, items: () => [], fields: () => undefined };
    const container = CONTAINERS.get(cls.prototype);
    if (cls.kind === "function") {
      return { ...base, kind: "function", origin: value ?? cls.code, name: cls.name.replace(/^typeof /, "") };
    }
    if (cls.kind === "tuple") {
      return { ...base, kind: "tuple", items: () => cls.keys.map((key) => this.view(this.held(group, key))) };
    }
    if (cls.kind === "dictionary") {
      const values = (): TypeView => this.itemsIn(classesOf(this.held(group, ENTRIES)), "$values");
      return { ...base, kind: "object", items: () => [new TypeView(STRING), values()] };
    }
    if (container) {
      return { ...base, kind: container.kind, items: () => container.vectors.map((name) => this.itemsIn(group, name)) };
    }
    const fields = (): Map<string, TypeView> => this.fieldsOf(group);
    if (cls.prototype === Object.prototype || cls.prototype === null) return { ...base, kind: "object", fields };
    return { ...base, kind: "instance", origin: this.constructorOf(cls), name: cls.name, fields };
  }
}
