// @ts-check
// The collection's words by frequency, alone or grouped.
import { ask } from "../api.js";
import { choice, textField, toolbar } from "../controls.js";
import { el } from "../dom.js";
import { counted, languageName, number, t } from "../language.js";
import { exportLinks, paged, rankColumn, summary, table, wordTable } from "../lists.js";
import { emptyNotice } from "../notices.js";
import { wordLink } from "../row-lines.js";
import { paging } from "../state.js";
import { wordControls, wordOptions } from "../word-options.js";

const rowsOnPage = 50;
const formsShown = 6;

/** @type {import("../app.js").View} */
export const words = {
  controls: (state) => toolbar(
    textField(state, "pattern", t.words.pattern, ({ start, end }) => t.words.placeholder(`${start}*, *${end}`)),
    choice(state, "by", t.words.by, [["", t.words.word], ["stem", t.words.stem], ["suffix", t.words.suffix]]),
    ...wordControls(state)),
  async results(state, signal) {
    const by = !state.attribute && (state.by === "stem" || state.by === "suffix") ? state.by : "word";
    const request = { q: state.pattern?.trim(), by, ...wordOptions(state) };
    const page = paging(state, rowsOnPage);
    const { total, words: found = [], groups = [] } = await ask("words", { ...request, ...page }, signal);
    if (total === 0) return emptyNotice(request.q || request.stopwords ? t.words.none : t.empty.store);
    return el("div", {},
      summary(counted(total, state.attribute ? "value" : by), exportLinks("words", request, total)),
      paged(by === "word" ? wordTable(found, page.offset, state.attribute) : groupTable(groups, by, page.offset), page, total));
  },
};

/**
 * @param {import("../answers.js").WordGroup[]} groups
 * @param {"stem" | "suffix"} by
 * @param {number} offset of the page
 */
function groupTable(groups, by, offset) {
  /** @param {string} key */
  const affix = (key) => (by === "stem" ? `${key}\u2011` : `\u2011${key}`);
  return table(groups, [
    rankColumn(offset),
    [t.columns[by], "", (g) => wordLink(g.key ? affix(g.key) : t.words.noSuffix, g.lines)],
    [t.columns.language, "", (g) => languageName(g.language)],
    [t.columns.count, "numeric", (g) => number(g.count)],
    [t.columns.documents, "numeric optional", (g) => number(g.documents)],
    [t.columns.forms, "examples optional", (g) => [
      ...g.forms.slice(0, formsShown).flatMap(({ word, lines }) => [wordLink(word, lines), " "]),
      g.total_forms > formsShown && el("span", { class: "note" }, `+${number(g.total_forms - formsShown)}`),
    ]],
  ]);
}
