"""The charts' scripts on a blank page, where a spec is drawn with no server or page load."""

from importlib.resources import files

from pages.components.web import asset, script
from pages.state.chart_json import encode

# The frames come from the test, and say that a run is under way, so that the canvas is used.
SETUP = """async (scripts) => {
  window.antplanPlotly = window.Plotly;
  document.head.append(Object.assign(document.createElement("meta"), { id: "antplan-plotly" }));
  const feed = { frame: { activity: [true] }, watch: (_, show) => (feed.show = show) };
  window.antplanFrames = feed;
  const load = (text) => import(URL.createObjectURL(new Blob([text], { type: "text/javascript" })));
  const [run, live] = await Promise.all(scripts.map(load));
  const byId = (id) => document.getElementById(id);
  run.default({ data: { name: "gantt" }, parentElement: byId("run") });
  window.send = {
    run: (spec) => feed.show({ gantt: (window.sent = JSON.parse(spec)) }),
    live: (spec) => live.default({ data: { name: "gantt", spec }, parentElement: byId("live") }),
  };
}"""
DRAWN = {"run": "chart.live.shown === window.sent", "live": "!chart.drawing"}
THEME = "--st-text-color: #000; --st-background-color: #fff; --st-font: sans-serif"


class ChartBench:
    """Holds Solve's chart, which is called "run", and the other pages', which is called "live"."""

    def __init__(self, page):
        self.page = page
        holders = '<div id="run" class="st-key-solve"></div><div id="live"></div>'
        page.set_content(f'<body style="{THEME}">{holders}</body>')
        page.add_style_tag(content=asset("style.css") + asset("solve.css", "solve"))
        page.add_script_tag(path=str(files("plotly") / "package_data" / "plotly.min.js"))
        page.evaluate(SETUP, [script("run_chart.js", "solve"), script("live_chart.js")])

    def chart(self, kind):
        return self.page.locator(f"#{kind} [data-chart]")

    def send(self, kind, spec):
        self.page.evaluate(f"spec => send.{kind}(spec)", encode(spec))

    def draws(self, kind, spec):
        """Send a spec, wait for the outcome, and return whether the spec was drawn."""
        self.send(kind, spec)
        failed = "chart.querySelector('.chart-failure')"
        outcome = self.page.wait_for_function(
            f"() => {{ const chart = document.querySelector('#{kind} [data-chart]');"
            f" return {failed} ? 'failed' : {DRAWN[kind]} && 'drawn' }}"
        )
        return outcome.json_value() == "drawn"

    def is_painted(self):
        return self.chart("run").evaluate("chart => chart.matches('.is-painted')")
