// A parsed pattern. Each node is made after its parts, and works out from them how a match of it can begin.

import { compact } from "./compact.ts";
import { END, WIDE } from "./instructions.ts";
import { type CharSet, intersection, NOTHING, span, union } from "./sets.ts";

export const ANY_SYMBOL = span(0, END);
const LATIN1 = span(0, WIDE - 1);

export const latin1Of = (set: CharSet): CharSet => intersection(set, LATIN1);
const symbolsOf = (set: CharSet): CharSet => (set.highest < WIDE ? set : latin1Of(set).append(WIDE, WIDE));

/** The filters are for matching forward. */
export class Node {
  /** The symbols with which a match that takes characters can start. */
  starts: CharSet = NOTHING;
  /** The symbols before which it can match without taking any. */
  passes: CharSet = ANY_SYMBOL;
  canBeEmpty = true;
  /** Whether it matches only at the start of the subject. */
  isAnchored = false;

  /** The filter for this node and then code with the given filter. */
  before(following: CharSet): CharSet {
    return this.canBeEmpty ? union(this.starts, intersection(this.passes, following)) : this.starts;
  }

  protected beginLike(other: Node): void {
    this.starts = other.starts;
    this.passes = other.passes;
    this.canBeEmpty = other.canBeEmpty;
    this.isAnchored = other.isAnchored;
  }
}

/** Any one member of a set. */
export class Character extends Node {
  constructor(readonly set: CharSet) {
    super();
    this.starts = symbolsOf(set);
    this.passes = NOTHING;
    this.canBeEmpty = false;
  }
}

export class Sequence extends Node {
  readonly terms: Node[] = [];

  add(term: Node): void {
    if (this.terms.length === 0) this.isAnchored = term.isAnchored;
    this.terms.push(term);
    this.starts = this.before(term.starts);
    if (this.canBeEmpty) this.passes = intersection(this.passes, term.passes);
    this.canBeEmpty &&= term.canBeEmpty;
  }
}

export class Alternation extends Node {
  readonly options: Node[] = [];

  constructor(first: Node) {
    super();
    this.beginLike(first);
    this.options.push(first);
  }

  add(option: Node): void {
    this.options.push(option);
    this.starts = union(this.starts, option.starts);
    this.passes = union(this.passes, option.passes);
    this.canBeEmpty ||= option.canBeEmpty;
    this.isAnchored &&= option.isAnchored;
  }
}

export class Capture extends Node {
  constructor(
    readonly body: Node,
    readonly group: number,
  ) {
    super();
    this.beginLike(body);
  }
}

/** A node whose body has the groups from `firstGroup` to `lastGroup`, which may be none. */
export class Enclosure extends Node {
  constructor(
    readonly body: Node,
    readonly firstGroup: number,
    readonly lastGroup: number,
  ) {
    super();
  }
}

export class Repetition extends Enclosure {
  constructor(
    body: Node,
    firstGroup: number,
    lastGroup: number,
    readonly least: number,
    readonly most: number,
    readonly isGreedy: boolean,
  ) {
    super(body, firstGroup, lastGroup);
    if (least > 0) this.beginLike(body);
    else this.starts = body.starts;
  }
}

export class Lookaround extends Enclosure {
  constructor(
    body: Node,
    firstGroup: number,
    lastGroup: number,
    readonly isBehind: boolean,
    readonly isNegated: boolean,
  ) {
    super(body, firstGroup, lastGroup);
    if (!isBehind && !isNegated) this.passes = body.before(ANY_SYMBOL);
  }
}

export class Reference extends Node {
  /** A reference by name gets its group when all groups are known. */
  constructor(
    public group: number,
    readonly name: string,
  ) {
    super();
    this.starts = ANY_SYMBOL;
  }
}

/** `^` or `$`. */
export class Anchor extends Node {
  constructor(
    readonly isStart: boolean,
    readonly lineEnds: CharSet,
  ) {
    super();
    if (isStart) this.isAnchored = lineEnds.isEmpty;
    else this.passes = union(symbolsOf(lineEnds), span(END, END));
  }
}

/** `\b` or `\B`. */
export class Boundary extends Node {
  constructor(
    readonly word: CharSet,
    readonly isNegated: boolean,
  ) {
    super();
  }
}

compact(Node, Character, Sequence, Alternation, latin1Of);
