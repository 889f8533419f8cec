// @ts-check
// The top of every view: the query, the tabs and the language switch.
import { completions } from "./completions.js";
import { choice } from "./controls.js";
import { el, part } from "./dom.js";
import { openHelp } from "./help.js";
import { language, t } from "./language.js";
import { changed, currentState, go, queryString, viewURL } from "./state.js";

/** @typedef {keyof typeof t.views} ViewName */

/** @type {ViewName[]} */
const queryTabs = ["search", "concordance", "forms", "collocates", "dispersion"];
/** @type {ViewName[]} */
const collectionTabs = ["words", "documents", "statistics"];

/**
 * @param {import("./state.js").State} state
 * @param {ViewName} view
 */
export function header(state, view) {
  const skip = el("button", { class: "skip button" }, t.skip);
  skip.addEventListener("click", () => part("main").focus());
  /** @param {ViewName} name */
  const tab = (name) => el("a", { id: `tab-${name}`, href: viewURL(name), "aria-current": name === view && "page" }, t.views[name]);
  return el("div", { class: "masthead" },
    skip,
    el("a", { class: "brand", href: queryString({ hl: state.hl }) }, el("img", { src: "icon.svg", alt: "" }), "ctsearch"),
    view !== "reader" && queryForm(state, view),
    languageSwitch(),
    el("nav", { class: "tabs", "aria-label": t.viewsLabel }, el("div", {}, queryTabs.map(tab)), el("div", {}, collectionTabs.map(tab))),
    el("h1", { class: "unseen" }, t.views[view]));
}

function languageSwitch() {
  const [hl, name] = language === "es" ? ["en", "English"] : ["es", "Español"];
  const button = el("button", { id: "language", class: "button", lang: hl }, name);
  button.addEventListener("click", () => go(queryString({ ...currentState(), hl })));
  return button;
}

/**
 * @param {import("./state.js").State} state
 * @param {ViewName} view
 */
function queryForm(state, view) {
  const target = queryTabs.includes(view) ? view : "search";
  const input = el("input", {
    id: "query", type: "text", name: "q", value: state.q, placeholder: t.query.placeholder, dir: "auto", enterkeyhint: "search",
    autocomplete: "off", autocapitalize: "off", spellcheck: "false",
    role: "combobox", "aria-label": t.query.label, "aria-autocomplete": "list", "aria-controls": "completions",
  });
  input.setSelectionRange(input.value.length, input.value.length);
  const match = choice(state, "match", t.query.match, [["", t.query.folded], ["exact", t.query.exact], ["stem", t.query.stem]]);
  match.lastElementChild?.setAttribute("id", "match");
  const help = el("button", { id: "help", type: "button", class: "link" }, t.help.open);
  help.addEventListener("click", () => openHelp(target));
  const form = el("form", { class: "query", role: "search" });
  form.append(
    el("div", { class: "query-line" }, input, completions(input, form), el("button", { id: "submit", class: "button primary" }, t.query.submit)),
    el("div", { class: "query-options" },
      match,
      el("label", { title: t.query.anyHint }, el("input", { id: "any", type: "checkbox", name: "any", value: 1, checked: !!state.any }), t.query.any),
      help));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const data = new FormData(form);
    const query = Object.fromEntries(["q", "match", "any"].map((name) => [name, String(data.get(name) ?? "").trim()]));
    go(target === view ? changed(query) : viewURL(target, query));
  });
  form.addEventListener("change", (event) => {
    if (event.target !== input && target === view) form.requestSubmit();
  });
  return form;
}
