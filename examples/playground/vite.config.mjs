// A library's module waits for its .wasm file with a top-level `await`, which only an ES worker can have.
export default { worker: { format: "es" } };
