// @ts-check
// Ways to sort documents into groups by a field, and the choice of those worth offering.
import { ask } from "./api.js";
import { fieldLabel, fields, fieldsFor, mainField, nameWords, regionFields, varyingFields, withSynonyms } from "./catalogue.js";
import { t } from "./language.js";
import { usefulRegionFields, varyingRegionFields } from "./regions.js";

/** @typedef {{field: string, step?: number}} Grouping With a step, numbers and the years of dates go in ranges. */

const facetsOffered = 5;
/** Up to this many values are readable as they are. */
const fewValues = 12;
const identifier = /\b(ids?|isbn|issn|doi|uri|url|link|path|file|filename)\b/;

/** Before an attribute, this divides the matches by that of their own tokens. */
export const ofMatch = "match.";

/** @param {string} by */
export const groupingLabel = (by) => (by.startsWith(ofMatch) ? t.annotation.ofMatch(by.slice(ofMatch.length)) : fieldLabel(by));

/** Returns a grouping as the API names it. @param {Grouping} grouping */
export const groupingName = ({ field, step }) => withSynonyms(field) + (step ? `/${step}` : "");

/** @type {Map<string, Grouping>} */
const known = new Map();

/**
 * Groups a field of years or dates by tens, or by years if they are few.
 * @param {string} field
 * @param {AbortSignal} signal
 * @returns {Promise<Grouping>}
 */
export async function naturalGrouping(field, signal) {
  const about = [...fields, ...regionFields].find((one) => one.field === field);
  const isDate = fieldsFor("date").includes(field);
  if (!isDate && (about?.values ?? 0) <= fewValues) return { field };
  const key = JSON.stringify(about ?? field); // which changes with the store
  let grouping = known.get(key);
  if (!grouping) {
    const { total, values = [] } = await ask("fields", { field: groupingName({ field, step: 1 }), where: [], n: 100 }, signal);
    const years = values.filter(({ value }) => (isDate ? /^-?\d{1,4}$/ : /^(1\d|20)\d\d$/).test(value));
    grouping = years.length > 0.7 * values.length ? { field, step: total > fewValues ? 10 : 1 } : { field };
    known.set(key, grouping);
  }
  return grouping;
}

/** Returns the author, the date, and then the fields that most documents have and that have the fewest values. */
export function usefulFields() {
  const leading = [mainField("author"), mainField("date")];
  const alternatives = /** @type {const} */ (["title", "author", "date", "url"]).flatMap(fieldsFor);
  const varying = fields.filter(({ values }) => values > 1);
  const others = varying
    .filter(({ field, values, documents }) => values < documents && values <= Math.max(fewValues, documents / 3)
      && !alternatives.includes(field) && !identifier.test(nameWords(field)))
    .sort((a, b) => b.documents - a.documents || Number(b.field === "language") - Number(a.field === "language") || a.values - b.values);
  return [...leading.flatMap((name) => varying.filter(({ field }) => field === name)), ...others].slice(0, facetsOffered).map(({ field }) => field);
}

/** Returns those, and then the useful attributes of regions. */
export const offeredFields = () => [...usefulFields(), ...usefulRegionFields()];

/** Returns all that tell some text from the rest, with the technical attributes of regions last. */
export const groupingFields = () => [...new Set([...varyingFields(), ...varyingRegionFields()])];
