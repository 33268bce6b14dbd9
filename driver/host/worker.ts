// The thread that driver/host.ts starts for its large stack.

import { workerData } from "node:worker_threads";
import { nodeSystem } from "../../backends/host/node.ts";
import { MAX_STACK_BUDGET } from "../../runtime/gc/layout.ts";
import { runCommand } from "./command.ts";

const { module, args } = workerData as { module: WebAssembly.Module; args: string[] };
// In a worker this ends only the thread.
process.exit(runCommand(module, nodeSystem(args), MAX_STACK_BUDGET));
