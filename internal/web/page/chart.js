// @ts-check
// Plots points and their fitted power laws, on logarithmic axes.
import { el, svg } from "./dom.js";
import { number, t } from "./language.js";

/** @typedef {{label: string, points: [number, number][], factor: number, exponent: number}} Series */

const [width, height] = [440, 300];
const [left, right, top, bottom] = [52, width - 14, 10, height - 44];

/**
 * Returns an axis that spans the whole powers of ten around some values.
 * @param {number[]} values
 * @param {number} from the coordinate of its low end
 * @param {number} to
 */
function axis(values, from, to) {
  const low = Math.floor(Math.log10(Math.min(...values)));
  const high = Math.max(Math.ceil(Math.log10(Math.max(...values))), low + 1);
  return {
    powers: Array.from({ length: high - low + 1 }, (_, i) => low + i),
    place: (/** @type {number} */ value) => from + ((to - from) * (Math.log10(value) - low)) / (high - low),
  };
}

/** @param {number} power */
const powerOfTen = (power) => (power < 3 ? [String(10 ** power)] : ["10", svg("tspan", { dy: -5, class: "power" }, String(power))]);

/**
 * @param {Series[]} all
 * @param {string} across the name of the horizontal axis
 * @param {string} up
 */
export function logLogChart(all, across, up) {
  const series = all.filter(({ points }) => points.length > 1);
  if (series.length === 0) return el("p", { class: "notice" }, t.statistics.tooSmall);
  const points = series.flatMap((one) => one.points);
  const x = axis(points.map(([value]) => value), left, right);
  const y = axis(points.map(([, value]) => value), bottom, top);

  /** @param {Series} one */
  const fittedLine = ({ points: fitted, factor, exponent }) => {
    const [first, last] = [fitted[0][0], fitted[fitted.length - 1][0]];
    return svg("line", { x1: x.place(first), y1: y.place(factor * first ** exponent), x2: x.place(last), y2: y.place(factor * last ** exponent) });
  };
  /** @param {[number, number]} point */
  const dot = ([a, b]) => svg("circle", { cx: x.place(a), cy: y.place(b), r: 2.2 }, svg("title", {}, `${across}: ${number(a)} · ${up}: ${number(b)}`));
  const frame = { x: left, y: top, width: right - left, height: bottom - top };

  const chart = svg("svg", { class: "chart", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": `${up} / ${across}` },
    x.powers.flatMap((power) => [
      svg("path", { class: "grid", d: `M${x.place(10 ** power)} ${top}V${bottom}` }),
      svg("text", { x: x.place(10 ** power), y: bottom + 19, "text-anchor": "middle" }, powerOfTen(power)),
    ]),
    y.powers.flatMap((power) => [
      svg("path", { class: "grid", d: `M${left} ${y.place(10 ** power)}H${right}` }),
      svg("text", { x: left - 7, y: y.place(10 ** power) + 4, "text-anchor": "end" }, powerOfTen(power)),
    ]),
    svg("text", { x: (left + right) / 2, y: height - 4, "text-anchor": "middle" }, across),
    svg("text", { transform: `translate(12 ${(top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" }, up),
    // An inner picture cuts the lines off at the frame.
    svg("svg", { ...frame, viewBox: Object.values(frame).join(" ") }, series.map((one, i) => svg("g", { class: `series-${i}` }, fittedLine(one)))),
    series.map((one, i) => svg("g", { class: `series-${i}` }, one.points.map(dot))));
  const legend = series.map(({ label }, i) => el("span", {}, el("span", { class: `swatch series-${i}` }), label));
  return el("figure", {}, chart, el("figcaption", {}, legend));
}
