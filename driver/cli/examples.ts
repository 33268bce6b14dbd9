// The examples at the end of each `--help`.

type Example = readonly [line: string, meaning: string];

/** The first of each command's is also in the general help. */
const EXAMPLES: Readonly<Record<string, readonly Example[]>> = {
  build: [
    ["build app.ts", "writes app.wasm"],
    ["build app.ts -o app", "writes a native executable"],
    ["build app.ts -o app.mjs", "writes an ES module"],
    ["build mod.ts --lib", "writes a library: mod.mjs, mod.wasm and mod.d.ts"],
    ["build app.ts -o app --debug", "writes an executable for gdb or perf"],
    ["build app.ts -O0 --watch", "builds quickly, again after each edit"],
  ],
  run: [
    ["run app.ts input.txt", "builds if need be, then runs with one argument"],
    ["run --target native app.ts", "runs it as native code"],
    ["run --untranslated app.ts", "runs the same source on Node"],
    ["run app.wasm input.txt", "runs a module that is already built"],
  ],
  check: [
    ["check app.ts", "lists what cannot be translated"],
    ["check app.ts --json", "does so for an editor"],
  ],
  explain: [
    ["explain app.ts", "shows which values are slow, and why"],
    ["explain app.ts Parser.next", "shows the types in one method"],
  ],
  graph: [
    ["graph app.ts -o app.html", "writes a page of its graphs"],
    ["graph app.ts main --stage flow", "prints the flow graph of one function"],
  ],
};

export function examplesOf(command: string): string {
  const examples = EXAMPLES[command] ?? Object.values(EXAMPLES).map(([first]) => first);
  const width = Math.max(...examples.map(([line]) => line.length));
  return ["\nExamples:", ...examples.map(([line, meaning]) => `  rts ${line.padEnd(width)}   ${meaning}`)].join("\n");
}
