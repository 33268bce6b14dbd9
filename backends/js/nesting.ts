// Prints labelled blocks and loops without nesting them deeper than an engine's recursive parser can follow.
//
// A switch whose cases run into each other, or a long chain of conditionals, nests a block for each. Past MAX_DEPTH a
// block becomes a *dispatcher*, `for (;;) switch (next)`, and the blocks directly inside it are *flattened*: the
// end of one is a case of that switch, and a break sets `next` and goes round.

const MAX_DEPTH = 200;
const MAX_INDENT = 12;
const START = -1;

type Construct = { kind: "braces" } | { kind: "dispatcher" | "flattened"; label: number; dispatcher: number };

export class Nesting {
  readonly lines: string[] = [];
  /** Ends each line from now on. */
  mark = "";
  private readonly constructs: Construct[] = [];
  /** From the label of a flattened block to that of its dispatcher. */
  private readonly dispatchers = new Map<number, number>();
  private depth = 1;

  line(text: string): void {
    this.lines.push("  ".repeat(Math.min(this.depth, MAX_INDENT)) + text + this.mark);
  }

  open(head: string, construct: Construct = { kind: "braces" }): void {
    this.line(`${head} {`);
    this.constructs.push(construct);
    this.depth++;
  }

  openBlock(label: number): void {
    const around = this.constructs.at(-1);
    if (around && around.kind !== "braces") {
      this.constructs.push({ kind: "flattened", label, dispatcher: around.dispatcher });
      this.dispatchers.set(label, around.dispatcher);
    } else if (this.depth < MAX_DEPTH) {
      this.open(`block${label}:`);
    } else {
      const head = `block${label}: for (var next = ${START}; ; ) switch (next)`;
      this.open(head, { kind: "dispatcher", label, dispatcher: label });
      this.line(`case ${START}:`);
    }
  }

  leaveBlock(label: number): void {
    const dispatcher = this.dispatchers.get(label);
    this.line(dispatcher === undefined ? `break block${label};` : `next = ${label}; continue block${dispatcher};`);
  }

  close(): void {
    const construct = this.constructs.pop()!;
    if (construct.kind === "flattened") return this.line(`case ${construct.label}:`);
    this.depth--;
    this.line("}");
  }
}
