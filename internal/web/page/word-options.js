// @ts-check
// How the lists of words tell words apart, and which they leave out.
import { ask } from "./api.js";
import { attributes, fields } from "./catalogue.js";
import { checkbox, choice, textField } from "./controls.js";
import { el } from "./dom.js";
import { t } from "./language.js";

/** @typedef {import("./state.js").State} State */

const mostTags = 200;

/** The store's parts of speech. Finding them reads all its text, so they are kept. @type {Promise<string[]> | undefined} */
let tags;
/** Its fields as they were then, which change with it. */
let tagsOf = "";

/** Returns a menu of them if there are any, which fills once they are known. @param {State} state */
export function posControls(state) {
  if (!state.pos && !attributes.some((name) => ["pos", "upos", "tag"].includes(name))) return [];
  const control = choice(state, "pos", t.annotation.pos, [["", t.annotation.anyPos]]);
  if (tagsOf !== JSON.stringify(fields)) [tags, tagsOf] = [undefined, JSON.stringify(fields)];
  tags ??= ask("words", { attribute: "pos", n: mostTags, where: [] }).then(({ words = [] }) => words.map(({ word }) => word).sort());
  tags.then(
    (all) => control.querySelector("select")?.append(...all.filter((tag) => tag !== state.pos).map((tag) => el("option", { value: tag }, tag))),
    () => (tags = undefined)); // the view reports failures, and the next one asks again
  return [control];
}

/** @param {State} state */
export const wordControls = (state) => [
  ...(attributes.length > 0 || state.attribute
    ? [choice(state, "attribute", t.annotation.count, [["", t.annotation.words], ...attributes.map((name) => /** @type {[string, string]} */ ([name, name]))])]
    : []),
  ...posControls(state),
  textField(state, "stopwords", t.words.stopwords, ({ common }) => `${common}…`),
  checkbox(state, "keep_accents", t.words.keepAccents),
];

/** Returns the API's parameters for them. @param {State} state */
export const wordOptions = ({ stopwords, keep_accents, attribute, pos }) => ({ attribute, pos, stopwords: stopwords?.trim(), keep_accents: keep_accents ? "true" : undefined });

/** Returns the query for one word, which may be spelled like an operator. @param {string} word */
export const wordQuery = (word) => (/^(AND|OR|NOT|NEAR|ATLEAST)$/.test(word) ? `"${word}"` : word);
