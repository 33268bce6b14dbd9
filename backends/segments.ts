export interface Segment {
  readonly address: number;
  readonly bytes: Uint8Array;
}

/** Describing one more segment takes about this many bytes. */
const SHORTEST_GAP = 12;
/** Well below what WebAssembly engines accept. */
const MAX_SEGMENTS = 10_000;

/** The parts of the image that are worth storing: memory starts zeroed, so long runs of zeros are left out. */
export function segmentsOf(image: Uint8Array): Segment[] {
  for (let gap = SHORTEST_GAP; ; gap *= 4) {
    const segments = splitAtZeros(image, gap);
    if (segments.length <= MAX_SEGMENTS) return segments;
  }
}

function splitAtZeros(image: Uint8Array, gap: number): Segment[] {
  const segments: Segment[] = [];
  for (let address = 0; address < image.length; address++) {
    if (image[address] === 0) continue;
    let last = address;
    for (let next = address; next < image.length && next - last <= gap; next++) if (image[next] !== 0) last = next;
    segments.push({ address, bytes: image.subarray(address, last + 1) });
    address = last;
  }
  return segments;
}
