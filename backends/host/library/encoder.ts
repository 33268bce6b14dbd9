// Checks values against their declared types, and puts them on the tape in the order in which the code from
// driver/library/guest.ts takes them. The guest is entered only once all of a message has passed.
//
// A getter or a proxy may answer differently each time, so what goes on the tape is always the very value that was checked.

import { ERROR_CLASSES } from "../../../runtime/lib/boundary/protocol.ts";
import { THROWN_ERROR, THROWN_HANDLE, THROWN_NUMBER, THROWN_STRING } from "../../../runtime/lib/boundary/protocol.ts";
import type { Crossing, Description, Slot, TypeId } from "./description.ts";
import { handleOf } from "./handles.ts";
import { Loan } from "./loans.ts";
import { Mismatch, stepToKey, wrongType } from "./mismatch.ts";
import type { Tape } from "./tape.ts";
import { isWideText } from "./text.ts";

type Outcome = Mismatch | undefined;
type Fields = Record<string, unknown>;

/** The guest's limit, which is V8's. */
const LONGEST_STRING = 2 ** 29 - 24;
const LARGEST_BLOCK = 2 ** 31 - 1;

const builtInTag = (value: unknown): string => Object.prototype.toString.call(value).slice("[object ".length, -1);
const readTypedArrayName = Object.getOwnPropertyDescriptor(
  Object.getPrototypeOf(Int8Array.prototype),
  Symbol.toStringTag,
)!.get!;

const isRecordLike = (value: unknown): boolean => typeof value === "object" && value !== null && !Array.isArray(value);

export class Encoder {
  /** The containers that are being walked, each followed by its type. */
  readonly ancestors: unknown[] = [];
  /** Where those of the latest message start. */
  firstAncestor = 0;
  private readonly types: readonly Crossing[];

  constructor(
    private readonly description: Description,
    private readonly tape: Tape,
  ) {
    this.types = description.types;
  }

  /** `owner` is the record that a method belongs to. */
  put(id: TypeId, value: unknown, owner?: object): Outcome {
    const type = this.types[id];
    if (type.kind === "number" && typeof value === "number") return void this.tape.putNumber(value);
    if (type.kind === "union") return this.putUnion(type.members, type.text, value, owner);
    if (!this.hasKind(type, value)) return wrongType(type.text, value);
    switch (type.kind) {
      case "literal":
      case "void":
        return undefined;
      case "boolean":
        return void this.tape.putNumber(value ? 1 : 0);
      case "string":
      case "bigint":
        return this.putString(String(value));
      case "typed":
      case "buffer":
        return this.putBytes(type.kind === "typed" ? (value as Uint8Array) : new Uint8Array(value as ArrayBuffer));
      case "instance":
        return this.putHandle(value);
      case "function":
        return void this.tape.putObject(owner ? (value as () => unknown).bind(owner) : value);
      case "promise":
        return void this.tape.putObject(subscriberFor(value));
      case "thrown":
        return void this.putThrown(value);
      case "error":
        return this.putError(value);
      default:
        return this.putContainer(type, value as object);
    }
  }

  /** The arguments of a call, or the items of a tuple. */
  putList(slots: readonly Slot[], values: readonly unknown[]): Outcome {
    for (let index = 0; index < slots.length; index++) {
      const slot = slots[index];
      const mismatch = slot.isRest ? this.putItems(slot.type, values, index) : this.putSlot(slot, values[index]);
      if (mismatch) return mismatch.within(slot.name);
    }
    return undefined;
  }

  putHandle(value: unknown): Outcome {
    const handle = handleOf(value)!;
    return handle.isReleased ? new Mismatch("has been disposed of") : void this.tape.putObject(handle);
  }

  /** Never fails, whatever was thrown. */
  putThrown(thrown: unknown): void {
    const { tape } = this;
    const handle = handleOf(thrown);
    if (typeof thrown === "number") {
      tape.putNumber(THROWN_NUMBER);
      tape.putNumber(thrown);
    } else if (typeof thrown === "string" && thrown.length <= LONGEST_STRING) {
      tape.putNumber(THROWN_STRING);
      this.putString(thrown);
    } else if (handle && !handle.isReleased && this.isErrorClass(handle.classId)) {
      tape.putNumber(THROWN_HANDLE);
      this.putHandle(thrown);
    } else {
      tape.putNumber(THROWN_ERROR);
      this.putError(thrown);
    }
  }

