// What one annotation remembers of its policy's decisions.

import type { Node } from "typescript";
import type { ClassDef } from "./classes.ts";
import type { AnnotatorPolicy, Key } from "./policy.ts";
import type { Reader } from "./slots.ts";
import type { Version } from "./versions.ts";

/** A tree with a level for each value in a list. */
interface Branch {
  readonly children: Map<unknown, Branch>;
  result?: { readonly value: unknown } | { readonly thrown: unknown };
}

const MINUS_ZERO = Symbol("-0");

export class Specialization {
  /** The call that first asked for each of the program's versions, and the key that the policy gave. */
  readonly origins = new WeakMap<Version, { caller: Version; node: Node; key: Key | undefined }>();
  /** Blocks that listed the frozen objects of a class, and how many there were. */
  private readonly listings = new Map<Reader, Map<ClassDef, number>>();
  private readonly computed: Branch = { children: new Map() };

  /** With `onlyTypes`, nothing will be run, so a result may have a type without any code behind it. */
  constructor(
    readonly policy: AnnotatorPolicy,
    readonly onlyTypes = false,
  ) {}

  /** Runs `compute` once for each list of values. */
  once(values: readonly unknown[], compute: () => unknown): NonNullable<Branch["result"]> {
    let branch = this.computed;
    for (const value of values) {
      const key = Object.is(value, -0) ? MINUS_ZERO : value;
      const child = branch.children.get(key) ?? { children: new Map() };
      branch.children.set(key, child);
      branch = child;
    }
    try {
      return (branch.result ??= { value: compute() });
    } catch (thrown) {
      return (branch.result = { thrown });
    }
  }

  listFrozen(cls: ClassDef, reader: Reader): readonly object[] {
    this.listings.set(reader, (this.listings.get(reader) ?? new Map<ClassDef, number>()).set(cls, cls.frozen.length));
    return cls.frozen;
  }

  /** A class gains frozen objects without any type changing. Gives whether a block has to be analysed again. */
  reflowStaleListings(): boolean {
    const stale = [...this.listings].filter(([, counts]) => [...counts].some(([cls, n]) => cls.frozen.length !== n));
    for (const [reader] of stale) {
      this.listings.delete(reader);
      reader.reflow();
    }
    return stale.length > 0;
  }
}
