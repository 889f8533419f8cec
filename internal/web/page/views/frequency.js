// @ts-check
// How often a query matches, for each value of a field.
import { ask } from "../api.js";
import { attributes, fieldLabel, mainField, varyingFields } from "../catalogue.js";
import { columnChart } from "../column-chart.js";
import { choice, toolbar } from "../controls.js";
import { el } from "../dom.js";
import { filterFor, groupLabel, startsRange } from "../filters.js";
import { groupingName, naturalGrouping, usefulFields } from "../groupings.js";
import { counted, number, t } from "../language.js";
import { barColumn, exportLinks, paged, summary, table } from "../lists.js";
import { nothingFound } from "../notices.js";
import { currentFilters, paging, queryOf, viewURL, wholeNumber } from "../state.js";
import { flowing } from "../text.js";

/** @typedef {import("../answers.js").Frequency} Frequency */

const rowsOnPage = 1000;

/** Before an attribute, this divides the matches by that of their own tokens. */
const ofMatch = "match.";

const defaultField = () => usefulFields().find((field) => field === mainField("date")) ?? usefulFields()[0] ?? varyingFields()[0]
  ?? (attributes.includes("lemma") ? `${ofMatch}lemma` : "language");

/** @param {string} by */
const groupingLabel = (by) => (by.startsWith(ofMatch) ? t.annotation.ofMatch(by.slice(ofMatch.length)) : fieldLabel(by));

/** @type {import("../app.js").View} */
export const frequency = {
  needsQuery: true,
  controls(state) {
    const words = t.frequency;
    const names = [...new Set([defaultField(), ...varyingFields(), ...["word", ...attributes].map((name) => ofMatch + name)])];
    return toolbar(
      choice({ by: state.by || defaultField() }, "by", words.by, names.map((field) => [field, groupingLabel(field)])),
      choice(state, "step", words.step, [["", words.automatic], ["0", words.ungrouped], ["1", words.ones], ["10", words.tens], ["100", words.hundreds]]),
      choice(state, "order", words.order, [["", words.byValue], ["rate", words.byRate]]));
  },
  async results(state, signal) {
    const [field, step] = [state.by || defaultField(), wholeNumber(state.step)];
    if (field.startsWith(ofMatch)) return byAttribute(state, field, signal);
    const grouping = step === undefined ? await naturalGrouping(field, signal) : { field, step };
    const request = { ...queryOf(state), by: groupingName(grouping), order: state.order };
    const page = paging(state, rowsOnPage);
    const { total, rows } = await ask("freq", { ...request, ...page }, signal);
    if (total === rows.length && rows.every(({ matches }) => matches === 0)) return nothingFound(state, signal);

    /** @param {Frequency} row */
    const linesURL = ({ value, matches }) => (matches ? viewURL("concordance", { where: [...new Set([...currentFilters(), filterFor(grouping, value)])] }) : undefined);
    const columns = rows.filter(({ value }) => startsRange(grouping, value)).map((row) =>
      ({ start: Number(row.value), height: row.per_million, href: linesURL(row), label: `${groupLabel(grouping, row.value)}: ${number(row.per_million, 1)}` }));
    const figures = table(rows, [
      [fieldLabel(field), "value", (row) => el("a", { href: linesURL(row) }, el("bdi", {}, groupLabel(grouping, row.value)))],
      [t.columns.perMillion, "numeric", (row) => number(row.per_million, 1)],
      barColumn(rows, (row) => row.per_million, "bars"),
      [t.columns.matches, "numeric", (row) => number(row.matches)],
      [t.columns.documents, "numeric optional", (row) => number(row.documents)],
      [t.columns.words, "numeric optional", (row) => number(row.words)],
    ], "frequencies");
    return el("div", {},
      summary(`${fieldLabel(field)} · ${counted(total, "value")}`, exportLinks("freq", request, total)),
      columnChart(columns, grouping.step || 1, t.frequency.unit),
      paged(figures, page, total));
  },
};

/**
 * @param {import("../state.js").State} state
 * @param {string} by
 * @param {AbortSignal} signal
 */
export async function byAttribute(state, by, signal) {
  const [request, page] = [{ ...queryOf(state), by }, paging(state, 50)];
  const { total, rows } = await ask("freq", { ...request, ...page }, signal);
  if (total === 0) return nothingFound(state, signal);
  const figures = table(rows, [
    [groupingLabel(by), "value", ({ value }) => el("bdi", { class: "word" }, flowing(value) || t.facets.missing)],
    [t.columns.matches, "numeric", (row) => number(row.matches)],
    barColumn(rows, (row) => row.matches, "bars"),
    [t.columns.perMillion, "numeric optional", (row) => number(row.per_million, 1)],
    [t.columns.documents, "numeric optional", (row) => number(row.documents)],
  ], "frequencies");
  return el("div", {}, summary(`${groupingLabel(by)} · ${counted(total, "value")}`, exportLinks("freq", request, total)), paged(figures, page, total));
}
