import { KEYWORDS, PUNCTUATION, Token, TokenKind } from "./tokens.ts";

function isDigit(char: string): boolean {
  return char >= "0" && char <= "9";
}

function isLetter(char: string): boolean {
  return (char >= "a" && char <= "z") || (char >= "A" && char <= "Z") || char === "_";
}

function isSpace(char: string): boolean {
  return char === " " || char === "\n" || char === "\t" || char === "\r";
}

/** Cuts source text into tokens, on demand. */
export class Scanner {
  private start = 0;
  private position = 0;
  private line = 1;

  constructor(private readonly source: string) {}

  next(): Token {
    this.skipSpaceAndComments();
    this.start = this.position;
    if (this.atEnd()) return this.token(TokenKind.End);
    const char = this.advance();
    if (isLetter(char)) return this.word();
    if (isDigit(char)) return this.number();
    if (char === '"') return this.string();
    return this.punctuation(char);
  }

  private skipSpaceAndComments(): void {
    for (;;) {
      while (isSpace(this.peek())) this.advance();
      if (this.peek() !== "/" || this.peek(1) !== "/") return;
      this.skipUntil("\n");
    }
  }

  private word(): Token {
    while (isLetter(this.peek()) || isDigit(this.peek())) this.advance();
    return this.token(KEYWORDS.get(this.text()) ?? TokenKind.Identifier);
  }

  private number(): Token {
    while (isDigit(this.peek())) this.advance();
    if (this.peek() === "." && isDigit(this.peek(1))) {
      this.advance();
      while (isDigit(this.peek())) this.advance();
    }
    return this.token(TokenKind.Number);
  }

  private string(): Token {
    this.skipUntil('"');
    if (this.atEnd()) return new Token(TokenKind.Invalid, "Unterminated string.", this.line);
    this.advance();
    return this.token(TokenKind.String);
  }

  private punctuation(char: string): Token {
    if (this.peek() === "=" && PUNCTUATION.has(`${char}=`)) this.advance();
    const kind = PUNCTUATION.get(this.text());
    return kind === undefined ? new Token(TokenKind.Invalid, "Unexpected character.", this.line) : this.token(kind);
  }

  private skipUntil(char: string): void {
    while (!this.atEnd() && this.peek() !== char) this.advance();
  }

  private atEnd(): boolean {
    return this.position >= this.source.length;
  }

  /** Gives the empty string past the end. */
  private peek(ahead = 0): string {
    return this.source.charAt(this.position + ahead);
  }

  private advance(): string {
    const char = this.source.charAt(this.position++);
    if (char === "\n") this.line++;
    return char;
  }

  private text(): string {
    return this.source.slice(this.start, this.position);
  }

  private token(kind: TokenKind): Token {
    return new Token(kind, this.text(), this.line);
  }
}
