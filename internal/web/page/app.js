// @ts-check
// Shows the view that the URL names, whenever the URL changes.
import { warned } from "./api.js";
import { hasCatalogue, loadCatalogue, siteTitle } from "./catalogue.js";
import { isPlainClick, part } from "./dom.js";
import { rebuild, restoreFocus } from "./focus.js";
import { header, tabs } from "./header.js";
import { language, t } from "./language.js";
import { failureNotice, hintNotice, waiting, warningNotice } from "./notices.js";
import { currentState, go, keepPlace, keepSettings, navigated, tabURL } from "./state.js";
import { subcorpusBar } from "./subcorpus.js";
import { printable } from "./text.js";
import { collocates } from "./views/collocates.js";
import { concordance } from "./views/concordance.js";
import { dispersion } from "./views/dispersion.js";
import { documents } from "./views/documents.js";
import { forms } from "./views/forms.js";
import { frequency } from "./views/frequency.js";
import { keywords } from "./views/keywords.js";
import { ngrams } from "./views/ngrams.js";
import { reader } from "./views/reader.js";
import { browse, search } from "./views/search.js";
import { sketch } from "./views/sketch.js";
import { statistics } from "./views/statistics.js";
import { welcome } from "./views/welcome.js";
import { words } from "./views/words.js";

/**
 * @typedef {import("./state.js").State} State
 * @typedef {object} View
 * @property {boolean} [needsQuery]
 * @property {(state: State) => Node | false} [controls] They stay while the results change or fail.
 * @property {(state: State, signal: AbortSignal, show: (early: Node) => void) => Promise<Node>} results
 *   A view that works in steps shows what it has so far. The signal ends when the user leaves.
 */

const views = { search, concordance, forms, collocates, dispersion, frequency, sketch, words, ngrams, keywords, documents, statistics, reader };

let leaving = new AbortController();
let navigatedYet = false;

/** @param {boolean} byControls keeps the controls, and so the focus in them */
async function render(byControls) {
  leaving.abort();
  const { signal } = (leaving = new AbortController());
  const results = part("results");
  results.setAttribute("aria-busy", "true");
  part("warnings").replaceChildren();
  if (!byControls) await loadCatalogue(signal);
  if (signal.aborted) return;
  const state = currentState();
  const name = Object.hasOwn(views, state.view ?? "") ? /** @type {keyof typeof views} */ (state.view) : "search";
  const view = views[name].needsQuery && !state.q ? withoutQuery(name) : views[name];
  const focused = document.activeElement?.id;

  const subject = name === "reader" ? state.id : view.needsQuery && state.q;
  document.title = [subject && printable(subject), t.views[name], siteTitle].filter(Boolean).join(" · ");
  part("subcorpus").replaceChildren(name === "reader" ? "" : subcorpusBar(signal));
  if (byControls) {
    part("tabs").replaceWith(tabs(name)); // their links carry some of the settings
  } else {
    if (document.body.dataset.view !== name) part("controls").replaceChildren();
    rebuild(part("header"), header(state, name));
    rebuild(part("controls"), view.controls?.(state) || "");
    if (navigatedYet && focused) document.getElementById(focused)?.focus({ preventScroll: true });
    if (!navigatedYet && !location.search) part("query").focus();
  }
  // The same view's old results stay, dimmed, so that the page does not jump.
  if (document.body.dataset.view !== name) results.replaceChildren(waiting());
  document.body.dataset.view = name;
  const hint = state.q && view.needsQuery ? hintNotice(state, signal) : "";

  /** @param {Node} content */
  const show = (content) => {
    if (signal.aborted || content.parentNode === results) return;
    results.replaceChildren(content);
    results.setAttribute("aria-busy", "false");
    part("status").textContent = results.querySelector("[data-summary]")?.textContent ?? t.views[name];
    if (!byControls) scrollTo(0, history.state?.scroll ?? 0);
    if (navigatedYet) restoreFocus(focused);
    keepSettings(name, [...part("main").querySelectorAll(".toolbar [name]")].map((control) => control.getAttribute("name") ?? ""));
    document.getElementById(`tab-${name}`)?.setAttribute("href", tabURL(name));
  };
  if (!hint) part("hints").replaceChildren();
  // They appear together, so that the hint does not push the results down.
  const [content, above] = await Promise.all([view.results(state, signal, show).catch(failureNotice), hint]);
  if (!signal.aborted) part("hints").replaceChildren(above);
  show(content);
}

/** @param {string} name of a view that needs one */
const withoutQuery = (name) => (name === "search" && hasCatalogue() ? browse : welcome(name));

/** @param {import("./api.js").Warning} warning */
function showWarning(warning) {
  const notice = warningNotice(warning);
  if (![...part("warnings").children].some((shown) => shown.isEqualNode(notice))) part("warnings").append(notice);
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
  if (event.key !== "/" || event.ctrlKey || event.metaKey || event.target instanceof HTMLInputElement || document.querySelector("dialog")) return;
  if (!(query instanceof HTMLInputElement)) return;
  event.preventDefault();
  query.focus();
  query.select();
}

document.documentElement.lang = language;
history.scrollRestoration = "manual";
addEventListener("popstate", () => onNavigation(false));
addEventListener(navigated, (event) => onNavigation(/** @type {CustomEvent<boolean>} */ (event).detail));
addEventListener(warned, (event) => showWarning(/** @type {CustomEvent<import("./api.js").Warning>} */ (event).detail));
addEventListener("scrollend", keepPlace);
addEventListener("click", followLink);
addEventListener("keydown", jumpToQuery);

// A page whose address has a password may fetch nothing. The browser keeps it, so the address can do without.
const address = new URL(document.baseURI);
if (address.username || address.password) location.replace(Object.assign(address, { username: "", password: "" }));
else render(false);
