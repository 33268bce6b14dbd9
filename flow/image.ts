// The program as it stands after build time: live objects, and a way from each live function back to its
// syntax tree and to the variables that it captured. flow/loader/ makes one from files.

import type { WeakContents } from "../runtime/lib/weak/frozen.ts";
import type { ClassLikeDeclaration, Expression, FunctionLikeDeclaration, Node, SourceFile } from "typescript";
import type { Diagnostic } from "./diagnostics.ts";
import type { Binding, Scopes } from "./scopes.ts";

/** A build-time variable that is assigned after its declaration. Closures that share it get the same cell. */
export class Cell {
  constructor(
    readonly name: string,
    readonly value: unknown,
  ) {}
}

export type Captured =
  | { readonly kind: "constant"; readonly value: unknown }
  | { readonly kind: "cell"; readonly cell: Cell }
  /** Its declaration never ran. */
  | { readonly kind: "uninitialized" }
  /** A top-level variable of a script, whose declaration runs at run time. */
  | { readonly kind: "script" };

export interface SourceModule {
  readonly file: SourceFile;
  readonly scopes: Scopes;
  /** Which part of our own runtime this is, if any. */
  readonly runtime?: "lib" | "gc";
  /** Whether the code at this node is in strict mode. */
  isStrictAt(node: Node): boolean;
  /** A name that nothing in the file declares: a global, or `require`, `module` and the like in CommonJS. */
  global(name: string): { value: unknown } | undefined;
  /** What `import.meta` gives. */
  readonly meta: object;
  /** `name` in the module that a namespace import stands for, if that is one of our ES modules and exports it. */
  namespaceMember(namespace: Binding, name: string): Captured | undefined;
}

/** A function or class that exists at build time, or the top level of a script. */
export interface LiveCode {
  readonly module: SourceModule;
  /** For a class, the class node rather than its constructor. */
  readonly node: FunctionLikeDeclaration | ClassLikeDeclaration | SourceFile;
  /** A binding declared outside `node` (for a script, at its top level). Imports lead to the exporter's variable. */
  captured(binding: Binding): Captured;
  /** The live class made by a class node that is `node` or encloses it, or that a script's top level made. */
  classOf(node: ClassLikeDeclaration): object | undefined;
}

export interface Script extends LiveCode {
  /**
   * Top-level statements that ran at build time and need not run again. Their bindings are constants.
   * A class's static initializers and static blocks did not run.
   */
  readonly hoisted: ReadonlySet<Node>;
}

export interface Image {
  readonly entry: { kind: "main"; main: object } | { kind: "script"; script: Script };
  readonly warnings: readonly Diagnostic[];
  /** Whether the program has a property named `return`. If not, no loop needs code to close its iterator. */
  mayCloseIterators(): boolean;
  /** Undefined for built-in and bound functions, and for those made by `eval`. */
  codeOf(fn: object): LiveCode | undefined;
  /** How many classes the same syntax had made before this one. */
  evaluationOf(liveClass: object): number;
  /** The `#private` fields that an instance or a class holds, by `privateKey`. */
  privateFields(object: object): Map<string, unknown>;
  /** The `#private` methods and accessors that a live class declares, by `privateKey`. `codeOf` knows their functions. */
  privateMethods(liveClass: object, side: "instance" | "static"): Map<string, PropertyDescriptor>;
  /** The value that a computed member name (`[key]`) of a live class had. */
  computedKey(liveClass: object, name: Expression): PropertyKey;
  /** The exports of a file under runtime/, such as "lib/support.ts", loaded into this image. */
  runtimeModule(path: string): Record<string, unknown>;
  /** The exports of one of Node's modules, such as "node:assert", if the program has loaded it. */
  builtInModule?(path: string): unknown;
  /** What JavaScript does not reveal of a weak collection or a FinalizationRegistry, if the image saw it being filled. */
  weakContents?(object: object): WeakContents;
  /** The built-in behind each function that took its place while modules were loaded. */
  readonly originals?: ReadonlyMap<object, object>;
}
