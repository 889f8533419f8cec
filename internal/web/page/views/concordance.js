// @ts-check
import { tokensButton } from "../annotation.js";
import { ask } from "../api.js";
import { attributes, citedFields, exported, hasCatalogue } from "../catalogue.js";
import { citeButton } from "../citation.js";
import { choice, numberField, toolbar } from "../controls.js";
import { el } from "../dom.js";
import { counted, number, t } from "../language.js";
import { exportLinks, paged, summary, table } from "../lists.js";
import { nothingFound } from "../notices.js";
import { described, placeLabel } from "../record.js";
import { paging, queryOf, readerURL } from "../state.js";
import { flowing, printable, shortName } from "../text.js";

const linesOnPage = 50;
/** Up to this many words are cut to fit one line. A longer context is shown as a passage. */
const oneLineContext = 12;
/** Splits text so that the words are at the odd places. */
const wordSplitter = /([\p{L}\p{M}\p{Nd}]+(?:(?:\u00ad|(?<=l)·(?=l))[\p{L}\p{M}\p{Nd}]+)*)/iu;

/** @typedef {[value: string, text: string]} Option */
/** @typedef {import("../answers.js").Line} Line */

/** @type {import("../app.js").View} */
export const concordance = {
  needsQuery: true,
  controls(state) {
    const words = t.concordance;
    const places = ["1", "2", "3", "4", "5"];
    const keys = /** @type {Option[]} */ ([
      ["", words.textOrder], ["match", words.match], ["left", words.left], ["right", words.right],
      ...places.map((n) => [`L${n}`, words.nthLeft(n)]), ...places.map((n) => [`R${n}`, words.nthRight(n)]),
    ]);
    const contexts = /** @type {Option[]} */ ([4, 8, oneLineContext, 25, 50].map((n) => [n === oneLineContext ? "" : String(n), counted(n, "word")]));
    const samples = /** @type {Option[]} */ ([50, 100, 250, 1000].map((n) => [String(n), number(n)]));
    return toolbar(
      choice(state, "sort", words.sort, keys),
      choice(state, "then", words.then, keys),
      choice(state, "context", words.context, contexts),
      choice(state, "sample", words.sample, [["", words.all], ...samples]),
      numberField(state, "seed", words.seed, { initial: 1, min: 0, max: 2 ** 31 - 1 }));
  },
  async results(state, signal) {
    const sort = [state.sort, state.then].filter(Boolean).join(",");
    const request = { ...queryOf(state), sort, context: state.context ?? oneLineContext, sample: state.sample, seed: state.sample && state.seed };
    const page = paging(state, linesOnPage);
    const { matches, total, lines } = await ask("concordance", { ...request, ...page }, signal);
    if (total === 0) return nothingFound(state, signal);
    const all = counted(matches, "match");
    const show = isCitable(lines) ? exported([...citedFields(), "page"]) : undefined;
    const rows = lineTable(lines, sort, Number(request.context) > oneLineContext);
    return el("div", {},
      summary(total < matches ? t.concordance.sampled(number(total), all) : all, exportLinks("concordance", { ...request, show }, total)),
      paged(rows, page, total));
  },
};

/** @param {Line[]} lines */
const isCitable = (lines) => hasCatalogue() || lines.some(({ page }) => page);

/** Shows where a line is from. The title gives way to the page. @param {Line} line */
function source(line) {
  const [author, title, date] = [described(line, "author"), described(line, "title"), described(line, "date")];
  const name = [title || shortName(line.id), author, date].filter(Boolean).join(" · ");
  return el("div", { title: [title && name, printable(line.id), placeLabel(line)].filter(Boolean).join(" · ") },
    el("bdi", {}, name), line.page && el("span", {}, placeLabel(line)));
}

/**
 * @param {Line[]} lines
 * @param {string} sort
 * @param {boolean} asPassages
 */
function lineTable(lines, sort, asPassages) {
  /** @type {Record<"left" | "match" | "right", (line: Line) => HTMLElement>} */
  const { left, match, right } = {
    left: (l) => context(l.left, sortedPlaces(sort, "L", "left").map((n) => -n)),
    match: (l) => el("a", { href: readerURL(l, { at: l.offset }) }, el("bdi", {}, flowing(l.match))),
    right: (l) => context(l.right, sortedPlaces(sort, "R", "right")),
  };
  /** @type {import("../lists.js").Column<Line>[]} */
  const text = asPassages
    ? [[t.concordance.context, "passage", (l) => [left(l), match(l), right(l)]]]
    : [[t.columns.left, "left", (l) => el("div", {}, left(l))], [t.columns.match, "node", match], [t.columns.right, "right", (l) => el("div", {}, right(l))]];
  const [citable, annotated] = [isCitable(lines), attributes.length > 0];
  if (citable || annotated) {
    text.push([citable ? t.cite.title : t.annotation.open, "citing", (l) => [annotated && tokensButton(l), citable && citeButton(l, { ...l, at: l.offset })]]);
  }
  return table(lines, [[t.columns.document, "source", source], ...text], "kwic");
}

/**
 * Returns the places, from 1 beside the match, of the words on one side that decide the order.
 * @param {string} sort
 * @param {"L" | "R"} letter
 * @param {"left" | "right"} side
 */
function sortedPlaces(sort, letter, side) {
  return sort.split(",").flatMap((key) => (key === side ? [1] : key.startsWith(letter) ? [Number(key.slice(1))] : []));
}

/**
 * @param {string} text
 * @param {number[]} stressed places of words, which count from the end if negative
 */
function context(text, stressed) {
  const pieces = flowing(text).split(wordSplitter);
  const indexes = stressed.map((place) => (place > 0 ? 2 * place - 1 : pieces.length + 2 * place));
  return el("bdi", {}, pieces.map((piece, i) => (indexes.includes(i) ? el("b", {}, piece) : piece)));
}
