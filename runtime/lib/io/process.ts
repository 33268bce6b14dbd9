import { ITEMS_OFFSET } from "../../gc/layout.ts";
import {
  args_get,
  args_sizes_get,
  type Bytes,
  bytesLength,
  environ_get,
  environ_sizes_get,
  load32,
  newBytes,
  peekU8,
} from "../../intrinsics/index.ts";
import { nextTick } from "../async/jobs.ts";
import { toNumber } from "../conversions.ts";
import { throwRangeError, throwTypeError } from "../errors.ts";
import { fatal } from "./fatal.ts";
import { exit } from "./output.ts";
import { jsStderr, jsStdout } from "./streams.ts";
import { decodeUtf8 } from "./utf8.ts";
import { byteAddress, scratch } from "./wasi.ts";

const POINTER_SIZE = 4;

function check(errno: number): void {
  if (errno !== 0) fatal("the host does not give the arguments or the environment");
}

/** The host lays its strings end to end, each closed by a zero byte. */
function splitAtZeros(bytes: Bytes, strings: string[]): void {
  let start = 0;
  for (let end = 0; end < bytesLength(bytes); end++) {
    if (peekU8(bytes, ITEMS_OFFSET, end) !== 0) continue;
    strings.push(decodeUtf8(bytes, start, end));
    start = end + 1;
  }
}

type HostCall = (first: number, second: number) => number;

function readStrings(getSizes: HostCall, get: HostCall, strings: string[]): void {
  check(getSizes(scratch(), scratch() + 4));
  const count = load32(scratch());
  const size = load32(scratch() + 4);
  if (count === 0) return;
  const pointers = newBytes((count * POINTER_SIZE) | 0);
  const text = newBytes(size | 0);
  check(get(byteAddress(pointers, 0), byteAddress(text, 0)));
  splitAtZeros(text, strings);
}

/** As on Node, a program's own arguments start at index 2. The program is both the engine and the script. */
function readArguments(): string[] {
  const strings: string[] = [];
  strings.push("");
  readStrings(
    (count, size) => args_sizes_get(count, size),
    (pointers, text) => args_get(pointers, text),
    strings,
  );
  if (strings.length === 1) strings.push("");
  strings[0] = strings[1];
  return strings;
}

function readEnvironment(): Record<string, string> {
  const entries: string[] = [];
  readStrings(
    (count, size) => environ_sizes_get(count, size),
    (pointers, text) => environ_get(pointers, text),
    entries,
  );
  const variables: Record<string, string> = {};
  for (const entry of entries) {
    const equals = entry.indexOf("=");
    if (equals > 0) variables[entry.slice(0, equals)] = entry.slice(equals + 1);
  }
  return variables;
}

let argv: string[] | undefined;
let env: Record<string, string> | undefined;
let exitCode: unknown;
let status = 0;

export const exitStatus = (): number => status;
export const hasExitCode = (): boolean => exitCode !== undefined;

export function setStatus(code: number): void {
  status = code;
}

export function programArguments(): string[] {
  return (argv ??= readArguments());
}

function setExitCode(code: unknown): void {
  if (code === undefined || code === null) {
    status = 0;
  } else {
    const number = toNumber(code);
    if (typeof code !== "number" && (typeof code !== "string" || code === "" || !Number.isInteger(number))) {
      throwTypeError('The "code" argument must be of type number');
    }
    if (!Number.isInteger(number)) throwRangeError('The value of "code" is out of range. It must be an integer');
    status = number & 0xff;
  }
  exitCode = code;
}

export const jsProcess = {
  stdout: jsStdout,
  stderr: jsStderr,
  nextTick,
  // Those of the Node that ran the build, which is what the top level of every module has seen too.
  arch: process.arch,
  platform: process.platform,
  version: process.version,
  versions: { ...process.versions },

  get argv(): string[] {
    return programArguments();
  },

  get env(): Record<string, string> {
    return (env ??= readEnvironment());
  },

  get exitCode(): unknown {
    return exitCode;
  },

  set exitCode(code: unknown) {
    setExitCode(code);
  },

  exit(code?: unknown): never {
    if (code !== undefined) setExitCode(code);
    return exit(status);
  },
};
