// A legend that flows like text. Plotly's gives each entry the width of the longest, and on a
// projector or a phone would take half of the chart.

// Returns a label's plain text, by undoing the escapes of `plain` in solver/charts/style.py.
export function unescaped(label) {
  return label.replace(/&(lt|gt|amp|#123);/g, (_, name) => ({ lt: "<", gt: ">", amp: "&", "#123": "{" })[name]);
}

// Returns the name of a trace's group. The traces of one group are hidden together.
export function legendGroup({ legendgroup, uid, name }) {
  return legendgroup ?? uid ?? name;
}

// Returns the class and the colour of a trace's swatch. A trace may leave out any part of its look.
function swatchOf({ type, mode = "lines", line = {}, marker = {}, fillcolor }) {
  if (fillcolor) return ["area", fillcolor];
  if (type === "bar") return marker.pattern ? ["hatched", marker.pattern.fgcolor] : ["area", marker.color];
  if (mode.includes("lines")) return [`line ${line.dash ?? ""}`, line.color];
  const colours = [marker.color ?? marker.line?.color].flat(); // A stroke has only an outline, which may differ by point.
  return [marker.symbol ?? "circle", colours[0]];
}

export class Legend {
  element = Object.assign(document.createElement("div"), { className: "chart-legend" });
  height = 0;
  #entries = "";

  // `toggle` is called with the entry that was clicked.
  constructor(toggle) {
    this.toggle = toggle;
  }

  // Lists the figure's traces. A new `width` makes the legend measure its height again.
  show({ data, layout }, width) {
    const listed = (trace) => layout.showlegend !== false && trace.showlegend !== false && trace.name && trace.x?.length;
    const entries = data
      .filter(listed)
      .sort((one, other) => (one.legendrank ?? 1000) - (other.legendrank ?? 1000))
      .map((trace) => ({ name: trace.name, group: legendGroup(trace), run: trace.meta?.run, hidden: trace.visible === "legendonly", swatch: swatchOf(trace) }));
    const key = JSON.stringify([entries, width]);
    if (key === this.#entries) return;
    this.element.replaceChildren(...entries.map((entry) => this.#button(entry)));
    this.#entries = key;
    this.height = this.element.offsetHeight;
  }

  #button(entry) {
    const [button, swatch] = ["button", "i"].map((tag) => document.createElement(tag));
    [swatch.className, swatch.style.color] = entry.swatch;
    button.append(swatch, unescaped(entry.name));
    button.setAttribute("aria-pressed", !entry.hidden);
    button.onclick = () => this.toggle(entry);
    return button;
  }
}
