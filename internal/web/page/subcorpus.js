// @ts-check
// The filters that hold in every view: the bar that shows them, and the dialog that adds one.
import { ask } from "./api.js";
import { fields } from "./catalogue.js";
import { openDialog } from "./dialog.js";
import { button, el } from "./dom.js";
import { subcorpusFacets } from "./facets.js";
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
  /** @param {string} filter */
  const chip = (filter) => el("li", {},
    el("a", { class: "chip", href: toggled(filter), title: filter, "aria-label": t.subcorpus.remove(filterLabel(filter)) }, el("bdi", {}, filterLabel(filter))));
  return el("section", { class: "subcorpus", "aria-labelledby": "subcorpus-title" },
    el("h2", { id: "subcorpus-title" }, t.subcorpus.title),
    el("ul", {}, filters.map(chip)),
    size,
    filters.length > 1 && el("a", { id: "whole", href: changed({ where: [] }) }, t.subcorpus.clear));
}

export const subcorpusButton = () => button({ id: "narrow", class: "link", "aria-haspopup": "dialog" }, t.subcorpus.title, openChooser);

function openChooser() {
  const closing = new AbortController();
  const dialog = openDialog(t.subcorpus.choose, [subcorpusChooser(closing.signal, "dialog", () => dialog.close())]);
  dialog.addEventListener("close", () => closing.abort());
  dialog.querySelector("input")?.focus();
}

/**
 * Returns a box for typing a filter, with the facets below it once they come.
 * @param {AbortSignal} signal
 * @param {string} idPrefix
 */
export function subcorpusChooser(signal, idPrefix, chosen = () => {}) {
  const input = el("input", {
    type: "text", name: "where", required: true, placeholder: t.subcorpus.placeholder, "aria-label": t.subcorpus.filter,
    "aria-describedby": `${idPrefix}-syntax`, autocomplete: "off", autocapitalize: "off", spellcheck: "false",
  });
  const form = el("form", { class: "query-line" }, input, el("button", { class: "button primary" }, t.subcorpus.apply));
  const trouble = el("div");
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const filter = input.value.trim();
    try {
      await ask("stats", { sizes: 1, where: [filter] }, signal); // a fault is shown here, where it can be mended
    } catch (error) {
      input.setAttribute("aria-invalid", "true");
      return trouble.replaceChildren(failureNotice(error));
    }
    chosen();
    go(changed({ where: [...new Set([...currentFilters(), filter])] }));
  });
  const chooser = el("div", { class: "chooser" }, form, trouble,
    el("p", { id: `${idPrefix}-syntax`, class: "note" }, t.subcorpus.syntax),
    el("p", { class: "note" }, `${t.subcorpus.fields}: `, fields.flatMap(({ field }) => [el("code", {}, el("bdi", {}, flowing(filterName(field)))), " "])));
  subcorpusFacets(signal, idPrefix).then((facets) => chooser.append(facets ?? ""), () => {}); // typing works without them
  return chooser;
}
