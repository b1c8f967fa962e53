// Draws one live chart. Plotly draws the axes once, and new numbers are painted on a canvas inside
// them. Plotly redraws when the run is idle or a pointer hovers, so hover and zoom are still
// Plotly's.

import { CONFIG, EXPORT_FONT, appearance, clearFailure, downloads, loadPlotly, newChart, react, rehover, showFailure } from "../../../components/web/plotly_setup.js";
import { ticks } from "./axis_ticks.js";
import { Legend, legendGroup } from "./chart_legend.js";
import { axesOf, canPaint, measure, paint } from "./chart_painter.js";
import { frames } from "./live_frames.js";

const STILL = 700; // Plotly redraws once an idle run's chart has not changed for this many ms.
const HOVER_LAG = 300; // Under a pointer, Plotly redraws at most once in this many ms.
const HOME = { width: 16, height: 16, path: "M8 1.5 0.5 8.5H3V15H6.5V10.5H9.5V15H13V8.5H15.5Z" };

// Returns, as text, the parts of a figure that only Plotly draws. If they change, Plotly must
// redraw.
function outline({ layout, view }) {
  const followsRange = layout.shapes?.length || layout.annotations?.some(({ xref }) => xref !== "paper");
  const seen = (key, value) => {
    if (key === "categoryarray") return value.length;
    if (key === "ticktext") return Math.max(5, ...value.map((words) => words.length)); // The margin has room for 5 characters.
    return key === "tickvals" || (key === "range" && !followsRange) ? undefined : value;
  };
  return JSON.stringify([view, layout], seen);
}

class RunChart {
  shown = null; // This spec is on the screen.
  #spec = null;
  #specAt = 0;
  #plotted = null; // This holds the spec that Plotly last drew, and how it was drawn.
  #plotting = null;
  #failed = null; // This spec could not be drawn, and is not tried again at the same size.
  #requested = false;
  #appearance = null;
  #zoom = {};
  #hidden = new Set();
  #canvas = Object.assign(document.createElement("canvas"), { className: "painted" });
  #legend = new Legend((entry) => this.#toggle(entry));

