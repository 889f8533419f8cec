// @ts-check
// How often a query matches, for each value of a field.
import { ask } from "../api.js";
import { attributes, mainField, varyingFields } from "../catalogue.js";
import { columnChart } from "../column-chart.js";
import { choice, toolbar } from "../controls.js";
import { el } from "../dom.js";
import { groupLabel, startsRange } from "../filters.js";
import { groupingFields, groupingLabel, groupingName, naturalGrouping, offeredFields, ofMatch, usefulFields } from "../groupings.js";
import { counted, number, t } from "../language.js";
import { barColumn, exportLinks, paged, summary, table } from "../lists.js";
import { nothingFound } from "../notices.js";
import { usefulRegionFields } from "../regions.js";
import { linesURL, wordLink } from "../row-lines.js";
import { paging, queryOf, wholeNumber } from "../state.js";

/** @typedef {import("../answers.js").Frequency} Frequency */

const rowsOnPage = 1000;

const defaultField = () => usefulFields().find((field) => field === mainField("date")) ?? offeredFields()[0] ?? varyingFields()[0]
  ?? (attributes.includes("lemma") ? `${ofMatch}lemma` : "language");

/** @type {import("../app.js").View} */
export const frequency = {
  needsQuery: true,
  controls(state) {
    const words = t.frequency;
    const names = [...new Set([defaultField(), ...varyingFields(), ...usefulRegionFields(), ...["word", ...attributes].map((name) => ofMatch + name), ...groupingFields()])];
    const options = names.map((field) => /** @type {[string, string]} */ ([field, groupingLabel(field)]));
    return toolbar(
      choice({ by: state.by || defaultField() }, "by", words.by, options),
      choice(state, "by2", words.andBy, [["", t.concordance.nothing], ...options]),
      choice(state, "step", words.step, [["", words.automatic], ["0", words.ungrouped], ["1", words.ones], ["10", words.tens], ["100", words.hundreds]]),
      choice(state, "order", words.order, [["", words.byValue], ["rate", words.byRate]]));
  },
  async results(state, signal) {
    const [field, step] = [state.by || defaultField(), wholeNumber(state.step)];
    if (field.startsWith(ofMatch) && !state.by2) return byAttribute(state, field, signal);
    const groupings = await Promise.all([...new Set([field, state.by2 || field])].map((name) =>
      (name.startsWith(ofMatch) ? { field: name } : step === undefined ? naturalGrouping(name, signal) : { field: name, step })));
    const [grouping] = groupings;
    const request = { ...queryOf(state), by: groupings.map(groupingName), order: state.order };
    const page = paging(state, rowsOnPage);
    const { total, rows } = await ask("freq", { ...request, ...page }, signal);
    if (total === rows.length && rows.every(({ matches }) => matches === 0)) return nothingFound(state, signal);

    /** @param {Frequency} row */
    const labels = ({ value, value2 = "" }) => groupings.map((one, i) => groupLabel(one, i ? value2 : value));
    /** @param {Frequency} row */
    const rowURL = (row) => (row.matches ? linesURL(row.lines, labels(row).join(" · ")) : undefined);
    /** @type {import("../lists.js").Column<Frequency>[]} */
    const values = groupings.map((one, i) => [groupingLabel(one.field), "value", (row) => el("a", { href: rowURL(row) }, el("bdi", {}, labels(row)[i]))]);
    const columns = rows.filter(({ value }) => groupings.length === 1 && startsRange(grouping, value)).map((row) =>
      ({ start: Number(row.value), height: row.per_million, href: rowURL(row), label: `${groupLabel(grouping, row.value)}: ${number(row.per_million, 1)}` }));
    const figures = table(rows, [
      ...values,
      [t.columns.perMillion, "numeric", (row) => number(row.per_million, 1)],
      barColumn(rows, (row) => row.per_million, "bars"),
      [t.columns.matches, "numeric", (row) => number(row.matches)],
      [t.columns.documents, "numeric optional", (row) => number(row.documents)],
      [t.columns.words, "numeric optional", (row) => number(row.words)],
    ], "frequencies");
    return el("div", {},
      summary(`${values.map(([heading]) => heading).join(" × ")} · ${counted(total, "value")}`, exportLinks("freq", request, total)),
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
    [groupingLabel(by), "value", ({ value, lines }) => wordLink(value || t.facets.missing, lines)],
    [t.columns.matches, "numeric", (row) => number(row.matches)],
    barColumn(rows, (row) => row.matches, "bars"),
    [t.columns.perMillion, "numeric optional", (row) => number(row.per_million, 1)],
    [t.columns.documents, "numeric optional", (row) => number(row.documents)],
  ], "frequencies");
  return el("div", {}, summary(`${groupingLabel(by)} · ${counted(total, "value")}`, exportLinks("freq", request, total)), paged(figures, page, total));
}
