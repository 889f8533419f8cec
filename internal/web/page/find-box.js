// @ts-check
// The reader's box that finds words from the place being read.
import { el } from "./dom.js";
import { t } from "./language.js";
import { amended, currentState, go, newQuery, queryOf } from "./state.js";

/** @typedef {{next: () => void, position: () => number}} Reading */

/**
 * @param {import("./state.js").State} state
 * @param {() => Reading | undefined} reading once the document is open
 */
export function findBox(state, reading) {
  const input = el("input", { id: "query", type: "search", value: state.q, placeholder: t.reader.find, "aria-label": t.reader.find, spellcheck: "false" });
  const form = el("form", { class: "query-line", role: "search" }, input, modeChip(state), el("button", { id: "submit", class: "button primary" }, t.query.submit));
  /** @param {import("./state.js").Changes} query */
  const find = (query) => go(amended({ ...query, at: undefined, pos: reading()?.position() ?? state.pos ?? state.at, find: 1 }));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const [q, open] = [input.value.trim(), reading()];
    if (open && q === currentState().q) open.next();
    else find({ ...newQuery(q), match: state.match === "cql" && q.includes("[") ? "cql" : undefined }); // new words are read as plain ones
  });
  form.querySelector(".chip")?.addEventListener("click", () => find(newQuery(input.value.trim())));
  return form;
}

/** Shows how the query that opened the document is read, if not as usual. @param {import("./state.js").State} state */
function modeChip(state) {
  const modes = /** @type {const} */ (["exact", "lemma", "stem", "cql", "any", "spellings"]).filter((mode) => Object.entries(queryOf(state)).some(([name, on]) => on && name === mode));
  const label = modes.map((mode) => t.query[mode]).join(", ");
  return !!state.q && !!label && el("button", { type: "button", class: "chip", "aria-label": t.subcorpus.remove(label) }, label);
}
