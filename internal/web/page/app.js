// @ts-check
// Shows the view that the URL names, whenever the URL changes.
import { isPlainClick, part } from "./dom.js";
import { header } from "./header.js";
import { setLanguage, t } from "./language.js";
import { failureNotice, hintNotice, waiting } from "./notices.js";
import { currentState, go, navigated } from "./state.js";
import { printable } from "./text.js";
import { collocates } from "./views/collocates.js";
import { concordance } from "./views/concordance.js";
import { dispersion } from "./views/dispersion.js";
import { documents } from "./views/documents.js";
import { forms } from "./views/forms.js";
import { reader } from "./views/reader.js";
import { search } from "./views/search.js";
import { statistics } from "./views/statistics.js";
import { welcome } from "./views/welcome.js";
import { words } from "./views/words.js";

/**
 * @typedef {import("./state.js").State} State
 * @typedef {object} View
 * @property {boolean} [needsQuery]
 * @property {(state: State) => Node} [controls] They stay while the results change or fail.
 * @property {(state: State, signal: AbortSignal, show: (early: Node) => void) => Promise<Node>} results
 *   A view that works in steps shows what it has so far. The signal ends when the user leaves.
 */

const views = { search, concordance, forms, collocates, dispersion, words, documents, statistics, reader };

let leaving = new AbortController();
let navigatedYet = false;

/** @param {boolean} byControls keeps the controls, and so the focus in them */
async function render(byControls) {
  leaving.abort();
  const { signal } = (leaving = new AbortController());
  const state = currentState();
  const name = Object.hasOwn(views, state.view ?? "") ? /** @type {keyof typeof views} */ (state.view) : "search";
  const view = views[name].needsQuery && !state.q ? welcome(name) : views[name];
  const results = part("results");
  const focused = document.activeElement?.id;

  setLanguage(state.hl);
  const subject = name === "reader" ? state.id : view.needsQuery && state.q;
  document.title = [subject && printable(subject), t.views[name], "ctsearch"].filter(Boolean).join(" · ");
  if (!byControls) {
    part("header").replaceChildren(header(state, name));
    part("controls").replaceChildren(view.controls?.(state) ?? "");
    if (navigatedYet && focused) document.getElementById(focused)?.focus({ preventScroll: true });
  }
  // The same view's old results stay, dimmed, so that the page does not jump.
  if (document.body.dataset.view !== name) results.replaceChildren(waiting());
  document.body.dataset.view = name;
  results.setAttribute("aria-busy", "true");
  const hint = state.q && view.needsQuery ? hintNotice(state, signal) : "";

  /** @param {Node} content */
  const show = (content) => {
    if (signal.aborted || content.parentNode === results) return;
    results.replaceChildren(content);
    results.setAttribute("aria-busy", "false");
    part("status").textContent = results.querySelector("[data-summary]")?.textContent ?? t.views[name];
    if (!byControls) scrollTo(0, history.state?.scroll ?? 0);
    restoreFocus(focused);
  };
  if (!hint) part("hints").replaceChildren();
  // They appear together, so that the hint does not push the results down.
  const [content, above] = await Promise.all([view.results(state, signal, show).catch(failureNotice), hint]);
  if (!signal.aborted) part("hints").replaceChildren(above);
  show(content);
}

/** Moves a focus that has lost its element to the successor, or else to the results. @param {string | undefined} id */
function restoreFocus(id) {
  if (document.activeElement !== document.body || !navigatedYet) return;
  (document.getElementById(id ?? "") ?? part("main")).focus({ preventScroll: true });
}

/** @param {boolean} byControls */
function onNavigation(byControls) {
  navigatedYet = true;
  render(byControls);
}

/** @param {MouseEvent} event */
function followLink(event) {
  const href = event.target instanceof Element && event.target.closest("a")?.getAttribute("href");
  if (!href || !href.startsWith("?") || !isPlainClick(event)) return;
  event.preventDefault();
  go(href);
}

/** @param {KeyboardEvent} event */
function jumpToQuery(event) {
  const query = document.getElementById("query");
  if (event.key !== "/" || event.ctrlKey || event.metaKey || event.target instanceof HTMLInputElement) return;
  if (!(query instanceof HTMLInputElement)) return;
  event.preventDefault();
  query.focus();
  query.select();
}

history.scrollRestoration = "manual";
addEventListener("popstate", () => onNavigation(false));
addEventListener(navigated, (event) => onNavigation(/** @type {CustomEvent<boolean>} */ (event).detail));
addEventListener("click", followLink);
addEventListener("keydown", jumpToQuery);
render(false);
if (!location.search) part("query").focus();
