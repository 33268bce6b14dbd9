// Removes an object that is only ever the base of loads and stores at constant offsets. Its fields become variables.

import { resultTypeOf } from "../rtyper/lowlevel/builder.ts";
import { linksOf, variable } from "../rtyper/lowlevel/program.ts";
import type { Block, Instruction, LowFunction, Value, Var } from "../rtyper/lowlevel/program.ts";
import { HEADER_SIZE, ITEMS_OFFSET } from "../runtime/gc/layout.ts";
import { constantOffsetOf, constantSizeOf, isAllocation, isBarrier, isStore } from "./analysis/memory.ts";
import { storeOpOf, valueAfterLoad, widthOf } from "./analysis/memory.ts";
import { ControlFlow } from "./graph/control-flow.ts";
import { emit, operandOf, setInstructions } from "./graph/edit.ts";
import { assign, repairSsa } from "./graph/ssa.ts";
import { zeroOf } from "./graph/values.ts";

const MAX_OBJECT_SIZE = 256;

interface Field {
  /** The first load or store of it. */
  readonly access: Instruction;
  readonly holder: Var;
}

interface Candidate {
  /** The offset of the first byte that starts as zero. */
  readonly start: number;
  readonly fields: Map<number, Field>;
}

export function replaceScalars(fn: LowFunction): boolean {
  const { blocks } = ControlFlow.of(fn);
  const objects = findLocalObjects(blocks);
  if (objects.size === 0) return false;

  for (const block of blocks) {
    const output: Instruction[] = [];
    for (const instruction of block.instructions) {
      const { op, args, result } = instruction;
      const allocated = result && objects.get(result);
      const accessed = objects.get(args[0]);
      if (allocated) {
        for (const { holder } of allocated.fields.values()) output.push(assign(holder, zeroOf(holder.type)));
      } else if (!accessed) {
        output.push(instruction);
      } else if (instruction.access) {
        const { holder } = accessed.fields.get(constantOffsetOf(instruction)!)!;
        if (isStore(instruction)) output.push(assign(holder, args[2]));
        else if (result) output.push(assign(result, valueAfterLoad(op, holder, emit.bind(null, output))));
      }
    }
    setInstructions(block, output);
  }
  repairSsa(
    fn,
    [...objects.values()].flatMap(({ fields }) => [...fields.values()].map((field) => field.holder)),
  );
  return true;
}

function findLocalObjects(blocks: readonly Block[]): Map<Value, Candidate> {
  const objects = new Map<Value, Candidate>();
  for (const { instructions, exit } of blocks) {
    for (const instruction of instructions) {
      const { op, args, result } = instruction;
      args.forEach((arg, position) => {
        const object = objects.get(arg);
        if (object && !(position === 0 && (isBarrier(instruction) || addField(object, instruction))))
          objects.delete(arg);
      });
      if (result && isAllocation(instruction) && (constantSizeOf(instruction) ?? Infinity) <= MAX_OBJECT_SIZE) {
        objects.set(result, { start: op === "gc.new" ? HEADER_SIZE : ITEMS_OFFSET, fields: new Map() });
      }
    }
    objects.delete(operandOf(exit)!);
    for (const link of linksOf(exit)) for (const arg of link.args) objects.delete(arg);
  }
  return objects;
}

/** False unless the instruction is a load or store that agrees with the others on the object's fields. */
function addField({ start, fields }: Candidate, access: Instruction): boolean {
  const offset = constantOffsetOf(access);
  if (offset === undefined || offset < start) return false;
  const known = fields.get(offset);
  if (known) return storeOpOf(known.access) === storeOpOf(access);
  for (const [other, field] of fields) {
    if (other < offset + widthOf(access) && offset < other + widthOf(field.access)) return false;
  }
  fields.set(offset, { access, holder: variable(resultTypeOf(access) ?? access.args[2].type) });
  return true;
}
