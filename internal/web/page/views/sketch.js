// @ts-check
// A lemma's typical partners in each dependency relation.
import { ask } from "../api.js";
import { numberField, textField, toolbar } from "../controls.js";
import { el } from "../dom.js";
import { number, t } from "../language.js";
import { exportLinks, paged, summary, table } from "../lists.js";
import { emptyNotice } from "../notices.js";
import { wordLink } from "../row-lines.js";
import { paging } from "../state.js";
import { flowing } from "../text.js";
import { posControls } from "../word-options.js";

const rowsOnPage = 1000;
const perRelation = { initial: 8, min: 1, max: 1000 };
/** Ends the name of a relation in which the partner is the head. */
const upward = "_of";

/** Until one is typed, it is the query, if that is one word. @param {import("../state.js").State} state */
const lemmaOf = ({ headword, q = "" }) => headword?.trim() || /^(?:lemma:)?([\p{L}\p{M}·'-]+)$/u.exec(q)?.[1];

/** @type {import("../app.js").View} */
export const sketch = {
  controls: (state) => toolbar(
    textField({ headword: lemmaOf(state) }, "headword", t.sketch.lemma),
    ...posControls(state),
    numberField(state, "min_freq", t.collocates.least, { initial: 1, min: 1, max: 2 ** 31 - 1 }),
    numberField(state, "per_relation", t.sketch.perRelation, perRelation)),
  async results(state, signal) {
    const q = lemmaOf(state);
    if (!q) return el("div", { class: "welcome" }, el("h2", { "data-summary": true }, t.sketch.purpose));
    const request = { q, pos: state.pos, min_freq: state.min_freq, per_relation: state.per_relation ?? perRelation.initial };
    const page = paging(state, rowsOnPage);
    const { total, partners } = await ask("sketch", { ...request, ...page }, signal);
    if (total === 0) return emptyNotice(t.sketch.none);
    const relations = [...new Set(partners.map(({ relation }) => relation))].map((name) => relationSection(name, partners.filter(({ relation }) => relation === name), q));
    return el("div", {}, summary(`${t.views.sketch}: ${flowing(q)}`, exportLinks("sketch", request, total)), paged(el("div", { class: "sketch" }, relations), page, total));
  },
};

/**
 * @param {string} relation
 * @param {import("../answers.js").Partner[]} partners
 * @param {string} lemma
 */
function relationSection(relation, partners, lemma) {
  const role = (relation.endsWith(upward) ? t.sketch.heads : t.sketch.dependents)(flowing(lemma));
  return el("section", { "data-relation": relation },
    el("h3", {}, el("bdi", {}, flowing(relation)), " ", el("span", { class: "note" }, role)),
    table(partners, [
      [t.sketch.lemma, "", (p) => wordLink(p.word, p.lines)],
      [t.columns.together, "numeric", (p) => number(p.count)],
      [t.collocates.logdice, "numeric", (p) => number(p.score, 2)],
    ]));
}
