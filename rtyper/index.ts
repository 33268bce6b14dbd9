// From annotated flow graphs to a low-level program.

import type { Annotation } from "../annotator/index.ts";
import type { Version } from "../annotator/versions.ts";
import { startOf } from "../flow/positions.ts";
import { spanOf } from "../flow/syntax.ts";
import ts from "../flow/typescript.cjs";
import { SHADOW_STACK_SIZE } from "../runtime/gc/layout.ts";
import { marksOf } from "../runtime/marks.ts";
import { HeapImage } from "./heap-image.ts";
import { alignUp, Layouts } from "./layouts.ts";
import type { ProgramContext } from "./lower/context.ts";
import { lowerFunction, lowTypesOf } from "./lower/function.ts";
import { FunctionBuilder } from "./lowlevel/builder.ts";
import { PAGE_SIZE } from "./lowlevel/memory.ts";
import { constant, type Hooks, type LowFunction, type LowProgram, type Value } from "./lowlevel/program.ts";
import { representationOf } from "./representations/representation.ts";

function qualifiedName({ graph }: Version): string {
  const { name, node } = graph.code;
  const owner = !ts.isSourceFile(node) && ts.isClassLike(node.parent) ? node.parent.name?.text : undefined;
  // A function wrapped in a mark, or passed as a callback, goes by the declaration around it.
  const around = ts.findAncestor(node, (outer) => ts.isVariableDeclaration(outer) || ts.isFunctionDeclaration(outer));
  return [owner, name || around?.name?.getText() || "(anonymous)"].filter(Boolean).join(".");
}

/** Generated code passes hooks plain 32-bit words, whatever the annotator made of their parameters. */
function adapterFor(hook: LowFunction, version: Version): LowFunction {
  const inputs = version.entry.inputs.filter(({ type }) => representationOf(type));
  const b = new FunctionBuilder(
    `${hook.name} hook`,
    inputs.map(() => "i32"),
    hook.result && "i32",
  );
  b.fn.position = hook.position;
  const args = hook.entry.params.map(({ type }, index): Value => {
    return type === "wide" ? b.emit("i32.toWideUnsigned", [b.params[index]]) : b.params[index];
  });
  const result = b.call(hook, args);
  b.exit({ kind: "return", value: result?.type === "wide" ? b.emit("wide.toI32", [result]) : result });
  return b.fn;
}

function catchesExceptions({ versions, entry, bookkeeper }: Annotation): boolean {
  const runCallbacks = bookkeeper.library.support("runCallbacks");
  const onlyReports = (version: Version): boolean =>
    version.callee.singleton === runCallbacks || (version === entry && entry.isRuntime);
  return versions.some(
    (version) => !onlyReports(version) && version.liveStates().some(({ outcome }) => outcome?.handler),
  );
}

/** A caller that will look into the heap passes its own `layouts` and `image`. */
export function lowerProgram(
  annotation: Annotation,
  layouts = new Layouts(annotation),
  image = new HeapImage(annotation.bookkeeper, layouts),
): LowProgram {
  const { roundWide, safePoint, noteThrowPlace, ...wordHooks } = annotation.hooks;
  const builders = new Map<Version, FunctionBuilder>();
  const nameCounts = new Map<string, number>();
  for (const version of annotation.versions) {
    const name = qualifiedName(version);
    const count = (nameCounts.get(name) ?? 0) + 1;
    nameCounts.set(name, count);
    const [result] = lowTypesOf([version.returns]);
    const b = new FunctionBuilder(count > 1 ? `${name} ${count}` : name, lowTypesOf(version.entry.inputs), result);
    b.fn.inline = version.callee.singleton && marksOf(version.callee.singleton).inline;
    b.fn.isRuntime = version.isRuntime;
    if (annotation.debug) {
      b.position = b.fn.position = startOf(spanOf(version.graph.code.node));
      // Debuggers and profilers know a function by its frame.
      if (!version.isRuntime) b.fn.inline ??= "never";
    }
    builders.set(version, b);
  }

  const functionOf = (version: Version): LowFunction => {
    const b = builders.get(version);
    if (!b) throw new Error(`${qualifiedName(version)} is called but was not found reachable`);
    return b.fn;
  };
  const addresses = {
    typeTable: constant("i32", 0),
    shadowStackBase: constant("i32", 0),
    heapStart: constant("i32", 0),
  };
  const context: ProgramContext = {
    layouts,
    image,
    addresses,
    catches: catchesExceptions(annotation),
    noteThrowPlace: noteThrowPlace && functionOf(noteThrowPlace),
    functionOf,
  };
  for (const [version, b] of builders) lowerFunction(context, version, b);

  const { bytes, typeTable } = image.finish();
  const shadowStackBase = alignUp(bytes.length, 16);
  const initialMemory = alignUp(shadowStackBase + SHADOW_STACK_SIZE, PAGE_SIZE);
  Object.assign(addresses.typeTable, { value: typeTable });
  Object.assign(addresses.shadowStackBase, { value: shadowStackBase });
  Object.assign(addresses.heapStart, { value: initialMemory });

  const adapters = Object.entries(wordHooks).map(([name, version]) => {
    return [name, adapterFor(functionOf(version), version)] as const;
  });
  return {
    functions: [...annotation.versions.map(functionOf), ...adapters.map(([, adapter]) => adapter)],
    entry: functionOf(annotation.entry),
    hooks: { ...Object.fromEntries(adapters), roundWide: functionOf(roundWide) } as Hooks,
    safePoint: functionOf(safePoint),
    image: bytes,
    frozenStrings: image.strings,
    shadowStackBase,
    initialMemory,
  };
}
