// @ts-check
// From a row of a list to the concordance of exactly what it counts. The row's query and filter become the page's,
// and the rest of its parameters travel together in the URL's "row".
import { el } from "./dom.js";
import { t } from "./language.js";
import { changed, currentFilters, matchModes, newQuery, queryString, viewURL } from "./state.js";
import { flowing } from "./text.js";

/** @typedef {Record<string, string>} Lines */

/** The filters on one value that the server adds, each of which can be a chip. */
const valueFilter = /^(?:[^\s"()]+|"(?:[^"\\]|\\.)*")="(?:[^"\\]|\\.)*"$|^NOT [^\s"()]+:\*$/;

/**
 * Takes apart what the server has joined as "(a) (b)", as far as that is certain.
 * @param {string} where
 * @returns {string[]}
 */
function filtersIn(where) {
  const own = currentFilters();
  const joined = (/** @type {string[]} */ filters) => (filters.length > 1 ? `(${filters.join(") (")})` : filters.join(""));
  if (where === joined(own)) return own;
  for (let at = where.indexOf(") ("); at >= 0 && where.startsWith("(") && where.endsWith(")"); at = where.indexOf(") (", at + 1)) {
    const [first, rest] = [where.slice(1, at), where.slice(at + 3, -1)];
    if (first === joined(own)) return [...own, ...(joined(filtersIn(rest)) === rest ? filtersIn(rest) : [rest])];
    if (valueFilter.test(first) && valueFilter.test(rest)) return [first, rest];
  }
  return [where];
}

/**
 * @param {Lines} lines
 * @param {string} label of the row
 */
export function linesURL({ q, where = "", any, spellings, ...rest }, label) {
  const match = matchModes.find((mode) => rest[mode]);
  const selection = Object.entries(rest).filter(([name]) => name !== match);
  const row = selection.length > 0 ? queryString({ ...Object.fromEntries(selection), label }).slice(1) : undefined;
  return viewURL("concordance", { ...newQuery(q), match, any: any && 1, spellings: spellings && 1, where: [...new Set(filtersIn(where))], row });
}

/**
 * @param {string} word
 * @param {Lines} lines
 */
export const wordLink = (word, lines) => el("a", { class: "word", href: linesURL(lines, word) }, el("bdi", {}, flowing(word)));

/** Returns the row that a concordance keeps to: its label, and the API's parameters. @param {import("./state.js").State} state */
export function rowOf({ row }) {
  const { label = "", ...selection } = Object.fromEntries(new URLSearchParams(row));
  return { label: flowing(label), selection };
}

/** Says so, and leads to all the query's lines. @param {import("./state.js").State} state */
export function rowChip(state) {
  const text = t.concordance.row(rowOf(state).label);
  return !!state.row && el("a", { id: "row", class: "chip", href: changed({ row: undefined }), "aria-label": t.subcorpus.remove(text) }, el("bdi", {}, text));
}
