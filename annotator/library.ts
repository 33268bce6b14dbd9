// The run-time library as loaded into one image: what replaces each host built-in, and which functions
// are intrinsics. runtime/lib/README.md gives the conventions.

import type { Image } from "../flow/image.ts";
import { prototypeOf, ownValue, isObject } from "../flow/objects.ts";

/** The primitives that are held as instances of library classes. */
export type HeapPrimitive = bigint | symbol;

interface Convention {
  readonly owner: object;
  readonly value: unknown;
}

/** A built-in, its prototype, and the functions of both. */
function partsOf(host: object): object[] {
  const holders = [host, ownValue(host, "prototype")].filter(isObject);
  const members = holders.flatMap((holder) => Reflect.ownKeys(holder).map((key) => ownValue(holder, key)));
  return [...holders, ...members.filter((member) => typeof member === "function")];
}

const functionIn = (member: PropertyDescriptor | undefined): unknown => member?.value ?? member?.get;

export class Library {
  private readonly replacements = new Map<object, object>();
  private readonly hosts = new Map<object, object>();
  private readonly homes = new Map<object, object[]>();
  private readonly intrinsicNames = new Map<unknown, string>();
  /** The files that are not loaded yet, by each host object that they may replace. */
  private readonly unloaded = new Map<unknown, string>();
  private readonly boxes = new Map<HeapPrimitive, object>();
  private readonly boxed = new Map<unknown, HeapPrimitive>();
  /** These two hold until another file is loaded. */
  private readonly chains = new Map<object | null, readonly object[]>();
  private readonly conventions = new Map<string, Map<object | null, Convention | undefined>>();
  private readonly supportExports: Record<string, unknown>;
  readonly intrinsics: Record<string, unknown>;

  constructor(private readonly image: Image) {
    this.intrinsics = image.runtimeModule("intrinsics/index.ts");
    this.supportExports = image.runtimeModule("lib/support.ts");
    for (const [name, value] of Object.entries(this.intrinsics)) this.intrinsicNames.set(value, name);
    this.load("lib/builtins.ts");
    for (const [standIn, host] of image.originals ?? []) this.replacements.set(standIn, this.replace(host));
    for (const [hosts, path] of image.runtimeModule("lib/on-demand.ts").onDemand as [(object | string)[], string][]) {
      const loaded = hosts.map((host) => (typeof host === "string" ? image.builtInModule?.(host) : host));
      for (const part of loaded.filter(isObject).flatMap(partsOf)) this.unloaded.set(part, path);
    }
  }

  private load(path: string): void {
    for (const [host, file] of this.unloaded) if (file === path) this.unloaded.delete(host);
    const pairs = this.image.runtimeModule(path).replacements as [object, object][];
    for (const [host, ours] of pairs) this.pair(host, ours);
    for (const [host, ours] of pairs) this.pairMembers(host, ours);
    this.chains.clear();
    this.conventions.clear();
  }

  private pair(host: object, ours: object): void {
    if (!this.replacements.has(host)) this.replacements.set(host, ours);
    if (!this.hosts.has(ours)) this.hosts.set(ours, host);
  }

  private pairMembers(host: object, ours: object): void {
    const [hostPrototype, ourPrototype] = [ownValue(host, "prototype"), ownValue(ours, "prototype")];
    if (typeof ours === "function" && isObject(hostPrototype) && isObject(ourPrototype)) {
      this.pair(hostPrototype, ourPrototype);
      this.pairMembers(hostPrototype, ourPrototype);
      for (const key of Reflect.ownKeys(hostPrototype)) {
        const method = key !== "constructor" && functionIn(this.ourMember(ourPrototype, key));
        if (!isObject(method)) continue;
        // The getter of a tag takes any value.
        if (key !== Symbol.toStringTag) this.homes.set(method, [...this.homesOf(method), hostPrototype]);
        // A package may have kept one at build time, whichever of our classes has it.
        const theirs = functionIn(Object.getOwnPropertyDescriptor(hostPrototype, key));
        if (typeof theirs === "function" && typeof method === "function") this.pair(theirs, method);
      }
    }
    for (const key of Reflect.ownKeys(ours)) {
      const [theirs, mine] = [ownValue(host, key), ownValue(ours, key)];
      if (typeof theirs === "function" && typeof mine === "function") this.pair(theirs, mine);
    }
  }

  /** The object that stands for this one in a translated program: usually itself. */
  replace(object: object): object {
    const path = this.unloaded.get(object);
    if (path) this.load(path);
    return this.replacements.get(object) ?? object;
  }

  /** The frozen object that stands for a BigInt or a symbol. Equal values get the same one. */
  box(value: HeapPrimitive): object {
    const known = this.boxes.get(value);
    if (known) return known;
    const ours = this.replace(typeof value === "bigint" ? BigInt : Symbol) as { $of(value: HeapPrimitive): object };
    const object = ours.$of(value);
    this.boxes.set(value, object);
    this.boxed.set(object, value);
    return object;
  }

