// @ts-check
// The page's state is its URL's parameters, and nothing else.

/** @typedef {Readonly<Record<string, string | undefined>>} State */
/** @typedef {Record<string, string | number | string[] | undefined>} Changes A list repeats its parameter. */

/** Says that the URL has changed. Its detail is true if the view's own controls did it. */
export const navigated = "ctsearch-navigated";

/** The parameters that say what to find, and how to read it. */
export const queryParameters = ["q", "match", "any", "spellings"];

/** The values of "match", each of which is a parameter of the API. */
export const matchModes = ["exact", "lemma", "stem", "cql"];

/** Those that go along from view to view, beside the subcorpus. */
const sharedParameters = [...queryParameters, "keep_accents", "stopwords", "attribute"];

/** @returns {State} */
export const currentState = () => Object.fromEntries(new URLSearchParams(location.search));

/** Returns the filters that make the subcorpus, or those of another parameter that repeats. */
export const currentFilters = (parameter = "where") => new URLSearchParams(location.search).getAll(parameter).filter((filter) => filter.trim());

/** @param {string[]} names */
const current = (names) => Object.fromEntries(names.map((name) => [name, currentState()[name]]));

/** Returns "?…" for the values that are not empty. @param {Changes} values */
export function queryString(values) {
  const pairs = Object.entries(values).flatMap(([name, value]) => [value ?? ""].flat().map((one) => [name, String(one)]));
  return `?${new URLSearchParams(pairs.filter(([, value]) => value !== ""))}`;
}

/** Returns the URL of this very page with some changes. @param {Changes} changes */
export const amended = (changes) => queryString({ ...currentState(), where: currentFilters(), against: currentFilters("against"), ...changes });

/** Returns the URL of this view with some changes, on its first page. @param {Changes} changes */
export const changed = (changes) => amended({ page: undefined, ...changes });

/** Returns the URL of this view with a filter added, or taken away if it is there. @param {string} filter */
export function toggled(filter, parameter = "where") {
  const filters = currentFilters(parameter);
  return changed({ [parameter]: filters.includes(filter) ? filters.filter((other) => other !== filter) : [...filters, filter] });
}

/**
 * Returns the URL of a view, with what all views share.
 * @param {string} view
 * @param {Changes} changes
 */
export const viewURL = (view, changes = {}) =>
  queryString({ view: view === "search" ? undefined : view, ...current(sharedParameters), where: currentFilters(), ...changes, hl: currentState().hl });

/** Each view's own settings as it was left. @type {Map<string, Changes>} */
const settings = new Map();

/**
 * @param {string} view
 * @param {string[]} names of its controls
 */
export const keepSettings = (view, names) =>
  settings.set(view, { ...current(names.filter((name) => !sharedParameters.includes(name))), against: currentFilters("against") });

/**
 * Returns the URL of a view as it was left.
 * @param {string} view
 * @param {Changes} changes
 */
export const tabURL = (view, changes = {}) => viewURL(view, { ...settings.get(view), ...changes });

/** Returns the changes that put a query, in the usual syntax, in place of the current one. @param {string} q */
export const newQuery = (q) => ({ ...Object.fromEntries(queryParameters.map((name) => [name, undefined])), row: undefined, q });

/** Returns the parameter that names a document. @param {import("./api.js").Named} document */
export const naming = ({ id, id_base64 }) => (id_base64 ? { id_base64 } : { id });

/**
 * @param {import("./api.js").Named} document
 * @param {Changes} changes
 */
export const readerURL = (document, changes = {}) => viewURL("reader", { ...naming(document), ...changes });

/**
 * Returns the whole address of a place in a document, with only what finds it again.
 * @param {import("./api.js").Named} document
 * @param {{at?: number, pos?: number}} place
 */
export function lastingURL(document, place) {
  const query = place.at === undefined ? {} : current(queryParameters);
  return new URL(queryString({ view: "reader", ...naming(document), ...query, ...place }), location.href).href;
}

/**
 * @param {string} url
 * @param {{byControls?: boolean}} options
 */
export function go(url, { byControls = false } = {}) {
  keepPlace();
  if (new URL(url, location.href).href === location.href) history.replaceState(null, "");
  else history.pushState(null, "", url);
  dispatchEvent(new CustomEvent(navigated, { detail: byControls }));
}

/** Shows the view again, as the URL has it now. */
export function refresh() {
  dispatchEvent(new CustomEvent(navigated, { detail: false }));
}

/** Records the scroll and the link in focus, for coming back. While a view loads they are not yet its own. */
export function keepPlace() {
  if (document.querySelector('#results[aria-busy="true"]')) return;
  history.replaceState({ scroll: scrollY, link: document.activeElement?.closest("#results a")?.getAttribute("href") }, "");
}

/** Records what a view already shows, without a step in the history. @param {Changes} changes */
export function remember(changes) {
  history.replaceState(history.state, "", amended(changes));
}

/** Reads a parameter that anyone may have typed. @param {string | undefined} text */
export const wholeNumber = (text) => (/^\d{1,15}$/.test(text ?? "") ? Number(text) : undefined);

/**
 * Returns the API's parameters for the state's page of a list.
 * @param {State} state
 * @param {number} n rows on a page
 */
export const paging = (state, n) => ({ n, offset: ((wholeNumber(state.page) || 1) - 1) * n });

/** Says whether a way of matching goes with older spellings. @param {string | undefined} match */
export const hasSpellings = (match) => match !== "exact" && match !== "cql";

/** Returns the API's parameters for the state's query. @param {State} state */
export function queryOf({ q, match, any, spellings }) {
  const mode = matchModes.filter((name) => name === match).map((name) => [name, 1]);
  return { q, ...Object.fromEntries(mode), any: any && match !== "cql" ? 1 : undefined, spellings: spellings && hasSpellings(match) ? 1 : undefined };
}
