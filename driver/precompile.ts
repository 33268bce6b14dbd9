// The last step of `npm run build`.

import { writeFileSync } from "node:fs";
import { embedHost } from "../backends/js/embed.ts";
import { writeRuntimeCache } from "../flow/loader/runtime-cache.ts";
import { computeStamp, readStamp, writeStamp } from "./cache/toolchain.ts";
import { WORKER_SCRIPT } from "./host.ts";

// A thread starts much sooner from one CommonJS file than from a tree of ES modules.
const worker = embedHost(["../../driver/host/worker"], "const importOnNode = require;");
writeFileSync(WORKER_SCRIPT, `"use strict";\n(async () => {\n${worker}})();\n`);

const stamp = computeStamp();
writeRuntimeCache(stamp === readStamp());
writeStamp(stamp);