  /** The opposite of `box`. */
  primitiveOf(object: unknown): HeapPrimitive | undefined {
    return this.boxed.get(object);
  }

  /** What `typeof` says of instances, if the library's class with this prototype implements a primitive. */
  primitiveKind(prototype: object): "bigint" | "symbol" | undefined {
    const host = this.hostOf(prototype) ?? prototype;
    return host === BigInt.prototype ? "bigint" : host === Symbol.prototype ? "symbol" : undefined;
  }

  bigintOperation(name: string): object {
    return (this.image.runtimeModule("lib/bigint/index.ts").operations as Record<string, object>)[name];
  }

  /** The host built-in that one of our objects replaces. */
  hostOf(ours: object): object | undefined {
    return this.hosts.get(ours);
  }

  /** The same for the one object of a class. */
  hostOfClass({ singleton }: { readonly singleton: object | undefined }): object | undefined {
    return singleton && this.hostOf(singleton);
  }

  intrinsicName(fn: unknown): string | undefined {
    return this.intrinsicNames.get(fn);
  }

  support(name: string): object {
    const value = this.supportExports[name] ?? this.image.runtimeModule("lib/rare-support.ts")[name];
    if (!isObject(value)) throw new Error(`runtime/lib/support.ts does not export ${name}`);
    return value;
  }

  collector(name: string): object {
    return this.image.runtimeModule("gc/entry.ts")[name] as object;
  }

  /** The prototypes from this one up, with host objects in place of ours. */
  chain(prototype: object | null): readonly object[] {
    const known = this.chains.get(prototype);
    if (known) return known;
    const links: object[] = [];
    for (let link = prototype; link; link = prototypeOf(link)) links.push((link = this.hostOf(link) ?? link));
    this.chains.set(prototype, links);
    return links;
  }

  /** A member of one of our objects, or of the library classes that it extends. */
  ourMember(ours: object, key: PropertyKey): PropertyDescriptor | undefined {
    for (let link: object | null = ours; link; link = prototypeOf(link)) {
      if (link === Object.prototype || link === Function.prototype) break;
      const descriptor = Object.getOwnPropertyDescriptor(this.replace(link), key);
      if (descriptor) return descriptor;
    }
    return undefined;
  }

  /** The own fields that instances with this prototype do not list. */
  unlistedNames(prototype: object | null): readonly string[] {
    return (this.convention(prototype, "$unlisted")?.value ?? []) as string[];
  }

  /** The host prototypes whose instances one of our methods is written for. */
  homesOf(method: object): readonly object[] {
    return this.homes.get(method) ?? [];
  }

  /** A static `$` member of the nearest built-in class in this prototype chain. */
  convention(prototype: object | null, name: string): Convention | undefined {
    const known = this.conventions.get(name) ?? new Map<object | null, Convention | undefined>();
    if (!known.has(prototype)) this.conventions.set(name, known.set(prototype, this.findConvention(prototype, name)));
    return known.get(prototype);
  }

  private findConvention(prototype: object | null, name: string): Convention | undefined {
    for (const link of this.chain(prototype)) {
      const owner = ownValue(this.replace(link), "constructor");
      const member = isObject(owner) && this.hostOf(owner) ? this.ourMember(owner, name) : undefined;
      if (member) return { owner: owner as object, value: member.value };
    }
    return undefined;
  }
}

/** Node has getters for these, as for the globals that it makes on first use. */
const INDIRECT_GLOBALS: Record<string, unknown> = { Buffer, process };

const builtInNames = new WeakMap<object, string>();

/** What a user calls a host object, like "JSON.stringify". */
export function builtInName(host: object): string {
  if (!builtInNames.has(host)) builtInNames.set(host, findName(host));
  return builtInNames.get(host)!;
}

function findName(host: object): string {
  for (const name of Object.getOwnPropertyNames(globalThis)) {
    const global = ownValue(globalThis, name) ?? ownValue(INDIRECT_GLOBALS, name);
    if (global === host) return name;
    if (!isObject(global) || global === globalThis) continue;
    const prototype = ownValue(global, "prototype");
    if (prototype === host) return `${name}.prototype`;
    const key = String(ownValue(host, "name")).replace(/^get /, "");
    if (ownValue(global, key) === host) return `${name}.${key}`;
    const member = isObject(prototype) ? Object.getOwnPropertyDescriptor(prototype, key) : undefined;
    if (member?.value === host || member?.get === host) return `${name}.prototype.${key}`;
  }
  const name = ownValue(host, "name") ?? Reflect.get(host, Symbol.toStringTag);
  return typeof name === "string" && name !== "" ? name : "this built-in";
}
