// @ts-check
// Where the matches fall in each document.
import { ask } from "../api.js";
import { citedFields, exported } from "../catalogue.js";
import { el, separated, styled } from "../dom.js";
import { counted, number, percent, t } from "../language.js";
import { exportLinks, paged, summary } from "../lists.js";
import { nothingFound } from "../notices.js";
import { credits, described, documentTitle } from "../record.js";
import { linesURL } from "../row-lines.js";
import { paging, queryOf, readerURL } from "../state.js";
import { shortName } from "../text.js";

const documentsOnPage = 20;
const parts = 200;

/** @type {import("../app.js").View} */
export const dispersion = {
  needsQuery: true,
  async results(state, signal) {
    const page = paging(state, documentsOnPage);
    const { total, matches, documents } = await ask("dispersion", { ...queryOf(state), ...page, parts }, signal);
    if (total === 0) return nothingFound(state, signal);
    return el("div", {},
      summary(t.dispersion.summary(counted(matches, "match"), counted(total, "document")),
        el("p", { class: "note" }, t.dispersion.note), exportLinks("dispersion", { ...queryOf(state), show: exported(citedFields()) }, total)),
      paged(el("ol", { class: "plots card" }, documents.map(plot)), page, total));
  },
};

/** @param {import("../answers.js").Spread} spread */
function plot(spread) {
  const densest = Math.max(...spread.parts.map(({ matches }) => matches));
  // The keyboard skips the marks: it opens the document, and steps through the matches there.
  const marks = spread.parts.map(({ part, matches, offset }) => styled(
    el("a", { href: readerURL(spread, { at: offset }), tabindex: -1, title: `${counted(matches, "match")} · ${percent(part / parts, 0)}` }),
    { start: part / parts, density: matches / densest }));
  const rate = t.dispersion.rate(number((10_000 * spread.matches) / spread.words, 1));
  return el("li", {},
    el("span", { class: "byline" }, separated([el("a", { href: readerURL(spread, { at: spread.parts[0].offset }) }, documentTitle(spread)), ...credits(spread)])),
    el("span", { class: "note" }, el("a", { href: linesURL(spread.lines, described(spread, "title") || shortName(spread.id)) }, counted(spread.matches, "match")), ` · ${rate}`),
    styled(el("div", { class: "strip", "aria-hidden": "true" }, marks), { parts }));
}
