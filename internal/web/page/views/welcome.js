// @ts-check
// Stands in for a view that has no query yet.
import { ask } from "../api.js";
import { el } from "../dom.js";
import { syntaxHelp } from "../help.js";
import { counted, size, t } from "../language.js";
import { currentFilters } from "../state.js";

/**
 * @param {string} view
 * @returns {import("../app.js").View}
 */
export const welcome = (view) => ({
  async results(_, signal) {
    const { documents, words, text_bytes } = await ask("stats", { sizes: 1 }, signal);
    const collection = [counted(documents, "document"), counted(words, "word"), size(text_bytes)].join(" · ");
    return el("div", { class: "welcome" },
      el("h2", { "data-summary": true }, t.welcome[/** @type {keyof typeof t.welcome} */ (view)]),
      el("p", {}, documents || currentFilters().length ? collection : t.empty.store),
      el("div", { class: "card" }, await syntaxHelp(view)));
  },
});
