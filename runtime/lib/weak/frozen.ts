import { unsupported } from "../../intrinsics/index.ts";

/** The second argument of `$freeze`: what the loader saw go into a weak collection or a FinalizationRegistry. */
export interface WeakContents {
  /** In order. For a registry, its unregister tokens. */
  readonly keys: ReadonlySet<unknown>;
  readonly callback?: unknown;
}

/** `isUnknown` is a constant, unless a weak object was frozen that did not come through the loader. */
export function requireKnownContents(isUnknown: boolean): void {
  if (isUnknown) unsupported("a weak collection or FinalizationRegistry that was not made by a module of the program");
}
