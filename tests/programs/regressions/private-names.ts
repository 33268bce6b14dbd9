// Each class that a factory makes has private names of its own, and methods arrive when `super()` returns.

function attempt(action: () => unknown): void {
  try {
    console.log(action());
  } catch (error) {
    console.log((error as Error).name);
  }
}

function counted(base: new () => object) {
  return class extends base {
    #count = 0;
    static countIn(other: object): number | undefined {
      return #count in other ? other.#count : undefined;
    }
    static bump(other: object): number {
      return ++(other as InstanceType<typeof this>).#count;
    }
  };
}

class Plain {}
const Once = counted(Plain);
const Twice = counted(Once);
const [once, twice] = [new Once(), new Twice()];
attempt(() => Twice.bump(twice) + Twice.bump(twice) + Once.bump(twice));
attempt(() => Twice.bump(once));
console.log(Once.countIn(twice), Twice.countIn(twice), Twice.countIn(once));

class Eager {
  constructor() {
    this.start();
  }
  start(): void {}
}

class Late extends Eager {
  #greet(): string {
    return "hello";
  }
  override start(): void {
    console.log(#greet in this);
    attempt(() => this.#greet());
  }
}

new Late().start();
