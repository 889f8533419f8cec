// @ts-check
// The documents that answer a query or, without one, the whole catalogue.
import { ask } from "../api.js";
import { citedFields, exported, fieldLabel, hasCatalogue, mainField, searchedFields, varyingFields, withSynonyms } from "../catalogue.js";
import { citeButton } from "../citation.js";
import { choice, toolbar } from "../controls.js";
import { el, separated } from "../dom.js";
import { everyDocument, prepareFacets } from "../facets.js";
import { counted, t } from "../language.js";
import { exportLinks, paged, summary } from "../lists.js";
import { correction, emptyNotice, nothingFound } from "../notices.js";
import { credits, described, documentTitle, originalLink, placeLabel } from "../record.js";
import { stripsOf } from "../scans.js";
import { paging, queryOf, readerURL } from "../state.js";
import { documentName, encode, flowing, highlighted } from "../text.js";

/** @typedef {import("../state.js").State} State */

const hitsOnPage = 10;
const recordsOnPage = 20;
const lastOffset = 10_000;

/** @type {import("../app.js").View} */
export const search = {
  needsQuery: true,
  async results(state, signal) {
    return (await listing(state, { ...queryOf(state), also: searchedFields(), rank: "best" }, state.sort, signal)) ?? nothingFound(state, signal);
  },
};

/** @type {import("../app.js").View} */
export const browse = {
  async results(state, signal) {
    return (await listing(state, everyDocument, state.sort || mainField("title"), signal)) ?? emptyNotice(t.empty.store);
  },
};

/**
 * Returns nothing if no document answers.
 * @param {State} state
 * @param {import("../state.js").Changes} query
 * @param {string | undefined} sort
 * @param {AbortSignal} signal
 */
async function listing(state, query, sort, signal) {
  const page = paging(state, state.q ? hitsOnPage : recordsOnPage);
  const facets = hasCatalogue() ? await prepareFacets(query, signal) : undefined;
  const request = { ...query, sort: sort?.replace(/(?<=^-?)[^-].*/, withSynonyms), matches: state.q ? "true" : undefined };
  const found = await ask("search", { ...request, ...page, ...facets?.parameters, snippets: state.q ? undefined : 0 }, signal);
  if (found.total === 0) return undefined;
  const documents = counted(found.total, "document");
  const strips = await Promise.all(found.hits.map((one) => stripsOf(one, signal)));
  const refinements = facets?.show(found.facets);
  return el("div", { class: refinements ? "search faceted" : "search" },
    summary(found.total_exact ? documents : t.search.atLeast(documents),
      state.q && (await correction(state, signal)),
      hasCatalogue() && sortMenu(state),
      exportLinks("search", { ...request, show: exported(citedFields()) }, found.total)),
    refinements && el("details", { class: "refine", open: facetsAreOpen() }, el("summary", {}, t.facets.title), refinements),
    paged(el("ol", { class: "hits", start: page.offset + 1 }, found.hits.map((one, i) => hit(one, strips[i]))), page, found.total, lastOffset));
}

/** They stay as the visitor has them. */
const facetsAreOpen = () => document.querySelector(".refine")?.hasAttribute("open") ?? matchMedia("(min-width: 52.01rem)").matches;

/** @param {State} state */
function sortMenu(state) {
  const unsorted = mainField("title") === undefined ? t.search.asAdded : `${fieldLabel(mainField("title") ?? "")} ↑`;
  const sortable = [...new Set([...citedFields(), ...varyingFields()])];
  /** @type {[string, string][]} */
  const orders = sortable.flatMap((field) => [[field, `${fieldLabel(field)} ↑`], [`-${field}`, `${fieldLabel(field)} ↓`]]);
  const others = orders.filter(([value]) => state.q || value !== mainField("title") || value === state.sort);
  const menu = choice(state, "sort", t.search.sort, [["", state.q ? t.search.relevance : unsorted], ...others]);
  menu.lastElementChild?.setAttribute("id", "sort");
  return toolbar(menu);
}

/**
 * @param {import("../answers.js").Hit} found
 * @param {(Node | undefined)[]} strips of the scan, one for each snippet
 */
function hit(found, strips) {
  const snippets = (found.snippets ?? []).map((snippet) => ({ ...snippet, at: snippet.marks.length ? snippet.offset + snippet.marks[0][0] : undefined }));
  const first = snippets.at(0);
  const byline = credits(found, found.field_matches);
  return el("li", { class: "card" },
    el("div", { class: "hit-title" },
      el("h3", {}, el("a", { href: readerURL(found, { at: first?.at }) }, documentTitle(found, found.field_matches))),
      !!found.matches && el("span", { class: "note matches" }, counted(found.matches, "match"))),
    byline.length > 0 && el("p", { class: "byline" }, separated(byline)),
    snippets.map((snippet, i) => el("a", { class: "snippet", href: readerURL(found, { at: snippet.at }) },
      el("span", { class: "note" }, placeLabel(snippet)),
      el("bdi", { class: "prose" }, highlighted(encode(snippet.text), snippet.marks, { clean: flowing })), strips[i])),
    (hasCatalogue() || !!first?.page) && el("p", { class: "actions note" },
      citeButton(found, first?.at === undefined ? undefined : first),
      originalLink(found),
      described(found, "title") && documentName(found.id)));
}
