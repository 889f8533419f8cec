// @ts-check
// A reference to a place in a document, to copy.
import { openDialog } from "./dialog.js";
import { button, el } from "./dom.js";
import { t } from "./language.js";
import { described, placeLabel } from "./record.js";
import { lastingURL } from "./state.js";
import { printable } from "./text.js";

/**
 * @typedef {import("./api.js").Named} Named
 * @typedef {{part?: string, page?: string, line: number, at?: number, pos?: number}} Place "at" and "pos" are the reader's.
 */

/**
 * @param {Named} document
 * @param {Place | undefined} place
 */
function citation(document, place) {
  const when = [described(document, "date"), place && (place.page ? placeLabel(place) : placeLabel(place).toLowerCase())].filter(Boolean).join(", ");
  const parts = [described(document, "author"), described(document, "title") || printable(document.id), when].filter(Boolean);
  return [...parts.map((part) => (/[.?!…]$/.test(part) ? part : `${part}.`)), lastingURL(document, { at: place?.at, pos: place?.pos })].join(" ");
}

/**
 * @param {Named} document
 * @param {Place} [place]
 */
export function openCitation(document, place) {
  const text = el("textarea", { readonly: true, rows: 5, dir: "auto", "aria-label": t.cite.title }, citation(document, place));
  const outcome = el("span", { class: "note", role: "status" });
  const copy = button({ id: "copy", class: "button primary" }, t.cite.copy, async () => {
    try {
      await navigator.clipboard.writeText(text.value);
      outcome.textContent = t.cite.copied;
    } catch { // browsers keep the clipboard from a site without TLS
      text.focus();
      text.select();
      outcome.textContent = t.cite.selected;
    }
  });
  openDialog(t.cite.title, [text, el("p", { class: "actions" }, copy, outcome)], "narrow citation");
  copy.focus();
}

/**
 * @param {Named} document
 * @param {Place} [place]
 */
export function citeButton(document, place) {
  const subject = [described(document, "title") || printable(document.id), place && placeLabel(place)].filter(Boolean).join(", ");
  return button({ class: "link cite", "aria-haspopup": "dialog", "aria-label": `${t.cite.open}: ${subject}` }, t.cite.open, () => openCitation(document, place));
}
