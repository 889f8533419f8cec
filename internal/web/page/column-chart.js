// @ts-check
// Draws values along a scale of numbers, such as decades.
import { el, styled } from "./dom.js";
import { number } from "./language.js";

/** @typedef {{start: number, height: number, label: string, href?: string}} Column */

const mostColumns = 250;
const mostLabels = 6;

/**
 * Returns nothing if the columns are too few or too far apart. A table must give the same figures,
 * since screen readers and the keyboard skip the chart.
 * @param {Column[]} columns
 * @param {number} step between two neighbours
 * @param {string} unit of the heights
 */
export function columnChart(columns, step, unit) {
  const first = Math.min(...columns.map(({ start }) => start));
  const places = (Math.max(...columns.map(({ start }) => start)) - first) / step + 1;
  if (columns.length < 2 || places > mostColumns) return undefined;
  const ticks = ticksUpTo(Math.max(...columns.map(({ height }) => height)) || 1);
  const top = ticks[ticks.length - 1];
  const decimals = Math.max(-Math.floor(Math.log10(ticks[1])), 0);
  const labelEvery = Math.ceil(places / mostLabels);
  /** @param {number} place */
  const slot = (place) => {
    const start = first + place * step;
    const column = columns.find((one) => one.start === start);
    return el("div", { class: "slot" },
      column && styled(el("a", { href: column.href, title: column.label, tabindex: -1 }), { share: column.height / top }),
      el("span", { class: place % labelEvery !== 0 && (places > 3 * mostLabels ? "unseen" : "optional") }, String(start)));
  };
  return el("figure", { class: "card columns", "aria-hidden": "true" },
    el("p", { class: "note" }, unit),
    el("div", { class: "frame" },
      ticks.map((tick) => styled(el("div", { class: "tick" }, el("span", {}, number(tick, decimals))), { share: tick / top })),
      Array.from({ length: places }, (_, place) => slot(place))));
}

/** Returns round numbers from 0 to one that is at least the highest. @param {number} highest */
function ticksUpTo(highest) {
  const power = 10 ** Math.floor(Math.log10(highest / 5));
  const gap = power * ([1, 2, 5].find((factor) => 5 * factor * power >= highest) ?? 10);
  return Array.from({ length: Math.ceil(highest / gap) + 1 }, (_, i) => i * gap);
}
