import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const RTS = fileURLToPath(new URL("../../dist/driver/rts.js", import.meta.url));

/** Runs the built command in a folder. */
export function rts(folder: string, args: string[], env: NodeJS.ProcessEnv = {}) {
  const options = { cwd: folder, env: { ...process.env, ...env }, encoding: "utf8" } as const;
  const { status, stdout, stderr } = spawnSync(process.execPath, [RTS, ...args], options);
  return { status, stdout, stderr };
}
