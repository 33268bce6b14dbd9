// Shows the annotator's own types as public ones.

import { describeKey, isHiddenKey, isPrivateKey } from "../../flow/keys.ts";
import { ownValue } from "../../flow/objects.ts";
import type { Bookkeeper } from "../bookkeeper.ts";
import { type ClassDef, ENTRIES, type Field, ITEM } from "../classes.ts";
import { classesOf, onlyObject, STRING, type Type, unionOf } from "../types/type.ts";
import { type ObjectPart, TypeView } from "./type.ts";

/** The library's containers, and the fields with the vectors that hold their items. */
const CONTAINERS = new Map<object | null, { kind: "array" | "map" | "set"; vectors: readonly string[] }>([
  [Array.prototype, { kind: "array", vectors: ["$items"] }],
  [Map.prototype, { kind: "map", vectors: ["$keys", "$values"] }],
  [Set.prototype, { kind: "set", vectors: ["$keys"] }],
]);

const NO_ITEMS = (): TypeView[] => [];
const ANY_FIELDS = (): undefined => undefined;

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

  /** Looks at no class yet: a specializer is shown the arguments of almost every call. */
  view(type: Type): TypeView {
    return new TypeView(type, () => this.partsOf(type));
  }

  private partsOf(type: Type): ObjectPart[] {
    const only = onlyObject(type);
    const parts = classesOf(type).map((cls) => this.partOf(cls, only ?? cls.singleton));
    // Instances compare by class alone, and copies of one class must not show as a union.
    const instances = new Map<unknown, ObjectPart>();
    for (const part of parts.filter(({ kind }) => kind === "instance")) {
      const other = instances.get(part.origin);
      instances.set(part.origin, other ? this.instancesOf(type, part) : part);
    }
    return [...instances.values(), ...parts.filter(({ kind }) => kind !== "instance")];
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

  private instancesOf(type: Type, part: ObjectPart): ObjectPart {
    const copies = classesOf(type).filter((cls) => this.constructorOf(cls) === part.origin);
    return { ...part, value: undefined, fields: () => this.fieldsOf(copies) };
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

  private partOf(cls: ClassDef, frozen: object | undefined): ObjectPart {
    const value = frozen && (this.bookkeeper.library.hostOf(frozen) ?? frozen);
    const part = (kind: ObjectPart["kind"], details: Partial<ObjectPart>): ObjectPart => {
      const { origin, name, items = NO_ITEMS, fields = ANY_FIELDS } = details;
      return { kind, identity: cls, value: cls.primitive ? details.value : value, origin, name, items, fields };
    };
    if (cls.primitive) return part(cls.primitive, { value: this.bookkeeper.library.primitiveOf(frozen) });
    if (cls.kind === "function") {
      return part("function", { origin: value ?? cls.code, name: cls.name.replace(/^typeof /, "") });
    }
    if (cls.kind === "tuple") {
      return part("tuple", { items: () => cls.keys.map((key) => this.view(this.held([cls], key))) });
    }
    if (cls.kind === "dictionary") {
      const values = (): TypeView => this.itemsIn(classesOf(this.held([cls], ENTRIES)), "$values");
      return part("object", { items: () => [new TypeView(STRING), values()] });
    }
    const container = CONTAINERS.get(cls.prototype);
    if (container)
      return part(container.kind, { items: () => container.vectors.map((name) => this.itemsIn([cls], name)) });
    const fields = (): Map<string, TypeView> => this.fieldsOf([cls]);
    if (cls.prototype === Object.prototype || cls.prototype === null) return part("object", { fields });
    return part("instance", { origin: this.constructorOf(cls), name: cls.name, fields });
  }
}
