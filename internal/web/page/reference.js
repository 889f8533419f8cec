// @ts-check
// What keywords are compared with: the rest or some filters, and by default only in the subcorpus's languages.
import { ask } from "./api.js";
import { valueLabel, varyingFields } from "./catalogue.js";
import { button, el, separated } from "./dom.js";
import { filterFor } from "./filters.js";
import { counted, t } from "./language.js";
import { currentFilters } from "./state.js";
import { chips, openChooser } from "./subcorpus.js";

export const hasLanguages = () => varyingFields().includes("language");

/**
 * Returns the reference's filters, and those of them that keep the language. It is not kept where that would leave nothing.
 * @param {import("./state.js").State} state
 * @param {AbortSignal} signal
 */
export async function referenceFilters(state, signal) {
  const chosen = currentFilters("against");
  if (state.any_language || !hasLanguages()) return { against: chosen, sameLanguage: [] };
  const others = chosen.length > 0 ? chosen : [`NOT (${currentFilters().map((filter) => `(${filter})`).join(" ")})`];
  /** @param {string[]} where */
  const languagesOf = async (where) => ((await ask("fields", { field: "language", where, n: 100 }, signal)).values ?? []).map(({ value }) => value);
  const own = await languagesOf(currentFilters()); // first, so that a fault is shown in the filter as it was typed
  const shared = (await languagesOf(others)).filter((value) => own.includes(value));
  if (shared.length === 0) return { against: chosen, sameLanguage: [] };
  const sameLanguage = [shared.map((value) => filterFor({ field: "language" }, value)).join(" OR ")];
  return { against: [...others, ...sameLanguage], sameLanguage };
}

/**
 * Shows the reference as the subcorpus is shown, and offers the same facets for it.
 * @param {string[]} sameLanguage
 * @param {import("./answers.js").Side} [side] unless it could not be measured
 */
export function referenceBar(sameLanguage, side) {
  const chosen = currentFilters("against");
  const languages = hasLanguages() && side?.languages.map(({ value }) => valueLabel("language", value)).join(", ");
  return el("section", { class: "subcorpus reference", "aria-labelledby": "reference-title" },
    el("h2", { id: "reference-title" }, t.keywords.against),
    chosen.length > 0 ? chips("against") : el("span", {}, t.keywords.rest),
    side && el("span", { class: "note size" }, separated([languages, counted(side.documents, "document"), counted(side.words, "word")])),
    button({ id: "reference", class: "link", "aria-haspopup": "dialog" }, t.keywords.change,
      () => openChooser(t.keywords.change, { parameter: "against", where: [...chosen, ...sameLanguage] })));
}
