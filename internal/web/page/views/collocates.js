// @ts-check
import { ask } from "../api.js";
import { choice, numberField, toolbar } from "../controls.js";
import { el } from "../dom.js";
import { counted, number, t } from "../language.js";
import { barColumn, exportLinks, paged, rankColumn, summary, table, valueLink, wordLink } from "../lists.js";
import { nothingFound } from "../notices.js";
import { concordanceURL, paging, queryOf, viewURL } from "../state.js";
import { listedWordQuery, wordControls, wordOptions } from "../word-options.js";

const rowsOnPage = 50;
const windowSide = { initial: 5, min: 0, max: 50 };
/** A word, a pattern or a phrase, or an OR of those: what can stand beside NEAR. */
const nearOperand = /^(?:(?:[^\s"«“-][^\s"«“]*|[^\s"«“-]*["«“][^"»”]*["»”])(?: OR |$))+$/;
/** What a test of a path or a field has, and a word does not. */
const filterSign = /(?<!stem|suffix|lemma):|[^\s"]=|[<>]/;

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
      [state.attribute || t.columns.word, "", (c) => (state.attribute ? valueLink(c.word, state.attribute) : wordLink(c.word, togetherURL(state, c.word)))],
      [t.columns.score, "numeric", (c) => number(c.score, 2)],
      barColumn(found, (c) => c.score),
      [t.columns.together, "numeric", (c) => number(c.count)],
      [t.columns.expected, "numeric optional", (c) => number(c.expected, 2)],
      [t.columns.frequency, "numeric", (c) => number(c.frequency)],
    ]);
    return el("div", {}, summary(counted(total, "collocate"), exportLinks("collocates", request, total)), paged(rows, page, total));
  },
};

/**
 * Returns the URL of the concordance of the query near a word if the syntax can say that, and else of the word.
 * @param {import("../state.js").State} state
 * @param {string} word
 */
function togetherURL({ q = "", match, any, left, right }, word) {
  if (match === "cql" || any || filterSign.test(q) || !nearOperand.test(q)) return concordanceURL(listedWordQuery(word));
  const distance = Math.max(Number(left ?? windowSide.initial), Number(right ?? windowSide.initial));
  return viewURL("concordance", { q: `${q.includes(" OR ") ? `(${q})` : q} NEAR/${distance} ${listedWordQuery(word)}` });
}
