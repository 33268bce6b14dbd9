export interface BackendOptions {
  /** How hard Binaryen or the C compiler should optimize. */
  readonly level: 0 | 1 | 2;
}
