// Notices when a build's inputs have changed, by polling. Unlike the system's notifications, that needs no special case
// for a save by rename, a folder that does not exist yet, a link or a network drive.

import { statSync } from "node:fs";
import { stillHolds, type Observation } from "../../flow/loader/inputs.ts";

/** File systems round times, some to two seconds. A file that is this fresh may change again under the same time. */
const TIME_GRAIN_MS = 2000;

interface Watched {
  readonly observation: Observation;
  /** What `signatureOf` gave when the observation last held. */
  signature?: string;
}

export class Changes {
  private readonly watched = new Map<string, Watched>();
  private found: string | undefined;

  readonly saw = (observation: Observation): void => {
    this.watched.set(JSON.stringify(observation), { observation });
  };

  /** The path of the first input that was found to be no longer as it was seen, if any. */
  find(): string | undefined {
    return (this.found ??= this.search());
  }

  private search(): string | undefined {
    for (const watched of this.watched.values()) {
      const [, path] = watched.observation;
      const signature = signatureOf(path);
      if (signature !== undefined && signature === watched.signature) continue;
      if (!stillHolds(watched.observation)) return path;
      watched.signature = signature;
    }
    return undefined;
  }
}

/** Changes whenever the file does, and spares reading it. Undefined if that cannot be promised. */
function signatureOf(path: string): string | undefined {
  try {
    const status = statSync(path, { throwIfNoEntry: false });
    if (!status) return "absent";
    const { dev, ino, size, mtimeMs, ctimeMs } = status;
    return Date.now() - ctimeMs < TIME_GRAIN_MS ? undefined : [dev, ino, size, mtimeMs, ctimeMs].join();
  } catch {
    return undefined;
  }
}
