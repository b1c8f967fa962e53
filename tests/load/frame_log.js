// Notes when each live chart paints a frame, and when the best cost and the run's state change.

() => {
  const log = (window.frameLog = { convergence: [], pheromone: [], gantt: [], trails: [], cost: [], state: [], click: [] });
  const watch = (name, selector, what) =>
    new MutationObserver(() => log[name].push(performance.now() / 1000)).observe(document.querySelector(selector), what);
  for (const name of ["convergence", "pheromone", "gantt", "trails"]) {
    const chart = `[data-chart=${name}]`;
    if (document.querySelector(chart)) watch(name, chart, { attributeFilter: ["data-frame"] });
  }
  watch("cost", ".run-status dd", { childList: true });
  watch("state", ".run-status p b", { childList: true });
  document.addEventListener("click", () => log.click.push(performance.now() / 1000), true);
}
