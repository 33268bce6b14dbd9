// The characters that mean something in JSON text.

export const END = -1;
export const SPACE = 0x20;
export const NEW_LINE = 0x0a;
export const QUOTE = 0x22;
export const COMMA = 0x2c;
export const COLON = 0x3a;
export const BACKSLASH = 0x5c;
export const OPEN_BRACKET = 0x5b;
export const CLOSE_BRACKET = 0x5d;
export const OPEN_BRACE = 0x7b;
export const CLOSE_BRACE = 0x7d;

/** A backslash and a letter of the first stand for the character at the same place in the second. */
export const ESCAPE_LETTERS = '"\\bfnrt/';
export const ESCAPED = '"\\\b\f\n\r\t/';
