// Runs one Lox program. The page stops it by terminating this worker.

import { run } from "./build/lox.mjs";

/** A loop that only prints would otherwise flood the page with messages. */
const MAX_LINES = 5000;
let lines = 0;

function printer(stream) {
  return (text) => {
    if (++lines <= MAX_LINES || stream === "error") postMessage({ type: "print", stream, text });
    else if (lines === MAX_LINES + 1)
      postMessage({ type: "print", stream: "note", text: "(further output is dropped)" });
  };
}

console.log = printer("log");
console.error = printer("error");

onmessage = ({ data: source }) => {
  const start = performance.now();
  const status = run(source, (pause) => postMessage({ type: "pause", time: performance.now() - start, ...pause }));
  postMessage({ type: "done", status });
};

// The import waits for the .wasm file, and a message that came meanwhile would have been lost.
postMessage({ type: "ready" });
