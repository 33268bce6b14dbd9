#!/usr/bin/env node

const args = process.argv.slice(2);
// Loading the rest of the command line takes as long as many programs run.
if (args[0] === "run" && /^[^-].*\.wasm$/.test(args[1] ?? "")) {
  await (await import("./cli/run-built.ts")).runBuilt(args[1], args.slice(2));
} else {
  await (await import("./cli/commands.ts")).runCommandLine(args);
}

export {};
