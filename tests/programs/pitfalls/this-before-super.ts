// An arrow function may capture `this` before `super(...)`, but may not use it until that has returned.
class Base {
  constructor(
    readonly read: () => string,
    now: boolean,
  ) {
    if (now) read();
  }
}
class Derived extends Base {
  name = "derived";
  constructor(now: boolean) {
    const kind = new.target.name;
    super(() => this.name + kind, now);
  }
}
for (const now of [false, true]) {
  try {
    console.log(new Derived(now).read());
  } catch (error) {
    console.log(error instanceof ReferenceError);
  }
}
