// The folder in which `rts run` keeps builds: one file for each key, replaced in one step, so runs need no lock.
// The cache is only ever a short cut. Whatever goes wrong with it, the program is simply built.

import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimesSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { digestOf } from "../../flow/loader/inputs.ts";
import { TEMPORARY_PREFIX, writeOutput } from "../output.ts";

export interface Limits {
  readonly bytes: number;
  readonly files: number;
}

const LIMITS: Limits = { bytes: 256 << 20, files: 500 };
const EXTENSION = ".build";
const DIGEST_LENGTH = 64;
/** The user may have chosen a folder that holds other files too. A killed run may have left a temporary one. */
const OUR_NAMES = new RegExp(`^([0-9a-f]{${DIGEST_LENGTH}}\\${EXTENSION}|\\${TEMPORARY_PREFIX}[0-9a-f-]{36})$`);

/** Undefined if there is to be no cache. */
export function openStore(): Store | undefined {
  const folder = process.env.RTS_NO_CACHE ? undefined : attempt(cacheFolder);
  return folder === undefined ? undefined : new Store(folder);
}

function cacheFolder(): string {
  const { RTS_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (RTS_CACHE_DIR) return RTS_CACHE_DIR;
  if (XDG_CACHE_HOME && isAbsolute(XDG_CACHE_HOME)) return join(XDG_CACHE_HOME, "rtypescript");
  if (process.platform === "win32" && LOCALAPPDATA) return join(LOCALAPPDATA, "rtypescript");
  return join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache", "rtypescript");
}

export class Store {
  constructor(
    private readonly folder: string,
    private readonly limits = LIMITS,
  ) {}

  get(key: string): Buffer | undefined {
    const path = this.pathOf(key);
    const file = attempt(() => (this.isOurs(path) ? readFileSync(path) : undefined));
    const content = file?.subarray(DIGEST_LENGTH);
    if (!content || file!.toString("latin1", 0, DIGEST_LENGTH) !== checksum(key, content)) return undefined;
    // The time of a file is that of its last use.
    attempt(() => utimesSync(path, new Date(), new Date()));
    return content;
  }

  set(key: string, content: Buffer): void {
    attempt(() => {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      const path = this.pathOf(key);
      // Writing would follow a link that stands in the file's place.
      rmSync(path, { force: true });
      writeOutput(path, Buffer.concat([Buffer.from(checksum(key, content)), content]), false);
      this.trim();
    });
  }

  private pathOf(key: string): string {
    return join(this.folder, digestOf(key) + EXTENSION);
  }

  /** What is in the cache gets run, so another user's file will not do. */
  private isOurs(path: string): boolean {
    const status = statSync(path);
    return status.isFile() && status.uid === (process.getuid?.() ?? status.uid);
  }

  /** Drops the files that have gone unused the longest. */
  private trim(): void {
    const paths = readdirSync(this.folder).flatMap((name) => (OUR_NAMES.test(name) ? join(this.folder, name) : []));
    const files = paths.flatMap((path) => attempt(() => ({ path, status: statSync(path) })) ?? []);
    let bytes = 0;
    for (const [index, { path, status }] of files.sort((a, b) => b.status.mtimeMs - a.status.mtimeMs).entries()) {
      bytes += status.size;
      if (bytes > this.limits.bytes || index >= this.limits.files) attempt(() => rmSync(path));
    }
  }
}

const checksum = (key: string, content: Buffer): string => digestOf(key + digestOf(content));

export function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
