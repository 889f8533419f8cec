// @ts-check
// Examples that find something, since they come from a passage of the store.
import { ask } from "./api.js";
import { attributes } from "./catalogue.js";
import { tokenQuery } from "./cql.js";
import { filterName } from "./filters.js";
import { usefulFields } from "./groupings.js";
import { t } from "./language.js";
import { naming } from "./state.js";

/**
 * @typedef {ReturnType<typeof examplesIn>} Examples
 * @typedef {(examples: Examples) => string} Phrasing
 */

const passageBytes = 2048;
const wordPattern = /[\p{L}\p{M}\p{Nd}·\u00ad]+/gu;

/** @type {Promise<Examples> | undefined} */
let known;

/** Asks until there is a passage. Without one, the page's own words stand in. */
export const examples = () => (known ??= fromStore().catch(() => {
  known = undefined;
  return examplesIn(t.welcome.search.split(" "));
}));

/**
 * Gives a box its placeholder once the examples have come.
 * @param {HTMLInputElement} input
 * @param {Phrasing} phrase
 */
export async function exemplified(input, phrase) {
  input.placeholder = phrase(await examples());
}

async function fromStore() {
  const { documents } = await ask("documents", { where: [], n: 20 });
  const document = documents.reduce((longest, next) => (next.words > longest.words ? next : longest));
  const offset = Math.max(Math.floor((document.bytes - passageBytes) / 2), 0);
  const { text, tokens } = await ask("text", { ...naming(document), offset, length: passageBytes, tokens: attributes.length > 0 ? 1 : undefined, where: [] });
  const words = text.match(wordPattern) ?? [];
  const found = examplesIn(offset > 0 ? words.slice(1, -1) : words, document, tokens); // the ends may be cut
  const { groups = [] } = await ask("words", { q: found.word, by: "suffix", where: [] });
  return { ...found, suffix: groups.at(0)?.key ?? "" };
}

/** Returns the distinct ones, the most frequent first. @param {string[]} words */
function byFrequency(words) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]).map(([word]) => word);
}

/**
 * @param {string[]} written the words of a passage, in order
 * @param {import("./answers.js").Document} [document]
 * @param {import("./answers.js").Token[]} tokens
 */
function examplesIn(written, document, tokens = []) {
  const words = written.map((word) => word.toLowerCase());
  const frequent = byFrequency(words);
  const telling = [...frequent.filter((one) => /^\p{L}{8,}$/u.test(one)), ...frequent];
  const [word, at] = [telling[0], words.indexOf(telling[0])];
  const letters = [...word];
  const around = words.slice(Math.max(at - 4, 0), at + 5).filter((one) => one !== word);
  const field = [...usefulFields(), "language"].find((name) => document?.fields[name]);
  const value = field && document?.fields[field][0].match(wordPattern)?.[0];
  const tags = tokens.flatMap((token) => token.attributes.pos ?? []).slice(1, 3);
  return {
    word, written: written[at], other: telling.find((one) => one !== word) ?? word, suffix: "",
    near: around.sort((a, b) => b.length - a.length).at(0) ?? word,
    phrase: words.slice(Math.max(at - 1, 0), at + 2),
    start: letters.slice(0, Math.max(letters.length - 2, 3)).join(""), end: letters.slice(-3).join(""),
    common: frequent.slice(0, 3).join(", "),
    extension: document?.id.match(/\.\w+$/)?.[0] ?? "",
    filter: field && value ? `${filterName(field)}:${value}` : "path:*",
    cql: `${tokenQuery("word", word)} []`, tags: tags.map((tag) => tokenQuery("pos", tag)).join(" "),
  };
}
