// A class hierarchy. Instances stay in the library, and callers get handles to them.

export interface Point {
  readonly x: number;
  readonly y: number;
}

export abstract class Shape {
  label: string | null = null;

  abstract get area(): number;

  /** The largest of the shapes, which is the very one that was passed. */
  static largest(shapes: readonly Shape[]): Shape | undefined {
    let best: Shape | undefined;
    for (const shape of shapes) if (!best || shape.area > best.area) best = shape;
    return best;
  }

  describe(): string {
    return `${this.label ?? "a shape"} of area ${this.area.toFixed(2)}`;
  }
}

export class Circle extends Shape {
  #radius = 0;

  constructor(radius: number) {
    super();
    this.radius = radius;
  }

  get radius(): number {
    return this.#radius;
  }

  set radius(radius: number) {
    if (radius < 0) throw new RangeError(`a radius cannot be ${radius}`);
    this.#radius = radius;
  }

  get area(): number {
    return Math.PI * this.#radius * this.#radius;
  }
}

export class Polygon extends Shape {
  constructor(readonly corners: readonly Point[]) {
    super();
  }

  static square(side: number): Polygon {
    return new Polygon([
      { x: 0, y: 0 },
      { x: side, y: 0 },
      { x: side, y: side },
      { x: 0, y: side },
    ]);
  }

  get area(): number {
    let twice = 0;
    this.corners.forEach((corner, index) => {
      const next = this.corners[(index + 1) % this.corners.length];
      twice += corner.x * next.y - next.x * corner.y;
    });
    return Math.abs(twice) / 2;
  }
}
