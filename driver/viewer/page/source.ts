// The pane that shows a function's source, tied to the blocks that come from each line.

import type { Block, FunctionGraphs, Page } from "../model.ts";
import { byId, element, fill } from "./dom.ts";

/** Lines shown before and after the function. */
const CONTEXT = 15;

/** `onPick` gets the first block that comes from a clicked line. */
export function showSource(
  page: Page,
  fn: FunctionGraphs,
  blocks: readonly Block[],
  onPick: (block: number) => void,
): void {
  const { path, lines } = page.files[fn.file];
  const first = Math.max(1, fn.firstLine - CONTEXT);
  const rows = lines.slice(first - 1, fn.lastLine + CONTEXT).map((text, offset) => {
    const line = first + offset;
    const row = element("div", { className: line >= fn.firstLine && line <= fn.lastLine ? "own" : "" }, [text]);
    row.dataset.line = String(line);
    return row;
  });
  for (const { source = 0, slow } of fn.stages.typed?.flatMap((block) => block.lines) ?? []) {
    if (slow) rows[source - first]?.classList.add(slow);
  }
  blocks.forEach((block, index) => {
    for (const { source = 0 } of block.lines) {
      const row = rows[source - first] as HTMLElement | undefined;
      if (!row || row.onclick) continue;
      row.classList.add("linked");
      row.onclick = () => onPick(index);
    }
  });
  // A line without code of its own, such as a `break`, goes with the one before it.
  rows.forEach((row, offset) => {
    if (row.classList.contains("own")) row.onclick ??= rows[offset - 1]?.onclick ?? null;
  });
  byId("path").textContent = `${path}:${fn.firstLine}`;
  fill(byId("source"), rows);
  rows[Math.max(0, fn.firstLine - first - 2)].scrollIntoView({ block: "start", inline: "start" });
}

export function markSource(block: Block | undefined): void {
  const lines = new Set(block?.lines.map(({ source }) => source));
  for (const row of byId("source").querySelectorAll("div")) {
    row.classList.toggle("focus", lines.has(Number(row.dataset.line)));
  }
  byId("source").querySelector(".focus")?.scrollIntoView({ block: "nearest", inline: "start" });
}
