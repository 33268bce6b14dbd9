import type { Position } from "../../flow/positions.ts";
import type { ImportedFunction } from "../../runtime/intrinsics/imports.ts";
import { OPS, type OpName } from "./ops.ts";
import { variable } from "./program.ts";
import type { Block, Exit, Instruction, LowFunction, LowType, Value, Var } from "./program.ts";

export type Immediates = Pick<Instruction, "access" | "callee" | "global" | "layout" | "imported" | "position">;

/** The type of what an instruction gives, or undefined if it gives nothing. */
export function resultTypeOf({ op, args, callee, imported }: Instruction): LowType | undefined {
  const info = OPS[op];
  if (info.result === "callee") return (callee ?? imported)?.result;
  if (info.result === "T") return args[info.args.indexOf("T")]?.type;
  return info.result;
}

/** With the hidden ones, which the last passes add. */
export const paramsOfImport = ({ params, reenters }: ImportedFunction): readonly LowType[] =>
  reenters ? [...params, "i32", "i32"] : params;

/** Writes a function by appending to `current`. A block ends in `unreachable` until it is given an exit. */
export class FunctionBuilder {
  readonly fn: LowFunction;
  readonly params: Var[];
  current: Block;
  /** Goes on all that is written from now on, except jumps, which stand for no code of their own. */
  position: Position | undefined;

  constructor(name: string, paramTypes: readonly LowType[], result?: LowType) {
    this.current = this.newBlock(paramTypes);
    this.params = this.current.params;
    this.fn = { name, entry: this.current, result };
  }

  /** Does not change `current`. */
  newBlock(paramTypes: readonly LowType[] = []): Block {
    return { params: paramTypes.map((type) => variable(type)), instructions: [], exit: { kind: "unreachable" } };
  }

  emit(op: OpName, args: Value[], immediates?: Immediates): Var {
    const result = this.append({ op, args, ...immediates });
    if (!result) throw new Error(`${op} has no result: use emitVoid`);
    return result;
  }

  emitVoid(op: OpName, args: Value[], immediates?: Immediates): void {
    this.append({ op, args, ...immediates });
  }

  call(callee: LowFunction, args: Value[]): Var | undefined {
    return this.append({ op: "call", args, callee });
  }

  jump(target: Block, args: Value[] = []): void {
    this.exit({ kind: "jump", link: { target, args } });
  }

  branch(condition: Value, then: Block, otherwise: Block): void {
    this.exit({
      kind: "branch",
      condition,
      then: { target: then, args: [] },
      otherwise: { target: otherwise, args: [] },
    });
  }

  exit(exit: Exit): void {
    if (this.position && exit.kind !== "jump") exit.position = this.position;
    this.current.exit = exit;
  }

  private append(instruction: Instruction): Var | undefined {
    const type = resultTypeOf(instruction);
    if (type) instruction.result = variable(type);
    if (this.position) instruction.position = this.position;
    this.current.instructions.push(instruction);
    return instruction.result;
  }
}
