// The public face of specialization. A specializer turns a call into a key, and calls with the same key share a
// version. An override stands for the call altogether. Marks name one or the other, and the built-in ones are
// defined here just as a user would define them.

import { types } from "./view/builders.ts";
import { type Type, TypeView } from "./view/type.ts";

/** Lines and columns count from 1. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A call, with the types that are known so far. The policy is asked again whenever they grow. */
export interface Call {
  /** Undefined for a closure that is made at run time. */
  readonly fn: object | undefined;
  readonly name: string;
  readonly argTypes: readonly Type[];
  /** The type of `this`. */
  readonly thisType: Type;
  /** What the mark was given after its name. */
  readonly parameters: readonly unknown[];
  /** Differs between call sites, and between versions of the function around one. Recursion adds no new ones. */
  readonly site: string;
  readonly location: Location;
  /** Whether the function declares type parameters. */
  readonly isGeneric: boolean;
  /** How many operations the function's flow graph has. */
  readonly size: number;
  /** Fails the build with a diagnostic at this call, unless the call is gone once the types are final. */
  refuse(message: string, hint?: string): never;
}

/**
 * Any value but undefined. Arrays are compared item by item, and other objects by identity. One of the call's own
 * `argTypes`, or its `thisType`, stands for that type without its constants and intervals.
 */
export type Key = NonNullable<unknown> | null;

/** Gives undefined for the function's general version. */
export type Specializer = (call: Call) => Key | undefined;

/** Stands for a function that is called at build time, with every combination of the values of the arguments. */
export interface Computed {
  readonly compute: (...args: never[]) => unknown;
}

/** Gives the type of the result, in place of the function's body. Or undefined, to translate the body after all. */
export type Override = (call: Call) => Type | Computed | undefined;

export interface PolicyDefinition {
  readonly specializers?: Readonly<Record<string, Specializer>>;
  readonly overrides?: Readonly<Record<string, Override>>;
  /** For functions without a mark. `inherited` is the one that this replaces. */
  readonly defaultSpecializer?: (call: Call, inherited: Specializer) => Key | undefined;
  /** The most versions that a specializer may ask for of one function. */
  readonly budget?: number;
}

/** Up to this many operations, a function that takes a function is copied for each one. */
const SMALL_FUNCTION = 80;

const chosenTypes = ({ parameters, argTypes }: Call): Type[] =>
  parameters.map((position) => argTypes[position as number] ?? types.undefined);

/** Each value is wrapped so that a constant array is told apart by identity, not by its items. */
const constants = (chosen: readonly Type[]): Key =>
  chosen.map((type) => (Array.isArray(type.constant) ? types.constant(type.constant) : type.constant));

const takesFunction = (type: Type): boolean => TypeView.partsOf(type).objects.some(({ kind }) => kind === "function");

/** Keeps a helper that is used at two types from mixing them. */
const byDefault: Specializer = (call) =>
  call.isGeneric || (call.size <= SMALL_FUNCTION && call.argTypes.some(takesFunction)) ? call.argTypes : undefined;

const BUILT_IN = {
  specializers: {
    arg(call) {
      const chosen = chosenTypes(call);
      const index = chosen.findIndex((type) => !type.isConstant);
      if (index < 0) return constants(chosen);
      return call.refuse(
        `argument ${call.parameters[index]} of \`${call.name}\` must be a constant, but its type is ${chosen[index]}`,
        "specialize.argOrVar also allows values that are only known at run time",
      );
    },
    argOrVar(call) {
      const chosen = chosenTypes(call);
      return chosen.every((type) => type.isConstant) ? constants(chosen) : undefined;
    },
    argtype: chosenTypes,
    callLocation: ({ site }) => site,
    // The copies of a class each have a constructor of their own anyway.
    ctrLocation: () => undefined,
    none: () => undefined,
  },
  overrides: {
    ignore: () => types.undefined,
    memo: ({ fn }) => ({ compute: fn as Computed["compute"] }),
  },
  defaultSpecializer: byDefault,
  budget: 1000,
} satisfies PolicyDefinition;

function withEntries<Entry>(
  base: Readonly<Record<string, Entry>>,
  added: Readonly<Record<string, Entry>> = {},
): Readonly<Record<string, Entry>> {
  for (const [name, entry] of Object.entries(added)) {
    if (typeof entry !== "function") throw new TypeError(`the policy's \`${name}\` must be a function`);
  }
  return Object.freeze(Object.assign(Object.create(null) as Record<string, Entry>, base, added));
}

/** Decides which versions of each function there are. Immutable, so one policy can serve any number of builds. */
export class AnnotatorPolicy {
  readonly specializers: Readonly<Record<string, Specializer>>;
  readonly overrides: Readonly<Record<string, Override>>;
  readonly defaultSpecializer: Specializer;
  readonly budget: number;

  /** The built-in policy, or `base`, with these additions and replacements. */
  constructor(definition: PolicyDefinition = {}, base?: AnnotatorPolicy) {
    const unknown = Object.keys(definition).find((name) => !Object.hasOwn(BUILT_IN, name));
    if (unknown) throw new TypeError(`a policy has no \`${unknown}\`, only ${Object.keys(BUILT_IN).join(", ")}`);
    const inherited = base ?? BUILT_IN;
    const { defaultSpecializer: own, budget = inherited.budget } = definition;
    if (!Number.isInteger(budget) || budget < 1) throw new TypeError("a policy's budget must be a positive integer");
    if (own !== undefined) withEntries({}, { defaultSpecializer: own });
    this.specializers = withEntries<Specializer>(inherited.specializers, definition.specializers);
    this.overrides = withEntries<Override>(inherited.overrides, definition.overrides);
    this.defaultSpecializer = own ? (call) => own(call, inherited.defaultSpecializer) : inherited.defaultSpecializer;
    this.budget = budget;
  }

  extend(definition: PolicyDefinition): AnnotatorPolicy {
    return new AnnotatorPolicy(definition, this);
  }
}
