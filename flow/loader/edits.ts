// Insertions and replacements in a text, and the way back from a place in the result to the original.

import type { Node } from "typescript";

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
  /** Orders edits at one place: closing texts come first, innermost first; then the rest, as they were made. */
  readonly rank: number;
}

/** Make the edits of a node before those of its children. */
export class Edits {
  private readonly edits: Edit[] = [];

  constructor(private readonly original: string) {}

  replace(start: number, end: number, text: string): void {
    this.edits.push({ start, end, text, rank: this.edits.length + 1 });
  }

  replaceNode(node: Node, text: string): void {
    this.replace(node.getStart(), node.end, text);
  }

  insert(at: number, text: string): void {
    this.replace(at, at, text);
  }

  /** Inserts a text that goes after whatever the node's children put at the same place. */
  close(at: number, text: string): void {
    this.edits.push({ start: at, end: at, text, rank: -this.edits.length - 1 });
  }

  wrap(node: Node, before: string, after: string): void {
    this.insert(node.getStart(), before);
    this.close(node.end, after);
  }

  apply(): string {
    let result = "";
    let copied = 0;
    for (const { start, end, text } of this.sorted()) {
      result += this.original.slice(copied, start) + text;
      copied = end;
    }
    return result + this.original.slice(copied);
  }

  /** A place inside a new text stands for the place where that text was put. */
  originalOffset(edited: number): number {
    let growth = 0;
    for (const { start, end, text } of this.sorted()) {
      if (edited < start + growth) break;
      if (edited < start + growth + text.length) return start;
      growth += text.length - (end - start);
    }
    return edited - growth;
  }

  private sorted(): Edit[] {
    return this.edits.toSorted((a, b) => a.start - b.start || a.rank - b.rank);
  }
}
