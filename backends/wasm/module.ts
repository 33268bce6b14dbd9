import binaryen from "binaryen";
import { paramsOfImport } from "../../rtyper/lowlevel/builder.ts";
import { PAGE_SIZE } from "../../rtyper/lowlevel/memory.ts";
import { OPS } from "../../rtyper/lowlevel/ops.ts";
import {
  blocksOf,
  GLOBALS,
  type Block,
  type LowProgram,
  type LowType,
  type Value,
} from "../../rtyper/lowlevel/program.ts";
import { DEFAULT_STACK_BUDGET, WASI_MODULE, wasiCallOf } from "../../rtyper/lowlevel/wasi.ts";
import { EXTERNALS_SECTION } from "../../runtime/lib/boundary/external-protocol.ts";
import { externalsAmong, importName, usedImports } from "../imports.ts";
import type { BackendOptions } from "../options.ts";
import { segmentsOf } from "../segments.ts";
import { usesStackBudget } from "../stack-budget.ts";
import { usedWasiOps } from "../wasi-calls.ts";
import { debugNames, emitMapped } from "./debug.ts";
import { addFunction } from "./function.ts";
import { wasmType, type Context } from "./ops.ts";

const MAX_PAGES = 2 ** 32 / PAGE_SIZE;
const LONGEST_CHAIN = 400;

const { BulkMemory, BulkMemoryOpt, MutableGlobals, NontrappingFPToInt, SignExt } = binaryen.Features;
const FEATURES = BulkMemory | BulkMemoryOpt | MutableGlobals | NontrappingFPToInt | SignExt;

/**
 * Our optimizer has done the rest of Binaryen's usual work, and inlining would make the stack checks charge too little.
 * What is left is to turn variables into expressions, and to tidy the branches.
 */
const PASSES = [
  "memory-packing",
  "dce",
  "remove-unused-names",
  "remove-unused-brs",
  "simplify-locals-nostructure",
  "vacuum",
  "reorder-locals",
  "remove-unused-brs",
  "coalesce-locals",
  "simplify-locals",
  "vacuum",
  "coalesce-locals",
  "reorder-locals",
  "merge-blocks",
  "remove-unused-brs",
  "remove-unused-names",
  "optimize-instructions",
  "vacuum",
  "remove-unused-module-elements",
];
/** Unoptimized code too must share locals: each takes room in the frames of an engine's baseline compiler. */
const QUICK_PASSES = ["coalesce-locals", "reorder-locals"];

export function emitModule(program: LowProgram, options: BackendOptions): Uint8Array {
  const module = new binaryen.Module();
  try {
    module.setFeatures(FEATURES);
    fill(module, program, options);
    if (!module.validate()) throw new Error("the generated WebAssembly module is not valid");
    return optimizeAndEmit(module, options, passesFor(program, options));
  } finally {
    module.dispose();
  }
}

function fill(module: binaryen.Module, program: LowProgram, { debug, sourceMap }: BackendOptions): void {
  const segments = segmentsOf(program.image).map(({ address, bytes }) => ({
    offset: module.i32.const(address),
    data: bytes,
  }));
  module.setMemory(program.initialMemory / PAGE_SIZE, MAX_PAGES, "memory", segments);

  for (const name of GLOBALS) {
    module.addGlobal(name, binaryen.i32, true, module.i32.const(name === "stackBudget" ? DEFAULT_STACK_BUDGET : 0));
  }
  // A host that has a larger stack raises this before it calls `_start`.
  if (usesStackBudget(program)) module.addGlobalExport("stackBudget", "stackBudget");

  for (const op of usedWasiOps(program)) {
    const { args, result } = OPS[op] as { args: readonly LowType[]; result?: LowType };
    module.addFunctionImport(
      op,
      WASI_MODULE,
      wasiCallOf(op),
      binaryen.createType(args.map(wasmType)),
      wasmType(result),
    );
  }

  const imports = usedImports(program);
  for (const imported of imports) {
    const params = binaryen.createType(paramsOfImport(imported).map(wasmType));
    module.addFunctionImport(importName(imported), imported.module, imported.name, params, wasmType(imported.result));
  }
  const externals = externalsAmong(imports);
  if (externals.length > 0) module.addCustomSection(EXTERNALS_SECTION, Buffer.from(JSON.stringify(externals)));

  const { functions } = program;
  const names = debug
    ? debugNames(functions, [...Object.keys(OPS), ...imports.map(importName)])
    : new Map(functions.map((fn, index) => [fn, `f${index}`]));
  const context: Context = { module, names, sourceMap };
  for (const fn of program.functions) addFunction(context, fn);
  module.addFunctionExport(context.names.get(program.entry)!, program.isLibrary ? "enter" : "_start");
}

function passesFor(program: LowProgram, { level }: BackendOptions): string[] {
  if (level === 0) return QUICK_PASSES;
  // These fold a chain of instructions into one expression, and later passes overflow the stack on a deep one.
  const isTooDeep = program.functions.flatMap(blocksOf).some(hasLongChain);
  return isTooDeep ? PASSES.filter((pass) => !pass.startsWith("simplify-locals")) : PASSES;
}

function hasLongChain({ instructions }: Block): boolean {
  const depths = new Map<Value | undefined, number>();
  return instructions.some(({ args, result }) => {
    const depth = 1 + Math.max(0, ...args.map((arg) => depths.get(arg) ?? 0));
    depths.set(result, depth);
    return depth > LONGEST_CHAIN;
  });
}

/** Binaryen's settings are global, so each is set here, and nothing is awaited until the bytes are out. */
function optimizeAndEmit(module: binaryen.Module, options: BackendOptions, passes: string[]): Uint8Array {
  const { level, debug = false, sourceMap } = options;
  binaryen.setOptimizeLevel(level);
  binaryen.setShrinkLevel(0);
  binaryen.setDebugInfo(debug);
  binaryen.setGenerateStackIR(level > 0);
  binaryen.setOptimizeStackIR(level > 0);
  module.runPasses(passes);
  return sourceMap ? emitMapped(module, sourceMap) : module.emitBinary();
}
