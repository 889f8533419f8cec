// @ts-check
// How often a query matches, for each value of a field.
import { ask } from "../api.js";
import { fieldLabel, mainField, varyingFields } from "../catalogue.js";
import { columnChart } from "../column-chart.js";
import { choice, toolbar } from "../controls.js";
import { el } from "../dom.js";
import { filterFor, groupLabel, startsRange } from "../filters.js";
import { groupingName, naturalGrouping, usefulFields } from "../groupings.js";
import { counted, number, t } from "../language.js";
import { barColumn, exportLinks, paged, summary, table } from "../lists.js";
import { nothingFound } from "../notices.js";
import { currentFilters, paging, queryOf, viewURL, wholeNumber } from "../state.js";

/** @typedef {import("../api.js").Frequency} Frequency */

const rowsOnPage = 1000;

const defaultField = () => usefulFields().find((field) => field === mainField("date")) ?? usefulFields()[0] ?? varyingFields()[0] ?? "language";

/** @type {import("../app.js").View} */
export const frequency = {
  needsQuery: true,
  controls(state) {
    const words = t.frequency;
    const names = [...new Set([defaultField(), ...varyingFields()])];
    return toolbar(
      choice({ by: state.by || defaultField() }, "by", words.by, names.map((field) => [field, fieldLabel(field)])),
      choice(state, "step", words.step, [["", words.automatic], ["0", words.ungrouped], ["1", words.ones], ["10", words.tens], ["100", words.hundreds]]),
      choice(state, "order", words.order, [["", words.byValue], ["rate", words.byRate]]));
  },
  async results(state, signal) {
    const [field, step] = [state.by || defaultField(), wholeNumber(state.step)];
    const grouping = step === undefined ? await naturalGrouping(field, signal) : { field, step };
    const request = { ...queryOf(state), by: groupingName(grouping) };
    const page = paging(state, rowsOnPage);
    const { total, rows } = await ask("freq", { ...request, ...page }, signal);
    const complete = total === rows.length;
    if (complete && rows.every(({ matches }) => matches === 0)) return nothingFound(state, signal);
    if (complete && state.order) rows.sort((a, b) => b.per_million - a.per_million);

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
      summary(`${fieldLabel(field)} · ${counted(total, "value")}`,
        !complete && state.order && el("p", { class: "note" }, t.frequency.tooMany(number(rowsOnPage))), exportLinks("freq", request, total)),
      columnChart(columns, grouping.step || 1, t.frequency.unit),
      paged(figures, page, total));
  },
};
