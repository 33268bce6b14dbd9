// Clears the frozen strings that only removed code used, such as the messages of checks that turned out to be needless.
// They keep their room, but no backend stores a run of zeros.
//
// Folding may have turned an address into a plain integer or an offset, so any constant that falls within a string
// keeps it. So does any word of the image that holds its address.

import { blocksOf, type LowProgram } from "../rtyper/lowlevel/program.ts";
import { forEachUse } from "./graph/edit.ts";

const WORD_SIZE = 4;

export function clearUnusedStrings({ functions, image, frozenStrings = [] }: LowProgram): void {
  const isNamed = new Uint8Array(image.length);
  const note = (address: number): void => {
    if (address >= 0 && address < image.length) isNamed[address] = 1;
  };
  for (const block of functions.flatMap(blocksOf)) {
    forEachUse(block, (value) => value.kind === "const" && note(value.value));
    for (const { access } of block.instructions) if (access) note(access.offset);
  }
  const words = new DataView(image.buffer, image.byteOffset);
  for (let at = 0; at + WORD_SIZE <= image.length; at += WORD_SIZE) note(words.getUint32(at, true));

  for (const { start, end } of frozenStrings) if (!isNamed.subarray(start, end).includes(1)) image.fill(0, start, end);
}
