// Packages ask their channels whether anyone listens. Subscribing is not supported, so the answer stays no.
// A channel that got a subscriber at build time has another prototype, whose members are refused.

import diagnostics from "node:diagnostics_channel";

const EVENTS = ["start", "end", "asyncStart", "asyncEnd", "error"] as const;

class Channel {
  get hasSubscribers(): boolean {
    return false;
  }

  publish(): void {}
}

class TracingChannel {
  get hasSubscribers(): boolean {
    return EVENTS.some((event) => (this as unknown as Record<string, Channel>)[event].hasSubscribers);
  }
}

export const replacements: [object, object][] = [
  [diagnostics.Channel, Channel],
  [diagnostics.tracingChannel("").constructor, TracingChannel],
];
