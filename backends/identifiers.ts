const MAX_HINT_LENGTH = 48;

export const isIdentifierName = (name: string): boolean => /^[A-Za-z_$][\w$]*$/.test(name);

/** The start of an identifier in C or JavaScript that reminds the reader of `name`, which is any text. Not unique. */
export function identifierHint(name: string): string {
  return name
    .replace(/[^A-Za-z0-9]+/g, "_")
    .replace(/^(?=\d)/, "_")
    .slice(0, MAX_HINT_LENGTH);
}

/** The name that debuggers show for each function: what `clean` leaves of its own, with a number if that is taken. */
export function uniqueNames<Named extends { readonly name: string; readonly isRuntime?: boolean }>(
  functions: readonly Named[],
  clean: (name: string) => string,
  reserved: Iterable<string>,
): Map<Named, string> {
  const taken = new Set(reserved);
  const counts = new Map<string, number>();
  const names = new Map<Named, string>();
  // The user's functions have the first choice.
  for (const fn of functions.toSorted((a, b) => Number(a.isRuntime ?? true) - Number(b.isRuntime ?? true))) {
    const base = clean(sourceName(fn.name));
    let count = counts.get(base) ?? 1;
    let name = base;
    while (taken.has(name)) name = `${base}.${++count}`;
    counts.set(base, count);
    taken.add(name);
    names.set(fn, name);
  }
  return names;
}

/** Without the number that tells functions of one name apart. */
export const sourceName = (name: string): string => name.replace(/ \d+$/, "");