  /** Whether the value is of the type's kind, leaving aside what it contains. */
  private hasKind(type: Crossing, value: unknown): boolean {
    switch (type.kind) {
      case "literal":
        return value === type.value;
      case "void":
      case "thrown":
        return true;
      case "promise":
        return typeof (value as Partial<Promise<unknown>> | null | undefined)?.then === "function";
      case "typed":
        return readTypedArrayName.call(value) === type.className;
      case "buffer":
        return builtInTag(value) === "ArrayBuffer";
      case "array":
        return Array.isArray(value);
      case "tuple":
        return Array.isArray(value) && fitsTuple(type.slots, value.length);
      case "set":
        return builtInTag(value) === "Set";
      case "map":
        return builtInTag(value) === "Map";
      case "record":
        return isRecordLike(value);
      case "dictionary":
        return isRecordLike(value) && builtInTag(value) === "Object";
      case "error":
        return value instanceof Error || builtInTag(value) === "Error";
      case "instance":
        return this.inherits(handleOf(value)?.classId, type.classId);
      default:
        return typeof value === type.kind;
    }
  }

  private inherits(classId: number | undefined, ancestor: number): boolean {
    while (classId !== undefined && classId > ancestor) classId = this.description.classes[classId].base;
    return classId === ancestor;
  }

  private isErrorClass(classId: number): boolean {
    return this.description.classes.some((cls, id) => cls.errorBase !== undefined && this.inherits(classId, id));
  }

  private putString(text: string): Outcome {
    if (text.length > LONGEST_STRING) return new Mismatch("is too long");
    this.tape.putNumber(2 * text.length + (isWideText(text) ? 1 : 0));
    return void this.tape.putObject(text);
  }

  private putBytes(view: Uint8Array): Outcome {
    const { buffer, byteOffset, byteLength, BYTES_PER_ELEMENT } = view;
    if (byteLength > LARGEST_BLOCK) return new Mismatch("is too long");
    const bytes = byteLength === 0 ? new Uint8Array(0) : new Uint8Array(buffer, byteOffset, byteLength);
    this.tape.putNumber(Math.floor(bytes.length / BYTES_PER_ELEMENT));
    return void this.tape.putObject(new Loan(bytes, BYTES_PER_ELEMENT));
  }

  private putError(error: unknown): Outcome {
    const { index, name, message } = summarizeError(error);
    this.tape.putNumber(index);
    this.putString(message.slice(0, LONGEST_STRING));
    this.putString(name.slice(0, LONGEST_STRING));
    return void this.tape.putObject(error);
  }

  private putSlot({ type, isOptional }: Slot, value: unknown, owner?: object): Outcome {
    if (isOptional) this.tape.putNumber(value === undefined ? 0 : 1);
    return isOptional && value === undefined ? undefined : this.put(type, value, owner);
  }

  private putContainer(type: Crossing, value: object): Outcome {
    const { ancestors } = this;
    for (let index = this.firstAncestor; index < ancestors.length; index += 2) {
      if (ancestors[index] === value && ancestors[index + 1] === type) return new Mismatch("contains itself");
    }
    ancestors.push(value, type);
    const mismatch = this.putContents(type, value);
    ancestors.pop();
    ancestors.pop();
    return mismatch;
  }

  private putContents(type: Crossing, value: object): Outcome {
    switch (type.kind) {
      case "array":
        return this.putItems(type.item, value as unknown[], 0);
      case "set":
        return this.putItems(type.item, [...(value as Set<unknown>)], 0);
      case "tuple":
        return this.putList(type.slots, value as unknown[]);
      case "map":
        return this.putMap(type.key, type.item, [...(value as Map<unknown, unknown>)]);
      case "dictionary":
        return this.putDictionary(type.item, Object.entries(value));
      case "record":
        return this.putRecord(type.slots, value as Fields);
      default:
        return wrongType(type.text, value);
    }
  }

  private putItems(item: TypeId, values: readonly unknown[], start: number): Outcome {
    const count = Math.min(Math.max(values.length - start, 0), LARGEST_BLOCK) | 0;
    this.tape.putNumber(count);
    for (let index = 0; index < count; index++) {
      const mismatch = this.put(item, values[start + index]);
      if (mismatch) return mismatch.within(`[${index}]`);
    }
    return undefined;
  }

