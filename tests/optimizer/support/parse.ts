// A notation for small low-level functions:
//
//   function name(a: i32): i32 never
//     x = load.i32 object, 0 {offset region [scale] [immutable]}
//     branch x, yes(1), no
//   yes(p: i32): cold
//     return p
//
// A constant takes the type that its place requires. `@8` is an address.

import { resultTypeOf } from "../../../rtyper/lowlevel/builder.ts";
import { OPS } from "../../../rtyper/lowlevel/ops.ts";
import { boxedRef, constant, variable } from "../../../rtyper/lowlevel/program.ts";
import type { Block, Layout, LowFunction } from "../../../rtyper/lowlevel/program.ts";

const split = (text = "") => text.match(/[^\s,(]+(\([^)]*\))?/g) ?? [];

export function parseFunctions(source: string, layouts: Record<string, Layout>): Map<string, LowFunction> {
  const functions = new Map<string, LowFunction>();
  const bodies = source
    .split(/^\s*function /m)
    .slice(1)
    .map((text) => declare(text, functions));
  for (const body of bodies) define(body, functions, layouts);
  return functions;
}

function declare(text: string, functions: Map<string, LowFunction>) {
  const variables = new Map();
  const blocks = new Map<string, Block>();
  const lines = new Map<Block, string[]>();
  let current;
  for (const line of text.split("\n").map((each) => each.trim())) {
    const header = /^(\w+)(?:\(([^)]*)\))?:(.*)$/.exec(line);
    if (!header) {
      if (line) lines.get(current).push(line);
      continue;
    }
    const params = [...(header[2] ?? "").matchAll(/(\w+): (\w+)/g)].map(([, name, type]) => {
      variables.set(name, variable(type, name));
      return variables.get(name);
    });
    const words = split(header[3]);
    current = { params, instructions: [], exit: { kind: "unreachable" }, cold: words.includes("cold") };
    if (blocks.size === 0) {
      const inline = words.find((word) => word === "always" || word === "never");
      functions.set(header[1], {
        name: header[1],
        entry: current,
        result: words.find((word) => word !== inline),
        inline,
      });
    }
    blocks.set(header[1], current);
    lines.set(current, []);
  }
  return { fn: functions.get([...blocks.keys()][0]), variables, blocks, lines };
}

function define({ fn, variables, blocks, lines }, functions, layouts) {
  const value = (text, type) => {
    if (variables.has(text)) return variables.get(text);
    if (text.startsWith("@")) return type === "box" ? boxedRef(+text.slice(1)) : constant("ref", +text.slice(1));
    if (Number.isNaN(+text) && text !== "NaN") throw new Error(`unknown value ${text}`);
    return constant(type, +text);
  };
  const link = (text) => {
    const [name, args] = text.split(/[()]/);
    const target = blocks.get(name);
    return { target, args: split(args).map((arg, index) => value(arg, target.params[index].type)) };
  };
  const exits = {
    jump: ([to]) => ({ link: link(to) }),
    branch: ([test, yes, no]) => ({ condition: value(test, "i32"), then: link(yes), otherwise: link(no) }),
    catch: ([normal, handler]) => ({ normal: link(normal), handler: link(handler) }),
    return: ([result]) => ({ value: result && value(result, fn.result) }),
    raise: () => ({}),
    unreachable: () => ({}),
  };
  for (const [block, texts] of lines) {
    for (const text of texts) {
      const [, name, op, rest, access] = /^(?:(\w+) = )?(\S+)([^{]*)(?:\{(.*)\})?$/.exec(text);
      const words = split(rest);
      if (op in exits) {
        block.exit = { kind: op, ...exits[op](words) };
        continue;
      }
      const instruction = { op };
      const { immediate, args } = OPS[op];
      if (immediate === "callee") instruction.callee = functions.get(words.shift());
      if (immediate === "layout") instruction.layout = layouts[words.shift()];
      if (immediate === "global") instruction.global = words.shift();
      if (immediate === "access") {
        const [offset, region, scale = 1] = split(access.replace("immutable", "")).map(Number);
        instruction.access = { offset, region, scale, immutable: access.includes("immutable") || undefined };
      }
      const generic = words.slice(1).flatMap((word) => variables.get(word)?.type ?? [])[0] ?? "i32";
      const types = args === "callee" ? instruction.callee.entry.params.map((param) => param.type) : args;
      instruction.args = words.map((word, index) => value(word, types[index] === "T" ? generic : types[index]));
      if (name) variables.set(name, (instruction.result = variable(resultTypeOf(instruction), name)));
      block.instructions.push(instruction);
    }
  }
}
