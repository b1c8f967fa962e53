// Paints what changes in a live chart on a canvas, inside the frame that Plotly has drawn: traces,
// grid lines and tick labels. That takes a few milliseconds, where Plotly's redraw takes fifty.

import { unescaped } from "./chart_legend.js";
import { TRACE_PAINTERS, knowsTrace } from "./trace_painters.js";

export const axesOf = (layout) => Object.keys(layout).filter((key) => /^[xy]axis/.test(key));

// Returns whether the painter can draw every trace and axis of a figure.
export function canPaint({ data, layout }) {
  const known = ({ type, range, categoryarray }) =>
    range?.every(Number.isFinite) && (type !== "category" || categoryarray?.every((label) => !label.includes("<br>")));
  return data.every(knowsTrace) && axesOf(layout).every((name) => known(layout[name]));
}

// Returns where an axis starts, its length, and a function from its values to pixels.
function scale(chart, name, { range: [from, to], categoryarray }) {
  const { _offset: start, _length: length } = chart._fullLayout[name];
  const places = new Map(categoryarray?.map((label, at) => [label, at]));
  const [origin, reach] = name[0] === "x" ? [start, length] : [start + length, -length];
  const pixel = (value, shift = 0) => origin + (reach * ((places.get(value) ?? value) + shift - from)) / (to - from);
  return { start, length, pixel };
}

// Returns where Plotly has just drawn the category labels and the colour bar, for `paint` to copy.
export function measure(chart) {
  // Plotly has chosen which categories get a label. Only their words change with the sequence.
  const categories = axesOf(chart.layout).filter((name) => chart._fullLayout[name].type === "category");
  const labels = categories.flatMap((axis) =>
    [...chart.querySelectorAll(`.${axis[0]}tick text`)].map((text) => ({
      axis,
      at: text.parentNode.__data__.x,
      matrix: text.getCTM().translate(+text.getAttribute("x"), +text.getAttribute("y")),
      align: { start: "left", middle: "center", end: "right" }[text.getAttribute("text-anchor")],
    })),
  );
  const [bar, whole] = [chart.querySelector(".cbfill"), chart].map((part) => part?.getBoundingClientRect());
  const colourBar = bar && { right: bar.right - whole.left, bottom: bar.bottom - whole.top, height: bar.height };
  return { labels, colourBar };
}

export function paint(canvas, chart, { data, layout }, measured) {
  const { width, height } = chart._fullLayout;
  const ratio = window.devicePixelRatio;
  const size = { width: Math.round(width * ratio), height: Math.round(height * ratio) };
  if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
  const pen = canvas.getContext("2d");
  pen.setTransform(ratio, 0, 0, ratio, 0, 0);
  pen.clearRect(0, 0, width, height);
  const scales = Object.fromEntries(axesOf(layout).map((name) => [name, scale(chart, name, layout[name])]));
  const along = (id) => scales[`${id[0]}axis${id.slice(1)}`];
  for (const name of axesOf(layout)) {
    const axis = chart._fullLayout[name];
    if (!axis.visible) continue;
    Object.assign(pen, { font: `${axis.tickfont.size}px ${axis.tickfont.family}`, fillStyle: axis.tickfont.color });
    if (axis.type === "category") paintCategories(pen, layout[name], measured.labels.filter((one) => one.axis === name));
    else paintNumbers(pen, axis, layout[name], scales[name], along(axis.anchor));
  }
  for (const [type, painter] of Object.entries(TRACE_PAINTERS)) {
    data.forEach((trace, at) => {
      if (trace.type !== type || !trace.x.length || trace.visible === "legendonly") return;
      const [x, y] = [along(trace.xaxis ?? "x"), along(trace.yaxis ?? "y")];
      if (trace.colorbar && measured.colourBar) paintColourBar(pen, trace, measured.colourBar);
      pen.save();
      pen.beginPath();
      pen.rect(x.start, y.start, x.length, y.length);
      pen.clip();
      painter(pen, trace, x, y, data[at - 1], chart._fullLayout.font);
      pen.restore();
    });
  }
}

function paintCategories(pen, { categoryarray }, labels) {
  const plain = pen.getTransform();
  for (const { at, matrix: { a, b, c, d, e, f }, align } of labels) {
    pen.transform(a, b, c, d, e, f);
    pen.textAlign = align;
    pen.fillText(unescaped(categoryarray[at] ?? ""), 0, 0);
    pen.setTransform(plain);
  }
}

// Paints the tick labels and grid lines of a numeric axis. `own` is its scale, and `other` is the
// scale of the axis that it crosses.
function paintNumbers(pen, axis, { tickvals, ticktext }, own, other) {
  const [across, size] = [axis._id[0] === "x", axis.tickfont.size];
  Object.assign(pen, { textAlign: across ? "center" : "right", strokeStyle: axis.gridcolor, lineWidth: 1 });
  pen.beginPath();
  tickvals.forEach((value, at) => {
    const place = own.pixel(value);
    if (across) pen.fillText(ticktext[at], place, other.start + other.length + size + 1);
    else pen.fillText(ticktext[at], other.start - 1, place + 0.35 * size);
    if (place < own.start + 1 || place > own.start + own.length - 1) return;
    const ends = [other.start, other.start + other.length].map((end) => [Math.round(place) + 0.5, end]);
    ends.forEach((end, second) => pen[second ? "lineTo" : "moveTo"](...(across ? end : end.reverse())));
  });
  if (axis.showgrid) pen.stroke();
}

function paintColourBar(pen, { zmin, zmax, colorbar: { tickvals, ticktext } }, { right, bottom, height }) {
  pen.textAlign = "left";
  tickvals.forEach((value, at) => pen.fillText(ticktext[at], right + 3, bottom + 4 - (height * (value - zmin)) / (zmax - zmin)));
}
