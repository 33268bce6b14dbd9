// `npm run fuzz`

import { availableParallelism } from "node:os";
import { Command, InvalidArgumentError, Option } from "commander";
import { ENGINES } from "./engines.ts";
import { DEFAULTS, fuzz, type Settings } from "./run.ts";

const atLeast = (least: number) => (text: string) => {
  if (!/^\d{1,9}$/.test(text) || Number(text) < least)
    throw new InvalidArgumentError(`Give a whole number from ${least}.`);
  return Number(text);
};

const options = new Command("npm run fuzz --")
  .description("Compares generated programs on Node with their translations, and shrinks the first that differs.")
  .option("--seed <n>", "picks the programs", atLeast(0), DEFAULTS.seed)
  .option("--count <n>", "how many programs", atLeast(1), DEFAULTS.count)
  .option("--jobs <n>", "how many batches at once", atLeast(1), availableParallelism())
  .option("--batch <n>", "how many programs to translate together", atLeast(1), DEFAULTS.batch)
  .option("--size <n>", "about how many statements in a program", atLeast(1), DEFAULTS.size)
  .addOption(new Option("--engines <names...>", "where to run them").choices(ENGINES).default(ENGINES))
  .addOption(
    new Option("--levels <levels...>", "optimization levels").choices(["0", "1", "2"]).default(DEFAULTS.levels),
  )
  .option("--no-shrink", "keep a failing batch whole")
  .parse()
  .opts<Settings>();

const failures = await fuzz({ ...DEFAULTS, ...options, levels: options.levels.map(Number) as Settings["levels"] });
process.exitCode = failures.length > 0 ? 1 : 0;
