// Constructors and prototypes that exist only at run time.
function inherits(Child, Parent) {
  Child.prototype = Object.create(Parent.prototype);
  Child.prototype.constructor = Child;
}
const Shape = (function () {
  let made = 0;
  function Shape(name) {
    if (!(this instanceof Shape)) return new Shape(name);
    this.name = name;
    this.id = ++made;
  }
  Shape.prototype.area = function () {
    return 0;
  };
  Shape.prototype.toString = function () {
    return `${this.name}#${this.id} ${this.area()}`;
  };
  Shape.prototype.copy = function () {
    return new this.constructor(this.side ?? this.name);
  };
  return Shape;
})();
function Square(side) {
  Shape.call(this, "square");
  this.side = side;
}
inherits(Square, Shape);
Square.prototype.area = function () {
  return this.side ** 2;
};
const shapes = [new Shape("dot"), Shape("line"), new Square(3)];
for (const shape of shapes) {
  console.log(`${shape.copy()}`, shape instanceof Shape, shape instanceof Square, shape instanceof Object, shape);
}
const keys = [];
for (const key in shapes[2]) keys.push(key);
console.log(keys, "area" in shapes[0], "side" in shapes[0], shapes[0].hasOwnProperty("area"));
console.log(Object.getPrototypeOf(shapes[2]) === Square.prototype, Shape.prototype.isPrototypeOf(shapes[2]));

// Each call makes a constructor of its own.
function counterFrom(first) {
  function Counter() {
    this.count = first;
  }
  Counter.prototype = { next() { return this.count++; } };
  return Counter;
}
const [Low, High] = [counterFrom(1), counterFrom(100)];
const low = new Low();
console.log(low.next(), low.next(), new High().next(), low instanceof Low, low instanceof High, [] instanceof Low);

let scope = Object.create(null);
for (const [depth, name] of "a b a c".split(" ").entries()) {
  scope = Object.create(scope);
  scope[name] = depth;
}
console.log(scope.a, scope.b, scope.d, "a b c d".split(" ").map((name) => [scope[name], name in scope]));
const options = Object.create({ width: 80, tabs: false });
options.tabs = true;
console.log(options.width, options.tabs, Object.keys(options), options);

function Failure(message) {
  Error.call(this, message);
  if (Error.captureStackTrace) Error.captureStackTrace(this, Failure);
  this.name = "Failure";
  this.message = message;
}
inherits(Failure, Error);
try {
  throw new Failure("no");
} catch (error) {
  console.log(error instanceof Failure, error instanceof Error, error instanceof TypeError, String(error));
}

const cache = new Map();
class Atom {
  constructor(name) {
    if (cache.has(name)) return cache.get(name);
    this.name = name;
    cache.set(name, this);
  }
}
function Pair(a, b) {
  return a === b ? 5 : [a, b];
}
console.log(new Atom("x") === new Atom("x"), new Atom("y"), new Pair(1, 2), new Pair(1, 1));
class Even {
  static [Symbol.hasInstance](value) {
    return value % 2 === 0;
  }
}
console.log(2 instanceof Even, 3 instanceof Even);

function ParseError(message, line) {
  var self = Error.call(this, message) || this;
  self.early = [line];
  if (Object.setPrototypeOf) Object.setPrototypeOf(self, ParseError.prototype);
  self.line = line;
  return self;
}
ParseError.prototype = Object.create(Error.prototype, { constructor: { value: ParseError } });
ParseError.prototype.where = function () {
  return `line ${this.line}`;
};
const parseError = new ParseError("bad", 3);
console.log(parseError instanceof ParseError, parseError.where(), Object.keys(parseError), `${parseError}`);

function Either(value) {
  if (!new.target) return [new Either(value).by, "called"];
  this.by = new.target === Either ? "itself" : new.target.name;
}
console.log(Either(1), new Either(1).by, Either.call(new Either(1), 1));

// Only one of these has the method. For the others it names something that built-ins have and we lack.
for (const item of ["text", { link: () => "linked", arguments: 2 }, () => 1]) {
  if (item.constructor === Object) console.log(item.link(), item.arguments);
}
