import { ProgramError, type Reference, type Value } from "../values.ts";
import { StandardSpace } from "./standard.ts";

class Thunk {
  value: Value | null = null;

  /** `compute` becomes null once it has started. */
  constructor(public compute: (() => Reference) | null) {}
}

/** Computes a value when it is first used, and at most once. */
export class LazySpace extends StandardSpace {
  override bind(compute: () => Reference): Reference {
    return new Thunk(compute);
  }

  override force(reference: Reference): Value {
    if (!(reference instanceof Thunk)) return reference as Value;
    const { value, compute } = reference;
    if (value) return value;
    if (!compute) throw new ProgramError("a lazy value depends on itself");
    reference.compute = null;
    return (reference.value = this.force(compute()));
  }
}
