const bound = require("./bound.cjs");
exports.base = () => bound.base;
exports.add = (...numbers) => numbers.reduce((sum, n) => sum + n, typeof bound.addTen === "function" ? 0 : NaN);
