import { baseOf, type Typed } from "../../annotator/steps.ts";
import { constantOf, isNever, primitiveType } from "../../annotator/types/type.ts";
import type { Version } from "../../annotator/versions.ts";
import { placeText } from "../../flow/positions.ts";
import type { HeapImage } from "../heap-image.ts";
import type { Layouts } from "../layouts.ts";
import type { FunctionBuilder, Immediates } from "../lowlevel/builder.ts";
import type { OpName } from "../lowlevel/ops.ts";
import { type Block, type Const, constant, type LowFunction, type Value } from "../lowlevel/program.ts";
import { convert } from "../representations/conversions.ts";
import { type Held, type Representation, STORAGE } from "../representations/representation.ts";

export interface ProgramContext {
  readonly layouts: Layouts;
  readonly image: HeapImage;
  /** Their values are filled in once the image is complete. */
  readonly addresses: Readonly<Record<"typeTable" | "shadowStackBase" | "heapStart", Const>>;
  /** Whether there is a handler other than those that only report an uncaught exception. */
  readonly catches: boolean;
  /** Only in a debug build: `(place: ref) => void`, which says where an exception arose if that is not yet known. */
  readonly noteThrowPlace?: LowFunction;
  functionOf(version: Version): LowFunction;
}

/** The state while one version is lowered. */
export class Lowering {
  /** Where an exception goes, if not to the caller. */
  handler: Block | undefined;
  private readonly values = new Map<Typed, Held>();

  constructor(
    readonly program: ProgramContext,
    readonly b: FunctionBuilder,
  ) {}

  define(typed: Typed, held: Held | undefined): void {
    if (held) this.values.set(typed, held);
  }

  /** Undefined for a constant. */
  held(typed: Typed): Held | undefined {
    if (constantOf(typed.type)) return undefined;
    const held = this.values.get(baseOf(typed));
    if (!held) throw new Error(`a value in ${this.b.fn.name} is used before it is lowered`);
    return held;
  }

  /** Values are converted where they are used, so that merely passing one along costs nothing. */
  as(typed: Typed, to: Representation): Value {
    // What stands for an unwritten field or variable. Zero keeps nothing alive.
    if (isNever(typed.type)) return constant(STORAGE[to].low, 0);
    const held = this.held(typed);
    return held ? convert(this.b, held, typed.type, to) : this.program.image.constant(typed.type, to);
  }

  /** Follows an instruction that may throw. */
  guard(): void {
    const handler = this.placeNoter() ?? this.handler;
    if (!handler) return;
    const next = this.b.newBlock();
    next.cold = this.b.current.cold;
    this.b.exit({ kind: "catch", normal: { target: next, args: [] }, handler: { target: handler, args: [] } });
    this.b.current = next;
  }

  raise(): void {
    if (this.handler) this.b.jump(this.handler);
    else this.b.exit({ kind: "raise" });
  }

  /** A handler that blames the user's current operation for what the library throws, and passes the exception on. */
  private placeNoter(): Block | undefined {
    const { b } = this;
    const { noteThrowPlace, image } = this.program;
    if (!noteThrowPlace || !b.position || b.fn.isRuntime) return undefined;
    const { current } = b;
    const block = (b.current = { ...b.newBlock(), cold: true });
    b.call(noteThrowPlace, [image.constant(primitiveType(placeText(b.position)), "ref")]);
    this.raise();
    b.current = current;
    return block;
  }

  allocate(op: OpName & `gc.new${string}`, args: Value[], layout: Immediates["layout"]): Held {
    const value = this.b.emit(op, args, { layout });
    this.guard();
    return { value, as: "ref" };
  }
}
