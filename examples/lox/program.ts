/** The method that runs when a class is called. */
export const INITIALIZER_NAME = "init";

export const enum FunctionKind {
  Script,
  Function,
  Method,
  Initializer,
  Native,
}

/** Where a new closure finds a variable: among the locals, or the upvalues, of the function that makes it. */
export interface Capture {
  readonly isLocal: boolean;
  readonly index: number;
}

export class CompiledFunction {
  constructor(
    readonly kind: FunctionKind,
    readonly name: string,
    readonly arity: number,
    readonly captures: readonly Capture[],
    /** The position of its first instruction in the program's code. */
    readonly entry: number,
  ) {}
}

/** Numbers distinct values from zero up, so that instructions can refer to them. */
export class InternTable<T> {
  readonly values: T[] = [];
  private readonly indexes = new Map<T, number>();

  intern(value: T): number {
    const known = this.indexes.get(value);
    if (known !== undefined) return known;
    const index = this.values.length;
    this.values.push(value);
    this.indexes.set(value, index);
    return index;
  }
}

/**
 * Everything compiled so far: what the compiler writes and the VM reads.
 * All functions share one code array and one constant pool, so a call is little more than a jump.
 */
export class Program {
  code = new Int32Array(1024);
  /** The source line of each word of code in use. */
  readonly lines: number[] = [];
  readonly functions: CompiledFunction[] = [];
  readonly constants = new InternTable<number | string>();
  readonly globalNames = new InternTable<string>();
  /** The names of fields, methods and classes. */
  readonly names = new InternTable<string>();

  /** Adds the code of a function, and returns where it starts. */
  append(code: readonly number[], lines: readonly number[]): number {
    const entry = this.lines.length;
    const end = entry + code.length;
    if (end > this.code.length) {
      const larger = new Int32Array(end * 2);
      larger.set(this.code);
      this.code = larger;
    }
    this.code.set(code, entry);
    for (const line of lines) this.lines.push(line);
    return entry;
  }
}
