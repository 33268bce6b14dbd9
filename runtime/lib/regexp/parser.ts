// Turns a pattern into a tree.

import type { CaseMapping } from "../string/caseTables.ts";
import { compact } from "./compact.ts";
import { UNBOUNDED } from "./instructions.ts";
import { DOT_ALL, GroupName, groupNamed, MULTILINE, type Pattern } from "./program.ts";
import { Scanner } from "./scanner.ts";
import { ANY_POINT, type CharSet, complement, LINE_ENDS, NOTHING, span, WORD } from "./sets.ts";
import {
  Alternation,
  Anchor,
  Boundary,
  Capture,
  Character,
  Lookaround,
  type Node,
  Reference,
  Repetition,
  Sequence,
} from "./tree.ts";

/** Parsing and generating code recurse this deep. */
const MAX_NESTING = 500;
/** The same limit as V8's. */
const MAX_GROUPS = 32767;
const NOT_LINE_END = complement(LINE_ENDS);

export class Parser extends Scanner implements Pattern {
  groupCount = 0;
  names: GroupName | null = null;
  isAnchored = false;
  folding: CaseMapping | null = null;
  readonly references: Reference[] = [];
  /** Of the whole pattern, which decides whether `\2` is a reference or an octal escape. */
  private finalGroupCount = 0;
  /** The name of each group so far, or "". */
  private readonly groupNames: string[] = [];
  /** The last quantifier's counts. */
  private least = 0;
  private most = 0;

  parse(): Node {
    this.surveyGroups();
    const root = this.parseAlternation(0);
    if (this.peek() !== "") this.fail("Unmatched ')'");
    for (let group = this.groupCount; group > 0; group--) {
      const name = this.groupNames[group - 1] ?? "";
      if (name !== "") this.names = new GroupName(name, group | 0, this.names);
    }
    for (const reference of this.references) {
      if (reference.name !== "") reference.group = groupNamed(this.names, reference.name);
      if (reference.group < 0) this.fail("Invalid named capture referenced");
      if (this.ignoresCase) this.folding = this.data.folding(this.isUnicode);
    }
    this.isAnchored = root.isAnchored;
    return root;
  }

  private surveyGroups(): void {
    let inClass = false;
    while (this.peek() !== "") {
      const character = this.peek();
      this.skip(character === "\\" ? 2 : 1);
      if (character === "[" || character === "]") inClass = character === "[";
      if (character !== "(" || inClass || this.eat("?<=") || this.eat("?<!")) continue;
      if (this.eat("?<")) this.hasNames = true;
      else if (this.eat("?")) continue;
      this.finalGroupCount = (this.finalGroupCount + 1) | 0;
    }
    this.at = 0;
  }

  private parseAlternation(depth: number): Node {
    if (depth > MAX_NESTING) this.fail("Regular expression too large");
    const first = this.parseSequence(depth);
    if (this.peek() !== "|") return first;
    const alternation = new Alternation(first);
    while (this.eat("|")) alternation.add(this.parseSequence(depth));
    return alternation;
  }

  private parseSequence(depth: number): Node {
    const sequence = new Sequence();
    while (this.peek() !== "" && this.peek() !== "|" && this.peek() !== ")") {
      sequence.add(this.parseAssertion() ?? this.parseQuantified(depth));
    }
    return sequence.terms.length === 1 ? sequence.terms[0] : sequence;
  }

  private parseAssertion(): Node | null {
    const lineEnds = this.flags & MULTILINE ? LINE_ENDS : NOTHING;
    if (this.eat("^")) return new Anchor(true, lineEnds);
    if (this.eat("$")) return new Anchor(false, lineEnds);
    const isNegated = this.eat("\\B");
    return isNegated || this.eat("\\b") ? new Boundary(this.folded(WORD), isNegated) : null;
  }

