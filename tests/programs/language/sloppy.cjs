// Where sloppy mode differs from strict mode.
function Shape(sides) {
  if (!(this instanceof Shape)) return new Shape(sides);
  this.sides = sides;
}
Shape.prototype.grow = function () {
  for (var i = 0; i < arguments.length; i++) this.sides += arguments[i];
  return this;
};
function Square(size) {
  Shape.call(this, 4);
  this.size = size;
}
Object.setPrototypeOf(Square.prototype, Shape.prototype);
function kindOfThis() {
  return typeof this;
}
function strictKindOfThis() {
  "use strict";
  return typeof this;
}
console.log(new Square(2), Shape(3).grow(1, 2), kindOfThis(), strictKindOfThis(), strictKindOfThis.call(1));

var frozen = Object.freeze({ x: 1 });
var list = Object.freeze([1, 2]);
frozen.x = 2;
list[list.length] = 3;
list.length = 0;
console.log(frozen, list, delete frozen.x);
class Writer {
  write() {
    frozen.x = 3;
  }
}
try {
  new Writer().write();
} catch (error) {
  console.log(error.name);
}
var escapes = { "\0": "nul", "*/": "comment", "??/": "trigraph", "</script>": "tag", "\ud800": "surrogate" };
var goto = Object.keys(escapes), größe = goto.length, 长度 = { int: 1, "a\nb": 2 };
function struct(unsigned, 𝒳) {
  return unsigned + 𝒳;
}
console.log(goto, struct(größe, 长度.int), 长度, escapes["\0"], "\"'\\\u2028`${}%s".length);
