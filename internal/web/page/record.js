// @ts-check
// Shows a document by its fields, as a catalogue would, or else by its id.
import { fieldsFor, mainField, ownLabel, valueLabel } from "./catalogue.js";
import { el } from "./dom.js";
import { number, t } from "./language.js";
import { documentName, encode, flowing, highlighted } from "./text.js";

/** @typedef {import("./api.js").Named} Named */

/**
 * @param {Named} document
 * @param {import("./catalogue.js").Role} role
 */
function valuesFor({ fields = {} }, role) {
  const field = [mainField(role), ...fieldsFor(role)].find((name) => name !== undefined && Object.hasOwn(fields, name));
  return field === undefined ? [] : fields[field];
}

/**
 * Returns "" if the document has no such field.
 * @param {Named} document
 * @param {"title" | "author" | "date"} role
 */
export const described = (document, role) => flowing(valuesFor(document, role).join("; "));

/** @typedef {{text: string, marks: [number, number][]}[]} FieldMatches */

/**
 * Returns the values that describe a document, with any matches marked.
 * @param {Named} document
 * @param {Parameters<typeof described>[1]} role
 * @param {FieldMatches} matches
 */
const marked = (document, role, matches) => valuesFor(document, role).flatMap((value, i) =>
  [...(i > 0 ? ["; "] : []), ...highlighted(encode(value), matches.find(({ text }) => text === value)?.marks ?? [], { clean: flowing })]);

/**
 * @param {Named} document
 * @param {FieldMatches} [matches]
 */
export function documentTitle(document, matches = []) {
  return described(document, "title") ? el("bdi", { class: "title" }, marked(document, "title", matches)) : documentName(document.id);
}

/**
 * Returns the author and the date, where they are known.
 * @param {Named} document
 * @param {FieldMatches} [matches]
 */
export const credits = (document, matches = []) =>
  [marked(document, "author", matches), marked(document, "date", [])].filter((nodes) => nodes.length > 0).map((nodes) => el("bdi", {}, nodes));

/** Returns the printed page, or else the line. @param {{part?: string, page?: string, line: number}} place */
export function placeLabel({ part, page, line }) {
  if (!page) return t.line(number(line));
  const volume = part && (/^\d+$/.test(part) ? t.part(part) : flowing(part));
  return [volume, t.page(flowing(page))].filter(Boolean).join(", ");
}

/** Any scheme but these two could run a script or open a program. @param {string} text */
function webAddress(text) {
  const url = /^https?:\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  return url?.href;
}

/** @param {Named} document */
export function originalLink(document) {
  const href = valuesFor(document, "url").map(webAddress).find(Boolean);
  return href && el("a", { class: "original", href, rel: "noreferrer", title: href }, t.record.original);
}

/** Lists all that is known of a document. @param {Named} document */
export function fieldList({ id, fields = {} }) {
  return el("dl", { class: "record" },
    Object.entries(fields).map(([field, values]) => el("div", {},
      el("dt", {}, el("bdi", {}, ownLabel(field))),
      values.map((value) => el("dd", {}, el("bdi", {}, valueLabel(field, value)))))),
    el("div", {}, el("dt", {}, t.record.id), el("dd", {}, documentName(id))));
}
