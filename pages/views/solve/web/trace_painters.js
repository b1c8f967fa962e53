// Paints Plotly traces on a canvas. Only the features that the live charts use are supported.

import { unescaped } from "./chart_legend.js";

const DASHES = { solid: [], dash: [9, 9], dot: [3, 3] };
const TEXT_SIDES = { "top center": -1, "bottom center": 1 };
const SYMBOLS = {
  diamond: [[1.3, 0], [0, 1.3], [-1.3, 0], [0, -1.3]],
  "triangle-left": [[0.5, -1.15], [0.5, 1.15], [-1, 0]],
  "triangle-right": [[-0.5, -1.15], [-0.5, 1.15], [1, 0]],
  "triangle-up": [[-1.15, 0.5], [1.15, 0.5], [0, -1]],
  "triangle-down": [[-1.15, -0.5], [1.15, -0.5], [0, 1]],
  "line-ns": [[0, -1], [0, 1]],
  hourglass: [[1, 1], [-1, 1], [1, -1], [-1, -1]],
  square: [[1, 1], [-1, 1], [-1, -1], [1, -1]],
  circle: Array.from({ length: 10 }, (_, at) => [Math.cos(at * 0.628), Math.sin(at * 0.628)]),
};
// The painters are listed from the bottom layer up, as Plotly stacks them. Each is called with the
// pen, the trace, the x and y scales, the previous trace and the chart's font.
export const TRACE_PAINTERS = { heatmap: paintHeatmap, bar: paintBars, scatter: paintScatter };

// Returns whether a painter finds all that it reads in the trace, and can show all that is there.
export function knowsTrace(trace) {
  const knows = { heatmap: knowsHeatmap, bar: knowsBars, scatter: knowsScatter }[trace.type];
  return Array.isArray(trace.x) && (!trace.x.length || Boolean(knows?.(trace)));
}

const isColour = (value) => typeof value === "string";

function knowsHeatmap({ zmin, zmax, colorscale }) {
  return zmin < zmax && Array.isArray(colorscale) && colorscale.every(([, colour]) => colour.startsWith("rgba"));
}

function knowsBars({ text, base, offset, width, marker }) {
  const placed = Array.isArray(base) && Number.isFinite(offset) && Number.isFinite(width);
  return !text && placed && isColour(marker?.color) && (marker.pattern?.shape ?? "/") === "/";
}

function knowsScatter({ text, textposition, textfont, mode, line, marker, fill }) {
  if (text && !(Array.isArray(text) && textposition in TEXT_SIDES && textfont?.size)) return false;
  if (!mode || (fill && fill !== "tonexty")) return false;
  if (mode.includes("lines") && !(line?.width >= 0 && (line.dash ?? "solid") in DASHES)) return false;
  if (!mode.includes("markers")) return true;
  const { symbol = "circle", size, color, line: outline } = marker ?? {};
  return symbol in SYMBOLS && Number.isFinite(size) && (symbol === "line-ns" ? outline : isColour(color));
}

// Adds a line through the points to the pen's path, in stairs if `steps`. A null leaves a gap.
function addLine(pen, xs, ys, x, y, steps) {
  let level = null;
  xs.forEach((value, at) => {
    if (value === null || ys[at] === null) return void (level = null);
    const [across, down] = [x.pixel(value), y.pixel(ys[at])];
    if (level === null) pen.moveTo(across, down);
    else {
      if (steps) pen.lineTo(across, level);
      pen.lineTo(across, down);
    }
    level = down;
  });
}

// Strokes each line of a trace by itself. One path of many lines that cross would take far longer.
function strokeLines(pen, xs, ys, x, y, steps) {
  for (let first = 0, end; first < xs.length; first = end + 1) {
    end = xs.indexOf(null, first);
    if (end < 0) end = xs.length;
    pen.beginPath();
    addLine(pen, xs.slice(first, end), ys.slice(first, end), x, y, steps);
    pen.stroke();
  }
}

