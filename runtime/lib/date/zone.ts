// Local time. We have no table of time zones, so it is available only where it is UTC.

import { existsSync, readFileSync } from "node:fs";
import { neverInline } from "../../marks.ts";
import { fatal } from "../io/fatal.ts";

const ZONE_FILE = "/etc/localtime";

let isKnownUtc = false;

function isUtc(): boolean {
  const name = process.env.TZ;
  if (name !== undefined) return name === "UTC" || name === "Etc/UTC";
  // Such a file ends with its rule. A system that has /etc and no such file is on UTC.
  return existsSync(ZONE_FILE) ? readFileSync(ZONE_FILE, "latin1").endsWith("\nUTC0\n") : existsSync("/etc");
}

export const requireUtcZone = neverInline((): void => {
  isKnownUtc ||= isUtc();
  if (!isKnownUtc)
    fatal("local time in a zone other than UTC is not supported yet", "", "\nUse the UTC methods, or set TZ=UTC.");
});
