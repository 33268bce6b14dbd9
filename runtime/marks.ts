// Marks tell the compiler how to treat a function or class. They change nothing when the program runs on Node.

/** A registered symbol, so that marks made by any copy of this package are understood. */
const MARKS = Symbol.for("rtypescript.marks");

export interface Marks {
  /** The specializer that the policy looks up, and its parameters. */
  specialize?: { name: string; parameters: readonly unknown[] };
  /** The override that the policy looks up, and its parameters. */
  override?: { name: string; parameters: readonly unknown[] };
  /** Reaching a call of it is an error. */
  buildTimeOnly?: boolean;
  /** The name under which rlib exports it. The compiler knows only the copy of rlib that it loaded itself. */
  rlibExport?: string;
  /** Each `new` of the class has field types of its own, whatever its specializer. */
  container?: boolean;
  inline?: "always" | "never";
  /** The function stands for this constant in a translated program. */
  translatedResult?: boolean;
  /** A translated program calls this function instead. The toolchain puts it on externals. */
  translatedAs?: object;
}

/** Works as a wrapper on a function and as a standard decorator on a method or class. */
export type Mark = <Target extends object>(target: Target, context?: DecoratorContext) => Target;

export function marksOf(target: object): Marks {
  return (Object.getOwnPropertyDescriptor(target, MARKS)?.value as Marks | undefined) ?? {};
}

export function mark(marks: Marks): Mark {
  return (target) =>
    Object.defineProperty(target, MARKS, { value: { ...marksOf(target), ...marks }, configurable: true });
}

export const alwaysInline = mark({ inline: "always" });
export const container = mark({ container: true });
export const neverInline = mark({ inline: "never" });
/** `specialize.callLocation()`: a version for each call site. */
export const perCall = mark({ specialize: { name: "callLocation", parameters: [] } });
/** One version for all callers, where the default policy would make several. */
export const unspecialized = mark({ specialize: { name: "none", parameters: [] } });
