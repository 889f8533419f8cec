// @ts-check
// What shows above or in place of results: hints, waiting, nothing found, and failures.
import { ask, Failure } from "./api.js";
import { searchedFields } from "./catalogue.js";
import { button, el } from "./dom.js";
import { examples } from "./examples.js";
import { t } from "./language.js";
import { changed, currentFilters, queryOf, refresh } from "./state.js";
import { decode, encode } from "./text.js";
import { worded } from "./wording.js";

/** @typedef {import("./dom.js").Child} Child */

export const waiting = (message = t.loading) => el("p", { class: "waiting" }, message);

/**
 * @param {string} title
 * @param {...Child} paragraphs
 */
export function notice(title, ...paragraphs) {
  return el("section", { class: "notice" }, el("h2", { "data-summary": true }, title), paragraphs.map((text) => text && el("p", {}, text)));
}

/**
 * Offers the query with near words in place of those that no document has.
 * @param {import("./state.js").State} state
 * @param {AbortSignal} signal
 */
export async function correction(state, signal) {
  const { corrected } = await ask("suggest", queryOf(state), signal).catch(() => ({ corrected: "" })); // the results stand without it
  if (!corrected) return undefined;
  return el("span", { class: "correction" }, `${t.empty.didYouMean}: `, el("a", { href: changed({ q: corrected }) }, el("bdi", {}, corrected)));
}

/**
 * @param {import("./state.js").State} state
 * @param {AbortSignal} signal
 * @param {string} [advice]
 */
export async function nothingFound(state, signal, advice = state.match === "cql" ? t.empty.cql : undefined) {
  const usual = async () => examples().then(({ start, word }) => t.empty.query(`${start}*`, `${word}~1`));
  return emptyNotice((await correction(state, signal)) ?? advice ?? (await usual()));
}

/** Says that a list is empty, and offers the way out of a subcorpus. @param {Child} advice */
export function emptyNotice(advice) {
  if (currentFilters().length === 0) return notice(t.empty.title, advice);
  return notice(t.empty.inSubcorpus, advice !== t.empty.store && advice, el("a", { href: changed({ where: [] }) }, t.empty.whole));
}

/** @param {import("./api.js").Warning} warning */
export const warningNotice = (warning) => el("p", { class: "hint" }, `${t.warning}: `, worded(warning, warning.text));

/**
 * Says what a query in another tool's syntax does here, and offers it rewritten.
 * @param {import("./state.js").State} state
 * @param {AbortSignal} signal
 */
export async function hintNotice(state, signal) {
  const { hints } = await ask("hints", { ...queryOf(state), also: state.view && state.view !== "search" ? undefined : searchedFields() }, signal).catch(() => ({ hints: [] })); // the view reports failures
  if (hints.length === 0) return "";
  const isCQL = Boolean(hints[0].options?.cql);
  const q = isCQL ? state.q : hints[0].query;
  return el("aside", { class: "hint" },
    hints.map((hint) => el("p", {}, worded(hint, hint.message))),
    hints.some(({ options }) => options?.spellings) && el("p", {}, el("a", { href: changed({ spellings: 1 }) }, t.query.withSpellings)),
    q && el("p", { class: "correction" }, `${t.tryInstead}: `, el("a", { href: changed(isCQL ? { match: "cql", any: undefined } : { q }) }, el("bdi", {}, q))));
}

/**
 * @param {unknown} error
 * @param {() => unknown} again does what failed
 */
export function failureNotice(error, again = refresh) {
  const retry = el("p", {}, button({ class: "button retry" }, t.errors.retry, again));
  if (!(error instanceof Failure)) {
    reportError(error);
    return alert(t.errors.other, retry);
  }
  const { status, problem, query } = error;
  if (problem.cause) {
    const title = problem.filter ? t.errors.filter : t.errors.query;
    return alert(title, pointAt(problem.filter || query, problem.offset ?? 0), el("p", {}, worded(problem, problem.cause, problem.cure)));
  }
  if (problem.code === "no_document") return alert(t.errors.document, el("p", {}, t.errors.documentHint));
  if (status >= 400 && status < 500) return alert(t.errors.request, problem.code ? el("p", {}, worded(problem, problem.error)) : retry);
  const kind = status === 500 ? "store" : status === 503 ? "busy" : "network";
  return alert(t.errors[kind], el("p", {}, t.errors[`${kind}Hint`]), retry);
}

/**
 * @param {string} title
 * @param {...Child} details
 */
const alert = (title, ...details) => el("section", { class: "notice failure", role: "alert" }, el("h2", {}, title), details);

/**
 * @param {string} query
 * @param {number} offset in bytes
 */
function pointAt(query, offset) {
  const before = decode(encode(query).subarray(0, offset));
  const [fault = " ", ...after] = query.slice(before.length);
  return el("pre", { class: "faulty-query" }, before, el("mark", {}, fault), after.join(""));
}
