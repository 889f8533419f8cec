// @ts-check
// The words that are typical of the subcorpus.
import { ask } from "../api.js";
import { checkbox, choice, numberField, toolbar } from "../controls.js";
import { el } from "../dom.js";
import { counted, number, t } from "../language.js";
import { barColumn, exportLinks, paged, rankColumn, summary, table } from "../lists.js";
import { emptyNotice, failureNotice } from "../notices.js";
import { hasLanguages, referenceBar, referenceFilters } from "../reference.js";
import { linesURL, wordLink } from "../row-lines.js";
import { currentFilters, paging } from "../state.js";
import { subcorpusChooser } from "../subcorpus.js";
import { wordControls, wordOptions } from "../word-options.js";

const rowsOnPage = 50;
const leastFrequency = { initial: 5, min: 1, max: 2 ** 31 - 1 };

/** @type {import("../app.js").View} */
export const keywords = {
  controls(state) {
    const words = t.keywords;
    return currentFilters().length > 0 && toolbar(
      choice(state, "measure", t.collocates.measure, [["", t.collocates.ll], ["logratio", words.logratio], ["simple", words.simple]]),
      numberField(state, "min_freq", t.collocates.least, leastFrequency),
      ...wordControls(state),
      ...(hasLanguages() ? [checkbox(state, "any_language", words.anyLanguage)] : []));
  },
  async results(state, signal) {
    if (currentFilters().length === 0) {
      return el("div", { class: "welcome" },
        el("h2", { "data-summary": true }, t.keywords.purpose), el("p", {}, t.keywords.choose), el("div", { class: "card" }, subcorpusChooser(signal, "keywords")));
    }
    return comparison(state, signal).catch((error) => el("div", {}, referenceBar([]), failureNotice(error))); // the reference may be the cause
  },
};

/**
 * @param {import("../state.js").State} state
 * @param {AbortSignal} signal
 */
async function comparison(state, signal) {
  const { against, sameLanguage } = await referenceFilters(state, signal);
  const request = { against, measure: state.measure, min_freq: state.min_freq ?? leastFrequency.initial, ...wordOptions(state) };
  const page = paging(state, rowsOnPage);
  const { total, keywords: found, reference } = await ask("keywords", { ...request, ...page }, signal);
  const bar = referenceBar(sameLanguage, reference);
  if (total === 0) return el("div", {}, bar, emptyNotice(t.keywords.none));
  const rows = table(found, [
    rankColumn(page.offset),
    [state.attribute || t.columns.word, "", (k) => wordLink(k.word, k.lines)],
    [t.columns.score, "numeric", (k) => number(k.score, 2)],
    barColumn(found, (k) => k.score),
    [t.columns.here, "numeric", (k) => number(k.count)],
    [t.columns.reference, "numeric", (k) => el("a", { class: "reference", href: k.reference_count > 0 && linesURL(k.reference_lines, k.word) }, number(k.reference_count))],
  ]);
  return el("div", {}, bar, summary(counted(total, "word"), exportLinks("keywords", request, total)), paged(rows, page, total));
}
