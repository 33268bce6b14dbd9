import { FunctionKind } from "../program.ts";
import { RuntimeError } from "./errors.ts";
import type { Closure } from "./values.ts";

const MAX_CALL_DEPTH = 20_000;
const MAX_TRACE_LENGTH = 20;

/** A call in progress. Each frame keeps the one that it last called through, so calls do not allocate. */
export class Frame {
  /** The stack slot of local 0. */
  base = 0;
  /** Where to resume. It is up to date only while this frame is not the one running. */
  ip = 0;
  private spare: Frame | null = null;

  constructor(
    public closure: Closure,
    readonly caller: Frame | null,
    private readonly depth: number,
  ) {}

  /** Suspends this frame at `ip`, and returns the frame for a call. */
  call(ip: number, closure: Closure, base: number, argumentCount: number): Frame {
    const { arity } = closure.compiled;
    if (argumentCount !== arity) throw wrongArgumentCount(arity, argumentCount);
    const callee = this.spare ?? this.addSpare();
    callee.closure = closure;
    callee.base = base;
    this.ip = ip;
    return callee;
  }

  private addSpare(): Frame {
    if (this.depth === MAX_CALL_DEPTH) throw new RuntimeError("Stack overflow.");
    const spare = new Frame(this.closure, this, this.depth + 1);
    this.spare = spare;
    return spare;
  }
}

function wrongArgumentCount(arity: number, count: number): RuntimeError {
  return new RuntimeError(`Expected ${arity} arguments but got ${count}.`);
}

/** Lists the calls in progress, innermost first. `lines` holds the source line of each word of code. */
export function stackTrace(innermost: Frame, lines: readonly number[]): string {
  const trace: string[] = [];
  let omitted = 0;
  for (let frame: Frame | null = innermost; frame !== null; frame = frame.caller) {
    const { kind, name } = frame.closure.compiled;
    const place = kind === FunctionKind.Script ? name : `${name}()`;
    if (trace.length < MAX_TRACE_LENGTH) trace.push(`[line ${lines[frame.ip - 1]}] in ${place}`);
    else omitted++;
  }
  if (omitted > 0) trace.push(`... and ${omitted} more`);
  return trace.join("\n");
}
