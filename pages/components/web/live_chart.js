// Updates a Plotly chart in place. st.plotly_chart would remount it at each change, which flickers
// and loses the zoom.

import { appearance, clearFailure, loadPlotly, newChart, react, rehover, showFailure } from "./plotly_setup.js";

// Labels are placed for a wide chart. On a narrow one, those that would cover another are hidden.
function thinLabels(chart) {
  const shown = [];
  const overlap = (a, b) => a.left < b.right + 6 && b.left < a.right + 6 && a.top + 3 < b.bottom && b.top + 3 < a.bottom;
  for (const label of chart.querySelectorAll(".annotation:has(.annotation-arrow-g)")) {
    const box = label.querySelector("text").getBoundingClientRect();
    const covers = shown.some((other) => overlap(box, other));
    label.style.visibility = covers ? "hidden" : "";
    if (!covers) shown.push(box);
  }
}

// Draws the latest spec, unless it is on screen already or the user is dragging in the chart.
async function draw(chart) {
  if (!window.antplanPlotly || !chart.isConnected || chart.held || chart.drawing || !chart.clientWidth) return;
  const { spec, view } = chart.wanted;
  const looks = JSON.stringify([view, appearance(chart)]);
  if (spec === chart.drawn?.spec && looks === chart.drawn?.looks) return;
  chart.drawn = { spec, looks };

  chart.drawing = true;
  try {
    clearFailure(chart);
    const { data, layout } = JSON.parse(spec);
    await react(chart, data, layout, view);
    if (layout.meta?.thinLabels) {
      thinLabels(chart);
      if (!chart.thins) chart.on("plotly_relayout", (chart.thins = () => thinLabels(chart)));
    }
    rehover(chart);
  } catch (error) {
    reportError(error);
    chart.thins = null; // Clearing the chart drops its listeners.
    showFailure(chart);
  } finally {
    chart.drawing = false;
  }
  draw(chart); // A newer spec may have come meanwhile.
}

export default function ({ data, parentElement }) {
  const chart = parentElement.querySelector("[data-chart]") ?? newChart(parentElement, data.name, draw);
  chart.setAttribute("aria-label", data.description);
  chart.wanted = data;
  loadPlotly(data.plotly);
  draw(chart);
}
