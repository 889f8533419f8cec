// @ts-check
// How the lists of words tell words apart, and which they leave out.
import { attributes } from "./catalogue.js";
import { checkbox, choice, textField } from "./controls.js";
import { t } from "./language.js";
import { currentState } from "./state.js";

/** @typedef {import("./state.js").State} State */

/** @param {State} state */
export const wordControls = (state) => [
  ...(attributes.length > 0 || state.attribute
    ? [choice(state, "attribute", t.annotation.count, [["", t.annotation.words], ...attributes.map((name) => /** @type {[string, string]} */ ([name, name]))])]
    : []),
  textField(state, "stopwords", t.words.stopwords, ({ common }) => `${common}…`),
  checkbox(state, "keep_accents", t.words.keepAccents),
];

/** Returns the API's parameters for them. @param {State} state */
export const wordOptions = ({ stopwords, keep_accents, attribute }) => ({ attribute, stopwords: stopwords?.trim(), keep_accents: keep_accents ? "true" : undefined });

/** Returns the query for one word, which may be spelled like an operator. @param {string} word */
export const wordQuery = (word) => (/^(AND|OR|NOT|NEAR|ATLEAST)$/.test(word) ? `"${word}"` : word);

/** Returns the query for a word of a list. No operator keeps accents and ignores case, so it spells the cases out. @param {string} word */
export function listedWordQuery(word) {
  if (!currentState().keep_accents) return wordQuery(word);
  const lower = word.toLowerCase();
  const spellings = new Set([word, lower, lower.replace(/^./u, (letter) => letter.toUpperCase()), word.toUpperCase()]);
  return `(${[...spellings].map((spelling) => `=${spelling}`).join(" OR ")})`;
}
