// Classes and namespaces whose declarations run at run time.
function simulate(steps: number): string[] {
  const log: string[] = [];
  let nextId = 0;
  abstract class Actor {
    static count = 0;
    readonly id = nextId++;
    constructor(protected name = "actor") {
      Actor.count++;
    }
    abstract act(step: number): void;
    #prefix(): string {
      return `${this.name}#${this.id}`;
    }
    protected say(text: string): void {
      note(`${this.#prefix()}: ${text}`);
    }
  }
  class Walker extends Actor {
    #at = 0;
    get at(): number {
      return this.#at;
    }
    act(step: number): void {
      this.#at += step;
      this.say(`at ${this.at} of ${steps}`);
    }
    [Symbol.iterator]() {
      return [this.id, this.at].values();
    }
  }
  const Failure = class extends Error {
    override toString(): string {
      return `failed (${super.toString()})`;
    }
  };
  function note(line: string): void {
    log.push(line);
  }
  const walkers = [new Walker(), new Walker("second")];
  for (let step = 1; step <= steps; step++) for (const walker of walkers) walker.act(step);
  console.log(walkers, [...walkers[1]], Actor.count, Walker, Walker.length, walkers[0] instanceof Actor, `${new Failure("x")}`);
  return log;
}
console.log(simulate(2));

function listOf(values: number[]) {
  class Node {
    constructor(readonly value: number, readonly next?: Node) {}
    prepend(value: number): Node {
      return new Node(value, this);
    }
  }
  return values.reduce((list, value) => list.prepend(value), new Node(0));
}
console.log(listOf([1]), listOf([2, 3]));

{
  try {
    // @ts-expect-error -- the error is the point
    new Late();
  } catch (error) {
    console.log((error as Error).name);
  }
  class Late {}
  console.log(new Late(), new (class { x = 1; })());
}

namespace Geometry {
  const scale = Number("2");
  export interface Shape {
    area(): number;
  }
  export const unit = scale / 2;
  export enum Kind { Square, Circle }
  export class Square implements Shape {
    constructor(private side = unit) {}
    area(): number {
      return square(this.side * scale);
    }
  }
  export function square(x: number): number {
    return x * x;
  }
  export namespace Names {
    export const of = (kind: Kind): string => Kind[kind];
  }
}
namespace Geometry {
  export const one = new Geometry.Square();
}
function greet(name: string): string {
  return greet.prefix + name;
}
namespace greet {
  export const prefix = "hello ";
}
console.log(Geometry.one.area(), Geometry.Names.of(Geometry.Kind.Circle), Object.keys(Geometry), greet("you"));
