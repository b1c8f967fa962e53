// Appended to plotly.min.js. Streamlit bundles another Plotly, so ours gets a name of its own.
window.antplanPlotly ??= window.Plotly;
window.dispatchEvent(new Event("antplan:plotly"));

export default function ({ setStateValue }) {
  setStateValue("loaded", Date.now());
}
