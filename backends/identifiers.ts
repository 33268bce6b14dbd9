const MAX_HINT_LENGTH = 48;

/** The start of an identifier in C or JavaScript that reminds the reader of `name`, which is any text. Not unique. */
export function identifierHint(name: string): string {
  return name
    .replace(/[^A-Za-z0-9]+/g, "_")
    .replace(/^(?=\d)/, "_")
    .slice(0, MAX_HINT_LENGTH);
}
