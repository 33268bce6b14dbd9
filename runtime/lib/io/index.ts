import fs from "node:fs";
import { JsBuffer } from "./buffer.ts";
import { jsPerformance } from "./clocks.ts";
import { jsConsole } from "./console.ts";
import { jsFs } from "./files.ts";
import { jsProcess } from "./process.ts";
import { jsStderr, jsStdout } from "./streams.ts";

export const replacements: [object, object][] = [
  [console, jsConsole],
  [process, jsProcess],
  [process.stdout, jsStdout],
  [process.stderr, jsStderr],
  [performance, jsPerformance],
  [fs, jsFs],
  [Buffer, JsBuffer],
];
