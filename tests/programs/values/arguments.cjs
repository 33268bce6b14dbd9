function largest(list, start) {
  return start === list.length - 1 ? list[start] : Math.max(list[start], largest(list, start + 1));
}
function max() {
  return `${largest(arguments, 0)} of ${Array.prototype.join.call(arguments, "+")}`;
}
function mirrored(a, b) {
  a = "new a";
  var b = "new b";
  return [].slice.call(arguments);
}
function strict(a) {
  "use strict";
  a = 0;
  return arguments[a];
}
function grow(...rest) {
  return rest.push(0);
}
const list = [1, 2].concat(3);
console.log(max(3, 9, 4), mirrored(1), mirrored(1, 2, 3), mirrored.apply(null, list), strict(7));
console.log(grow.apply(null, list), grow(...list), list);

// A helper fills in the object before its constructor sets the last field.
function parse(point, text) {
  point.x = Number(text);
  point.seen = point.maker;
  return point;
}
function Point(text) {
  const same = parse(this, text);
  this.early = same.late;
  this.maker = this.late = Point;
}
console.log(new Point("1"));
