// How a property differs from one that an assignment makes.

export const UNLISTED = 1;
export const READ_ONLY = 2;
/** Not configurable. */
export const FIXED = 4;
export const ACCESSOR = 8;
