// Lends the host's event loop to the guest. What the guest throws then is uncaught, as it would be untranslated.

import { RUN_JOBS, RUN_TIMERS } from "../../../runtime/lib/boundary/protocol.ts";

export class Scheduler {
  private hasRequest = false;
  private alarm?: ReturnType<typeof setTimeout>;

  constructor(private readonly perform: (operation: number) => void) {}

  requestJobs(): void {
    if (this.hasRequest) return;
    this.hasRequest = true;
    void Promise.resolve().then(() => {
      this.hasRequest = false;
      this.perform(RUN_JOBS);
    });
  }

  /** Replaces the earlier one. */
  setAlarm(delay: number, keepsAlive: boolean): void {
    clearTimeout(this.alarm);
    if (delay === Infinity) return;
    this.alarm = setTimeout(() => this.perform(RUN_TIMERS), delay);
    // A browser's timer is a number.
    if (!keepsAlive) this.alarm.unref?.();
  }
}
