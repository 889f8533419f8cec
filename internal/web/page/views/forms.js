// @ts-check
// The words that each term of a query stands for.
import { ask } from "../api.js";
import { el } from "../dom.js";
import { counted, t } from "../language.js";
import { exportLinks, summary, wordTable } from "../lists.js";
import { nothingFound } from "../notices.js";
import { currentFilters, queryOf, viewURL } from "../state.js";
import { wordQuery } from "../word-options.js";
import { byAttribute } from "./frequency.js";

/** @type {import("../app.js").View} */
export const forms = {
  needsQuery: true,
  async results(state, signal) {
    if (state.match === "cql") return byAttribute(state, "match.word", signal); // it has no terms, so these are the forms of its matches
    const { terms } = await ask("forms", { ...queryOf(state), n: 25 }, signal);
    if (terms.every(({ total }) => total === 0)) return nothingFound(state, signal, terms.length ? t.forms.none : t.empty.noWords);
    return el("div", { class: "terms" }, terms.map(termSection), el("p", { class: "note" }, currentFilters().length ? t.forms.subcorpusNote : t.forms.note));
  },
};

/** @param {import("../answers.js").Term} term */
function termSection({ term, words, total, count }) {
  const pattern = wordQuery(term);
  const heading = summary(`${counted(total, "form")} · ${counted(count, "occurrence")}`, total > 0 && exportLinks("words", { q: pattern }, total));
  heading.firstElementChild?.prepend(el("code", {}, el("bdi", {}, term)), " ");
  return el("section", {},
    heading,
    total > 0 ? wordTable(words, 0) : el("p", { class: "note" }, t.forms.none),
    total > words.length && el("p", {}, el("a", { href: viewURL("words", { pattern }) }, t.forms.all)));
}
