// Expands the templates of grammar.ts at random, keeping track of what is in scope.

import { declarationOf, EXACT_ONLY, GRAMMAR, OPTIONAL, TYPES } from "./grammar.ts";
import { type Phrase, SUFFIX } from "./phrase.ts";
import type { Random } from "./random.ts";

const HOLE = /([#^@$%])([a-zA-Z]+)(?:([:~])([a-zA-Z]+))?|=>|[(){};]/g;
const NESTS = new RegExp(`#(${Object.keys(TYPES).join("|")}|natural|positive|body)\\b`);
const WEIGHT = /^(\d+)\*/;
const BOUNDARIES = [8, 16, 30, 31, 31, 31, 32, 32, 48, 53].map((bits) => 2 ** bits);
const EXPRESSION_DEPTH = 2;
const STATEMENT_DEPTH = 2;

interface Variable {
  readonly name: string;
  readonly sort: string;
  readonly isAssignable: boolean;
}

interface Context {
  readonly variables: readonly Variable[];
  /** How many more levels of expressions, and of statements, may nest here. */
  readonly depth: number;
  readonly nesting: number;
  /** The sort that the enclosing function returns. Undefined at the top level. */
  readonly returns?: string;
  readonly canBreak?: boolean;
  readonly canContinue?: boolean;
}

/** `size` is about the number of statements. */
export function generate(random: Random, size: number, exact: boolean): Phrase {
  return new Generator(random, size, exact).program();
}

class Generator {
  private readonly chosen: Set<string>;
  private readonly excluded: Set<string>;
  /** A program keeps to a few boundaries, so that its constants meet each other. */
  private readonly boundaries: number[];
  private nameCount = 0;

  constructor(
    private readonly random: Random,
    private statementsLeft: number,
    private readonly exact: boolean,
  ) {
    this.chosen = new Set(OPTIONAL.flatMap(([percent, ...sorts]) => (random.percent(percent) ? sorts : [])));
    this.excluded = new Set(OPTIONAL.flatMap(([, ...sorts]) => sorts).filter((sort) => !this.chosen.has(sort)));
    this.boundaries = [random.pick(BOUNDARIES), random.pick(BOUNDARIES)];
  }

  program(): Phrase {
    const classes = this.chosen.has("cls")
      ? ["baseClass", "subclass", "subclass"].slice(0, 2 + this.random.below(2))
      : [];
    const variables: Variable[] = [];
    const parts: (string | Phrase)[] = [];
    const add = (sort: string, template?: string): void => {
      const context = { variables: [...variables], depth: EXPRESSION_DEPTH, nesting: 1 };
      parts.push(this.expand(sort, template ?? this.choose(sort, context), context, variables), "\n");
    };
    for (let count = this.random.below(3); count > 0; count--) add("definition");
    for (const sort of classes) add(sort);
    for (const sort of this.valueSorts()) if (this.random.percent(40)) add("definition", declarationOf(sort));
    add("program");
    const start = variables[variables.length - 1].name;
    return { sort: "file", parts: [...parts, `const start${SUFFIX} = ${start};\n`] };
  }

  private valueSorts(): string[] {
    return [...this.chosen].filter((sort) => sort in TYPES);
  }

  private candidates({ variables }: Context, sigil: string, sort: string): Variable[] {
    return variables.filter((variable) => variable.sort === sort && (sigil !== "@" || variable.isAssignable));
  }

  private isUsable(template: string, context: Context): boolean {
    return [...template.matchAll(HOLE)].every(([, sigil, word, , annotation]) => {
      const sort = annotation ?? word;
      if (sigil === "^" || (sigil === "@" && !annotation)) return this.candidates(context, sigil, sort).length > 0;
      if (sigil !== "#" && !annotation) return true;
      if (sort === "break") return context.canBreak;
      if (sort === "continue") return context.canContinue;
      if (sort === "place") return GRAMMAR.place.some((place) => this.isUsable(place, context));
      if (sort === "obj" && sigil === "#") return this.candidates(context, "^", "cls").length > 0;
      return !this.excluded.has(sort);
    });
  }

  private choose(sort: string, context: Context): string {
    const all = [...GRAMMAR[sort], ...((this.exact && EXACT_ONLY[sort]) || [])];
    const usable = all.filter(
      (template, index) =>
        (context.depth > 0 || index === 0 || !NESTS.test(template)) && this.isUsable(template, context),
    );
    const weighted = usable.flatMap((template) =>
      Array<string>(Number(WEIGHT.exec(template)?.[1] ?? 1)).fill(template),
    );
    return this.random.pick(weighted.length > 0 ? weighted : all).replace(WEIGHT, "");
  }

  private literal(): string {
    const { random } = this;
    const near = Math.min(random.pick(this.boundaries) + random.below(4) - 2, Number.MAX_SAFE_INTEGER);
    const value = random.percent(50) ? random.below(9) - 2 : random.percent(65) ? near : -near;
    return value < 0 ? `(${value})` : `${value}`;
  }

  private block(context: Context, count: number, first: readonly string[] = [], last?: string): Phrase {
    const variables = [...context.variables];
    const next = (template: (inner: Context) => string, sort = "statement"): (string | Phrase)[] => {
      const inner = { ...context, variables: [...variables], depth: EXPRESSION_DEPTH, nesting: context.nesting - 1 };
      return ["\n", this.expand(sort, template(inner), inner, variables)];
    };
    const parts = first.flatMap((template) => next(() => template));
    for (let index = 0; index < count && (this.statementsLeft-- > 0 || index === 0); index++) {
      const nests = context.nesting > 0 && this.statementsLeft > 0 && this.random.percent(40);
      parts.push(...next((inner) => this.choose(nests ? "compound" : "statement", inner)));
    }
    return { sort: last ? "body" : "block", parts: [...parts, ...(last ? next(() => last, "ending") : []), "\n"] };
  }

  private functionBody(context: Context, returns: string, isMain: boolean): Phrase {
    const variables = context.variables.filter(({ sort }) => !/label/i.test(sort));
    const inner = { variables, depth: context.depth, nesting: isMain ? STATEMENT_DEPTH : context.nesting, returns };
    const last = `return #${returns};`;
    if (!isMain) return this.block(inner, this.statementsLeft > 0 ? 1 : 0, [], last);
    const undeclared = this.valueSorts().filter((sort) => this.candidates(context, "^", sort).length === 0);
    this.statementsLeft = Math.max(this.statementsLeft, 3);
    return this.block(inner, Infinity, undeclared.map(declarationOf), last);
  }

  private phrase(sort: string, annotation: string | undefined, context: Context): Phrase | string {
    switch (sort) {
      case "literal":
        return { sort, parts: [this.literal()] };
      case "block":
      case "case":
      case "loop": {
        const canBreak = context.canBreak || sort !== "block";
        const canContinue = context.canContinue || sort === "loop";
        return this.block({ ...context, canBreak, canContinue }, sort === "loop" ? 2 : 1);
      }
      case "body":
      case "main":
        return this.functionBody(context, annotation!, sort === "main");
      case "return":
        return this.expand("jump", `return #${context.returns};`, context);
      case "break":
      case "continue":
        return `${sort};`;
    }
    if (!(sort in GRAMMAR)) return `#${sort}`;
    const variables = this.candidates(context, "^", sort);
    const isScalar = ["int", "num", "bool", "str", "opt", "any"].includes(sort);
    if (variables.length > 0 && this.random.percent(context.depth <= 0 || !isScalar ? 70 : 20)) {
      return { sort, parts: [reference(this.random.pickRecent(variables).name)] };
    }
    const template = this.choose(sort, context);
    // Passing from one sort to another, as from `num` to `int`, adds no level.
    const depth = /^#\w+$/.test(template) && context.depth > 0 ? context.depth : context.depth - 1;
    return this.expand(sort, template, { ...context, depth });
  }

  /** What the template declares outside all brackets is added to `exported`, for the statements after it. */
  private expand(sort: string, template: string, context: Context, exported: Variable[] = []): Phrase {
    const parts: (string | Phrase)[] = [];
    const declares: string[] = [];
    const names = new Map<string, string>();
    let locals: { variable: Variable; level: number }[] = [];
    // A variable is hidden from its own initializer.
    let pending: typeof locals = [];
    // These are in scope for the next phrase only, which is the arrow function's body.
    let arrowParameters: typeof locals = [];
    let [braces, parentheses, position] = [0, 0, 0];

    for (const match of template.matchAll(HOLE)) {
      const [text, sigil, word, separator, annotation] = match;
      parts.push(template.slice(position, match.index));
      position = match.index + text.length;
      const visible = [...locals, ...arrowParameters].map(({ variable }) => variable);
      const inner = { ...context, variables: [...context.variables, ...visible] };
      if (sigil) arrowParameters = [];
      if (!sigil) {
        parts.push(text);
        parentheses += +(text === "(") - +(text === ")");
        braces += +(text === "{") - +(text === "}");
        if (text === "}") locals = locals.filter(({ level }) => level <= braces);
        if (text === "=>") [arrowParameters, pending] = [pending, []];
        if (text === ";" || text === "{") [locals, pending] = [[...locals, ...pending], []];
      } else if (sigil === "#") {
        parts.push(this.phrase(word, annotation, inner));
      } else if (sigil === "%") {
        parts.push({ sort: "probe", parts: [reference(names.get(word)!)] });
      } else if (sigil === "^" || (sigil === "@" && !annotation)) {
        const { name } = this.random.pickRecent(this.candidates(inner, sigil, annotation ?? word));
        names.set(word, name);
        parts.push(reference(name));
      } else if (names.has(word)) {
        parts.push(reference(names.get(word)!));
      } else {
        const isOuter = braces === 0 && parentheses === 0;
        const name = `${word}${++this.nameCount}${isOuter && !context.returns ? SUFFIX : ""}`;
        names.set(word, name);
        declares.push(name);
        parts.push(separator === ":" ? `${name}: ${TYPES[annotation]}` : name);
        const variable = { name, sort: annotation, isAssignable: sigil === "@" };
        const isLabel = /label/i.test(annotation ?? "");
        if (isOuter && !isLabel) exported.push(variable);
        // Unbounded recursion would only get the program discarded.
        if (!isOuter || context.returns) pending.push({ variable, level: braces + +(parentheses > 0) });
      }
    }
    return { sort, parts: [...parts, template.slice(position)], declares };
  }
}

const reference = (name: string): Phrase => ({ sort: "variable", parts: [name] });
