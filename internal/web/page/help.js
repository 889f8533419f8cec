// @ts-check
// The query syntax, as examples that run when chosen.
import { cqlURL } from "./cql.js";
import { openDialog } from "./dialog.js";
import { el } from "./dom.js";
import { examples } from "./examples.js";
import { t } from "./language.js";
import { newQuery, viewURL } from "./state.js";

/** @typedef {keyof typeof t.help} Topic */

/**
 * @param {import("./examples.js").Examples} examples
 * @returns {[Topic, [query: string, meaning: Topic][]][]} A query is "" where the store has no example.
 */
const topics = ({ word, written, other, near, phrase, start, suffix, extension, cql, tags }) => [
  ["words", [
    [word, "word"], [`=${written}`, "exact"], [`"${phrase.join(" ")}"`, "phrase"], [`lemma:${word}`, "lemma"], [`stem:${word}`, "stem"], [suffix && `suffix:${suffix}`, "suffix"],
    [`spelling:${word}`, "spelling"],
  ]],
  ["patterns", [
    [`${start}*`, "prefix"], [word.replace(/(?<=.)./u, "?"), "one"], [`${word}~1`, "fuzzy"], [`[${start} TO ${word}]`, "range"], [`/${word}s?/`, "regexp"],
  ]],
  ["operators", [
    [`${word} ${other}`, "and"], [`${word} OR ${other}`, "or"], [`${word} -${other}`, "not"], [`${word} NEAR/5 ${near}`, "near"],
    [`ATLEAST/2(${word} ${other} ${near})`, "atLeast"], [`${word} path:*${extension}`, "path"],
  ]],
  ["cql", [[cql, "cqlWord"], [`"${phrase[0]}"%c []{0,3} "${phrase.at(-1)}"%c`, "cqlGap"], [tags && `${tags} within s`, "cqlTags"]]],
];

/** @param {string} view in which the examples open */
export async function syntaxHelp(view) {
  return el("div", { class: "help" },
    topics(await examples()).map(([topic, rows]) => el("section", {}, el("h3", {}, t.help[topic]), el("dl", {}, rows.filter(([q]) => q).flatMap(([q, meaning]) => [
      el("dt", {}, el("a", { href: topic === "cql" ? cqlURL(q, view) : viewURL(view, newQuery(q)) }, el("code", {}, q))),
      el("dd", {}, t.help[meaning]),
    ])))),
    el("p", { class: "note" }, t.help.note));
}

/** @param {string} view in which the examples open */
export const openHelp = async (view) => openDialog(t.help.open, [await syntaxHelp(view)]);
