// `npm run bench:js -- ENTRY [ARG...]`: our JavaScript against what Binaryen's wasm2js makes of our WebAssembly.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { runBench } from "./command.ts";
import { BenchError, execute, median } from "./measure.ts";

const RUNS = 3;
const NODE = process.execPath;
const RTS = [NODE, "dist/driver/rts.js"];
const FEATURES = ["bulk-memory", "nontrapping-float-to-int", "sign-ext", "mutable-globals"];
/** Ends the output with a line that has the microseconds of user time, of all threads. */
const TIMER = `data:text/javascript,import { writeSync } from "node:fs";
  process.on("exit", () => writeSync(1, "\\n" + process.cpuUsage().user));`;

const USAGE = "Usage: npm run bench:js -- ENTRY [ARG...]";

export const main = (args: string[]): Promise<number> => runBench(USAGE, () => requireEntry(args), compare);

function requireEntry(args: string[]): string[] {
  if (args.length === 0) throw new Error("name a program");
  return args;
}

function compare([entry, ...args]: string[], folder: string): void {
  const ours = join(folder, "ours.mjs");
  execute([...RTS, "build", entry, "-o", ours]);
  // Our output raises this limit for itself, so the other side gets it too.
  const theirs = ["--max-optimized-bytecode-size=1000000", buildWithWasm2js(entry, folder)];
  const [mine, other] = userSeconds([[ours], theirs].map((command) => [...command, ...args]));
  console.log(`${entry}: js ${mine.toFixed(2)} s, wasm2js ${other.toFixed(2)} s, ratio ${(mine / other).toFixed(2)}`);
}

function buildWithWasm2js(entry: string, folder: string): string {
  const [wasm, output] = ["theirs.wasm", "theirs.mjs"].map((name) => join(folder, name));
  const binaryen = (tool: string, ...args: string[]): string =>
    execute([NODE, `node_modules/binaryen/bin/${tool}`, wasm, ...FEATURES.map((name) => `--enable-${name}`), ...args]);
  execute([...RTS, "build", entry, "-o", wasm]);
  // wasm2js fails on saturating conversions to 64 bits.
  binaryen("wasm-opt", "--llvm-nontrapping-fptoint-lowering", "-o", wasm);
  binaryen("wasm2js", "-O", "-o", output);
  const host = (name: string): string => JSON.stringify(pathToFileURL(`dist/backends/host/${name}.js`));
  // It passes a 64-bit operand as two words, the low one first.
  const head = `import { nodeSystem } from ${host("node")};
    import { runToExit, wasiHost } from ${host("wasi")};
    const system = nodeSystem(process.argv.slice(1));
    const calls = wasiHost(system)({ bytes: (address, length) => new Uint8Array(memory.buffer, address, length) });
    const wasi_snapshot_preview1 = {
      ...calls,
      clock_time_get: (...args) => calls.clock_time_get(...args.toSpliced(2, 1)),
      path_open: (...args) => calls.path_open(...args.toSpliced(8, 1).toSpliced(6, 1)),
    };`;
  const body = readFileSync(output, "utf8").replace(/^import .*$/gm, "");
  writeFileSync(output, `${head}${body}process.exitCode = runToExit(system, _start, () => false);\n`);
  return output;
}

/** The median for each of Node's command lines. They take turns, and all must print the same. */
function userSeconds(commands: string[][]): number[] {
  const printed = new Set<string>();
  const rounds = Array.from({ length: RUNS }, () =>
    commands.map((command) => {
      const lines = execute([NODE, "--import", TIMER, ...command]).split("\n");
      printed.add(lines.slice(0, -1).join("\n"));
      return Number(lines.at(-1)) / 1e6;
    }),
  );
  if (printed.size > 1) throw new BenchError(`the outputs differ:\n${[...printed].join("\nand\n")}`);
  return commands.map((_, index) => median(rounds.map((round) => round[index])));
}
