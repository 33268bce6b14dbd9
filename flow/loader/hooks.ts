// What instrumented code calls. instrument.ts writes the calls, and each loaded module gets its own hooks.

/** The names under which a module sees its hooks and its imported variables. */
export const HOOKS = "__rts$";
export const IMPORTS = "__rts$imports";

export const COMMONJS_NAMES = ["exports", "require", "module", "__filename", "__dirname"] as const;

/** A variable has a setter only if the program assigns to it. */
export type Accessors = readonly [get: () => unknown, set?: (value: unknown) => void];

/** What some code can see. It is made on demand, so that creating a closure stays cheap. */
export type Environment = () => {
  readonly variables: Readonly<Record<string, Accessors>>;
  /** For each enclosing class that may be evaluated many times, by position: is this the evaluation that we are in? */
  readonly classes?: Readonly<Record<number, (candidate: object) => boolean>>;
};

/** For each `#field` of a class: its value in an object, as a list that is empty if the object has none. */
export type PrivateReaders = Readonly<Record<string, (object: object) => unknown[]>>;

/** Every `position` is a node's `pos`. Every `start` and `end` bound a node's text. */
export interface Hooks {
  readonly meta: object;
  import(specifier: string): Promise<unknown>;
  topLevel(environment: Environment): void;
  closure<Live extends object>(fn: Live, environment: Environment, name?: string): Live;
  /** Registers the functions that an object literal or a list holds. */
  members<Holder extends object>(holder: Holder, environment: Environment): Holder;
  computedKey(position: number, key: PropertyKey): PropertyKey;
  /** A decorator that notes its class before other decorators can replace it. */
  undecorated(position: number): (liveClass: object) => void;
  classDefined(liveClass: object, position: number, environment: Environment, readers: PrivateReaders): void;
  /** These static fields of a script's class get their values at run time. */
  deferred(liveClass: object, names: string[]): void;
  throwing(start: number, end: number, value: unknown): unknown;
  /** Something that host-uses.ts found is about to be evaluated. */
  usingHost(): void;
  /** `root.names...` is about to be called with this many arguments, or only read if the count is negative. */
  using(start: number, end: number, argumentCount: number, root: unknown, ...names: string[]): void;
}

/** The last statement of every function, by which its `toString()` leads back to its node. */
export function marker(moduleKey: string, position: number): string {
  return `;"rts:${moduleKey}:${position}";`;
}

export function readMarker(fn: object): { moduleKey: string; position: number } | undefined {
  const text = Function.prototype.toString.call(fn);
  // TypeScript wraps a body that has a `using` in a `try`.
  const match = /^"rts:(\w+):(\d+)";\s*\}(?:\s*catch \(e_\d+\)[^"]*__disposeResources\([^"]*)?$/.exec(
    text.slice(text.lastIndexOf('"rts:')),
  );
  return match ? { moduleKey: match[1], position: Number(match[2]) } : undefined;
}

/** Stack traces name a module by its key, which no path can be mistaken for. */
export const FRAME = /^ +at .*\brts:(\w+):(\d+):(\d+)\)?$/gm;

/** Whether a loaded module had a part in this exception. */
export function isFromProgram(thrown: unknown): boolean {
  return thrown instanceof Error && String(thrown.stack).search(FRAME) >= 0;
}
