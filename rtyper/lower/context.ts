import { baseOf, type Typed } from "../../annotator/steps.ts";
import { constantOf } from "../../annotator/types/type.ts";
import type { Version } from "../../annotator/versions.ts";
import type { HeapImage } from "../heap-image.ts";
import type { Layouts } from "../layouts.ts";
import type { FunctionBuilder, Immediates } from "../lowlevel/builder.ts";
import type { OpName } from "../lowlevel/ops.ts";
import type { Block, Const, LowFunction, Value } from "../lowlevel/program.ts";
import { convert } from "../representations/conversions.ts";
import type { Held, Representation } from "../representations/representation.ts";

export interface ProgramContext {
  readonly layouts: Layouts;
  readonly image: HeapImage;
  /** Their values are filled in once the image is complete. */
  readonly addresses: Readonly<Record<"typeTable" | "shadowStackBase" | "heapStart", Const>>;
  /** Whether there is a handler other than those that only report an uncaught exception. */
  readonly catches: boolean;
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
    const held = this.held(typed);
    return held ? convert(this.b, held, typed.type, to) : this.program.image.constant(typed.type, to);
  }

  /** Follows an instruction that may throw. */
  guard(): void {
    if (!this.handler) return;
    const next = this.b.newBlock();
    next.cold = this.b.current.cold;
    this.b.exit({ kind: "catch", normal: { target: next, args: [] }, handler: { target: this.handler, args: [] } });
    this.b.current = next;
  }

  allocate(op: OpName & `gc.new${string}`, args: Value[], layout: Immediates["layout"]): Held {
    const value = this.b.emit(op, args, { layout });
    this.guard();
    return { value, as: "ref" };
  }
}
