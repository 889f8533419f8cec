// @ts-check
// Runs of words by frequency.
import { ask } from "../api.js";
import { choice, numberField, textField, toolbar } from "../controls.js";
import { el } from "../dom.js";
import { counted, number, t } from "../language.js";
import { barColumn, exportLinks, paged, rankColumn, summary, table } from "../lists.js";
import { emptyNotice } from "../notices.js";
import { wordLink } from "../row-lines.js";
import { paging } from "../state.js";
import { wordControls, wordOptions } from "../word-options.js";

const rowsOnPage = 50;
const usualSize = 2;
const leastFrequency = { initial: 5, min: 1, max: 2 ** 31 - 1 };

/** @type {import("../app.js").View} */
export const ngrams = {
  controls: (state) => toolbar(
    choice(state, "size", t.ngrams.size, [2, 3, 4, 5].map((n) => [n === usualSize ? "" : String(n), counted(n, "word")])),
    textField(state, "containing", t.ngrams.containing, t.ngrams.anyWord),
    numberField(state, "min_freq", t.collocates.least, leastFrequency),
    ...wordControls(state)),
  async results(state, signal) {
    const request = { size: state.size ?? usualSize, q: state.containing?.trim(), min_freq: state.min_freq ?? leastFrequency.initial, ...wordOptions(state) };
    const page = paging(state, rowsOnPage);
    const { total, ngrams: found } = await ask("ngrams", { ...request, ...page }, signal);
    if (total === 0) return emptyNotice(t.ngrams.none);
    const rows = table(found, [
      rankColumn(page.offset),
      [t.columns.ngram, "", (g) => wordLink(g.ngram, g.lines)],
      [t.columns.count, "numeric", (g) => number(g.count)],
      barColumn(found, (g) => g.count),
      [t.columns.documents, "numeric", (g) => number(g.documents)],
    ]);
    return el("div", {}, summary(counted(total, "ngram"), exportLinks("ngrams", request, total)), paged(rows, page, total));
  },
};
