import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

export const NO_BROWSER = "no browser: put chromium on PATH, or set CHROMIUM to its path";

const executablePath =
  process.env.CHROMIUM ??
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
    .find((path) => existsSync(path));

const QUIET = ["gpu", "quic", "background-networking", "component-update", "sync"].map((what) => `--disable-${what}`);

/** Headless Chromium, if there is one. */
export async function launchBrowser(): Promise<Browser | undefined> {
  return executablePath ? chromium.launch({ executablePath, args: [...QUIET, "--no-first-run"] }) : undefined;
}
