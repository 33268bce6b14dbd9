/** The body of an intrinsic that has no meaning on Node. */
export function onlyTranslated(..._operands: unknown[]): never {
  throw new Error("this intrinsic exists only in a translated program");
}

/** What the raw-memory intrinsics act on when the collector runs on Node. */
export interface Machine {
  load(address: number, bytes: 1 | 2 | 4): number;
  store(address: number, bytes: 1 | 2 | 4, value: number): void;
  copy(target: number, source: number, count: number): void;
  fill(target: number, value: number, count: number): void;
  grow(pages: number): number;
  discard(address: number, count: number): void;
  nurseryFree: number;
  nurseryTop: number;
  readonly typeTable: number;
  readonly shadowStackBase: number;
  readonly heapStart: number;
}

let installed: Machine | undefined;

export function installMachine(simulated: Machine): void {
  installed = simulated;
}

export function machine(): Machine {
  return installed ?? onlyTranslated();
}
