// What `rts graph` shows, as plain data: the same for text, DOT and the page.

export const FORMATS = ["html", "dot", "text"] as const;
export type Format = (typeof FORMATS)[number];

export const STAGES = ["flow", "typed", "lowered", "optimized"] as const;
export type Stage = (typeof STAGES)[number];

export const VIEWS = ["calls", ...STAGES] as const;
export type View = (typeof VIEWS)[number];

export interface Line {
  readonly text: string;
  /** The line of the function's file that this comes from, counting from 1. */
  readonly source?: number;
  readonly slow?: "float" | "mixed";
}

export interface Edge {
  /** An index into the same list of blocks. */
  readonly to: number;
  readonly label?: string;
}

export interface Block {
  readonly name: string;
  /** The first is the heading. */
  readonly lines: readonly Line[];
  readonly edges: readonly Edge[];
}

/** One version of a function. */
export interface FunctionGraphs {
  /** Unique: later versions and namesakes get a number. */
  readonly name: string;
  readonly signature: string;
  /** An index into the files. */
  readonly file: number;
  readonly firstLine: number;
  readonly lastLine: number;
  /** Indexes into the functions. */
  readonly callees: readonly number[];
  /** Each starts with its entry block. "optimized" is empty if the optimizer removed the function. */
  readonly stages: Partial<Record<Stage, readonly Block[]>>;
}

export interface ProgramGraphs {
  readonly files: readonly { readonly path: string; readonly lines: readonly string[] }[];
  readonly functions: readonly FunctionGraphs[];
}

export interface Page extends ProgramGraphs {
  readonly title: string;
  readonly start: { readonly index: number; readonly view: View };
}

export const REMOVED =
  "The optimizer inlined this function into its callers, merged it with a twin, or found it unused.";

/** One block for each function. */
export function callGraph(functions: readonly FunctionGraphs[]): Block[] {
  return functions.map(({ name, callees }) => ({
    name,
    lines: [{ text: name }],
    edges: callees.map((to) => ({ to })),
  }));
}