  private parseQuantified(depth: number): Node {
    const firstGroup = (this.groupCount + 1) | 0;
    const isBehind = this.eat("(?<=") || this.eat("(?<!");
    const isLookaround = isBehind || this.eat("(?=") || this.eat("(?!");
    const isNegated = isLookaround && this.source.charAt(this.at - 1) === "!";
    const body = isLookaround ? this.parseGroupBody(depth) : this.eat("(") ? this.parseGroup(depth) : this.parseAtom();
    const atom = isLookaround ? new Lookaround(body, firstGroup, this.groupCount, isBehind, isNegated) : body;
    if (!this.takeQuantifier()) return atom;
    if (isLookaround && (isBehind || this.isUnicode)) this.fail("Invalid quantifier");
    return new Repetition(atom, firstGroup, this.groupCount, this.least, this.most, !this.eat("?"));
  }

  private takeQuantifier(): boolean {
    const character = this.peek();
    if (character === "{") {
      if (!this.takeCounts()) return this.isUnicode && this.fail("Incomplete quantifier");
      return this.least <= this.most || this.fail("numbers out of order in {} quantifier");
    }
    if (character !== "*" && character !== "+" && character !== "?") return false;
    this.skip(1);
    this.least = character === "+" ? 1 : 0;
    this.most = character === "?" ? 1 : UNBOUNDED;
    return true;
  }

  /** Takes `{2}`, `{2,}` or `{2,3}`. */
  private takeCounts(): boolean {
    const start = this.at;
    this.least = this.eat("{") ? this.takeNumber(10, 1, UNBOUNDED) : -1;
    const most = this.eat(",") ? this.takeNumber(10, 1, UNBOUNDED) : this.least;
    this.most = most < 0 ? UNBOUNDED : most;
    if (this.least >= 0 && this.eat("}")) return true;
    this.at = start;
    return false;
  }

  private parseGroup(depth: number): Node {
    if (this.eat("?:")) return this.parseGroupBody(depth);
    const name = this.eat("?<") ? this.takeName() : this.eat("?") ? this.fail("Invalid group") : "";
    if (name !== "" && this.groupNames.includes(name)) this.fail("Duplicate capture group name");
    if (this.groupCount >= MAX_GROUPS) this.fail("Too many captures");
    const group = (this.groupCount = this.groupNames.push(name));
    return new Capture(this.parseGroupBody(depth), group);
  }

  private parseGroupBody(depth: number): Node {
    const body = this.parseAlternation((depth + 1) | 0);
    return this.eat(")") ? body : this.fail("Unterminated group");
  }

  private parseAtom(): Node {
    const character = this.peek();
    if (this.eat(".")) return new Character(this.flags & DOT_ALL ? ANY_POINT : NOT_LINE_END);
    if (this.eat("[")) return this.parseClass();
    if (this.eat("\\")) return this.parseReference() ?? this.characterOf(this.takeSetEscape() ?? this.takeEscaped());
    if ("*+?".includes(character) || this.takeCounts()) this.fail("Nothing to repeat");
    if (this.isUnicode && "{}]".includes(character)) this.fail("Lone quantifier brackets");
    const point = this.takeCharacter(this.isUnicode);
    return this.characterOf(span(point, point));
  }

  /** After `[`. */
  protected parseClass(): Node {
    return new Character(this.takeClass());
  }

  private takeEscaped(): CharSet {
    const point = this.takeCharacterEscape(false);
    return span(point, point);
  }

  private characterOf(set: CharSet): Node {
    return new Character(this.folded(set));
  }

  /** After a backslash. */
  private parseReference(): Node | null {
    if ((this.isUnicode || this.hasNames) && this.eat("k")) {
      return this.eat("<") ? this.referenceTo(0, this.takeName()) : this.fail("Invalid named reference");
    }
    if (this.peekDigit(10) <= 0) return null;
    const start = this.at;
    const group = this.takeNumber(10, 1, UNBOUNDED);
    if (group <= this.finalGroupCount) return this.referenceTo(group, "");
    if (this.isUnicode) this.fail("Invalid escape");
    this.at = start;
    return null;
  }

  private referenceTo(group: number, name: string): Node {
    const reference = new Reference(group, name);
    this.references.push(reference);
    return reference;
  }
}

compact(Parser);
