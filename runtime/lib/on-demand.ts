// Parts of the library that are loaded only when the annotator meets one of their host objects, so that other
// programs take no longer to build. Each file exports `replacements`, as builtins.ts does.

export const onDemand: [hosts: object[], path: string][] = [
  [[BigInt], "lib/bigint/index.ts"],
  [[RegExp], "lib/regexp/index.ts"],
];
