// Draws a graph: blocks are HTML, which the browser measures, and edges are SVG, along the routes that dagre finds.
//
// Layout takes worse than linear time, and nobody can read hundreds of blocks at once. So a large graph is shown
// through a window: the blocks nearest to the one in focus, with stubs for those just beyond.

import type * as Dagre from "@dagrejs/dagre";
import type { Block, Edge } from "../model.ts";
import { element, svgElement } from "./dom.ts";

declare const dagre: typeof Dagre;

/** A graph of up to this many blocks is drawn whole. */
const WHOLE_LIMIT = 48;
const WINDOW_SIZE = 20;
const MAX_STUBS = 300;
const LABEL_CHARACTER_WIDTH = 7.3;
const LABEL_LIMIT = 16;

export interface Drawing {
  /** By the block's index. Stubs are included. */
  readonly boxes: ReadonlyMap<number, HTMLElement>;
  /** How many blocks are drawn in full. */
  readonly shown: number;
}

/** In a `try`, nearly every block leads to the handler. A window shows that only for the block in focus. */
function edgesOf(blocks: readonly Block[], from: number, focus: number): readonly Edge[] {
  const showsAll = blocks.length <= WHOLE_LIMIT || from === focus;
  return blocks[from].edges.filter(({ to, label }) => showsAll || to === focus || label !== "exception");
}

/** The blocks to draw in full, and their other neighbours. */
function chooseWindow(
  blocks: readonly Block[],
  focus: number,
  size: number,
): { inside: Set<number>; beyond: number[] } {
  if (blocks.length <= WHOLE_LIMIT) return { inside: new Set(blocks.keys()), beyond: [] };
  const neighbours = blocks.map((_, from) => edgesOf(blocks, from, focus).map(({ to }) => to));
  for (const from of blocks.keys()) for (const { to } of edgesOf(blocks, from, focus)) neighbours[to].push(from);
  const inside = new Set([focus]);
  const beyond = new Set<number>();
  for (const index of inside) {
    // A hub, such as the head of an interpreter's loop, would fill the window with blocks that are unrelated.
    if (index !== focus && neighbours[index].length > WINDOW_SIZE / 2) continue;
    for (const next of neighbours[index]) if (!inside.has(next)) (inside.size < size ? inside : beyond).add(next);
  }
  return { inside, beyond: [...beyond].slice(0, MAX_STUBS) };
}

function boxOf({ lines }: Block, index: number): HTMLElement {
  const rows = lines.map(({ text, slow = "" }) => element("div", { className: slow, title: text }, [text]));
  const box = element("div", { className: "block" }, rows);
  box.dataset.index = String(index);
  return box;
}

export function drawListing(viewport: HTMLElement, blocks: readonly Block[]): Drawing {
  const boxes = blocks.map(boxOf);
  viewport.replaceChildren(element("div", { className: "listing" }, boxes));
  return { boxes: new Map(boxes.entries()), shown: blocks.length };
}

export function drawGraph(
  viewport: HTMLElement,
  blocks: readonly Block[],
  focus: number,
  isCallGraph: boolean,
): Drawing {
  const { inside, beyond } = chooseWindow(blocks, focus, isCallGraph ? 1 : WINDOW_SIZE);
  const boxes = new Map([...inside].sort((a, b) => a - b).map((index) => [index, boxOf(blocks[index], index)]));
  for (const index of beyond) {
    const stub = boxOf({ ...blocks[index], lines: [{ text: blocks[index].name }] }, index);
    stub.classList.add("beyond");
    boxes.set(index, stub);
  }
  boxes.get(focus)?.classList.add("focus");
  const canvas = element("div", { className: "drawing" }, [...boxes.values()]);
  viewport.replaceChildren(canvas);

  const graph = new dagre.graphlib.Graph<Dagre.GraphLabel, Dagre.NodeLabel, Dagre.EdgeLabel>();
  graph.setGraph({
    rankdir: isCallGraph ? "LR" : "TB",
    nodesep: 16,
    edgesep: 10,
    ranksep: 30,
    marginx: 20,
    marginy: 20,
  });
  for (const [index, box] of boxes) graph.setNode(String(index), { width: box.offsetWidth, height: box.offsetHeight });
  const labels = new Map<string, string>();
  for (const from of boxes.keys()) {
    for (const { to, label } of edgesOf(blocks, from, focus)) {
      if (!boxes.has(to) || !(inside.has(from) || inside.has(to))) continue;
      const text = [labels.get(`${from} ${to}`), label].filter(Boolean).join(", ").slice(0, LABEL_LIMIT);
      labels.set(`${from} ${to}`, text);
      graph.setEdge(String(from), String(to), text ? { width: text.length * LABEL_CHARACTER_WIDTH, height: 12 } : {});
    }
  }
  dagre.layout(graph);

  for (const [index, { style }] of boxes) {
    const { x = 0, y = 0, width, height } = graph.node(String(index));
    Object.assign(style, { left: `${x - width / 2}px`, top: `${y - height / 2}px` });
  }
  const edges = graph.edges().flatMap((edge) => {
    const { points = [], x = 0, y = 0 } = graph.edge(edge);
    const text = labels.get(`${edge.v} ${edge.w}`);
    const isBack = !isCallGraph && Number(edge.w) <= Number(edge.v);
    const kind = `edge ${isBack ? "back" : ""} ${text === "exception" ? text : ""}`;
    const path = svgElement("path", { class: kind, d: curveThrough(points), "marker-end": "url(#arrow)" });
    return text ? [path, svgElement("text", { x, y }, [text])] : path;
  });
  const { width = 0, height = 0 } = graph.graph();
  const marker = { id: "arrow", markerWidth: 8, markerHeight: 8, refX: 8, refY: 4, orient: "auto" };
  const arrow = svgElement("marker", marker, [svgElement("path", { d: "M0 0L8 4L0 8z" })]);
  canvas.prepend(svgElement("svg", { width, height }, [arrow, ...edges]));
  Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  return { boxes, shown: inside.size };
}

/** Rounds each corner, from the middle of one segment to the middle of the next. */
function curveThrough(points: readonly Dagre.Point[]): string {
  const parts = points.map(({ x, y }, index) => {
    const next = points[index + 1] as Dagre.Point | undefined;
    if (!next) return `L${x} ${y}`;
    const middle = `${(x + next.x) / 2} ${(y + next.y) / 2}`;
    return index === 0 ? `M${x} ${y}L${middle}` : `Q${x} ${y} ${middle}`;
  });
  return parts.join("");
}