// Paints the texts above or below a trace's markers, at the distance at which Plotly puts them.
function paintTexts(pen, { x: xs, y: ys, text, textposition, textfont: { size, weight = 400 }, marker }, x, y, font) {
  const side = TEXT_SIDES[textposition];
  const shift = 0.75 * size + side * (marker.size / 1.6 + 1) + ((side - 1) * size) / 2;
  Object.assign(pen, { font: `${weight} ${size}px ${font.family}`, fillStyle: font.color, textAlign: "center" });
  text.forEach((words, at) => pen.fillText(unescaped(words), x.pixel(xs[at]), y.pixel(ys[at]) + shift));
}

function paintScatter(pen, trace, x, y, below, font) {
  const { x: xs, y: ys, mode, line, marker, fill, fillcolor } = trace;
  if (fill === "tonexty") {
    pen.beginPath();
    addLine(pen, [...xs, ...[...below.x].reverse()], [...ys, ...[...below.y].reverse()], x, y);
    pen.fillStyle = fillcolor;
    pen.fill();
  }
  if (mode.includes("lines") && line.width) {
    Object.assign(pen, { strokeStyle: line.color, lineWidth: line.width, lineJoin: "bevel" });
    pen.setLineDash(DASHES[line.dash ?? "solid"]);
    strokeLines(pen, xs, ys, x, y, line.shape === "hv");
  }
  if (mode.includes("markers")) {
    const radius = marker.size / 2;
    pen.fillStyle = marker.color;
    xs.forEach((value, at) => {
      if (ys[at] === null) return;
      const [across, down] = [x.pixel(value), y.pixel(ys[at])];
      pen.beginPath();
      for (const [right, up] of SYMBOLS[marker.symbol ?? "circle"]) pen.lineTo(across + right * radius, down + up * radius);
      if (marker.symbol !== "line-ns") return pen.fill();
      const { color, width } = marker.line;
      Object.assign(pen, { strokeStyle: Array.isArray(color) ? color[at] : color, lineWidth: width });
      pen.stroke();
    });
  }
  if (mode.includes("text")) paintTexts(pen, trace, x, y, font);
}

function paintBars(pen, { x: lengths, y: rows, base, offset, width, marker }, x, y) {
  const hatch = marker.pattern && hatching(pen, marker.pattern);
  const outline = marker.line?.width;
  if (outline) Object.assign(pen, { strokeStyle: marker.line.color, lineWidth: outline });
  lengths.forEach((length, at) => {
    const [left, top] = [x.pixel(base[at]), y.pixel(rows[at], offset)];
    const box = [left, top, x.pixel(base[at] + length) - left, y.pixel(rows[at], offset + width) - top];
    for (const fill of hatch ? [marker.color, hatch] : [marker.color]) {
      pen.fillStyle = fill;
      pen.fillRect(...box);
    }
    if (outline) pen.strokeRect(...box);
  });
}

function hatching(pen, { fgcolor, size }) {
  const tile = new OffscreenCanvas(size, size).getContext("2d");
  tile.strokeStyle = fgcolor;
  tile.moveTo(0, size);
  tile.lineTo(size, 0);
  tile.stroke();
  return pen.createPattern(tile.canvas, "repeat");
}

function paintHeatmap(pen, { z, zmin, zmax, colorscale }, x, y) {
  const stops = colorscale.map(([share, colour]) => [share, colour.match(/[\d.]+/g).map(Number)]);
  const image = new ImageData(z[0].length, z.length);
  z.forEach((row, down) => row.forEach((value, across) => {
    if (value === null || value <= zmin) return;
    const share = Math.min((value - zmin) / (zmax - zmin), 1);
    const next = stops.findIndex(([reach]) => reach >= share);
    const [[from, low], [to, high]] = [stops[next - 1], stops[next]];
    for (let part = 0; part < 4; part++) {
      const mixed = low[part] + ((high[part] - low[part]) * (share - from)) / (to - from);
      image.data[4 * (down * row.length + across) + part] = part === 3 ? 255 * mixed : mixed;
    }
  }));
  const cells = new OffscreenCanvas(image.width, image.height);
  cells.getContext("2d").putImageData(image, 0, 0);
  const [left, top] = [x.pixel(-0.5), y.pixel(-0.5)];
  pen.imageSmoothingEnabled = false;
  pen.drawImage(cells, left, top, x.pixel(image.width - 0.5) - left, y.pixel(image.height - 0.5) - top);
}
