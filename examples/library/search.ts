// A full-text index: strings in, records out, and callbacks.

export interface Hit {
  title: string;
  score: number;
}

const isWordCharacter = (character: string): boolean => character.toLowerCase() !== character.toUpperCase();

export function tokenize(text: string): string[] {
  const words: string[] = [];
  let word = "";
  for (const character of `${text.toLowerCase()} `) {
    if (isWordCharacter(character)) {
      word += character;
    } else if (word !== "") {
      words.push(word);
      word = "";
    }
  }
  return words;
}

export class SearchIndex {
  /** For each word, how often it occurs in each document. */
  private readonly postings = new Map<string, Map<string, number>>();
  private readonly listeners = new Set<(title: string) => void>();
  private count = 0;

  get size(): number {
    return this.count;
  }

  add(title: string, text: string): this {
    for (const word of tokenize(text)) {
      const counts = this.postings.get(word) ?? new Map<string, number>();
      this.postings.set(word, counts.set(title, (counts.get(title) ?? 0) + 1));
    }
    this.count++;
    for (const listener of this.listeners) listener(title);
    return this;
  }

  /** Calls the listener for each document that is added, until the function that this returns is called. */
  onAdd(listener: (title: string) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  /** The best first. */
  search(query: string, options: { limit?: number; accept?: (hit: Hit) => boolean } = {}): Hit[] {
    const scores = new Map<string, number>();
    for (const word of tokenize(query)) {
      for (const [title, count] of this.postings.get(word) ?? []) scores.set(title, (scores.get(title) ?? 0) + count);
    }
    return [...scores]
      .map(([title, score]) => ({ title, score }))
      .filter((hit) => options.accept?.(hit) ?? true)
      .sort((a, b) => b.score - a.score)
      .slice(0, options.limit);
  }
}
