// The classes of the `v` flag, which nest, intersect, subtract and hold strings. This runs only at build time, and
// only on patterns that the host has accepted.

import { Parser } from "./parser.ts";
import { type CharSet, complement, difference, intersection, NOTHING, span, union } from "./sets.ts";
import { Alternation, Character, type Node, Sequence } from "./tree.ts";

interface Members {
  readonly points: CharSet;
  /** Those that are not one character long. */
  readonly strings: readonly string[];
}

const PROPERTY_OF_STRINGS = /\\p\{(Basic_Emoji|Emoji_Keycap_Sequence|RGI_\w+)\}/;

/** The host does not reveal the members of a property of strings. Node 20 has its own ideas of case and of `[^]`. */
export const hasKnownSets = (source: string, flags: string): boolean =>
  !flags.includes("i") && !source.includes("[^]") && !PROPERTY_OF_STRINGS.test(source);

const ofPoints = (points: CharSet): Members => ({ points, strings: [] });

function sequenceOf(text: string): Node {
  const sequence = new Sequence();
  for (const point of Array.from(text, (character) => character.codePointAt(0)!))
    sequence.add(new Character(span(point, point)));
  return sequence;
}

export class SetParser extends Parser {
  protected override parseClass(): Node {
    const { points, strings } = this.takeMembers();
    // The longest string that matches is tried first.
    const longer = strings.filter((text) => text !== "").sort((a, b) => b.length - a.length);
    const [first, ...others] = [
      ...longer.map(sequenceOf),
      new Character(points),
      ...(strings.includes("") ? [new Sequence()] : []),
    ];
    if (others.length === 0) return first;
    const alternation = new Alternation(first);
    for (const option of others) alternation.add(option);
    return alternation;
  }

  /** After `[`. */
  private takeMembers(): Members {
    const isNegated = this.eat("^");
    let points = NOTHING;
    let strings: readonly string[] = [];
    while (!this.eat("]")) {
      const combine = this.eat("&&") ? intersection : this.eat("--") ? difference : union;
      const other = this.takeOperand();
      points = combine(points, other.points);
      strings =
        combine === union
          ? [...new Set([...strings, ...other.strings])]
          : strings.filter((text) => other.strings.includes(text) === (combine === intersection));
    }
    return { points: isNegated ? complement(points) : points, strings };
  }

  private takeOperand(): Members {
    if (this.eat("[")) return this.takeMembers();
    if (this.eat("\\q{")) return this.takeStrings();
    const start = this.at;
    const set = this.eat("\\") ? this.takeSetEscape() : null;
    if (set) return ofPoints(set);
    this.at = start;
    const first = this.takePoint();
    const isRange = !this.source.startsWith("--", this.at) && this.eat("-");
    return ofPoints(span(first, isRange ? this.takePoint() : first));
  }

  /** After `\q{`. */
  private takeStrings(): Members {
    let points = NOTHING;
    const strings: string[] = [];
    do {
      const text: number[] = [];
      while (this.peek() !== "|" && this.peek() !== "}") text.push(this.takePoint());
      if (text.length === 1) points = union(points, span(text[0], text[0]));
      else strings.push(String.fromCodePoint(...text));
    } while (this.eat("|"));
    this.skip(1);
    return { points, strings };
  }

  private takePoint(): number {
    const isNamed = this.eat("\\") && this.peekDigit(36) >= 0;
    return isNamed ? this.takeCharacterEscape(true) : this.takeCharacter(true);
  }
}
