// Parses a small expression language and prints it again to fit a line width.

type Expr =
  | { kind: "number"; value: number }
  | { kind: "string"; text: string }
  | { kind: "name"; name: string }
  | { kind: "binary"; operator: string; left: Expr; right: Expr }
  | { kind: "call"; callee: string; args: Expr[] }
  | { kind: "list"; items: Expr[] }
  | { kind: "record"; fields: { key: string; value: Expr }[] };

const PRECEDENCE: Record<string, number> = { "||": 1, "&&": 2, "==": 3, "<=": 3, "<": 3, "+": 4, "-": 4, "*": 5, "/": 5 };

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isLetter = (code: number): boolean => (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95;
const isSpace = (code: number): boolean => code === 32 || code === 10;

class Parser {
  private position = 0;

  constructor(private readonly source: string) {}

  parse(): Expr {
    const expr = this.expression(1);
    if (this.position < this.source.length) this.fail("the end");
    return expr;
  }

  private fail(expected: string): never {
    throw new SyntaxError(`expected ${expected} at ${this.position}`);
  }

  private take(test: (code: number) => boolean): string {
    const start = this.position;
    while (this.position < this.source.length && test(this.source.charCodeAt(this.position))) this.position++;
    return this.source.substring(start, this.position);
  }

  private skipSpace(): void {
    while (isSpace(this.source.charCodeAt(this.position))) this.position++;
  }

  private accept(text: string): boolean {
    this.skipSpace();
    if (!this.source.startsWith(text, this.position)) return false;
    this.position += text.length;
    return true;
  }

  private expect(text: string): void {
    if (!this.accept(text)) this.fail(text);
  }

  private expression(minimum: number): Expr {
    let left = this.primary();
    for (;;) {
      this.skipSpace();
      const two = this.source.substring(this.position, this.position + 2);
      const operator = two in PRECEDENCE ? two : this.source.charAt(this.position);
      const precedence = PRECEDENCE[operator] ?? 0;
      if (precedence < minimum) return left;
      this.position += operator.length;
      left = { kind: "binary", operator, left, right: this.expression(precedence + 1) };
    }
  }

  private primary(): Expr {
    if (this.accept("(")) {
      const inner = this.expression(1);
      this.expect(")");
      return inner;
    }
    if (this.accept("[")) return { kind: "list", items: this.separated("]", () => this.expression(1)) };
    if (this.accept("{")) return { kind: "record", fields: this.separated("}", () => this.field()) };
    if (this.accept('"')) return { kind: "string", text: this.stringBody() };
    if (isDigit(this.source.charCodeAt(this.position))) {
      return { kind: "number", value: parseFloat(this.take((code) => isDigit(code) || code === 46)) };
    }
    const name = this.name();
    if (!this.accept("(")) return { kind: "name", name };
    return { kind: "call", callee: name, args: this.separated(")", () => this.expression(1)) };
  }

  private name(): string {
    this.skipSpace();
    return this.take((code) => isLetter(code) || isDigit(code)) || this.fail("a name");
  }

  private field(): { key: string; value: Expr } {
    const key = this.name();
    this.expect(":");
    return { key, value: this.expression(1) };
  }

  private stringBody(): string {
    let text = "";
    while (this.position < this.source.length) {
      const char = this.source[this.position++];
      if (char === '"') return text;
      if (char !== "\\") text += char;
      else text += this.source[this.position++] === "n" ? "\n" : this.source[this.position - 1];
    }
    return this.fail("a closing quote");
  }

  private separated<T>(close: string, item: () => T): T[] {
    const items: T[] = [];
    if (this.accept(close)) return items;
    do items.push(item());
    while (this.accept(","));
    this.expect(close);
    return items;
  }
}

function quote(text: string): string {
  let result = '"';
  for (const char of text) result += char === "\n" ? "\\n" : char === '"' || char === "\\" ? "\\" + char : char;
  return result + '"';
}

function bracket(open: string, parts: string[], close: string, depth: number, width: number): string {
  const length = parts.reduce((sum, part) => sum + part.length + 2, open.length + 2 * depth);
  if (length <= width && !parts.some((part) => part.includes("\n"))) return open + parts.join(", ") + close;
  const indent = "  ".repeat(depth);
  return `${open}\n${parts.map((part) => `${indent}  ${part}`).join(",\n")}\n${indent}${close}`;
}

function print(expr: Expr, depth: number, width: number, context = 0): string {
  const nested = (inner: Expr): string => print(inner, depth + 1, width);
  switch (expr.kind) {
    case "number":
      return expr.value.toString();
    case "string":
      return quote(expr.text);
    case "name":
      return expr.name;
    case "binary": {
      const own = PRECEDENCE[expr.operator];
      const text = `${print(expr.left, depth, width, own)} ${expr.operator} ${print(expr.right, depth, width, own + 1)}`;
      return own < context ? `(${text})` : text;
    }
    case "call":
      return bracket(expr.callee + "(", expr.args.map(nested), ")", depth, width);
    case "list":
      return bracket("[", expr.items.map(nested), "]", depth, width);
    case "record":
      return bracket("{", expr.fields.map(({ key, value }) => `${key}: ${nested(value)}`), "}", depth, width);
  }
}

const WORDS = ["id", "total", "width", "customer", "is_open", "lookup", "maxRetries", "path", "x", "timeout"];
const OPERATORS = Object.keys(PRECEDENCE);

let seed = 7;
function random(limit: number): number {
  seed = (seed * 48271) % 2147483647;
  return seed % limit;
}

const pick = (choices: string[]): string => choices[random(choices.length)];

function generate(depth: number): string {
  const several = (item: () => string): string => Array.from({ length: 1 + random(4) }, item).join(",");
  const inner = (): string => generate(depth - 1);
  switch (depth === 0 ? random(4) : 3 + random(5)) {
    case 0: return String(random(100000));
    case 1: return `${random(1000)}.${random(100)}`;
    case 2: return quote(`${pick(WORDS)} is "${pick(WORDS)}"\n`);
    case 3: return pick(WORDS) + random(10);
    case 4: return `(${inner()}${pick(OPERATORS)}${inner()})`;
    case 5: return `${pick(WORDS)}(${several(inner)})`;
    case 6: return `[${several(inner)}]`;
    default: return `{${several(() => `${pick(WORDS)}:${inner()}`)}}`;
  }
}

function main(rounds: number): void {
  let characters = 0;
  let lines = 0;
  let hash = 0;
  for (let round = 0; round < rounds; round++) {
    let text = `[${Array.from({ length: 10 }, () => generate(5)).join(",")}]`;
    for (const width of [40, 80, 120]) {
      text = print(new Parser(text).parse(), 0, width);
      characters += text.length;
      lines += text.split("\n").length;
      for (let i = 0; i < text.length; i++) hash = ((hash << 5) - hash + text.charCodeAt(i)) | 0;
    }
  }
  console.log(`${characters} characters, ${lines} lines, hash ${hash}`);
  console.log(print(new Parser('{area:(a+b)*(h/2.50),tags:["x\\n",f(),g(1,2-(3-4))]}').parse(), 0, 30));
}

const n = process.argv.length > 2 ? parseInt(process.argv[2], 10) : 150;
main(n);
