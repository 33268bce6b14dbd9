import { Scanner } from "./scanner.ts";
import { Token, TokenKind } from "./tokens.ts";

const STATEMENT_KEYWORDS = new Set([
  TokenKind.Class,
  TokenKind.For,
  TokenKind.Fun,
  TokenKind.If,
  TokenKind.Print,
  TokenKind.Return,
  TokenKind.Var,
  TokenKind.While,
]);

/** A cursor over the tokens, with one of lookahead, that collects errors and recovers from them. */
export class Parser {
  previous = new Token(TokenKind.End, "", 1);
  current = this.previous;
  readonly errors: string[] = [];
  private readonly scanner: Scanner;
  /** Set from an error until the next statement, since further errors there are likely its echoes. */
  private confused = false;

  constructor(source: string) {
    this.scanner = new Scanner(source);
    this.advance();
  }

  /** Consumes a token, and returns it. */
  advance(): Token {
    this.previous = this.current;
    this.current = this.scanner.next();
    while (this.at(TokenKind.Invalid)) {
      this.error(this.current.text, this.current);
      this.current = this.scanner.next();
    }
    return this.previous;
  }

  at(kind: TokenKind): boolean {
    return this.current.kind === kind;
  }

  /** Whether there is more to read before a closing brace. */
  insideBraces(): boolean {
    return !this.at(TokenKind.RightBrace) && !this.at(TokenKind.End);
  }

  accept(kind: TokenKind): boolean {
    if (!this.at(kind)) return false;
    this.advance();
    return true;
  }

  expect(kind: TokenKind, message: string): void {
    if (!this.accept(kind)) this.error(message, this.current);
  }

  expectName(message: string): string {
    this.expect(TokenKind.Identifier, message);
    return this.previous.text;
  }

  error(message: string, token = this.previous): void {
    if (this.confused) return;
    this.confused = true;
    this.errors.push(`[line ${token.line}] Error${describePlace(token)}: ${message}`);
  }

  /** After an error, skips to what looks like the start of a statement. */
  recover(): void {
    if (!this.confused) return;
    this.confused = false;
    while (!this.at(TokenKind.End)) {
      if (this.previous.kind === TokenKind.Semicolon || STATEMENT_KEYWORDS.has(this.current.kind)) return;
      this.advance();
    }
  }
}

function describePlace(token: Token): string {
  if (token.kind === TokenKind.Invalid) return "";
  return token.kind === TokenKind.End ? " at end" : ` at '${token.text}'`;
}
