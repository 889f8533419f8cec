// @ts-check
// The query syntax, as examples that run when chosen.
import { attributes } from "./catalogue.js";
import { cqlURL } from "./cql.js";
import { openDialog } from "./dialog.js";
import { el } from "./dom.js";
import { t } from "./language.js";
import { newQuery, viewURL } from "./state.js";

/** @typedef {keyof typeof t.help} Topic */

/** @type {[Topic, [query: string, meaning: Topic][]][]} */
const examples = [
  ["words", [["cancion", "word"], ["=Canción", "exact"], ['"de la noche"', "phrase"], ["lemma:querer", "lemma"], ["stem:cantar", "stem"], ["suffix:aban", "suffix"], ["spelling:mujer", "spelling"]]],
  ["patterns", [["cant*", "prefix"], ["c?sa", "one"], ["casa~1", "fuzzy"], ["[lado TO lodo]", "range"], ["/mar(es)?/", "regexp"]]],
  ["operators", [
    ["mar cielo", "and"], ["mar OR cielo", "or"], ["mar -cielo", "not"], ["mar NEAR/5 cielo", "near"],
    ["ATLEAST/2(mar sol luz)", "atLeast"], ["mar path:*.txt", "path"],
  ]],
  ["cql", [
    ['[lemma="querer"] "que"', "cqlLemma"], ['"de" []{1,3} "mar"%c', "cqlGap"], ['[pos="ADJ"]+ [pos="NOUN"] within s', "cqlTags"],
  ]],
];

/** @param {string} view in which the examples open */
export function syntaxHelp(view) {
  return el("div", { class: "help" },
    examples.map(([topic, rows]) => el("section", {}, el("h3", {}, t.help[topic]), el("dl", {}, rows.filter(([, meaning]) => meaning !== "cqlTags" || attributes.includes("pos")).flatMap(([q, meaning]) => [
      el("dt", {}, el("a", { href: topic === "cql" ? cqlURL(q, view) : viewURL(view, newQuery(q)) }, el("code", {}, q))),
      el("dd", {}, t.help[meaning]),
    ])))),
    el("p", { class: "note" }, t.help.note));
}

/** @param {string} view in which the examples open */
export const openHelp = (view) => openDialog(t.help.open, [syntaxHelp(view)]);