  private putMap(key: TypeId, item: TypeId, entries: readonly [unknown, unknown][]): Outcome {
    this.tape.putNumber(entries.length);
    for (const [index, entry] of entries.entries()) {
      const mismatch =
        this.put(key, entry[0])?.within(`.keys()[${index}]`) ?? this.put(item, entry[1])?.within(`.values()[${index}]`);
      if (mismatch) return mismatch;
    }
    return undefined;
  }

  private putDictionary(item: TypeId, entries: readonly [string, unknown][]): Outcome {
    this.tape.putNumber(entries.length);
    for (const [key, value] of entries) {
      const mismatch =
        key === "__proto__" ? new Mismatch("is not allowed as a key") : (this.putString(key) ?? this.put(item, value));
      if (mismatch) return mismatch.within(stepToKey(key));
    }
    return undefined;
  }

  private putRecord(slots: readonly Slot[], record: Fields): Outcome {
    for (const slot of slots) {
      const mismatch = this.putSlot(slot, record[slot.name], record);
      if (mismatch) return mismatch.within(stepToKey(slot.name));
    }
    return undefined;
  }

  private putUnion(members: readonly TypeId[], text: string, value: unknown, owner?: object): Outcome {
    const { tape } = this;
    const { numberCount, objectCount } = tape;
    let first: Outcome;
    for (const member of this.candidatesFor(members, value)) {
      tape.putNumber(members.indexOf(member));
      const mismatch = this.put(member, value, owner);
      if (!mismatch) return undefined;
      first ??= mismatch;
      tape.rewind(numberCount, objectCount);
    }
    return first ?? wrongType(text, value);
  }

  /** The likeliest first. Looking at the tags before anything else keeps a recursive union from taking exponential time. */
  private candidatesFor(members: readonly TypeId[], value: unknown): TypeId[] {
    const candidates = members.filter((id) => this.types[id].kind !== "void" && this.hasKind(this.types[id], value));
    if (candidates.length === 0 && value === undefined) return members.filter((id) => this.types[id].kind === "void");
    if (candidates.length < 2) return candidates;
    return candidates
      .map((id) => ({ id, fit: this.fitOf(this.types[id], value as Fields) }))
      .filter(({ fit }) => fit >= 0)
      .sort((a, b) => b.fit - a.fit)
      .map(({ id }) => id);
  }

  /** Negative if a tag differs. A record is the better fit the more of the value's fields it keeps. */
  private fitOf(type: Crossing, value: Fields): number {
    if (type.kind === "dictionary") return Object.keys(value).length - 0.5 * Math.sign(Object.keys(value).length);
    if (type.kind !== "record" && type.kind !== "tuple") return Number.MAX_SAFE_INTEGER;
    let present = 0;
    let isComplete = true;
    for (const [index, { name, type: id, isOptional, isRest }] of type.slots.entries()) {
      const field = value[type.kind === "tuple" ? index : name];
      if (field === undefined && (isOptional || isRest)) continue;
      if (!this.mayBeTag(id, field)) return -1;
      if (field === undefined) isComplete = false;
      else present++;
    }
    return isComplete ? present : present / (type.slots.length + 1);
  }

  /** False only for a type of literals that has no such value. */
  private mayBeTag(id: TypeId, value: unknown): boolean {
    const type = this.types[id];
    if (type.kind === "union") return type.members.some((member) => this.mayBeTag(member, value));
    return type.kind !== "literal" || type.value === value;
  }
}

function fitsTuple(slots: readonly Slot[], length: number): boolean {
  const firstAbsent = slots[length];
  return firstAbsent
    ? Boolean(firstAbsent.isOptional ?? firstAbsent.isRest)
    : length === slots.length || Boolean(slots.at(-1)?.isRest);
}

/** A value of the wrong type makes `resolve` throw, and so becomes a rejection. */
function subscriberFor(thenable: unknown): (resolve: () => void, reject: () => void) => void {
  const promise = Promise.resolve(thenable);
  // The guest subscribes a little later.
  promise.catch(() => {});
  return (resolve, reject) => void promise.then(resolve).catch(reject);
}

function summarizeError(error: unknown): { index: number; name: string; message: string } {
  const plain = ERROR_CLASSES.length - 1;
  try {
    const { name = "Error", message = String(error) } = Object(error) as Partial<Error>;
    const index = ERROR_CLASSES.findIndex((Kind) => error instanceof Kind);
    return { index: index < 0 ? plain : index, name: String(name), message: String(message) };
  } catch {
    return { index: plain, name: "Error", message: "" };
  }
}
