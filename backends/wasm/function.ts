import binaryen from "binaryen";
import type { Position } from "../../flow/positions.ts";
import { resultTypeOf } from "../../rtyper/lowlevel/builder.ts";
import type { Instruction, LowFunction, Value, Var } from "../../rtyper/lowlevel/program.ts";
import { assignLocals, type Locals } from "../locals.ts";
import { structure, type Step } from "../structure.ts";
import { locate } from "./debug.ts";
import { dispatch } from "./dispatch.ts";
import { emitConst, emitOp, wasmType, type Context, type Expression } from "./ops.ts";

/**
 * Binaryen optimizes best when each variable has its own local, but its time grows with the square of their number,
 * and engines limit that number.
 */
const REUSE_THRESHOLD = 1000;

export function addFunction(context: Context, fn: LowFunction): void {
  new FunctionEmitter(context, fn).emit();
}

/** A construct whose `end` is still to come. */
interface Open {
  body: Expression[];
  close(body: Expression[]): Expression;
  /** For a switch: the labels of the cases still to come, the next one last. */
  readonly caseLabels?: string[];
}

class FunctionEmitter {
  private readonly module: binaryen.Module;
  private readonly steps: readonly Step[];
  private readonly locals: Locals;
  private readonly outer: Open[] = [];
  private open: Open;
  private switchCount = 0;
  private position: Position | undefined;
  private readonly positions = new Map<Expression, Position>();

  constructor(
    private readonly context: Context,
    private readonly fn: LowFunction,
  ) {
    this.module = context.module;
    this.steps = structure(fn);
    this.locals = assignLocals(fn.entry.params, this.steps, REUSE_THRESHOLD);
    this.open = { body: [], close: (body) => this.module.block(null, body, binaryen.auto) };
  }

  emit(): void {
    const { fn } = this;
    const { params } = fn.entry;
    for (const step of this.steps) this.step(step);
    const types = this.locals.types.map(wasmType);
    const added = this.module.addFunction(
      this.context.names.get(fn)!,
      binaryen.createType(types.slice(0, params.length)),
      wasmType(fn.result),
      types.slice(params.length),
      this.open.close([...this.open.body, this.module.unreachable()]),
    );
    locate(this.context, added, this.positions);
  }

  private step(step: Step): void {
    const { module } = this;
    switch (step.kind) {
      case "instructions":
        for (const instruction of step.instructions) this.add(this.instruction(instruction));
        this.position = step.exitPosition;
        return;
      case "moves":
        return step.moves.forEach(({ target, source }) => this.add(this.write(target, this.read(source))));
      case "block":
        return this.begin({ body: [], close: (body) => module.block(`block${step.label}`, body) });
      case "loop":
        return this.begin({ body: [], close: (body) => module.loop(`loop${step.label}`, module.block(null, body)) });
      case "break":
        return this.add(module.br(`block${step.label}`));
      case "continue":
        return this.add(module.br(`loop${step.label}`));
      case "if": {
        const condition = step.negated ? module.i32.eqz(this.read(step.condition)) : this.read(step.condition);
        const { position } = this;
        return this.begin({
          body: [],
          close: (body) => this.at(position, module.if(condition, module.block(null, body))),
        });
      }
      case "switch":
        return this.beginSwitch(step.value, step.arms);
      case "case":
        // A case starts where a block around the dispatch and all earlier cases ends.
        this.open.body = [module.block(this.open.caseLabels!.pop()!, this.open.body)];
        return;
      case "end": {
        const finished = this.open.close(this.open.body);
        this.open = this.outer.pop()!;
        return void this.open.body.push(finished);
      }
      case "return":
        return this.add(module.return(step.value && this.read(step.value)));
      case "unreachable":
        return this.add(module.unreachable());
    }
  }

  private beginSwitch(value: Value, arms: readonly (readonly number[])[]): void {
    const otherwise = `switch${this.switchCount++}`;
    const labels = arms.map((_, index) => `${otherwise}.${index}`);
    const cases = arms.flatMap((values, index) => values.map((value) => ({ value, label: labels[index] })));
    this.begin({
      body: dispatch(this.module, () => this.read(value), cases, otherwise),
      close: (body) => this.module.block(otherwise, body),
      caseLabels: labels.toReversed(),
    });
  }

  private instruction(instruction: Instruction): Expression {
    this.position = instruction.position;
    const expression = this.at(
      this.position,
      emitOp(this.context, instruction, (value) => this.read(value)),
    );
    if (instruction.result) return this.write(instruction.result, expression);
    return resultTypeOf(instruction) ? this.module.drop(expression) : expression;
  }

  private add(expression: Expression): void {
    this.open.body.push(this.at(this.position, expression));
  }

  private at(position: Position | undefined, expression: Expression): Expression {
    if (position) this.positions.set(expression, position);
    return expression;
  }

  private begin(construct: Open): void {
    this.outer.push(this.open);
    this.open = construct;
  }

  private read(value: Value): Expression {
    if (value.kind === "const") return emitConst(this.module, value);
    return this.module.local.get(this.locals.indexes.get(value)!, wasmType(value.type));
  }

  private write(target: Var, value: Expression): Expression {
    return this.module.local.set(this.locals.indexes.get(target)!, value);
  }
}
