// The two plots, which share their axis of time. `span` says from when to when, in milliseconds.

const MARGIN = { left: 58, right: 16, top: 10, bottom: 22 };

/** 1, 2 or 5 times a power of ten, which cuts the range into at most `parts`. */
function stepFor(range, parts) {
  const unit = 10 ** Math.floor(Math.log10(range / parts));
  return [1, 2, 5, 10].map((factor) => factor * unit).find((step) => range / step <= parts);
}

const label = (value, unit) => `${Number(value.toPrecision(4))} ${unit}`;

/** Clears the canvas and draws the axes. Gives what is needed to draw on them. */
function prepare(canvas, span, highest, unit) {
  const { clientWidth: width, clientHeight: height } = canvas;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  const colour = (name) => getComputedStyle(canvas).getPropertyValue(`--${name}`);

  const step = stepFor(highest, 4);
  const top = Math.ceil(highest / step) * step;
  const x = (time) => MARGIN.left + ((time - span.from) / (span.to - span.from)) * (width - MARGIN.left - MARGIN.right);
  const y = (value) => height - MARGIN.bottom - (value / top) * (height - MARGIN.top - MARGIN.bottom);

  pen.font = "11px system-ui, sans-serif";
  pen.textBaseline = "middle";
  pen.textAlign = "right";
  for (let value = 0; value <= top + step / 2; value += step) {
    pen.fillStyle = colour("line");
    pen.fillRect(MARGIN.left, Math.round(y(value)), width - MARGIN.left - MARGIN.right, 1);
    pen.fillStyle = colour("faint");
    pen.fillText(label(value, unit), MARGIN.left - 8, y(value));
  }
  pen.textAlign = "center";
  const tick = stepFor(span.to - span.from, 6);
  for (let time = Math.ceil(span.from / tick) * tick; time <= span.to; time += tick) {
    pen.fillText(label(time / 1000, "s"), x(time), height - MARGIN.bottom / 2 + 2);
  }
  return { pen, colour, x, y };
}

export function drawHeap(canvas, pauses, span) {
  const points = pauses.map(({ time, heapBytes }) => [time, heapBytes / 2 ** 20]);
  const { pen, colour, x, y } = prepare(canvas, span, Math.max(1, ...points.map(([, size]) => size)), "MB");
  if (points.length === 0) return;
  pen.beginPath();
  for (const [time, size] of points) pen.lineTo(x(time), y(size));
  pen.strokeStyle = pen.fillStyle = colour("heap");
  pen.lineWidth = 2;
  pen.lineJoin = "round";
  pen.stroke();
  pen.lineTo(x(points.at(-1)[0]), y(0));
  pen.lineTo(x(points[0][0]), y(0));
  pen.globalAlpha = 0.15;
  pen.fill();
}

export function drawPauses(canvas, pauses, span) {
  const longest = Math.max(1, ...pauses.map(({ milliseconds }) => milliseconds));
  const { pen, colour, x, y } = prepare(canvas, span, longest, "ms");
  for (const kind of ["minor", "major"]) {
    pen.fillStyle = colour(kind);
    for (const { time, milliseconds } of pauses.filter((pause) => pause.kind === kind)) {
      const height = Math.max(1, y(0) - y(milliseconds));
      pen.fillRect(x(time) - 1, y(0) - height, 2, height);
    }
  }
}
