// @ts-check
// The filters that hold in every view: the bar that shows them, and the dialog that adds one.
import { ask, Failure } from "./api.js";
import { fields, regionFields } from "./catalogue.js";
import { openDialog } from "./dialog.js";
import { button, el } from "./dom.js";
import { exemplified } from "./examples.js";
import { everyDocument, prepareFacets } from "./facets.js";
import { filterLabel, filterName } from "./filters.js";
import { counted, t } from "./language.js";
import { failureNotice } from "./notices.js";
import { changed, currentFilters, go, toggled } from "./state.js";
import { flowing } from "./text.js";

/** The last size, which stands until the next comes so that the bar does not flicker. */
let measured = { key: "", documents: 0, words: 0 };

/** @param {AbortSignal} signal */
export function subcorpusBar(signal) {
  const filters = currentFilters();
  if (filters.length === 0) return "";
  const key = JSON.stringify(filters);
  const size = el("span", { class: "note size", role: "status" });
  const showSize = () => (size.textContent = `${counted(measured.documents, "document")} · ${counted(measured.words, "word")}`);
  if (measured.key === key) showSize();
  ask("stats", { sizes: 1 }, signal).then(({ documents, words }) => {
    measured = { key, documents, words };
    showSize();
  }, () => {}); // the view reports failures
  return el("section", { class: "subcorpus", "aria-labelledby": "subcorpus-title" },
    el("h2", { id: "subcorpus-title" }, t.subcorpus.title),
    chips("where"),
    size,
    filters.length > 1 && el("a", { id: "whole", href: changed({ where: [] }) }, t.subcorpus.clear));
}

/** Lists a parameter's filters, as links that remove them. By its id, the next one inherits the focus. @param {string} parameter */
export const chips = (parameter) => el("ul", {}, currentFilters(parameter).map((filter, i) => el("li", {},
  el("a", { id: `${parameter}-${i}`, class: "chip", href: toggled(filter, parameter), title: filter, "aria-label": t.subcorpus.remove(filterLabel(filter)) },
    el("bdi", {}, filterLabel(filter))))));

export const subcorpusButton = () => button({ id: "narrow", class: "link", "aria-haspopup": "dialog" }, t.subcorpus.title, () => openChooser(t.subcorpus.choose));

/** @typedef {{parameter: string, where: string[]}} Target The parameter that gains the filter, and the documents that the facets count. */

/**
 * @param {string} title
 * @param {Target} [target]
 */
export function openChooser(title, target) {
  const closing = new AbortController();
  const dialog = openDialog(title, [subcorpusChooser(closing.signal, "dialog", () => dialog.close(), target)]);
  dialog.addEventListener("close", () => closing.abort());
  dialog.querySelector("input")?.focus();
}

/**
 * Returns a box for typing a filter, with the facets below it once they come.
 * @param {AbortSignal} signal
 * @param {string} idPrefix
 * @param {Target} target
 */
export function subcorpusChooser(signal, idPrefix, chosen = () => {}, target = { parameter: "where", where: currentFilters() }) {
  const { parameter, where } = target;
  const input = el("input", {
    type: "text", name: parameter, required: true, "aria-label": t.subcorpus.filter,
    "aria-describedby": `${idPrefix}-syntax`, autocomplete: "off", autocapitalize: "off", spellcheck: "false",
  });
  exemplified(input, ({ filter }) => t.subcorpus.placeholder(filter));
  const form = el("form", { class: "query-line" }, input, el("button", { class: "button primary" }, t.subcorpus.apply));
  const [trouble, facets] = [el("div"), el("div")];
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const filter = input.value.trim();
    try {
      await ask("stats", { sizes: 1, where: [filter] }, signal); // a fault is shown here, where it can be mended
    } catch (error) {
      input.ariaInvalid = String(error instanceof Failure && error.status === 400);
      return trouble.replaceChildren(failureNotice(error, () => form.requestSubmit()));
    }
    chosen();
    go(changed({ [parameter]: [...new Set([...currentFilters(parameter), filter])] }));
  });
  async function showFacets() {
    const query = { ...everyDocument, where };
    const { parameters, show } = await prepareFacets(query, signal, idPrefix, parameter);
    facets.replaceChildren(show((await ask("search", { ...query, n: 0, ...parameters }, signal)).facets) ?? "");
  }
  /** @returns {Promise<void>} */
  const load = () => showFacets().catch((error) => facets.replaceChildren(failureNotice(error, load)));
  load();
  return el("div", { class: "chooser" }, form, trouble,
    el("p", { id: `${idPrefix}-syntax`, class: "note" }, t.subcorpus.syntax),
    el("p", { class: "note" }, `${t.subcorpus.fields}: `, [...fields, ...regionFields].flatMap(({ field }) => [el("code", {}, el("bdi", {}, flowing(filterName(field)))), " "])),
    facets);
}
