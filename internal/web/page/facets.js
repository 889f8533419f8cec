// @ts-check
// The values that the documents of a search have, as links that narrow the subcorpus or widen it again.
import { ask } from "./api.js";
import { fieldLabel } from "./catalogue.js";
import { button, el } from "./dom.js";
import { filterFor, groupLabel, startsRange } from "./filters.js";
import { groupingFields, groupingName, naturalGrouping, offeredFields } from "./groupings.js";
import { counted, number, t } from "./language.js";
import { failureNotice } from "./notices.js";
import { currentFilters, toggled } from "./state.js";

/**
 * @typedef {import("./groupings.js").Grouping} Grouping
 * @typedef {import("./answers.js").FacetValue} FacetValue
 * @typedef {import("./state.js").Changes} Changes
 */

/** The query that every document answers. */
export const everyDocument = { q: "*:*" };

const firstValues = 6;
const firstRanges = 30;
const mostValues = 999;
const mostAdded = 20;

/** The fields that the user has asked for beside the useful ones. @type {Set<string>} */
const added = new Set();

/**
 * Returns the parameters that make a search count facets, and what shows its answer.
 * @param {Changes} query
 * @param {AbortSignal} signal
 * @param {string} parameter that has the filters which the links add and take away
 */
export async function prepareFacets(query, signal, idPrefix = "facet", parameter = "where") {
  const groupings = await Promise.all([...new Set([...offeredFields(), ...[...added].slice(-mostAdded)])].map((field) => naturalGrouping(field, signal)));

  /** One value more than is shown tells whether there are more. @param {Grouping[]} some @param {number} shown */
  const parametersFor = (some, shown) => (some.length ? { facet: some.map(groupingName), facet_n: shown + 1 } : {});

  /**
   * @param {Grouping} grouping
   * @param {FacetValue[]} values
   * @returns {HTMLElement}
   */
  function facet(grouping, values, shown = grouping.step ? firstRanges : firstValues) {
    const listed = values.filter(({ value }, i) => i < shown || currentFilters(parameter).includes(filterFor(grouping, value)));
    if (grouping.step) listed.sort((a, b) => place(grouping, a) - place(grouping, b));
    const more = () => load(grouping, Math.min(5 * shown, mostValues), section, grouping.step ? 0 : shown);
    const label = fieldLabel(grouping.field);
    /** @type {HTMLElement} */
    const section = el("section", { class: "facet", "data-field": grouping.field },
      el("h3", {}, el("bdi", {}, label)),
      el("ul", {}, listed.map((one) => el("li", {}, valueLink(grouping, one, idPrefix, parameter)))),
      values.length === 0 && el("p", { class: "note" }, t.facets.none),
      values.length > shown && shown < mostValues && button({ class: "link", "aria-label": `${t.facets.more}: ${label}` }, t.facets.more, more));
    return section;
  }

  /**
   * Counts one facet, puts it in an element's place, and moves the focus to one of its values.
   * @param {Grouping} grouping
   * @param {number} shown
   * @param {Element} old
   */
  async function load(grouping, shown, old, focused = 0) {
    /** @type {HTMLElement} */
    const section = await ask("search", { ...query, n: 0, ...parametersFor([grouping], shown) }, signal)
      .then(({ facets }) => facet(grouping, facets?.[groupingName(grouping)] ?? [], shown), (error) => failureNotice(error, () => load(grouping, shown, section, focused)));
    old.replaceWith(section);
    (section.querySelectorAll("a")[focused] ?? section.querySelector("button"))?.focus();
  }

  function otherFields() {
    const rest = groupingFields().filter((name) => !groupings.some(({ field }) => field === name));
    const menu = el("select", { "aria-label": t.facets.other }, rest.map((field) => el("option", { value: field }, fieldLabel(field))));
    const form = el("form", { class: "other-fields" }, el("h3", {}, t.facets.other), menu, el("button", { class: "button" }, t.facets.add));
    form.addEventListener("submit", async (event) => {
      event.preventDefault();
      const [field, room] = [menu.value, el("section")];
      added.add(field);
      menu.selectedOptions[0].remove();
      form.hidden = menu.length === 0;
      form.before(room);
      await load(await naturalGrouping(field, signal).catch(() => ({ field })), firstRanges, room);
    });
    return rest.length > 0 && form;
  }

  return {
    parameters: parametersFor(groupings, firstRanges),
    /** Returns nothing if there is nothing to choose. @param {Record<string, FacetValue[] | undefined>} counts */
    show(counts = {}) {
      const valuesOf = (/** @type {Grouping} */ grouping) => counts[groupingName(grouping)] ?? [];
      const parts = [...groupings.filter((one) => valuesOf(one).length > 0).map((one) => facet(one, valuesOf(one))), otherFields()];
      return parts.some(Boolean) ? el("div", { class: "facets" }, parts) : undefined;
    },
  };
}

/** Orders ranges by their starts, before any text. @param {Grouping} grouping @param {FacetValue} one */
const place = (grouping, { value }) => (startsRange(grouping, value) ? Number(value) : Number.MAX_VALUE);

/**
 * @param {Grouping} grouping
 * @param {FacetValue} one
 * @param {string} idPrefix The id gives the link its focus back in the next view.
 * @param {string} parameter
 */
function valueLink(grouping, { value, count }, idPrefix, parameter) {
  const filter = filterFor(grouping, value);
  const [label, chosen] = [groupLabel(grouping, value), currentFilters(parameter).includes(filter)];
  const spoken = `${chosen ? t.subcorpus.remove(label) : label}, ${counted(count, "document")}`;
  return el("a", { id: `${idPrefix}-${encodeURIComponent(filter)}`, href: toggled(filter, parameter), class: chosen && "chosen", "aria-label": spoken },
    el("bdi", {}, label), " ", el("span", { class: "note" }, number(count)));
}
