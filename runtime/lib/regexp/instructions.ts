// The code that generator.ts writes and matcher.ts runs: 32-bit words, with the instructions first and then the
// sets that they point to. A comment gives each instruction's operands. One that fails goes back to the last choice.
//
// A set is a bitmap of symbols, the number of its bounds above Latin-1, and those bounds. A symbol is a Latin-1
// character, WIDE or END. A filter is a set of which only the bitmap counts: it has every symbol that can come
// next if some piece of code is to succeed.

/** Any code unit above Latin-1. */
export const WIDE = 256;
/** The end of the subject. */
export const END = 257;
export const SYMBOL_COUNT = 258;
export const BITMAP_WORDS = 9;

/** Stands for any count that no string could reach. */
export const UNBOUNDED = 2 ** 30 - 1;

/** How far RETREAT may go. */
export const FLOOR_REGISTER = 0;
/** No match starts from the current start up to this position. */
export const SKIP_REGISTER = 1;
/** Each group has a register for its start and one for its end, which are -1 until set. Group 0 is the match. */
export const startRegister = (group: number): number => ((group << 1) + 2) | 0;
export const endRegister = (group: number): number => ((group << 1) + 3) | 0;

export const ACCEPT = 0;
/** count, that many code units */
export const TEXT = 1;
/** set: takes one character. */
export const ONE = 2;
/** set: takes the character before the position. */
export const ONE_BACK = 3;
/** set, least, most: takes as many characters as it can, and leaves no choice behind. */
export const RUN = 4;
/** filter: follows a RUN, and gives its characters back one by one, with a single choice on the stack. */
export const RETREAT = 5;
/** filter, the other's filter, other: goes on, and to the other address if that fails. */
export const CHOOSE = 6;
/** An address for each symbol. */
export const SWITCH = 7;
/** address, which is further on */
export const JUMP = 8;
/** address, which is further back: the only place where the stack needs checking. */
export const REPEAT = 9;
/** register: stores the position, until backtracking undoes that. */
export const SAVE = 10;
/** register: stores the position for good. */
export const MARK = 11;
/** first register, last register: sets them to -1, until backtracking undoes that. */
export const CLEAR = 12;
/** counter, least, most, body, exit: goes on only if the loop has a choice. A counter starts at -1. */
export const COUNT = 13;
/** register, counter or -1, least: fails if a round that was optional ends where it was saved to start. */
export const PROGRESS = 14;
/** register: stores the position, and the height of the stack in the next register. */
export const ENTER = 15;
/** register: goes back to both. */
export const LEAVE = 16;
export const FAIL = 17;
/** group, 1 if backward */
export const REFERENCE = 18;
/** set: at the start of the subject, or after a member. */
export const AT_START = 19;
/** set: at the end of the subject, or before a member. */
export const AT_END = 20;
/** set, 1 or 0: whether just one of the characters on the two sides must be a member. */
export const BOUNDARY = 21;

/** Which of the 256 bytes in the table of a window two neighbouring units have. See window.ts. */
export const pairIndex = (first: number, second: number): number => ((first << 3) ^ second) & 0xff;
