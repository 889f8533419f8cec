// @ts-check
// The page's state is its URL's parameters, and nothing else.

/** @typedef {Readonly<Record<string, string | undefined>>} State */
/** @typedef {Record<string, string | number | undefined>} Changes */

/** Says that the URL has changed. Its detail is true if the view's own controls did it. */
export const navigated = "ctsearch-navigated";

/** @returns {State} */
export const currentState = () => Object.fromEntries(new URLSearchParams(location.search));

/** Returns "?…" for the values that are not empty. @param {Changes} values */
export function queryString(values) {
  const given = Object.entries(values).filter(([, value]) => value !== undefined && value !== "");
  return `?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}`;
}

/** Returns the URL of this view with some changes, on its first page. @param {Changes} changes */
export const changed = (changes) => queryString({ ...currentState(), page: undefined, ...changes });

/**
 * Returns the URL of a view, with the query and the language that all views share.
 * @param {string} view
 * @param {Changes} changes
 */
export function viewURL(view, changes = {}) {
  const { q, match, any, hl } = currentState();
  return queryString({ view: view === "search" ? undefined : view, q, match, any, ...changes, hl });
}

/** Returns the URL of a new query's concordance. @param {string} q */
export const concordanceURL = (q) => viewURL("concordance", { q, match: undefined, any: undefined });

/**
 * @param {import("./api.js").Named} document
 * @param {Changes} changes
 */
export const readerURL = ({ id, id_base64 }, changes = {}) => viewURL("reader", { ...(id_base64 ? { id_base64 } : { id }), ...changes });

/**
 * @param {string} url
 * @param {{byControls?: boolean}} options
 */
export function go(url, { byControls = false } = {}) {
  history.replaceState({ scroll: scrollY }, "");
  if (new URL(url, location.href).href === location.href) history.replaceState(null, "");
  else history.pushState(null, "", url);
  dispatchEvent(new CustomEvent(navigated, { detail: byControls }));
}

/** Records what a view already shows, without a step in the history. @param {Changes} changes */
export function remember(changes) {
  history.replaceState(history.state, "", queryString({ ...currentState(), ...changes }));
}

/** Reads a parameter that anyone may have typed. @param {string | undefined} text */
export const wholeNumber = (text) => (/^\d{1,15}$/.test(text ?? "") ? Number(text) : undefined);

/**
 * Returns the API's parameters for the state's page of a list.
 * @param {State} state
 * @param {number} n rows on a page
 */
export const paging = (state, n) => ({ n, offset: ((wholeNumber(state.page) || 1) - 1) * n });

/** Returns the API's parameters for the state's query. @param {State} state */
export function queryOf({ q, match, any }) {
  return { q, exact: match === "exact" ? 1 : undefined, stem: match === "stem" ? 1 : undefined, any: any ? 1 : undefined };
}
