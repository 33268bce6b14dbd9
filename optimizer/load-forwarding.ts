// Replaces a load by the value that an earlier load or store of the same place had.
//
// A place is a load op and an address expression. A bit-set analysis finds where each place is available:
// accessed on every path, with no possible write since. Each place with such a load then becomes an assignable
// variable, and SSA repair carries its value through merges and around loops.

import { RAW_REGION, variable } from "../rtyper/lowlevel/program.ts";
import type { Block, Instruction, LowFunction, Var } from "../rtyper/lowlevel/program.ts";
import { ALL_REGIONS, regionBit, type Effects, type Regions } from "./analysis/effects.ts";
import { constantOffsetOf, isLoad, isStore, storeOpOf, valueAfterLoad, widthOf } from "./analysis/memory.ts";
import type { Context } from "./context.ts";
import { ControlFlow } from "./graph/control-flow.ts";
import { emit, setInstructions } from "./graph/edit.ts";
import { assign, repairSsa } from "./graph/ssa.ts";
import { getOrAdd, sameValue, ValueKeys } from "./graph/values.ts";

/** One bit for each place. */
type PlaceSet = bigint;

interface Place {
  readonly load: Instruction;
  readonly bit: PlaceSet;
  /** Made once some load of the place turns out to be redundant. */
  holder?: Var;
}

export function forwardLoads(fn: LowFunction, { effects }: Context): boolean {
  const flow = ControlFlow.of(fn);
  const { blocks } = flow;
  const places = new Places(blocks, effects);
  if (places.all.length === 0) return false;

  const redundant = new Set<Instruction>();
  for (const [block, atEntry] of availableAtEntry(flow, places)) {
    let available = atEntry;
    for (const instruction of block.instructions) {
      const [place] = places.filledBy(instruction);
      if (isLoad(instruction) && place && available & place.bit) {
        redundant.add(instruction);
        place.holder ??= variable(instruction.result!.type, instruction.result!.name);
      }
      available = places.after(instruction, available);
    }
  }
  if (redundant.size === 0) return false;

  for (const block of blocks) {
    const output: Instruction[] = [];
    for (const instruction of block.instructions) {
      const filled = places.filledBy(instruction);
      if (redundant.has(instruction)) {
        output.push(assign(instruction.result!, filled[0].holder!));
        continue;
      }
      output.push(instruction);
      for (const { holder, load } of filled) {
        if (!holder) continue;
        const value = instruction.result ?? valueAfterLoad(load.op, instruction.args[2], emit.bind(null, output));
        output.push(assign(holder, value));
      }
    }
    setInstructions(block, output);
  }
  repairSsa(
    fn,
    places.all.flatMap((place) => place.holder ?? []),
  );
  return true;
}

function availableAtEntry(flow: ControlFlow, places: Places): Map<Block, PlaceSet> {
  const { blocks } = flow;
  const through = (block: Block, start: PlaceSet): PlaceSet =>
    block.instructions.reduce((available, instruction) => places.after(instruction, available), start);
  const transfers = blocks.map((block) => ({ block, filled: through(block, 0n), kept: through(block, -1n) }));
  const atEntry = new Map<Block, PlaceSet>();
  const atExit = new Map<Block, PlaceSet>();
  for (let changed = true; changed;) {
    changed = false;
    for (const { block, filled, kept } of transfers) {
      let available = block === blocks[0] ? 0n : -1n;
      for (const { source, exit, link } of flow.incoming(block)) {
        available &= exit.kind === "catch" && link === exit.handler ? 0n : (atExit.get(source) ?? -1n);
      }
      if (atEntry.get(block) === available) continue;
      atEntry.set(block, available);
      atExit.set(block, (available & kept) | filled);
      changed = true;
    }
  }
  return atEntry;
}

class Places {
  readonly all: Place[] = [];
  private readonly filled = new Map<Instruction, Place[]>();
  private readonly mutableByRegion = new Map<number, Place[]>();
  private readonly spoiledByStore = new Map<Instruction, PlaceSet>();
  private readonly spoiledByRegions = new Map<Regions, PlaceSet>();
  private pointers: PlaceSet = 0n;

  constructor(
    blocks: readonly Block[],
    private readonly effects: Effects,
  ) {
    const keys = new ValueKeys();
    const byAddress = new Map<string, Instruction[]>();
    for (const instruction of blocks.flatMap((block) => block.instructions)) {
      const { access, args, result } = instruction;
      // Raw memory changes in ways that no region records: the collector and barriers write it.
      if (!access || access.region === RAW_REGION || !(result || isStore(instruction))) continue;
      const address = `${keys.of(args[0])} ${keys.of(args[1])} ${access.scale} ${access.offset}`;
      getOrAdd(byAddress, `${storeOpOf(instruction)} ${access.region} ${address}`, () => []).push(instruction);
    }
    for (const accesses of byAddress.values()) if (accesses.length > 1) this.addAddress(accesses);
  }

  filledBy(instruction: Instruction): readonly Place[] {
    return this.filled.get(instruction) ?? [];
  }

  after(instruction: Instruction, before: PlaceSet): PlaceSet {
    const spoiled = this.spoiledBy(instruction);
    const kept = spoiled ? before & ~spoiled : before;
    return this.filledBy(instruction).reduce((available, place) => available | place.bit, kept);
  }

  private addAddress(accesses: readonly Instruction[]): void {
    const byOp = new Map<string, Place>();
    for (const load of accesses.filter(isLoad)) {
      this.filled.set(load, [getOrAdd(byOp, load.op, () => this.addPlace(load))]);
    }
    for (const store of accesses.filter(isStore)) this.filled.set(store, [...byOp.values()]);
  }

  private addPlace(load: Instruction): Place {
    const place = { load, bit: 1n << BigInt(this.all.length) };
    this.all.push(place);
    if (!load.access!.immutable) getOrAdd(this.mutableByRegion, load.access!.region, () => []).push(place);
    if (load.op === "load.ref" || load.op === "load.box") this.pointers |= place.bit;
    return place;
  }

  private spoiledBy(instruction: Instruction): PlaceSet {
    const { writes, collectsOnReturn } = this.effects.of(instruction);
    if (isStore(instruction) && writes !== ALL_REGIONS) {
      return getOrAdd(this.spoiledByStore, instruction, () =>
        setOf(this.mutableByRegion.get(instruction.access!.region)?.filter(({ load }) => !areApart(load, instruction))),
      );
    }
    const written = getOrAdd(this.spoiledByRegions, writes, () =>
      setOf([...this.mutableByRegion].flatMap(([region, places]) => (writes & regionBit(region) ? places : []))),
    );
    // Keeping a pointer across a collection would be right, but saving it costs more than loading it again.
    return instruction.callee && collectsOnReturn ? written | this.pointers : written;
  }
}

const setOf = (places: readonly Place[] = []): PlaceSet => places.reduce((set, place) => set | place.bit, 0n);

/** Whether two accesses certainly touch different bytes. */
function areApart(a: Instruction, b: Instruction): boolean {
  const [baseA, baseB] = [a.args[0], b.args[0]];
  const [offsetA, offsetB] = [constantOffsetOf(a), constantOffsetOf(b)];
  if (offsetA === undefined || offsetB === undefined) return false;
  let distance = offsetB - offsetA;
  if (baseA.kind === "const" && baseB.kind === "const") distance += baseB.value - baseA.value;
  else if (!sameValue(baseA, baseB)) return false;
  return distance >= widthOf(a) || -distance >= widthOf(b);
}
