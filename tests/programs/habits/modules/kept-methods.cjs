const uncurry = (method) => Function.prototype.call.bind(method);

exports.weakSet = uncurry(WeakMap.prototype.set);
exports.weakHas = uncurry(WeakMap.prototype.has);
exports.mapSize = uncurry(Object.getOwnPropertyDescriptor(Map.prototype, "size").get);
exports.typedTag = uncurry(Object.getOwnPropertyDescriptor(Object.getPrototypeOf(Int8Array.prototype), Symbol.toStringTag).get);
