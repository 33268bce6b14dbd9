import { drawHeap, drawPauses } from "./plots.js";

const SAMPLES = {
  "Growing and felling trees": new URL("./samples/forest.lox", import.meta.url),
  "A loop without end": new URL("./samples/endless.lox", import.meta.url),
  Mandelbrot: new URL("../lox/samples/mandelbrot.lox", import.meta.url),
  "Towers of Hanoi": new URL("../lox/samples/hanoi.lox", import.meta.url),
  Classes: new URL("../lox/samples/shapes.lox", import.meta.url),
};

/** The plots scroll once there are more. */
const MAX_PAUSES = 4000;

const element = (id) => document.getElementById(id);

let worker;
let startTime = 0;
let elapsed = 0;
let pauses = [];
let totals = { count: 0, longest: 0 };

function setState(state, text) {
  document.body.dataset.state = state;
  element("status").textContent = text;
  element("run").disabled = state === "running";
  element("stop").disabled = state !== "running";
}

function finish(state, text) {
  worker?.terminate();
  worker = undefined;
  setState(state, text);
  draw();
}

function print(stream, text) {
  const line = Object.assign(document.createElement("div"), { className: stream, textContent: text || " " });
  element("output").append(line);
}

function record(pause) {
  pauses.push(pause);
  if (pauses.length > MAX_PAUSES) pauses = pauses.slice(MAX_PAUSES / 4);
  totals = { count: totals.count + 1, longest: Math.max(totals.longest, pause.milliseconds) };
}

function receive({ data }) {
  if (data.type === "print") print(data.stream, data.text);
  else if (data.type === "pause") record(data);
  else if (data.type === "ready") {
    startTime = performance.now();
    worker.postMessage(element("source").value);
  } else if (data.status === 0) finish("done", `Finished in ${Math.round(performance.now() - startTime)} ms`);
  else finish("failed", `Exit status ${data.status}`);
}

function start() {
  if (worker) return;
  pauses = [];
  totals = { count: 0, longest: 0 };
  startTime = elapsed = 0;
  element("output").replaceChildren();
  setState("running", "Running");
  const own = (worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" }));
  own.onmessage = (event) => worker === own && receive(event);
  own.onerror = (event) => {
    print("error", event.message ?? "The interpreter could not be loaded.");
    finish("failed", "Failed");
  };
  requestAnimationFrame(function frame() {
    if (worker !== own) return;
    if (startTime > 0) elapsed = performance.now() - startTime;
    draw();
    requestAnimationFrame(frame);
  });
}

function draw() {
  const last = pauses.at(-1);
  const span = { from: totals.count > pauses.length ? pauses[0].time : 0, to: Math.max(elapsed, last?.time ?? 0, 100) };
  drawHeap(element("heap"), pauses, span);
  drawPauses(element("pauses"), pauses, span);
  element("heap-size").textContent = last ? `${(last.heapBytes / 2 ** 20).toFixed(1)} MB` : "";
  element("pause-count").textContent = last ? `${totals.count}, the longest ${totals.longest.toFixed(1)} ms` : "";
  element("output").scrollTop = element("output").scrollHeight;
}

async function loadSample() {
  element("source").value = await (await fetch(SAMPLES[element("samples").value])).text();
}

element("samples").append(...Object.keys(SAMPLES).map((name) => new Option(name)));
element("samples").onchange = loadSample;
element("run").onclick = start;
element("stop").onclick = () => finish("stopped", "Stopped");
onkeydown = (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) start();
};
onresize = draw;
draw();
await loadSample();
setState("idle", "Ready");
