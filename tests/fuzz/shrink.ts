// Reduces a failing batch to one small program. Starting a translation costs as much as dozens of programs do,
// so the variants of a program are tried in batches too.

import type { Failure } from "./engines.ts";
import { type Program, realize } from "./oracle.ts";
import { declaresAllNames, edited, type Phrase, phrasesIn, print } from "./phrase.ts";

/** Runs programs in the configuration that failed. */
export type Check = (programs: readonly Program[]) => Promise<Failure | undefined>;
type Edit = readonly [from: Phrase, to: Phrase];

const VARIANTS_PER_BATCH = 32;
const MAX_ROUNDS = 25;
const REMOVABLE = new Set(["statement", "definition", "subclass"]);

const SIMPLEST: Readonly<Record<string, readonly string[]>> = {
  ...Object.fromEntries(["literal", "int", "num", "natural", "index", "opt", "any"].map((sort) => [sort, ["0", "1"]])),
  positive: ["1"],
  bool: ["true", "false"],
  str: ['""'],
};

/** The sorts that may stand in for a sort, besides itself. */
const NARROWER: Readonly<Record<string, readonly string[]>> = {
  statement: ["block"],
  int: ["natural"],
  num: ["int"],
  opt: ["int"],
  any: ["int", "num", "bool", "str", "opt"],
};

/** Usually one program. Programs share the run-time library's types, so some faults take several. */
export async function isolate(
  programs: readonly Program[],
  failure: Failure,
  check: Check,
): Promise<readonly Program[]> {
  if (programs.length === 1) return programs;
  const middle = programs.length >> 1;
  for (const part of [failure.suspects.slice(0, 1), programs.slice(0, middle), programs.slice(middle)]) {
    const again = part.length > 0 ? await check(part) : undefined;
    if (again) return isolate(part, again, check);
  }
  return programs;
}

/** Those that remove the most come first. */
function editsOf(tree: Phrase): { edit: Edit; key: string }[] {
  const edits = phrasesIn(tree).flatMap((phrase) => {
    const { sort } = phrase;
    const text = print(phrase);
    const constants = (REMOVABLE.has(sort) ? [""] : (SIMPLEST[sort] ?? [])).map((part) => ({ sort, parts: [part] }));
    const inner = phrasesIn(phrase).filter((part) => part.sort === sort || NARROWER[sort]?.includes(part.sort));
    return [...constants, ...inner].map((to) => ({
      edit: [phrase, to] as const,
      key: `${text} to ${print(to)}`,
      saving: text.length - print(to).length,
    }));
  });
  return edits.filter(({ saving }) => saving > 0).sort((a, b) => b.saving - a.saving);
}

export async function shrink(original: Program, check: Check): Promise<Program> {
  let best = original;
  const tried = new Set<string>();
  const variant = (edits: readonly Edit[]): Program | undefined => {
    const tree = edited(best.tree, new Map(edits.toReversed()));
    return declaresAllNames(tree) ? realize(best.name, tree) : undefined;
  };
  const failing = async (programs: readonly Program[]): Promise<readonly Program[]> => {
    const failure = programs.length > 0 ? await check(programs) : undefined;
    if (!failure) return [];
    return failure.suspects.length > 0 ? failure.suspects : isolate(programs, failure, check);
  };

  for (let round = 0; round < MAX_ROUNDS; round++) {
    const variants = new Map<Program, { edit: Edit; key: string }>();
    for (const entry of editsOf(best.tree)) {
      if (variants.size === VARIANTS_PER_BATCH) break;
      const program = tried.has(entry.key) ? undefined : variant([entry.edit]);
      tried.add(entry.key);
      if (program) variants.set(program, entry);
    }
    if (variants.size === 0) break;

    const kept = await failing([...variants.keys()]);
    const entries = kept.map((program) => variants.get(program)!);
    // A crash, or a search that stops at the first failure, says nothing of the variants after it.
    const unsettled = kept.length > 0 ? [...variants.values()].slice([...variants.keys()].indexOf(kept.at(-1)!)) : [];
    for (const entry of [...entries, ...unsettled]) if (entry !== entries[0]) tried.delete(entry.key);
    // Edits that each keep the failure mostly do so together.
    const combined = entries.map((_, last) => variant(entries.slice(0, last + 1).map(({ edit }) => edit)));
    const distinct = new Map(combined.flatMap((program) => (program ? [[program.source, program]] : [])));
    const candidates = distinct.size > 1 ? await failing([...distinct.values()].reverse()) : kept;
    // Its neighbours may have been part of the cause.
    if (candidates.length > 0 && (await check([candidates[0]]))) best = candidates[0];
  }
  return best;
}
