// Turns allocations into a bump of `nurseryFree`, with a cold call to the collector when there is no room.
//
// Nursery memory holds garbage. Until the header and zeros are written, the new object is a raw address,
// and nothing between here and the end of its initialization may collect.

import { blocksOf, variable } from "../../rtyper/lowlevel/program.ts";
import type { Block, Hooks, Instruction, Link, LowFunction, LowProgram } from "../../rtyper/lowlevel/program.ts";
import { constant, type Value } from "../../rtyper/lowlevel/program.ts";
import { OPS, type OpName } from "../../rtyper/lowlevel/ops.ts";
import { LENGTH_OFFSET, MAX_INLINE_SIZE } from "../../runtime/gc/layout.ts";
import { hooksOf, reachableFrom } from "../analysis/call-graph.ts";
import { constantOffsetOf, constantSizeOf, isAllocation, isBarrier } from "../analysis/memory.ts";
import { isStore, rawAccess, widthOf } from "../analysis/memory.ts";
import { branchTo, copyLink, emit, expandInstructions, jumpTo, linkTo, newBlock } from "../graph/edit.ts";
import { i32, zeroOf } from "../graph/values.ts";

/** Beyond this many stores, zeroing takes a loop. */
const MAX_ZEROING_STORES = 12;
/** The roots transform puts the real top of the shadow stack in its place. */
const SHADOW_TOP = i32(0);

export function lowerAllocations(program: LowProgram): void {
  refuseAllocatingHooks(program);
  for (const block of program.functions.flatMap(blocksOf)) {
    const { instructions } = block;
    let next = 0;
    expandInstructions(block, (instruction, current, handler) => {
      next++;
      if (!OPS[instruction.op].mayCollect || instruction.callee || instruction.imported) return undefined;
      const allocation = new Allocation(instruction, current, program.hooks, handler);
      if (!isAllocation(instruction)) return allocation.ofNothing();
      const size = constantSizeOf(instruction);
      if (size === undefined || size > MAX_INLINE_SIZE) return allocation.withAnyLength();
      return allocation.withSize(size, initializedWords(instruction, instructions, next));
    });
  }
}

function refuseAllocatingHooks(program: LowProgram): void {
  const callers = reachableFrom(hooksOf(program));
  for (const fn of callers.keys()) {
    if (!blocksOf(fn).some((block) => block.instructions.some(isAllocation))) continue;
    const chain: string[] = [];
    for (let link: LowFunction | undefined = fn; link; link = callers.get(link)) chain.unshift(link.name);
    throw new Error(`a runtime hook allocates: ${chain.join(" calls ")}`);
  }
}

/** The offsets of the 4-byte words that are stored to, from `start` on, before anything can see the object. */
function initializedWords({ result }: Instruction, instructions: readonly Instruction[], start: number): Set<number> {
  const words = new Set<number>();
  for (let index = start; index < instructions.length; index++) {
    const instruction = instructions[index];
    if (OPS[instruction.op].mayCollect) break;
    const position = instruction.args.lastIndexOf(result!);
    if (position < 0 || isBarrier(instruction)) continue;
    const offset = position === 0 && isStore(instruction) ? constantOffsetOf(instruction) : undefined;
    if (offset === undefined) break;
    for (let covered = 4; covered <= widthOf(instruction); covered += 4) words.add(offset + covered - 4);
  }
  return words;
}

class Allocation {
  constructor(
    private readonly instruction: Instruction,
    private current: Block,
    private readonly hooks: Hooks,
    private readonly handler: Link | undefined,
  ) {}

  private get typeId(): number {
    return this.instruction.layout!.typeId;
  }

  /** A program enters the collector by taking the slow path for 0 bytes. */
  ofNothing(): Block {
    const done = newBlock({ params: [variable("i32")] });
    this.current.exit = jumpTo(linkTo(this.callHook(this.hooks.allocateSlow, [i32(0)], done)));
    return done;
  }

