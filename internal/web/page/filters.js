// @ts-check
// Writes the filter that selects a value, and reads it back for showing.
import { fieldLabel, valueLabel, withSynonyms } from "./catalogue.js";
import { t } from "./language.js";
import { flowing } from "./text.js";

/** @typedef {import("./groupings.js").Grouping} Grouping */

const quoted = String.raw`"(?:[^"\\]|\\["\\])*"`;
const plainName = String.raw`(?!(?:path|stem|suffix|lemma)\b)[a-z][\w-]*(?:\.\w+)?`;
const simpleFilter = new RegExp(String.raw`^(?:NOT (?<lacking>${plainName}|${quoted}):\*|`
  + String.raw`(?<name>${plainName}|${quoted})(?:=(?<value>${quoted})|:\[(?<low>-?\d+) TO (?<high>-?\d+)\}))$`);
/** How the server selects a range of a list, as in year/10="1880". */
const steppedFilter = /^"?([^"=()]+)\/(\d+)"?="(-?\d+)"$/;

/** @param {string} text */
const quote = (text) => `"${text.replace(/["\\]/g, "\\$&")}"`;

/** @param {string} text */
const unquote = (text) => (text.startsWith('"') ? text.slice(1, -1).replace(/\\(["\\])/g, "$1") : text);

/** Returns a field's name as a filter must write it. @param {string} field */
export const filterName = (field) => (new RegExp(`^${plainName}$`).test(field) ? field : quote(field));

/** Tells the start of a range from text, which grouping leaves as it is. @param {Grouping} grouping @param {string} value */
export const startsRange = ({ step }, value) => !!step && /^-?\d+$/.test(value);

/**
 * @param {Grouping} grouping
 * @param {string} value is "" for the documents without the field
 */
export function filterFor(grouping, value) {
  const name = filterName(withSynonyms(grouping.field));
  if (value === "") return `NOT ${name}:*`;
  return startsRange(grouping, value) ? `${name}:[${value} TO ${Number(value) + Number(grouping.step)}}` : `${name}=${quote(value)}`;
}

/**
 * @param {Grouping} grouping
 * @param {string} value
 */
export function groupLabel(grouping, value) {
  const { field, step = 1 } = grouping;
  if (value === "") return t.facets.missing;
  return step > 1 && startsRange(grouping, value) ? `${value}–${Number(value) + step - 1}` : valueLabel(field, value);
}

/** Puts in words a filter that filterFor wrote. Any other stays as it was typed. @param {string} filter */
export function filterLabel(filter) {
  const [, stepped, size, start] = steppedFilter.exec(filter) ?? [];
  if (stepped) return `${fieldLabel(stepped)}: ${groupLabel({ field: stepped, step: Number(size) }, start)}`;
  const parts = simpleFilter.exec(filter)?.groups;
  if (!parts || Number(parts.high) <= Number(parts.low)) return flowing(filter);
  const field = unquote(parts.lacking ?? parts.name);
  const step = parts.low ? Number(parts.high) - Number(parts.low) : undefined;
  return `${fieldLabel(field)}: ${groupLabel({ field, step }, parts.low ?? unquote(parts.value ?? ""))}`;
}
