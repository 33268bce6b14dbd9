// The objects that stand for the guest's, and the host's objects that the guest has borrowed.

/** Its constructor gives back the object, so that a subclass adds its private field to that. */
class Adopter {
  constructor(target: object) {
    return target;
  }
}

/** Unlike a property, a private field cannot be forged, copied or inherited. */
class Stamp extends Adopter {
  readonly #handle: Handle;

  constructor(target: object, handle: Handle) {
    super(target);
    this.#handle = handle;
  }

  static read(value: object): Handle | undefined {
    return #handle in value ? value.#handle : undefined;
  }
}

export function handleOf(value: unknown): Handle | undefined {
  return typeof value === "function" || (typeof value === "object" && value !== null) ? Stamp.read(value) : undefined;
}

/** The `classId` of a function. */
export const NO_CLASS = -1;

export class Handle {
  isReleased = false;
  /** The wrapper until the current job ends. */
  strong?: object;
  weak?: WeakRef<object>;

  constructor(
    readonly slot: number,
    readonly classId: number,
  ) {}
}

/**
 * A WeakRef would keep its target until the current job ends, even if that is disposed of. So a wrapper is held strongly
 * until then, and one that is disposed of before that costs the engine no weak reference at all.
 */
export class Handles {
  /** How many have been released. */
  releases = 0;
  private readonly bySlot: (Handle | undefined)[] = [];
  private readonly recentSlots = new Set<number>();
  private readonly registry = new FinalizationRegistry<Handle>((handle) => this.release(handle));

  constructor(private readonly tellGuest: (slot: number) => void) {}

  find(slot: number): object | undefined {
    const handle = this.bySlot[slot];
    return handle && (handle.strong ?? handle.weak?.deref());
  }

  /** Takes the place of any wrapper that has died, but whose finalizer has not run yet. */
  add(slot: number, classId: number, wrapper: object): object {
    const handle = new Handle(slot, classId);
    handle.strong = new Stamp(wrapper, handle);
    this.bySlot[slot] = handle;
    if (this.recentSlots.size === 0) void Promise.resolve().then(() => this.weakenRecent());
    this.recentSlots.add(slot);
    return wrapper;
  }

  release(handle: Handle): void {
    if (this.bySlot[handle.slot] !== handle) return;
    this.bySlot[handle.slot] = handle.strong = undefined;
    handle.isReleased = true;
    this.releases++;
    this.tellGuest(handle.slot);
  }

  private weakenRecent(): void {
    for (const slot of this.recentSlots) {
      const handle = this.bySlot[slot];
      if (!handle?.strong) continue;
      handle.weak = new WeakRef(handle.strong);
      this.registry.register(handle.strong, handle);
      handle.strong = undefined;
    }
    this.recentSlots.clear();
  }
}

/** The same value has the same slot until the guest forgets it. */
export class Borrowed {
  readonly values: unknown[] = [];
  private readonly slots = new Map<unknown, number>();
  private readonly freeSlots: number[] = [];

  add(value: unknown): number {
    let slot = this.slots.get(value);
    if (slot === undefined) this.slots.set(value, (slot = this.freeSlots.pop() ?? this.values.length));
    this.values[slot] = value;
    return slot;
  }

  forget(slot: number): void {
    this.slots.delete(this.values[slot]);
    this.values[slot] = undefined;
    this.freeSlots.push(slot);
  }
}
