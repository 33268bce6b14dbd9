/** A fault in the running Lox program. */
export class RuntimeError extends Error {}
