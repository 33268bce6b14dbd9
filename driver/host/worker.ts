// The thread that driver/host.ts starts for its large stack.

import { workerData } from "node:worker_threads";
import { MAX_STACK_BUDGET } from "../../runtime/gc/layout.ts";
import { runOptimized, type Job } from "./optimized.ts";

// In a worker this ends only the thread.
process.exit(await runOptimized(workerData as Job, MAX_STACK_BUDGET));
