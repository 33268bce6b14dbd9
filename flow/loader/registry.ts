// What instrumented code has told us about its closures and classes.

import { Cell, type Captured } from "../image.ts";
import { DeferredRead } from "./failures.ts";
import type { Accessors, Environment, Hooks, PrivateReaders } from "./hooks.ts";
import type { CodeModule } from "./modules.ts";

/** One evaluation of a class node. */
export interface ClassRecord {
  readonly liveClass: object;
  readonly module: CodeModule;
  readonly position: number;
  readonly environment: Environment;
  readonly readers: PrivateReaders;
  /** The latest value of each computed name in the module when the class was made, by position. */
  readonly keys: ReadonlyMap<number, PropertyKey>;
}

type RegistryHooks = Pick<Hooks, "closure" | "members" | "computedKey" | "undecorated" | "classDefined" | "deferred">;

export class Registry {
  private readonly environments = new WeakMap<object, Environment>();
  private readonly classes = new WeakMap<object, ClassRecord>();
  private readonly prototypes = new WeakMap<object, ClassRecord>();
  private readonly evaluations = new Map<string, ClassRecord[]>();
  private readonly latestKeys = new Map<string, PropertyKey>();
  private readonly cells = new Map<unknown, { get: () => unknown; cell: Cell }[]>();
  private readonly trapRemovers: (() => void)[] = [];

  hooksFor(module: CodeModule): RegistryHooks {
    const originals = new Map<number, object>();
    /** Keys computed since the last class was defined. They include those of the next one. */
    let keys = new Map<number, PropertyKey>();
    return {
      closure: (fn, environment, name) => {
        if (name) Object.defineProperty(fn, "name", { value: name });
        this.environments.set(fn, environment);
        return fn;
      },
      members: (holder, environment) => {
        this.registerMembers(holder, environment);
        return holder;
      },
      computedKey: (position, value) => {
        const [key] = Reflect.ownKeys({ [value]: undefined });
        keys.set(position, key);
        this.latestKeys.set(`${module.key} ${position}`, key);
        return key;
      },
      undecorated: (position) => (liveClass) => void originals.set(position, liveClass),
      classDefined: (decorated, position, environment, readers) => {
        this.addClass({
          liveClass: originals.get(position) ?? decorated,
          module,
          position,
          environment,
          readers,
          keys,
        });
        keys = new Map();
      },
      deferred: (liveClass, names) => new Set(names).forEach((name) => this.trap(liveClass, name)),
    };
  }

  environmentOf(fn: object): Environment | undefined {
    return this.environments.get(fn);
  }

  classRecord(liveClass: object): ClassRecord | undefined {
    return this.classes.get(liveClass);
  }

  classWithPrototype(prototype: object): ClassRecord | undefined {
    return this.prototypes.get(prototype);
  }

  evaluationsOf(module: CodeModule, position: number): readonly ClassRecord[] {
    return this.evaluations.get(`${module.key} ${position}`) ?? [];
  }

  computedKey({ keys, module }: ClassRecord, position: number): PropertyKey {
    return keys.get(position) ?? (this.latestKeys.get(`${module.key} ${position}`) as PropertyKey);
  }

  /** `declaration` identifies the variable in the source. Which instance of it this is, is found by experiment. */
  read(declaration: unknown, name: string, [get, set]: Accessors): Captured {
    let value: unknown;
    try {
      value = get();
    } catch {
      return { kind: "uninitialized" };
    }
    if (!set) return { kind: "constant", value };
    const known = this.cells.get(declaration) ?? [];
    this.cells.set(declaration, known);
    const token = {};
    set(token);
    let cell = known.find((other) => other.get() === token)?.cell;
    set(value);
    if (!cell) known.push({ get, cell: (cell = new Cell(name, value)) });
    return { kind: "cell", cell };
  }

  /** Leaves the deferred static fields undefined, once the skeleton can no longer read them. */
  removeTraps(): void {
    for (const remove of this.trapRemovers.splice(0)) remove();
  }

  private trap(liveClass: object, name: string): void {
    const before = Object.getOwnPropertyDescriptor(liveClass, name);
    const get = (): never => {
      throw new DeferredRead(name);
    };
    Object.defineProperty(liveClass, name, { get, set: get, configurable: true });
    this.trapRemovers.push(() =>
      before ? Reflect.defineProperty(liveClass, name, before) : Reflect.deleteProperty(liveClass, name),
    );
  }

  private addClass(record: ClassRecord): void {
    const { liveClass, module, position, environment } = record;
    const { prototype } = liveClass as { prototype: object };
    this.classes.set(liveClass, record);
    this.prototypes.set(prototype, record);
    const key = `${module.key} ${position}`;
    if (!this.evaluations.get(key)?.push(record)) this.evaluations.set(key, [record]);
    this.registerMembers(liveClass, environment);
    this.registerMembers(prototype, environment);
  }

  /** A function that was only copied into the holder keeps the environment that it was made with. */
  private registerMembers(holder: object, environment: Environment): void {
    for (const key of Reflect.ownKeys(holder)) {
      const { value, get, set } = Object.getOwnPropertyDescriptor(holder, key) as PropertyDescriptor;
      for (const fn of [value, get, set]) {
        if (typeof fn === "function" && !this.environments.has(fn)) this.environments.set(fn, environment);
      }
    }
  }
}
