// A generated program is a tree of phrases, so that the shrinker can swap one for another of its sort.

export interface Phrase {
  readonly sort: string;
  readonly parts: readonly (string | Phrase)[];
  /** The names that it introduces. */
  readonly declares?: readonly string[];
}

/** Ends each top-level name, and is replaced by the program's position in its batch. */
export const SUFFIX = "_0";

export type Edits = ReadonlyMap<Phrase, Phrase>;

/** `decorate` may rewrite the text of each phrase. */
export function print(phrase: Phrase, decorate = (_: Phrase, text: string) => text): string {
  return decorate(
    phrase,
    phrase.parts.map((part) => (typeof part === "string" ? part : print(part, decorate))).join(""),
  );
}

/** The phrase, then everything in it. */
export function phrasesIn(phrase: Phrase): Phrase[] {
  return [phrase, ...phrase.parts.flatMap((part) => (typeof part === "string" ? [] : phrasesIn(part)))];
}

export function edited(phrase: Phrase, edits: Edits): Phrase {
  const replacement = edits.get(phrase);
  if (replacement) return edited(replacement, edits);
  const parts = phrase.parts.map((part) => (typeof part === "string" ? part : edited(part, edits)));
  return parts.every((part, index) => part === phrase.parts[index]) ? phrase : { ...phrase, parts };
}

/** Names are unique within a program, and edits only remove scopes, so no more than this can go wrong with them. */
export function declaresAllNames(program: Phrase): boolean {
  const phrases = phrasesIn(program);
  const declared = new Set(phrases.flatMap((phrase) => phrase.declares ?? []));
  return phrases.every(({ sort, parts }) => sort !== "variable" || declared.has(parts[0] as string));
}
