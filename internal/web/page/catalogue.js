// @ts-check
// What the site is called, which fields its store has, and what they seem to mean.
import { ask } from "./api.js";
import { languageName, t } from "./language.js";
import { flowing } from "./text.js";

/** @typedef {keyof typeof roleNames} Role */

/** There is no schema, so a field's part is told from the words of its name. The likeliest come first. */
const roleNames = {
  title: [/^(dc )?(title|titulo|titol|titre|titolo|titlu)$/, /^(main|book|work) title$|^titulo (de|del|principal)\b/],
  author: [/^(dc )?(authors?|autor|autora|autores|auteurs?|autore|creators?)$/, /^(author|autor|creator) ?names?$|^nom(bre|e)? d[eo]l? autor$/],
  date: [
    /^(dc )?(date|fecha|data)$/, /^(year|ano|any|annee|anno)$/,
    /^(?!.*\b(birth|death|nacimiento|muerte|digital|modified)\b).*\b(date|year|fecha|ano|annee|anno|published|issued)\b/, /^first edition$/,
  ],
  url: [/^url$/],
};

const mostSynonyms = 8;
const describingRoles = /** @type {const} */ (["author", "title", "date"]);

export let siteTitle = "ctsearch";

/** Those of the whole store's documents. @type {import("./answers.js").FieldSummary[]} */
export let fields = [];

/** The attributes of its regions. @type {import("./answers.js").FieldSummary[]} */
export let regionFields = [];

/** The names of its regions' attributes. A region itself may be named like a field, as title is. @type {string[]} */
let regionNames = [];

/** Those of the store's tokens, beside word. @type {string[]} */
export let attributes = [];

/**
 * Asks with every view, since the store may change. After a failure the page goes on with what it had.
 * @param {AbortSignal} signal
 */
export async function loadCatalogue(signal) {
  const whole = { where: [] };
  const answers = await Promise.allSettled([ask("site", whole, signal), ask("fields", { ...whole, n: 1000 }, signal), ask("attributes", whole, signal)]);
  const [site, all, tokens] = answers;
  if (site.status === "fulfilled") siteTitle = flowing(site.value.title) || siteTitle;
  if (tokens.status === "fulfilled") regionNames = tokens.value.regions.filter((name) => name.includes("."));
  if (all.status === "fulfilled") {
    fields = all.value.fields?.filter(({ field }) => !regionNames.includes(field)) ?? [];
    regionFields = all.value.fields?.filter(({ field }) => regionNames.includes(field)) ?? [];
  }
  if (tokens.status === "fulfilled") attributes = tokens.value.attributes.filter((name) => name !== "word");
}

/** Tells whether the documents have more than the field that all of them get. */
export const hasCatalogue = () => fields.some(({ field }) => field !== "language");

/** Returns the fields that tell some documents from others, with one for each part. */
export function varyingFields() {
  const others = describingRoles.flatMap((role) => synonyms(role).slice(1));
  return fields.filter(({ field, values }) => values > 1 && !others.includes(field)).map(({ field }) => field);
}

/** Returns "ano de edicion" for "Año_de_edición". @param {string} field */
export const nameWords = (field) =>
  field.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replace(/[^\p{L}\p{N}]+/gu, " ").trim();

/** Returns the fields that may play a part, the likeliest first. @param {Role} role */
export function fieldsFor(role) {
  const names = fields.map(({ field }) => field);
  return [...new Set(roleNames[role].flatMap((pattern) => names.filter((name) => pattern.test(nameWords(name)))))];
}

/** Returns the one of them that most documents have. @param {Role} role @returns {string | undefined} */
export function mainField(role) {
  const documents = (/** @type {string} */ name) => fields.find(({ field }) => field === name)?.documents ?? 0;
  return fieldsFor(role).sort((a, b) => documents(b) - documents(a))[0];
}

/** Returns the main field of a part, and those that say the same. A date with a name of its own is another date. @param {Role} role */
function synonyms(role) {
  const same = fieldsFor(role).filter((name) => roleNames[role].slice(0, 2).some((pattern) => pattern.test(nameWords(name))));
  return [...new Set([mainField(role), ...same])].filter((name) => name !== undefined);
}

/** Returns how the API names a field with its synonyms, of which each document has its first. @param {string} field */
export function withSynonyms(field) {
  const names = describingRoles.map(synonyms).find(([main]) => main === field) ?? [];
  return names.length > 1 && !/[.|]/.test(field) ? names.filter((name) => !/[.|]/.test(name)).slice(0, mostSynonyms).join("|") : field;
}

/** Returns the fields by which a document is cited. */
export const citedFields = () => describingRoles.map(mainField).filter((field) => field !== undefined);

/** Returns the "also" of a search: the title and the author. */
export const searchedFields = () => exported([...synonyms("title"), ...synonyms("author")]) || undefined;

/** Returns the "show" that adds fields to an export, which has no way to name one with a comma. @param {string[]} names */
export const exported = (names) => names.filter((name) => !name.includes(",")).join(",");

/** @param {string} field */
export function fieldLabel(field) {
  const name = citedFields().find((main) => withSynonyms(main) === field) ?? field;
  return ownLabel(describingRoles.find((role) => role !== "date" && mainField(role) === name) ?? name);
}

/** Names a field whatever its part. @param {string} field */
export function ownLabel(field) {
  if (regionNames.includes(field)) return flowing(field);
  if (Object.hasOwn(t.fieldNames, field)) return t.fieldNames[/** @type {keyof typeof t.fieldNames} */ (field)];
  return flowing(field).replace(/(?<=\p{L})[-_](?=\p{L})/gu, " ").replace(/^\p{Ll}/u, (letter) => letter.toUpperCase());
}

/**
 * @param {string} field
 * @param {string} value
 */
export const valueLabel = (field, value) => (field === "language" && /^[a-z]{2,3}(-[a-z]{2})?$/i.test(value) ? languageName(value) : flowing(value));
