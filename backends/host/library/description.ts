// What crosses a library's boundary. driver/library/ reads it from the declared types and prints it as JSON.

/** An index into `Description.types`. Types may refer to each other in cycles. */
export type TypeId = number;

/** A parameter, a field of a record, or an item of a tuple. */
export interface Slot {
  readonly name: string;
  readonly type: TypeId;
  readonly isOptional?: true;
  /** Stands for all that remain, each of this type. */
  readonly isRest?: true;
  readonly isReadonly?: true;
  readonly doc?: string;
}

export interface Signature {
  /** What the guest is asked to do, for a function of its own. */
  readonly operation: number;
  readonly params: readonly Slot[];
  readonly result: TypeId;
  readonly doc?: string;
}

export type Shape =
  | { readonly kind: "number" | "string" | "boolean" | "bigint" | "void" | "error" | "buffer" }
  /** JSON leaves `undefined` out. */
  | { readonly kind: "literal"; readonly value?: string | number | boolean | null }
  | { readonly kind: "typed"; readonly className: string }
  | { readonly kind: "array" | "set"; readonly item: TypeId }
  | { readonly kind: "map"; readonly key: TypeId; readonly item: TypeId }
  | { readonly kind: "dictionary"; readonly item: TypeId }
  | { readonly kind: "tuple" | "record"; readonly slots: readonly Slot[] }
  | { readonly kind: "union"; readonly members: readonly TypeId[] }
  | { readonly kind: "instance"; readonly classId: number }
  | { readonly kind: "function"; readonly signature: Signature }
  /** It crosses as the function `proxy`, of type `(resolve: (value: Item) => void, reject: (reason) => void) => void`. */
  | { readonly kind: "promise"; readonly item: TypeId; readonly proxy: TypeId }
  /** It can only come out, as the function `proxy`, of type `(isClosing: boolean) => [Item] | null`. */
  | { readonly kind: "iterator"; readonly item: TypeId; readonly proxy: TypeId }
  /** Whatever can be thrown. */
  | { readonly kind: "thrown" }
  /** `any` or `unknown`, which can only come out. */
  | { readonly kind: "unknown" }
  /** No built library uses one. */
  | { readonly kind: "refused"; readonly hint: string };

export type Crossing = Shape & {
  /** As TypeScript prints it. */
  readonly text: string;
};

/** With `isSymbol`, the name is that of a well-known symbol. */
export type Member = { readonly name: string; readonly isSymbol?: true; readonly isStatic?: true } & (
  | { readonly kind: "method"; readonly overloads: readonly Signature[] }
  /** A field is an own property of each instance, and an accessor is on the prototype. */
  | { readonly kind: "field" | "accessor"; readonly get?: Signature; readonly set?: Signature }
);

export interface ClassDescription {
  /** What the class calls itself. */
  readonly name: string;
  /** The type of its instances. */
  readonly type: TypeId;
  /** The nearest exported class above it. */
  readonly base?: number;
  /** Otherwise the built-in error class above it, as an index into ERROR_CLASSES. */
  readonly errorBase?: number;
  /** None if the class is abstract, or its constructor is not public. */
  readonly constructors: readonly Signature[];
  /** The public ones, except for those that `base` has too. */
  readonly members: readonly Member[];
  /** Its own `[Symbol.dispose]`. */
  readonly dispose?: Signature;
  readonly doc?: string;
}

export type Export = { readonly name: string } & (
  | { readonly kind: "function"; readonly overloads: readonly Signature[] }
  | { readonly kind: "class"; readonly classId: number }
  | { readonly kind: "constant"; readonly get: Signature }
);

export interface ExternalDescription {
  readonly name: string;
  /** A function type. */
  readonly type: TypeId;
}

export interface Description {
  readonly types: readonly Crossing[];
  /** Each comes after its base. */
  readonly classes: readonly ClassDescription[];
  readonly exports: readonly Export[];
  readonly externals: readonly ExternalDescription[];
}
