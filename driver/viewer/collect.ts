// Takes a snapshot of each function at each stage.

import type { Node } from "typescript";
import type { Annotation } from "../../annotator/index.ts";
import type { Typed } from "../../annotator/steps.ts";
import { describeType } from "../../annotator/types/describe.ts";
import type { Version } from "../../annotator/versions.ts";
import { lineAndColumn } from "../../flow/diagnostics.ts";
import * as flow from "../../flow/graph.ts";
import { printBlocks } from "../../flow/print.ts";
import { spanOf } from "../../flow/syntax.ts";
import { lowerProgram } from "../../rtyper/index.ts";
import { FunctionPrinter } from "../../rtyper/lowlevel/print.ts";
import * as low from "../../rtyper/lowlevel/program.ts";
import { shortPath } from "../cli/render.ts";
import { callsIn } from "../explain/calls.ts";
import { slownessOf } from "../explain/findings.ts";
import { nameOfVersion, shorten, signatureOf } from "../explain/names.ts";
import type { OptimizationLevel } from "../options.ts";
import { runPasses } from "../passes.ts";
import type { Block, Edge, FunctionGraphs, ProgramGraphs, Stage } from "./model.ts";

/** Types are repeated in every block that a value passes through. `rts explain` has them in full. */
const TYPE_LIMIT = 80;

export interface CollectOptions {
  readonly stages: readonly Stage[];
  readonly level: OptimizationLevel;
  /** Paths below this folder are given relative to it. */
  readonly folder: string;
}

const lineOf = (node: Node): number => lineAndColumn(spanOf(node)).line;

/** The functions are in the order of `versions`. */
export function collectGraphs(
  annotation: Annotation,
  versions: readonly Version[],
  { stages, level, folder }: CollectOptions,
): ProgramGraphs {
  const files = new Map(
    [...new Set(versions.map(({ graph }) => graph.code.live.module.file))].map((file, index) => [file, index]),
  );
  const indexes = new Map(versions.map((version, index) => [version, index]));
  const namesakes = new Map<string, number>();
  const functions = versions.map((version): FunctionGraphs => {
    const { node, live } = version.graph.code;
    const name = nameOfVersion(version);
    const count = (namesakes.get(name) ?? 0) + 1;
    namesakes.set(name, count);
    return {
      name: count > 1 ? `${name} #${count}` : name,
      signature: signatureOf(version),
      file: files.get(live.module.file) ?? 0,
      firstLine: lineOf(node),
      lastLine: lineAndColumn({ ...spanOf(node), start: node.end }).line,
      callees: calleesOf(version, indexes),
      stages: {},
    };
  });
  const record = (stage: Stage, draw: (version: Version) => Block[]): void => {
    if (stages.includes(stage)) versions.forEach((version, index) => (functions[index].stages[stage] = draw(version)));
  };

  record("flow", ({ graph }) => drawFlow(graph));
  record("typed", drawTyped);
  if (stages.includes("lowered") || stages.includes("optimized")) {
    const program = lowerProgram(annotation);
    const names = new Map(annotation.versions.map((version, index) => [version, program.functions[index].name]));
    const recordLow = (stage: Stage): void => {
      const byName = new Map<string | undefined, low.LowFunction>(program.functions.map((fn) => [fn.name, fn]));
      record(stage, (version) => drawLow(byName.get(names.get(version))));
    };
    recordLow("lowered");
    if (stages.includes("optimized")) runPasses(program, { level });
    recordLow("optimized");
  }
  return {
    files: [...files.keys()].map((file) => ({
      path: shortPath(file.fileName, folder),
      lines: file.getLineStarts().map((start, index, starts) => file.text.slice(start, starts[index + 1]).trimEnd()),
    })),
    functions,
  };
}

/** Looks through the library where it is left out, so that a callback has a caller. */
function calleesOf(version: Version, indexes: ReadonlyMap<Version, number>): number[] {
  const reached = new Set(callsIn(version).map(({ callee }) => callee));
  for (const between of reached) {
    if (between.isRuntime && !indexes.has(between)) for (const { callee } of callsIn(between)) reached.add(callee);
  }
  return [...reached].flatMap((callee) => indexes.get(callee) ?? []);
}

function drawFlow(graph: flow.FlowGraph, typed?: ReadonlyMap<flow.Variable, Typed>): Block[] {
  const indexes = new Map(graph.blocks.map((block, index) => [block, index]));
  const printed = printBlocks(graph, (variable) => {
    const value = typed?.get(variable);
    return value && shorten(describeType(value.type), TYPE_LIMIT);
  });
  return graph.blocks.map((block, index) => {
    const { operations, exit, handler, node } = block;
    const lines = printed[index].map((text, position) => {
      const operation = operations[position - 1] as flow.Operation | undefined;
      const source = operation?.node ?? (position === operations.length + 1 ? node : undefined);
      const value = operation && typed?.get(operation.result);
      return { text, source: source && lineOf(source), slow: value && slownessOf(value.type) };
    });
    const labelOf = (link: flow.Link): string | undefined =>
      link === handler ? "exception" : exit.kind === "branch" ? String(link === exit.then) : undefined;
    const edges = flow.linksOf(block).map((link) => ({ to: indexes.get(link.target) ?? 0, label: labelOf(link) }));
    return { name: `block${index}`, lines, edges };
  });
}

/** Leaves out the blocks and links that the types rule out. The others keep their names. */
function drawTyped(version: Version): Block[] {
  const live = version.liveStates();
  const indexes = new Map(live.map((state, index) => [state.index, index]));
  const blocks = drawFlow(version.graph, new Map(live.flatMap(({ outcome }) => [...(outcome?.values ?? [])])));
  return live.map(({ index, successors }) => {
    const taken = blocks[index].edges.filter(({ to }) => successors.some(({ target }) => target.index === to));
    return { ...blocks[index], edges: taken.map((edge) => ({ ...edge, to: indexes.get(edge.to) ?? 0 })) };
  });
}

function drawLow(fn: low.LowFunction | undefined): Block[] {
  if (!fn) return [];
  const printer = new FunctionPrinter(fn);
  const blocks = low.blocksOf(fn);
  const indexes = new Map(blocks.map((block, index) => [block, index]));
  return blocks.map((block) => {
    const { params, instructions, exit, cold } = block;
    const name = printer.label(block);
    const heading = `${name}(${params.map((param) => `${printer.value(param)}: ${param.type}`).join(", ")}):`;
    const body = [...instructions.map((instruction) => printer.instruction(instruction)), printer.exit(exit)];
    const labels = labelsOf(exit);
    return {
      name,
      lines: [heading + (cold ? " cold" : ""), ...body.map((text) => `  ${text}`)].map((text) => ({ text })),
      edges: low
        .linksOf(exit)
        .map(({ target }, index): Edge => ({ to: indexes.get(target) ?? 0, label: labels[index] })),
    };
  });
}

/** In the order of `linksOf`. */
function labelsOf(exit: low.Exit): (string | undefined)[] {
  if (exit.kind === "switch") return [...exit.cases.map(({ value }) => String(value)), "otherwise"];
  return exit.kind === "branch" ? ["true", "false"] : exit.kind === "catch" ? [undefined, "exception"] : [];
}
