// Walks a description.

import type {
  Crossing,
  Description,
  Member,
  Signature,
  Slot,
  TypeId,
} from "../../backends/host/library/description.ts";

/** A signature of the library's own, and how the guest carries it out. */
export interface Operation {
  /** As in `Stack.push`. */
  readonly title: string;
  readonly signature: Signature;
  readonly action: "call" | "new" | "get" | "set" | "dispose";
  /** The export, or the class whose member this is. */
  readonly exportName: string;
  readonly member?: Member;
  /** The type of the instance, for a member that is not static. */
  readonly receiver?: TypeId;
}

export const exportNameOf = ({ exports }: Description, classId: number): string =>
  exports.find((exported) => exported.kind === "class" && exported.classId === classId)!.name;

export function* operationsOf(description: Description): Generator<Operation> {
  for (const exported of description.exports) {
    const names = { title: exported.name, exportName: exported.name };
    if (exported.kind === "constant") yield { ...names, signature: exported.get, action: "get" };
    if (exported.kind === "function")
      for (const signature of exported.overloads) yield { ...names, signature, action: "call" };
  }
  for (const [classId, { name, type, constructors, members, dispose }] of description.classes.entries()) {
    const exportName = exportNameOf(description, classId);
    for (const signature of constructors) yield { title: `new ${name}`, exportName, signature, action: "new" };
    if (dispose) yield { title: name, exportName, receiver: type, signature: dispose, action: "dispose" };
    for (const member of members) {
      const receiver = member.isStatic ? undefined : type;
      const names = { title: `${name}.${member.name}`, exportName, member, receiver };
      if (member.kind === "method") {
        for (const signature of member.overloads) yield { ...names, signature, action: "call" };
        continue;
      }
      if (member.get) yield { ...names, signature: member.get, action: "get" };
      if (member.set) yield { ...names, signature: member.set, action: "set" };
    }
  }
}

export interface Part {
  readonly type: TypeId;
  /** Leads from the whole to the part, as in `.x`. */
  readonly step: string;
  readonly slot?: Slot;
}

/** What a value of this type contains. A function contains nothing. */
export function partsOf(type: Crossing): Part[] {
  switch (type.kind) {
    case "array":
    case "set":
    case "iterator":
    case "dictionary":
      return [{ type: type.item, step: "[]" }];
    case "promise":
      return [{ type: type.item, step: ".then()" }];
    case "map":
      return [
        { type: type.key, step: ".keys()[]" },
        { type: type.item, step: ".values()[]" },
      ];
    case "tuple":
    case "record":
      return type.slots.map((slot) => ({
        type: slot.type,
        step: `${type.kind === "record" ? "." : ""}${slot.name}`,
        slot,
      }));
    case "union":
      return type.members.map((member) => ({ type: member, step: "" }));
    default:
      return [];
  }
}

export function containsFunction(types: readonly Crossing[], root: TypeId): boolean {
  const reached = new Set([root]);
  for (const id of reached) {
    if (types[id].kind === "function" || "proxy" in types[id]) return true;
    for (const { type } of partsOf(types[id])) reached.add(type);
  }
  return false;
}

/** The kinds that have parts, by what the guest can tell apart without their declared types. */
const CATEGORIES = {
  function: "function",
  array: "array",
  tuple: "array",
  map: "map",
  set: "set",
  promise: "promise",
  record: "object",
  dictionary: "object",
  iterator: "object",
} as const;

export type Category = (typeof CATEGORIES)[keyof typeof CATEGORIES];

export const categoryOf = ({ kind }: Crossing): Category | undefined => CATEGORIES[kind as keyof typeof CATEGORIES];

/** The same for two types that differ only in the names of parameters. */
export function structureOf(types: readonly Crossing[], root: TypeId): string {
  const order = [root];
  const numberOf = (id: TypeId): number => (order.includes(id) ? order.indexOf(id) : order.push(id) - 1);
  const lines: unknown[] = [];
  for (const id of order) {
    const type = types[id];
    const parts = partsOf(type).map(({ type, step, slot }) => [numberOf(type), step, slot?.isOptional]);
    if (type.kind !== "function") {
      lines.push(type.kind, parts.length > 0 ? parts : { ...type, text: undefined });
      continue;
    }
    const { params, result } = type.signature;
    lines.push(
      params.map(({ type, isRest }) => [numberOf(type), isRest]),
      numberOf(result),
    );
  }
  return JSON.stringify(lines);
}
