// What `npm run bench` calls across a library's boundary. All but the last do next to nothing.

export const add = (a: number, b: number): number => a + b;
export const greet = (name: string): string => `hello, ${name}`;
export const flip = (point: { x: number; y: number }): { x: number; y: number } => ({ x: point.y, y: point.x });
export const apply = (callback: (x: number) => number, x: number): number => callback(x);
export const last = (items: Float64Array): number => items[items.length - 1];

export class Counter {
  private count = 0;

  next(): number {
    return ++this.count;
  }

  [Symbol.dispose](): void {}
}

/** Multiplies two matrices of `n` by `n`. */
export function multiply(a: Float64Array, b: Float64Array, n: number): Float64Array {
  const product = new Float64Array(n * n);
  for (let row = 0; row < n; row++) {
    for (let column = 0; column < n; column++) {
      let sum = 0;
      for (let k = 0; k < n; k++) sum += a[row * n + k] * b[k * n + column];
      product[row * n + column] = sum;
    }
  }
  return product;
}
