// Chooses the ticks of a numeric axis. Plotly and the painter are both given these, so they agree.

const PIXELS_PER_TICK = { x: 58, y: 34 };
const SUFFIXES = [[1e9, "G"], [1e6, "M"], [1e3, "k"]];

// Returns a tick's label, such as "1,500" or "20k".
function tickLabel(value, step, largest) {
  if (value === 0) return "0";
  if (largest < 1e-3 || largest >= 1e12) return (+value.toPrecision(6)).toExponential();
  const [unit, suffix] = (largest >= 1e4 && SUFFIXES.find(([size]) => largest >= size && step >= size / 100)) || [1, ""];
  const [whole, fraction] = String(+(value / unit).toPrecision(12)).split(".");
  return whole.replace(/\B(?=(\d{3})+$)/g, ",") + (fraction ? `.${fraction}` : "") + suffix;
}

// Returns round ticks for a range on the "x" or "y" axis, as many as fit into `pixels`.
export function ticks([from, to], letter, pixels, wholeNumbers = false) {
  const [low, high] = [Math.min(from, to), Math.max(from, to)];
  const least = Math.max((high - low) / Math.max(pixels / PIXELS_PER_TICK[letter], 2.2), wholeNumbers ? 1 : 0);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * [1, 2, 5, 10].find((notch) => notch * power >= least);
  const first = Math.ceil(low / step);
  const count = Math.min(Math.floor(high / step + 1e-9) - first + 1, 50) || 0;
  const tickvals = Array.from({ length: count }, (_, at) => +((first + at) * step).toPrecision(15));
  const largest = Math.max(Math.abs(low), Math.abs(high));
  return { tickvals, ticktext: tickvals.map((value) => tickLabel(value, step, largest)) };
}
