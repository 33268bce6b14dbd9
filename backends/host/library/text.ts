// Copies strings to and from the guest's memory, where they are Latin-1 or UTF-16. Lone surrogates survive.

/** From this length on, a call into the engine beats a loop. */
const LONG_TEXT = 48;
/** Well below the most arguments that a call can have. */
const TEXT_CHUNK = 8192;
const ABOVE_LATIN1 = /[\u0100-\uffff]/;

const asciiEncoder = new TextEncoder();
const asciiDecoder = new TextDecoder();

export const isWideText = (text: string): boolean => ABOVE_LATIN1.test(text);

export function writeText(memory: Uint8Array, address: number, length: number, isWide: boolean, text: string): void {
  if (isWide) {
    const units = new Uint16Array(memory.buffer, address, length);
    for (let index = 0; index < length; index++) units[index] = text.charCodeAt(index);
    return;
  }
  // Only ASCII fits in as many bytes of UTF-8.
  if (
    length >= LONG_TEXT &&
    asciiEncoder.encodeInto(text, memory.subarray(address, address + length)).read === length
  ) {
    return;
  }
  for (let index = 0; index < length; index++) memory[address + index] = text.charCodeAt(index);
}

export function readText(memory: Uint8Array, address: number, length: number, isWide: boolean): string {
  if (isWide) return fromUnits(new Uint16Array(memory.buffer, address, length));
  if (length < LONG_TEXT) {
    const codes = new Array<number>(length);
    for (let index = 0; index < length; index++) codes[index] = memory[address + index];
    return String.fromCharCode(...codes);
  }
  const bytes = memory.subarray(address, address + length);
  const text = asciiDecoder.decode(bytes);
  // Any other byte would have joined its neighbours, or have been replaced.
  return text.length === length && !text.includes("\ufffd") ? text : fromUnits(bytes);
}

function fromUnits(units: Uint8Array | Uint16Array): string {
  let text = "";
  for (let start = 0; start < units.length; start += TEXT_CHUNK) {
    text += Reflect.apply(String.fromCharCode, undefined, units.subarray(start, start + TEXT_CHUNK));
  }
  return text;
}
