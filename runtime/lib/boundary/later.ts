// What a library leaves for later. It has no event loop of its own, so it asks the host's to call it back.
// In a library without promises or timers, nothing is left of this.

import { hasJobs, runJobs } from "../async/jobs.ts";
import { hasUsedTimers, keepsAlive, runDueTasks, timeToNextTask } from "../async/timers.ts";
import { host } from "./host.ts";

export function askToContinue(): void {
  if (hasJobs()) host.requestJobs();
  if (hasUsedTimers()) host.setAlarm(timeToNextTask(), keepsAlive() ? 1 : 0);
}

export function runLater(isAlarm: boolean): void {
  runJobs();
  if (isAlarm && hasUsedTimers()) runDueTasks();
}
