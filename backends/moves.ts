import { variable, type Link, type Value, type Var } from "../rtyper/lowlevel/program.ts";

export interface Move {
  readonly target: Var;
  readonly source: Value;
}

/**
 * Assignments that, made one after another, pass a link's arguments all at once. A parameter that is
 * read after it has been overwritten is first saved in a new variable.
 */
export function movesOf({ target: { params }, args }: Link): Move[] {
  const saves: Move[] = [];
  const moves: Move[] = [];
  const overwritten = new Set<Value>();
  params.forEach((target, index) => {
    let source = args[index];
    if (source === target) return;
    if (overwritten.has(source)) {
      const saved = variable(source.type);
      saves.push({ target: saved, source });
      source = saved;
    }
    moves.push({ target, source });
    overwritten.add(target);
  });
  return [...saves, ...moves];
}
