// Takes values off the host's tape. Generated code puts containers and records together from these.

import { STRING_CHARS_OFFSET } from "../../gc/layout.ts";
import { addressOf, assumeInt, type Bytes, bytesLength, floor } from "../../intrinsics/index.ts";
import { byteAddress } from "../io/wasi.ts";
import { asPosition, canonical, newFlat } from "../string/forms.ts";
import type { TypedArray } from "../typed/base.ts";
import { takeHandle } from "./handles.ts";
import { host } from "./host.ts";
import { ERROR_CLASSES, THROWN_HANDLE, THROWN_NUMBER, THROWN_STRING } from "./protocol.ts";
import { origins, takeToken } from "./tokens.ts";

export const takeNumber = (): number => host.takeNumber();
export const takeCount = (): number => assumeInt(host.takeInt(), 0, 2 ** 31 - 1);
export const takeBoolean = (): boolean => host.takeInt() !== 0;

/** The product of two sizes is still exact, and so stays an integer. */
const LARGEST_SIZE = 2 ** 26;

/** An argument that was left out counts as one. -0 does not. */
export const isSize = (x: number | undefined): boolean =>
  x === undefined || (x <= LARGEST_SIZE && x === floor(x) && 1 / x > 0);

export const asSize = (x: number | undefined): number | undefined =>
  x === undefined ? x : assumeInt(x, 0, LARGEST_SIZE);

export function takeString(): string {
  const header = takeCount();
  const length = asPosition(header >> 1);
  const text = newFlat(length, (header & 1) === 0);
  host.takeText(addressOf(text) + STRING_CHARS_OFFSET, length, header & 1);
  return canonical(text);
}

/** The blocks that the host wants back, for all of the calls that are under way. */
const loans: Bytes[] = [];
let loanCount = 0;

/** `array` is new. */
export function takeItems<Items>(array: Items): Items {
  const bytes = (array as TypedArray).$bytes;
  // This comes first because it can fail, and the host must count the same loans.
  loans.push(bytes);
  if (host.takeBytes(byteAddress(bytes, 0), bytesLength(bytes)) === 0) loans.pop();
  loanCount = loans.length;
  return array;
}

export const countLoans = (): number => loanCount;

export function returnLoans(keep: number): void {
  while (loanCount > keep) {
    const bytes = loans.pop()!;
    loanCount = loans.length;
    host.returnBytes(byteAddress(bytes, 0), bytesLength(bytes));
  }
}

export function takeError(): Error {
  const error = new ERROR_CLASSES[takeCount()](takeString());
  const name = takeString();
  if (error.name !== name) error.name = name;
  origins.set(error, takeToken());
  return error;
}

export function takeThrown(): unknown {
  const kind = host.takeInt();
  if (kind === THROWN_NUMBER) return takeNumber();
  if (kind === THROWN_STRING) return takeString();
  const handle = kind === THROWN_HANDLE ? takeHandle() : undefined;
  return handle instanceof Error ? handle : takeError();
}
