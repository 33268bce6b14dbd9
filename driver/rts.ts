#!/usr/bin/env node

import { runCommandLine } from "./cli/commands.ts";

await runCommandLine(process.argv.slice(2));
