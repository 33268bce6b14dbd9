import { readSync } from "node:fs";
import { test, vi } from "vitest";
import { main } from "../../examples/lox/main.ts";
import { checkLoxCase, loxCases, type LoxRunner } from "./lox-cases.ts";

vi.mock("node:fs", async (original) => ({ ...(await original<object>()), readSync: vi.fn() }));

const runInProcess: LoxRunner = (args, stdin) => {
  let unread = Buffer.from(stdin);
  let stdout = "";
  let stderr = "";
  vi.mocked(readSync).mockImplementation(((_fd: number, buffer: Buffer, offset: number, length: number) => {
    const count = unread.copy(buffer, offset, 0, length);
    unread = unread.subarray(count);
    return count;
  }) as typeof readSync);
  vi.spyOn(console, "log").mockImplementation((text) => (stdout += `${text}\n`));
  vi.spyOn(console, "error").mockImplementation((text) => (stderr += `${text}\n`));
  vi.spyOn(process.stdout, "write").mockImplementation((text) => {
    stdout += text;
    return true;
  });
  try {
    const status = main(args);
    return { stdout, stderr, status };
  } finally {
    vi.restoreAllMocks();
  }
};

for (const loxCase of loxCases) test(loxCase.name, () => checkLoxCase(loxCase, runInProcess));
