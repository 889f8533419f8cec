// @ts-check
import { ask } from "../api.js";
import { el } from "../dom.js";
import { counted, number, t } from "../language.js";
import { paged, summary } from "../lists.js";
import { correction, nothingFound } from "../notices.js";
import { paging, queryOf, readerURL } from "../state.js";
import { documentName, encode, flowing, highlighted } from "../text.js";

const hitsOnPage = 10;
const lastOffset = 10_000;

/** @type {import("../app.js").View} */
export const search = {
  needsQuery: true,
  async results(state, signal) {
    const page = paging(state, hitsOnPage);
    const { total, total_exact, hits } = await ask("search", { ...queryOf(state), ...page }, signal);
    if (total === 0) return nothingFound(state, signal);
    const found = counted(total, "document");
    return el("div", { class: "search" },
      summary(total_exact ? found : t.search.atLeast(found), await correction(state, signal)),
      paged(el("ol", { class: "hits", start: page.offset + 1 }, hits.map(hit)), page, total, lastOffset));
  },
};

/** @param {import("../api.js").Hit} found */
function hit(found) {
  /** @param {import("../api.js").Snippet | undefined} snippet */
  const opening = (snippet) => readerURL(found, { at: snippet?.marks.length ? snippet.offset + snippet.marks[0][0] : undefined });
  return el("li", { class: "card" },
    el("div", { class: "hit-title" },
      el("h3", {}, el("a", { href: opening(found.snippets[0]) }, documentName(found.id))),
      el("span", { class: "note", title: t.search.score }, number(found.score, 2))),
    found.snippets.map((snippet) => el("a", { class: "snippet", href: opening(snippet) },
      el("span", { class: "note" }, t.line(number(snippet.line))),
      el("bdi", { class: "prose" }, highlighted(encode(snippet.text), snippet.marks, { clean: flowing })))));
}
