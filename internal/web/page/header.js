// @ts-check
// The top of every view: the query, the tabs and the language switch.
import { attributes, siteTitle } from "./catalogue.js";
import { completions } from "./completions.js";
import { choice } from "./controls.js";
import { button, el } from "./dom.js";
import { exemplified } from "./examples.js";
import { focusResults } from "./focus.js";
import { groupingFields } from "./groupings.js";
import { openHelp } from "./help.js";
import { language, languages, preferLanguage, t } from "./language.js";
import { amended, changed, currentFilters, go, hasSpellings, queryParameters, queryString, tabURL } from "./state.js";
import { subcorpusButton } from "./subcorpus.js";

/** @typedef {keyof typeof t.views} ViewName */

/** @type {ViewName[]} */
const queryTabs = ["search", "concordance", "forms", "collocates", "dispersion", "frequency"];
/** @type {ViewName[]} */
const collectionTabs = ["sketch", "words", "ngrams", "keywords", "documents", "statistics"];

/**
 * @param {import("./state.js").State} state
 * @param {ViewName} view
 */
export function header(state, view) {
  return el("div", { class: "masthead" },
    button({ class: "skip button" }, t.skip, () => focusResults()),
    el("a", { class: "brand", href: queryString({ hl: state.hl }) }, el("img", { src: "icon.svg", alt: "" }), el("bdi", {}, siteTitle)),
    view !== "reader" && queryForm(state, view),
    languageSwitch(),
    tabs(view),
    el("h1", { class: "unseen" }, t.views[view]));
}

/** @param {ViewName} view */
export function tabs(view) {
  const comparable = groupingFields().length > 0;
  /** @type {Partial<Record<ViewName, boolean>>} Some have nothing to show unless documents can be told apart. */
  const useful = { sketch: attributes.includes("deprel"), frequency: comparable || attributes.length > 0, keywords: comparable || currentFilters().length > 0 };
  /** @param {ViewName} name */
  const tab = (name) => (name === view || useful[name] !== false)
    && el("a", { id: `tab-${name}`, href: tabURL(name), "aria-current": name === view && "page" }, t.views[name]);
  return el("nav", { id: "tabs", class: "tabs", "aria-label": t.viewsLabel }, el("div", {}, queryTabs.map(tab)), el("div", {}, collectionTabs.map(tab)));
}

function languageSwitch() {
  const menu = el("select", { id: "language", "aria-label": t.columns.language },
    Object.entries(languages).map(([code, name]) => el("option", { value: code, lang: code, selected: code === language }, name)));
  menu.addEventListener("change", () => {
    preferLanguage(menu.value);
    location.replace(amended({ hl: menu.value }));
  });
  return menu;
}

/**
 * @param {import("./state.js").State} state
 * @param {ViewName} view
 */
function queryForm(state, view) {
  const target = queryTabs.includes(view) ? view : "search";
  const input = el("input", {
    id: "query", type: "text", name: "q", value: state.q, placeholder: t.query.placeholder,
    dir: "auto", enterkeyhint: "search",
    autocomplete: "off", autocapitalize: "off", spellcheck: "false",
    role: "combobox", "aria-label": t.query.label, "aria-autocomplete": "list", "aria-controls": "completions",
  });
  if (state.match === "cql") exemplified(input, ({ cql }) => cql);
  input.setSelectionRange(input.value.length, input.value.length);
  const match = choice(state, "match", t.query.match, [["", t.query.folded], ["exact", t.query.exact], ["lemma", t.query.lemma], ["stem", t.query.stem], ["cql", t.query.cql]]);
  match.lastElementChild?.setAttribute("id", "match");
  const form = el("form", { class: "query", role: "search" });
  form.append(
    el("div", { class: "query-line" }, input, completions(input, form), el("button", { id: "submit", class: "button primary" }, t.query.submit)),
    el("div", { class: "query-options" },
      match,
      el("label", { title: t.query.anyHint }, el("input", { id: "any", type: "checkbox", name: "any", value: 1, checked: !!state.any, disabled: state.match === "cql" }), t.query.any),
      el("label", { title: t.query.spellingsHint },
        el("input", { id: "spellings", type: "checkbox", name: "spellings", value: 1, checked: !!state.spellings, disabled: !hasSpellings(state.match) }), t.query.spellings),
      subcorpusButton(),
      button({ id: "help", class: "link", "aria-haspopup": "dialog" }, t.help.open, () => openHelp(target))));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const data = new FormData(form);
    const query = Object.fromEntries(queryParameters.map((name) => [name, String(data.get(name) ?? "").trim()]));
    go(target === view ? changed({ ...query, row: undefined }) : tabURL(target, query));
  });
  form.addEventListener("change", (event) => {
    if (event.target !== input && target === view) form.requestSubmit();
  });
  return form;
}
