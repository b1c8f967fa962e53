// What every Plotly chart here shares: loading Plotly, the theme, the tool bar, the element
// and what is shown when drawing fails.

import { onServer } from "./server_address.js";

// A downloaded image cannot use the page's font, and labels measured in that font would be cut off.
export const EXPORT_FONT = "Arial, Helvetica, sans-serif";
const FAILURE = "This chart could not be drawn. Your data are not affected.";

function withExportFont({ data, layout }) {
  return { data, layout: { ...layout, font: { ...layout.font, family: EXPORT_FONT } } };
}

// Returns the tool bar's PNG and SVG buttons. `figure` returns the data and layout to export.
export function downloads(figure = withExportFont) {
  return ["png", "svg"].map((format) => {
    const letters = `<text x="17" y="13" font-size="14" font-weight="700" text-anchor="middle">${format.toUpperCase()}</text>`;
    return {
      name: format,
      title: `Download as ${format.toUpperCase()}`,
      icon: { svg: `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 34 16" class="letters">${letters}</svg>` },
      click: (chart) => {
        const drawn = figure(chart);
        const { width, height } = drawn.layout;
        const options = { format, width, height, scale: format === "png" ? 2 : 1, filename: chart.dataset.chart };
        return window.antplanPlotly.downloadImage(drawn, options);
      },
    };
  });
}

export const CONFIG = {
  displaylogo: false,
  showSendToCloud: false,
  showTips: false,
  doubleClick: "reset+autosize",
  modeBarButtons: [downloads(), ["zoom2d", "pan2d", "resetScale2d"]],
};

export function loadPlotly(address) {
  if (document.getElementById("antplan-plotly")) return;
  const script = Object.assign(document.createElement("script"), { id: "antplan-plotly", src: onServer(address) });
  // Streamlit bundles another Plotly, so ours gets a name of its own.
  script.onload = () => {
    window.antplanPlotly = window.Plotly;
    window.dispatchEvent(new Event("antplan:plotly"));
  };
  script.onerror = () => script.remove(); // The next rerun tries again.
  document.head.appendChild(script);
}

// Returns the chart's size, and the colours and font of the page's theme.
export function appearance(chart) {
  const style = getComputedStyle(chart);
  const read = (name) => style.getPropertyValue(name).trim();
  const [text, paper, font] = ["--st-text-color", "--st-background-color", "--st-font"].map(read);
  return { text, paper, font, width: chart.clientWidth, height: chart.clientHeight - parseFloat(style.paddingBottom || 0) };
}

// Plotly can leave a legend where it stood while the margins were still settling.
function legendCoversPlot(chart, { legend, showlegend }) {
  if (showlegend === false) return false;
  const [box, plot] = [".legend .bg", ".nsewdrag"].map((part) => chart.querySelector(part)?.getBoundingClientRect());
  return legend?.y === 1 && legend.yanchor === "bottom" && box && plot && box.bottom > plot.top + 4;
}

// Draws or updates a chart in the page's theme. The zoom and hidden traces stay until `view`
// changes.
export async function react(chart, data, layout, view, config = CONFIG) {
  const Plotly = window.antplanPlotly;
  const { text, paper, font, width, height } = appearance(chart);
  Object.assign(layout, {
    width,
    height,
    uirevision: view,
    font: { color: text, family: font, size: 12 },
    paper_bgcolor: paper,
    plot_bgcolor: layout.plot_bgcolor ?? paper,
    modebar: { ...layout.modebar, bgcolor: paper, color: "#858a94", activecolor: text },
    hoverlabel: { align: "left", bgcolor: paper, font: { color: text } },
  });
  // On a touch screen a swipe scrolls the page, until Zoom or Pan is picked in the tool bar.
  if (matchMedia("(pointer: coarse)").matches) layout.dragmode ??= false;
  const margin = layout.showlegend !== false && chart._fullLayout?._size.t;
  await Plotly.react(chart, data, layout, config);
  // A legend that takes more or fewer rows is placed by the old margin, where it hides the plot.
  if (margin && margin !== chart._fullLayout?._size.t) await Plotly.relayout(chart, { "legend.y": layout.legend?.y });
  if (legendCoversPlot(chart, layout)) await Plotly.redraw(chart);
}

// Brings back the hover label, which a redraw removes although the pointer has not moved.
export function rehover(chart) {
  if (!chart.pointer) return;
  const { clientX, clientY } = chart.pointer;
  const under = document.elementFromPoint(clientX, clientY);
  under?.dispatchEvent(new MouseEvent("mousemove", { clientX, clientY, bubbles: true }));
}

// Puts a message in place of the chart, because an old chart would be taken for the current one.
export function showFailure(chart) {
  if (chart.querySelector(".chart-failure")) return;
  const message = Object.assign(document.createElement("p"), { className: "chart-failure notice warning", textContent: FAILURE });
  message.setAttribute("role", "alert");
  chart.append(message); // The style sheet hides all else in the chart, even if Plotly cannot clear it.
  window.antplanPlotly?.purge(chart);
}

export function clearFailure(chart) {
  chart.querySelector(".chart-failure")?.remove();
}

// Adds an empty chart element to `parent`. `draw` is called with it whenever it may be out of date.
export function newChart(parent, name, draw) {
  const chart = document.createElement("div");
  chart.dataset.chart = name;
  chart.setAttribute("role", "figure");
  parent.appendChild(chart);

  // A redraw in the middle of a drag would end the drag.
  chart.addEventListener("pointerdown", () => {
    chart.held = true;
    const done = new AbortController();
    const release = () => {
      done.abort();
      setTimeout(() => { chart.held = false; draw(chart); }, 100);
    };
    for (const kind of ["pointerup", "pointercancel", "blur"]) {
      window.addEventListener(kind, release, { signal: done.signal });
    }
  }, true);
  chart.addEventListener("pointermove", (event) => { chart.pointer = event; });
  chart.addEventListener("pointerleave", () => { chart.pointer = null; });

  // Nothing announces a change of theme, so look now and then. That also catches a new size.
  window.addEventListener("antplan:plotly", () => draw(chart), { once: true });
  const watch = setInterval(() => {
    if (chart.isConnected) return draw(chart);
    clearInterval(watch);
    window.antplanPlotly?.purge(chart);
  }, 250);
  return chart;
}