  constructor(parent, name) {
    this.element = newChart(parent, name, () => this.#check());
    this.element.live = this;
    this.element.dataset.frame = 0;
    this.element.append(this.#legend.element);
    this.element.addEventListener("pointerenter", () => this.#check());
    const home = { name: "home", title: "Reset axes", icon: HOME, click: () => this.#resetZoom() };
    const showAll = name === "convergence" ? ["autoScale2d"] : []; // No other chart cuts anything off.
    const tools = name === "strip" ? [] : [["zoom2d", "pan2d", ...showAll, home]];
    this.config = { ...CONFIG, doubleClick: false, modeBarButtons: [downloads(() => this.#forExport()), ...tools] };
    frames.watch(this.element, (frame) => this.#receive(frame[name]), () => this.#lose());
    this.#check();
  }

  #receive(spec) {
    if (!spec || spec === this.#spec) return;
    if (spec.view !== this.#spec?.view) this.#zoom = {};
    [this.#spec, this.#specAt] = [spec, performance.now()];
    this.#request();
  }

  // The server could not build a frame, so the last spec may be out of date.
  #lose() {
    this.#spec = null;
    if (!this.#plotting) this.#fail(null); // Otherwise `#draw` does so when Plotly has finished.
  }

  #fail(spec) {
    this.#failed = spec;
    this.#plotted = null;
    this.shown = null;
    this.element.classList.remove("is-painted");
    showFailure(this.element);
  }

  // Requests a redraw if the size or the theme has changed, or if one is due anyway.
  #check() {
    const now = appearance(this.element);
    if (JSON.stringify(now) !== JSON.stringify(this.#appearance)) {
      this.#appearance = now;
      this.#plotted = null;
      this.#failed = null;
    }
    if (this.#isDue()) this.#request();
  }

  #isDue() {
    const chart = this.element;
    if (!window.antplanPlotly || !this.#spec || !this.#appearance?.width || this.#plotting || chart.held) return false;
    if (this.#spec === this.#failed) return false;
    return chart.isConnected && (!this.#plotted || this.#spec !== this.shown || this.#plotlyIsDue());
  }

  #plotlyIsDue() {
    const now = performance.now();
    const still = !frames.frame?.activity.includes(true) && now - this.#specAt > STILL;
    return this.#spec !== this.#plotted.spec && (still || (this.element.pointer && now - this.#plotted.at > HOVER_LAG));
  }

  #request() {
    if (this.#requested) return;
    this.#requested = true;
    requestAnimationFrame(() => {
      this.#requested = false;
      if (this.#isDue()) this.#draw();
    });
  }

  async #draw() {
    const spec = this.#spec;
    try {
      clearFailure(this.element);
      await this.#show(spec);
      if (!this.#spec) this.#fail(null);
    } catch (error) {
      reportError(error);
      this.#fail(spec);
    }
    if (this.#isDue()) this.#request();
  }

  async #show(spec) {
    const chart = this.element;
    const figure = this.#figure();
    const plotted = this.#plotted;
    if (plotted?.outline === outline(figure) && canPaint(figure) && !this.#plotlyIsDue()) {
      paint(this.#canvas, chart, figure, plotted.measured);
      chart.classList.add("is-painted");
    } else {
      await (this.#plotting = this.#plot(spec, figure).finally(() => (this.#plotting = null)));
    }
    if (spec !== this.shown) chart.dataset.frame++;
    this.shown = spec;
  }

  // Returns the spec as this user sees it: zoomed, without hidden traces, and with ticks that fit.
  #figure() {
    const { text, width, height } = this.#appearance;
    const data = this.#spec.data.map((trace) => {
      // Plotly would take a translucent bar for a light one, and write dark text on it in any theme.
      if (trace.insidetextfont) trace = { ...trace, insidetextfont: { color: text, ...trace.insidetextfont } };
      if (this.#hidden.has(legendGroup(trace))) return { ...trace, visible: "legendonly" };
      const marks = trace.colorbar && ticks([trace.zmin, trace.zmax], "y", height - 60);
      return marks ? { ...trace, colorbar: { ...trace.colorbar, ...marks } } : trace;
    });
    const layout = { ...this.#spec.layout };
    this.#legend.show({ data, layout }, width);
    layout.margin = { ...layout.margin, t: Math.max(layout.margin.t, this.#legend.height && this.#legend.height + 10) };
    for (const name of axesOf(layout)) {
      const axis = (layout[name] = { ...layout[name] });
      if (name in this.#zoom) axis.range = this.#zoom[name];
      if (!axis.range || axis.type === "category" || axis.visible === false) continue;
      const [from, to] = axis.domain ?? [0, 1];
      const pixels = (to - from) * (name[0] === "x" ? width - 60 : height - layout.margin.t - 40);
      Object.assign(axis, { tickmode: "array" }, ticks(axis.range, name[0], pixels, axis.tickformat === ",d"));
    }
    return { data, layout: { ...layout, showlegend: false }, view: this.#spec.view };
  }

  async #plot(spec, figure) {
    const chart = this.element;
    const [{ data, layout }, first] = [structuredClone(figure), !chart._fullLayout]; // Plotly changes what it is given.
    for (const note of layout.annotations ?? []) note.bgcolor = this.#appearance.paper;
    const plotted = (this.#plotted = { spec, outline: outline(figure), at: performance.now() });
    layout.dragmode = this.dragmode;
    chart.classList.remove("is-painted");
    // Plotly would drop a zoom when the data's range grows. So `#zoom` keeps it, and a random view
    // stops Plotly from keeping one too.
    await react(chart, data, layout, Math.random(), this.config);
    if (first) this.#listen();
    if (!this.#canvas.isConnected) chart.querySelector(".main-svg").after(this.#canvas);
    plotted.measured = measure(chart);
    rehover(chart);
  }

  #listen() {
    const chart = this.element;
    chart.on("plotly_relayouting", () => chart._fullLayout.dragmode === "pan" && chart.classList.remove("is-painted"));
    chart.on("plotly_relayout", (changes) => {
      const moved = Object.keys(changes).flatMap((key) => key.match(/^[xy]axis\d*/) ?? []);
      for (const name of moved) this.#zoom[name] = [...chart._fullLayout[name].range];
      if (changes["xaxis.autorange"]) delete this.#zoom.xaxis; // The axis then follows the run again.
      if (changes.dragmode) this.dragmode = changes.dragmode;
      if (moved.length) this.#redraw();
    });
    chart.on("plotly_doubleclick", () => this.#resetZoom());
  }

  // The server remembers which earlier runs are hidden, and fits the axes to the others.
  #toggle({ run, group, hidden }) {
    if (run) return this.hideRun({ number: run, hidden: !hidden });
    this.#hidden[hidden ? "delete" : "add"](group);
    this.#redraw();
  }

  #resetZoom() {
    this.#zoom = {};
    this.#redraw();
  }

  #redraw() {
    this.#plotted = null;
    this.#request();
  }

  // Returns the figure to download, with Plotly's own legend and large enough for a slide.
  #forExport() {
    const { data, layout } = structuredClone(this.#figure());
    const { paper_bgcolor, plot_bgcolor } = this.element.layout;
    const font = { color: this.#appearance.text, family: EXPORT_FONT };
    const { showlegend, margin } = this.#spec.layout;
    const size = { width: Math.max(this.#appearance.width, 800), height: Math.max(this.#appearance.height, showlegend === false ? 0 : 450) };
    const shown = data.filter(({ visible }) => visible !== "legendonly");
    return { data: shown, layout: { ...layout, ...size, font, paper_bgcolor, plot_bgcolor, showlegend, margin } };
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  const chart = parentElement.querySelector("[data-chart]")?.live ?? new RunChart(parentElement, data.name);
  chart.element.setAttribute("aria-label", data.description);
  chart.hideRun = (choice) => setTriggerValue("hide", choice);
  loadPlotly(data.plotly);
}
