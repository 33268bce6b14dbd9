// `node:fs/promises`, over the synchronous functions.

import fsPromises from "node:fs/promises";
import { perCall } from "../../marks.ts";
import { jsFs } from "../io/files.ts";
import { newPromise } from "./promise.ts";
import { jsSetImmediate } from "./timers.ts";

/** Node takes at least a turn of its loop for each system call: open, stat, read and close, or open, write and close. */
const [READ_TURNS, WRITE_TURNS] = [4, 3];

const afterTurns = perCall((turns: number, work: () => unknown): object => {
  const promise = newPromise();
  const step = (): void => {
    if (--turns >= 0) return void jsSetImmediate(step);
    try {
      promise.$fulfill(work());
    } catch (error) {
      promise.$reject(error);
    }
  };
  step();
  return promise;
});

const jsFsPromises = {
  readFile: (file: unknown, options?: unknown): object =>
    afterTurns(READ_TURNS, () => jsFs.readFileSync(file, options)),
  writeFile: (file: unknown, data: unknown, options?: unknown): object =>
    afterTurns(WRITE_TURNS, () => jsFs.writeFileSync(file, data, options)),
  appendFile: (file: unknown, data: unknown, options?: unknown): object =>
    afterTurns(WRITE_TURNS, () => jsFs.appendFileSync(file, data, options)),
};

export const replacements: [object, object][] = [[fsPromises, jsFsPromises]];
