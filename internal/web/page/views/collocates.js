// @ts-check
import { ask } from "../api.js";
import { choice, numberField, toolbar } from "../controls.js";
import { el } from "../dom.js";
import { counted, number, t } from "../language.js";
import { barColumn, exportLinks, paged, rankColumn, summary, table } from "../lists.js";
import { nothingFound } from "../notices.js";
import { wordLink } from "../row-lines.js";
import { paging, queryOf } from "../state.js";
import { wordControls, wordOptions } from "../word-options.js";

const rowsOnPage = 50;
const windowSide = { initial: 5, min: 0, max: 50 };

/** @type {import("../app.js").View} */
export const collocates = {
  needsQuery: true,
  controls(state) {
    const words = t.collocates;
    return toolbar(
      choice(state, "measure", words.measure, [["", words.logdice], ["mi", words.mi], ["ll", words.ll]]),
      numberField(state, "min_freq", words.least, { initial: 3, min: 1, max: 2 ** 31 - 1 }),
      numberField(state, "left", words.left, windowSide),
      numberField(state, "right", words.right, windowSide),
      ...wordControls(state));
  },
  async results(state, signal) {
    const { measure, min_freq, left, right } = state;
    const request = { ...queryOf(state), measure, min_freq, left, right, ...wordOptions(state) };
    const page = paging(state, rowsOnPage);
    const { total, collocates: found } = await ask("collocates", { ...request, ...page }, signal);
    if (total === 0) return nothingFound(state, signal, t.collocates.none);
    const rows = table(found, [
      rankColumn(page.offset),
      [state.attribute || t.columns.word, "", (c) => wordLink(c.word, c.lines)],
      [t.columns.score, "numeric", (c) => number(c.score, 2)],
      barColumn(found, (c) => c.score),
      [t.columns.together, "numeric", (c) => number(c.count)],
      [t.columns.expected, "numeric optional", (c) => number(c.expected, 2)],
      [t.columns.frequency, "numeric", (c) => number(c.frequency)],
    ]);
    return el("div", {}, summary(counted(total, "collocate"), exportLinks("collocates", request, total)), paged(rows, page, total));
  },
};
