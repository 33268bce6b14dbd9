// Keeps one of each set of functions with identical bodies. Specialization makes many that differed only in
// what the annotator knew. Callees come first, so callers of merged functions can merge in turn.

import { blocksOf, linksOf } from "../rtyper/lowlevel/program.ts";
import type { Instruction, LowFunction, LowProgram } from "../rtyper/lowlevel/program.ts";
import { CallGraph, callsIn, externallyCalled } from "./analysis/call-graph.ts";
import { operandOf } from "./graph/edit.ts";
import { getOrAdd, ValueKeys } from "./graph/values.ts";

export function mergeFunctions(program: LowProgram): void {
  const external = externallyCalled(program);
  const byBody = new Map<string, LowFunction>();
  const survivors = new Map<LowFunction, LowFunction>();
  for (const fn of new CallGraph(program).components.flat()) {
    if (external.has(fn)) continue;
    const body = describe(fn, (callee) =>
      callee === fn ? "" : JSON.stringify((survivors.get(callee) ?? callee).name),
    );
    const survivor = getOrAdd(byBody, body, () => fn);
    if (survivor !== fn) survivors.set(fn, survivor);
  }
  program.functions = program.functions.filter((fn) => !survivors.has(fn));
  for (const call of program.functions.flatMap(callsIn)) call.callee = survivors.get(call.callee!) ?? call.callee;
}

/** A text that determines what the function does. */
function describe(fn: LowFunction, nameOf: (callee: LowFunction) => string): string {
  const keys = new ValueKeys();
  const blocks = blocksOf(fn);
  const labels = new Map(blocks.map((block, position) => [block, position]));
  const immediateOf = ({ access, callee, global, layout, imported }: Instruction): unknown => {
    if (imported) return [imported.module, imported.name];
    if (access)
      return [access.offset, access.scale, access.region, access.immutable, access.range?.low, access.range?.high];
    return callee ? nameOf(callee) : (global ?? layout?.typeId);
  };
  // In a debug build, only versions of one function may merge.
  const origin = fn.position && [fn.position.file.fileName, fn.position.line, fn.position.column];
  const lines = [`${fn.result} ${fn.inline} ${origin}`];
  for (const { params, instructions, exit } of blocks) {
    lines.push(`(${params.map((param) => keys.of(param) + param.type).join()})`);
    for (const instruction of instructions) {
      const { op, args, result } = instruction;
      lines.push(`${result && keys.of(result)} ${op} ${keys.ofAll(args)} ${immediateOf(instruction)}`);
    }
    const operand = operandOf(exit);
    const cases = exit.kind === "switch" ? exit.cases.map((entry) => entry.value) : [];
    const links = linksOf(exit).map(({ target, args }) => `${labels.get(target)}(${keys.ofAll(args)})`);
    lines.push(`${exit.kind} ${operand && keys.of(operand)} ${cases.join()} ${links.join()}`);
  }
  return lines.join("\n");
}
