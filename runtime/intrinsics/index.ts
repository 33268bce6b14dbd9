// The operations that the runtime cannot write in the subset. The compiler knows each exported function
// by its name here and never reads its body, which serves only to run the runtime untranslated.

export * from "./attributes.ts";
export * from "./host.ts";
export * from "./imports.ts";
export * from "./memory.ts";
export * from "./numbers.ts";
export * from "./objects.ts";
export * from "./parsed.ts";
export * from "./printing.ts";
export * from "./values.ts";
