// A UMD module, in a cycle with its neighbour.
(function (root, factory) {
  if (typeof define === "function" && define.amd) define(["exports"], factory);
  else if (typeof exports === "object") factory(exports);
  else factory((root.bound = {}));
})(this, function (exports) {
  exports.base = 10;
  const sums = require("./sums.cjs");
  exports.hasOwn = Function.prototype.call.bind(Object.prototype.hasOwnProperty);
  exports.addTen = sums.add.bind(null, sums.base());
});
