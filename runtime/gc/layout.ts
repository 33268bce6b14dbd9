// What the compiler and the collector agree on: the map of memory, object headers and the type table.
//
//   0                   the special values, then the one-character strings
//   FIXED_END           the other frozen objects, end to end, and then the type table
//   shadowStackBase()   the shadow stack: 8-byte boxed words, growing upwards
//   heapStart()         whatever the collector makes of it: nursery, arenas, large objects
//
// Objects are aligned to 8 bytes and at least that long. Each starts with a 16-bit type id and 16 bits of flags.

export const HEADER_SIZE = 4;
export const FLAGS_OFFSET = 2;
export const MAX_TYPE_ID = 0xffff;

/** A store of a pointer into this object must first call the barrier. Young objects have no flags at all. */
export const FLAG_TRACK_WRITES = 1;
/** Part of the image. Such objects start with exactly this flag and FLAG_TRACK_WRITES. Higher flags are the collector's. */
export const FLAG_FROZEN = 2;

/** An object with items keeps their count here. */
export const LENGTH_OFFSET = 4;
/** Where the items of a vector or a byte block start. */
export const ITEMS_OFFSET = 8;

/** Objects of at most this many bytes are allocated inline. No object without items is larger. */
export const MAX_INLINE_SIZE = 2048;

/** The high word of a boxed pointer, whose low word is the address. The high word of every boxed number is lower. */
export const BOX_TAG = 0xfffc0000;

/** Integers in machine words stay below this magnitude. That is checked at run time. */
export const WIDE_LIMIT = 2 ** 62;

export const MAX_STACK_BUDGET = 6 << 20;
/** A frame is charged at least its shadow slots, so the budget bounds this stack too. The rest is slack. */
export const SHADOW_STACK_SIZE = 8 << 20;

// The special values are frozen objects, so any pointer can be asked for its type id, and zeroed memory
// holds null. The one with type id `n` is at address `n * SPECIAL_SIZE`.
export const SPECIAL_SIZE = 8;
export const TYPE_NULL = 0;
export const TYPE_UNDEFINED = 1;
export const TYPE_MISSING = 2;
export const TYPE_HOLE = 3;
export const TYPE_MISSING_NAN = 4;
export const TYPE_FALSE = 5;
export const TYPE_TRUE = 6;

// A string keeps its length at LENGTH_OFFSET, then its hash (0 until known), then its characters or, for
// a rope, two pointers.
export const TYPE_LATIN1 = 7;
export const TYPE_UTF16 = 8;
export const TYPE_ROPE = 9;
export const STRING_HASH_OFFSET = 8;
export const STRING_CHARS_OFFSET = 12;
export const ROPE_LEFT_OFFSET = 12;
export const ROPE_RIGHT_OFFSET = 16;
export const ROPE_SIZE = 24;

export const TYPE_BYTES = 10;
export const FIRST_PROGRAM_TYPE = 11;

// The empty string and each string of one Latin-1 character exist once, so comparing them is comparing addresses.
export const EMPTY_STRING = 64;
export const CHAR_STRINGS = 80;
export const CHAR_STRING_SIZE = 16;
export const FIXED_END = CHAR_STRINGS + 256 * CHAR_STRING_SIZE;

// The type table has an entry for each type id. An object takes `size + itemSize * length` bytes, rounded up to 8.
export const TYPE_ENTRY_SIZE = 16;
/** 32 bits: the bytes before the items, header included. */
export const ENTRY_SIZE_OFFSET = 0;
/** 8 bits: 0 for a type without items. */
export const ENTRY_ITEM_SIZE_OFFSET = 4;
/** 8 bits: one of the ITEMS_ constants. A type whose items hold pointers has no pointer fields. */
export const ENTRY_ITEM_KIND_OFFSET = 5;
/** 8 bits each: which pointer fields are a weak cell's key, a plain pointer, and its value. 0 for none. */
export const ENTRY_WEAK_KEY_OFFSET = 6;
export const ENTRY_WEAK_VALUE_OFFSET = 7;
/** The fields that make a class a weak cell. */
export const WEAK_KEY_FIELD = "$weakKey";
export const WEAK_VALUE_FIELD = "$weakValue";
/** 16 bits each: how many fields are plain pointers, and how many are boxed words. */
export const ENTRY_REF_COUNT_OFFSET = 8;
export const ENTRY_BOX_COUNT_OFFSET = 10;
/** 32 bits: the address of those fields' 16-bit offsets, the plain pointers first. */
export const ENTRY_FIELDS_OFFSET = 12;

export const ITEMS_PLAIN = 0;
export const ITEMS_REF = 1;
export const ITEMS_BOX = 2;