  withSize(size: number, initialized: Set<number>): Block {
    const object = this.define(this.bump(i32(size)));
    const [length] = this.instruction.args;
    if (length) initialized.add(LENGTH_OFFSET);
    const blanks: { op: OpName; offset: number; value: Value }[] = [];
    for (let offset = 8; offset < size; offset += 8) {
      const words = [offset, offset + 4].filter((word) => !initialized.has(word));
      if (words.length === 2) blanks.push({ op: "store.wide", offset, value: zeroOf("wide") });
      else if (words.length === 1) blanks.push({ op: "store.i32", offset: words[0], value: i32(0) });
    }
    if (blanks.length > MAX_ZEROING_STORES) this.zero(object, i32(size));
    else for (const { op, offset, value } of blanks) this.store(op, object, offset, value);

    if (initialized.has(4)) this.store("store.i32", object, 0, i32(this.typeId));
    else this.store("store.wide", object, 0, constant("wide", this.typeId));
    if (length) this.store("store.i32", object, LENGTH_OFFSET, length);
    return this.current;
  }

  withAnyLength(): Block {
    const { size: fixedSize, itemSize } = this.instruction.layout!;
    const [length] = this.instruction.args;
    const done = newBlock({ params: [variable("i32")] });
    const small = newBlock({ cold: this.current.cold });
    const large = this.callHook(this.hooks.allocateItemsSlow, [i32(fixedSize), i32(itemSize), length], done);
    // Testing the length, not the size, leaves no room for overflow.
    const mostItems = Math.floor((MAX_INLINE_SIZE - fixedSize) / itemSize);
    this.current.exit = branchTo(this.emit("i32.leUnsigned", [length, i32(mostItems)]), small, large);

    this.current = small;
    const unrounded = this.emit("i32.add", [this.emit("i32.mul", [length, i32(itemSize)]), i32(fixedSize + 7)]);
    const size = this.emit("i32.and", [unrounded, i32(-8)]);
    const address = this.bump(size);
    this.zero(this.emit("i32.toRef", [address]), size);
    this.current.exit = jumpTo(linkTo(done, [address]));

    // The collector has set a large object's flags, so only the type id is stored.
    this.current = done;
    const object = this.define(done.params[0]);
    this.store("store.i16", object, 0, i32(this.typeId));
    this.store("store.i32", object, LENGTH_OFFSET, length);
    return done;
  }

  /** Gives the address of `size` bytes of the nursery. */
  private bump(size: Value): Value {
    const { instructions, cold } = this.current;
    const free = emit(instructions, "global.get", [], { global: "nurseryFree" });
    const end = this.emit("i32.add", [free, size]);
    const fits = this.emit("i32.leUnsigned", [end, emit(instructions, "global.get", [], { global: "nurseryTop" })]);
    const done = newBlock({ params: [variable("i32")], cold });
    const fast = newBlock({ exit: jumpTo(linkTo(done, [free])), cold });
    fast.instructions.push({ op: "global.set", args: [end], global: "nurseryFree" });
    this.current.exit = branchTo(fits, fast, this.callHook(this.hooks.allocateSlow, [size], done));
    this.current = done;
    return done.params[0];
  }

  private callHook(callee: LowFunction, args: Value[], done: Block): Block {
    const block = newBlock({ cold: true });
    const normal = linkTo(done, [emit(block.instructions, "call", [...args, SHADOW_TOP], { callee })]);
    block.exit = this.handler ? { kind: "catch", normal, handler: copyLink(this.handler) } : jumpTo(normal);
    return block;
  }

  /** Objects are mostly a few words long, and for those a loop beats the call that `memory.fill` becomes. */
  private zero(object: Value, size: Value): void {
    const { cold } = this.current;
    const loop = newBlock({ params: [variable("i32")], cold });
    const done = newBlock({ cold });
    this.current.exit = jumpTo(linkTo(loop, [size]));
    this.current = loop;
    const offset = this.emit("i32.sub", [loop.params[0], i32(8)]);
    loop.instructions.push({ op: "store.wide", args: [object, offset, zeroOf("wide")], access: rawAccess(0) });
    loop.exit = { kind: "branch", condition: offset, then: linkTo(loop, [offset]), otherwise: linkTo(done) };
    this.current = done;
  }

  private define(address: Value): Value {
    const result = this.instruction.result ?? variable("ref");
    this.current.instructions.push({ op: "i32.toRef", args: [address], result });
    return result;
  }

  private emit(op: OpName, args: Value[]): Value {
    return emit(this.current.instructions, op, args);
  }

  private store(op: OpName, object: Value, offset: number, value: Value): void {
    this.current.instructions.push({ op, args: [object, i32(0), value], access: rawAccess(offset) });
  }
}
