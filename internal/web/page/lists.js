// @ts-check
// The parts that lists of results share: a summary, a table and a pager.
import { apiURL, maxRows } from "./api.js";
import { el, styled } from "./dom.js";
import { downloadLink } from "./download.js";
import { number, t } from "./language.js";
import { notice } from "./notices.js";
import { wordLink } from "./row-lines.js";
import { changed, go } from "./state.js";

/** @typedef {import("./dom.js").Child} Child */

/**
 * @param {string} text which a screen reader also announces
 * @param {...Child} aside
 */
export const summary = (text, ...aside) => el("div", { class: "summary" }, el("h2", { "data-summary": true }, text), aside);

/**
 * @param {keyof import("./api.js").Answers} route
 * @param {import("./state.js").Changes} parameters
 * @param {number} rows
 */
export function exportLinks(route, parameters, rows, formats = ["csv", "tsv"]) {
  const wanted = rows > maxRows ? { ...parameters, n: maxRows } : parameters;
  /** @param {string} format */
  const link = (format) => downloadLink(apiURL(route, { ...wanted, format: format === "json" ? undefined : format }), format, route);
  return el("p", { class: "export" }, rows > maxRows ? t.export.first(number(maxRows)) : t.export.label, formats.map(link));
}

/**
 * Returns one page of a list with its pager.
 * @param {Node} rows
 * @param {{n: number, offset: number}} shown
 * @param {number} total
 * @param {number} lastOffset the farthest that the server lets a page start
 */
export function paged(rows, { n, offset }, total, lastOffset = maxRows) {
  if (offset >= total) return notice(t.empty.page, el("a", { href: changed({}) }, t.empty.firstPage));
  const page = offset / n + 1;
  const pages = Math.ceil(total / n);
  /**
   * @param {"previous" | "next"} direction
   * @param {number} to
   */
  const step = (direction, to) => {
    const exists = to >= 1 && to <= pages && (to - 1) * n <= lastOffset;
    return el("a", { class: `button ${direction}`, href: exists && changed({ page: to > 1 ? to : undefined }) }, t.pager[direction]);
  };
  const pager = el("nav", { class: "pager", "aria-label": t.pager.label },
    step("previous", page - 1), el("span", {}, t.pager.position(number(page), number(pages))), step("next", page + 1),
    pages > 2 && pageJump(Math.min(pages, Math.floor(lastOffset / n) + 1)));
  return el("div", {}, rows, pages > 1 && pager);
}

/** @param {number} last */
function pageJump(last) {
  const input = el("input", { type: "number", min: 1, max: last, required: true, enterkeyhint: "go" });
  const form = el("form", {}, el("label", {}, t.pager.jump, input), el("button", { class: "button" }, t.pager.go));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    go(changed({ page: input.valueAsNumber > 1 ? input.valueAsNumber : undefined }));
  });
  return form;
}

/**
 * @template Row
 * @typedef {[heading: string, classes: string, cell: (row: Row, index: number) => Child | Child[]]} Column
 */

/**
 * @template Row
 * @param {Row[]} rows
 * @param {Column<Row>[]} columns
 */
export function table(rows, columns, classes = "") {
  return el("div", { class: "sheet" }, el("table", { class: classes },
    el("thead", {}, el("tr", {}, columns.map(([heading, kind]) => el(heading ? "th" : "td", { scope: !!heading && "col", class: kind }, heading)))),
    el("tbody", {}, rows.map((row, i) => el("tr", {}, columns.map(([, kind, cell]) => el("td", { class: kind }, cell(row, i))))))));
}

/**
 * @param {number} offset of the page
 * @returns {Column<unknown>}
 */
export const rankColumn = (offset) => [t.columns.rank, "numeric rank optional", (_, i) => number(offset + i + 1)];

/**
 * Returns a column of bars, scaled to the longest.
 * @template Row
 * @param {Row[]} rows
 * @param {(row: Row) => number} value
 * @returns {Column<Row>}
 */
export function barColumn(rows, value, classes = "bars optional") {
  const most = Math.max(...rows.map(value), Number.MIN_VALUE);
  return ["", classes, (row) => styled(el("span", { class: "bar" }), { share: Math.max(value(row), 0) / most })];
}

/**
 * @param {Omit<import("./answers.js").Word, "key" | "dp">[]} words
 * @param {number} offset of the page
 * @param {string} [attribute]
 */
export function wordTable(words, offset, attribute) {
  return table(words, [
    rankColumn(offset),
    [attribute || t.columns.word, "", (w) => wordLink(w.word, w.lines)],
    [t.columns.count, "numeric", (w) => number(w.count)],
    barColumn(words, (w) => w.count),
    [t.columns.documents, "numeric", (w) => number(w.documents)],
  ]);
}
