// @ts-check
import { tokensButton } from "../annotation.js";
import { ask } from "../api.js";
import { attributes, citedFields, exported, fieldLabel, hasCatalogue, varyingFields } from "../catalogue.js";
import { citeButton } from "../citation.js";
import { choice, numberField, textField, toolbar } from "../controls.js";
import { el } from "../dom.js";
import { groupingLabel } from "../groupings.js";
import { counted, number, t } from "../language.js";
import { exportLinks, paged, summary, table } from "../lists.js";
import { nothingFound } from "../notices.js";
import { described, placeLabel } from "../record.js";
import { sentenceField, speakerFields, usefulRegionFields, varyingRegionFields } from "../regions.js";
import { rowChip, rowOf } from "../row-lines.js";
import { speakerIn } from "../speakers.js";
import { paging, queryOf, readerURL } from "../state.js";
import { encode, flowing, highlighted, printable, shortName } from "../text.js";

const linesOnPage = 50;
/** Up to this many words are cut to fit one line. A longer context is shown as a passage. */
const oneLineContext = 12;
const windowSide = { initial: 5, min: 0, max: 50 };
/** The name of the region, as a context. */
const sentence = "s";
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
      ...fieldOptions([...citedFields(), ...varyingFields(), ...lineFields()]),
    ]);
    const contexts = /** @type {Option[]} */ ([4, 8, oneLineContext, 25, 50].map((n) => [n === oneLineContext ? "" : String(n), counted(n, "word")]));
    const samples = /** @type {Option[]} */ ([50, 100, 250, 1000].map((n) => [String(n), number(n)]));
    const tags = ["lemma", "pos"].filter((name) => attributes.includes(name)).map((name) => `match.${name}`);
    const shown = /** @type {Option[]} */ ([...(tags.length > 1 ? [[tags.join(","), t.annotation.short]] : []), ...fieldOptions([...lineFields(), ...varyingFields()])]);
    return toolbar(
      choice(state, "sort", words.sort, keys),
      choice(state, "then", words.then, keys),
      choice(state, "context", words.context, [...contexts, [sentence, words.wholeSentence]]),
      ...(shown.length > 0 || state.show ? [choice(state, "show", words.show, [["", words.nothing], ...shown])] : []),
      textField(state, "with", words.with, words.query),
      textField(state, "without", words.without, words.query),
      numberField(state, "left", t.collocates.left, windowSide),
      numberField(state, "right", t.collocates.right, windowSide),
      choice(state, "sample", words.sample, [["", words.all], ...samples]),
      numberField(state, "seed", words.seed, { initial: 1, min: 0, max: 2 ** 31 - 1 }));
  },
  async results(state, signal) {
    const sort = [state.sort, state.then].filter(Boolean).join(",");
    const chosen = state.show?.split(",") ?? [];
    const added = [...new Set([...speakerFields(), sentenceField() ?? "", ...chosen])].filter(Boolean);
    const nearby = { with: state.with?.trim(), without: state.without?.trim(), left: state.left, right: state.right };
    const request = { ...(nearby.with || nearby.without ? nearby : {}), ...rowOf(state).selection, ...queryOf(state), sort, context: state.context ?? oneLineContext, sample: state.sample, seed: state.sample && state.seed };
    const page = paging(state, linesOnPage);
    const { matches, total, lines } = await ask("concordance", { ...request, ...page, show: exported(added) }, signal);
    if (total === 0) return el("div", {}, rowChip(state), await nothingFound(state, signal));
    const all = counted(matches, "match");
    const show = exported([...(isCitable(lines) ? [...citedFields(), "page"] : []), ...added]);
    const rows = lineTable(lines, sort, !(Number(request.context) <= oneLineContext), chosen);
    return el("div", {},
      summary(total < matches ? t.concordance.sampled(number(total), all) : all, rowChip(state), exportLinks("concordance", { ...request, show }, total)),
      paged(rows, page, total));
  },
};

/** Returns what may differ between the lines of one document. */
const lineFields = () => [...usefulRegionFields(), ...attributes.map((name) => `match.${name}`), ...varyingRegionFields()];

/** @param {string[]} names @returns {Option[]} */
const fieldOptions = (names) => [...new Set(names)].filter((name) => !name.includes(",")).map((name) => [name, groupingLabel(name)]);

/**
 * Returns columns for the speaker and the sentence's id, where some line has them, and for the fields that were chosen.
 * @param {Line[]} lines
 * @param {string[]} chosen
 * @returns {import("../lists.js").Column<Line>[]}
 */
function details(lines, chosen) {
  const valueOf = (/** @type {string} */ field) => (/** @type {Line} */ line) => flowing(line.fields[field]?.join("; ") ?? "");
  /** @type {[heading: string, kind: string, value: (line: Line) => string][]} */
  const own = [[t.concordance.speaker, "speaker", (line) => speakerIn(line.fields)], [t.concordance.sentence, "sentence", valueOf(sentenceField() ?? "")]];
  const all = own.filter(([, , value]) => lines.some(value)).concat(chosen.map((field) => [fieldLabel(field.replace(/^match\./, "")), "shown", valueOf(field)]));
  return all.map(([heading, kind, value]) => [heading, `detail ${kind}`, (line) => el("div", { title: value(line) }, el("bdi", {}, value(line)))]);
}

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
 * @param {string[]} chosen fields
 */
function lineTable(lines, sort, asPassages, chosen) {
  /** @type {Record<"left" | "match" | "right", (line: Line) => HTMLElement>} */
  const { left, match, right } = {
    left: (l) => context(l.left, l.marks?.left, sortedPlaces(sort, "L", "left").map((n) => -n)),
    match: (l) => el("a", { href: readerURL(l, { at: l.offset }) }, el("bdi", {}, flowing(l.match))),
    right: (l) => context(l.right, l.marks?.right, sortedPlaces(sort, "R", "right")),
  };
  /** @type {import("../lists.js").Column<Line>[]} */
  const text = asPassages
    ? [[t.concordance.context, "passage", (l) => [left(l), match(l), right(l)]]]
    : [[t.columns.left, "left", (l) => el("div", {}, left(l))], [t.columns.match, "node", match], [t.columns.right, "right", (l) => el("div", {}, right(l))]];
  const [citable, annotated] = [isCitable(lines), attributes.length > 0];
  if (citable || annotated) {
    text.push([citable ? t.cite.title : t.annotation.open, "citing", (l) => [annotated && tokensButton(l), citable && citeButton(l, { ...l, at: l.offset })]]);
  }
  return table(lines, [[t.columns.document, "source", source], ...details(lines, chosen), ...text], "kwic");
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
 * @param {import("../text.js").Mark[] | undefined} marks
 * @param {number[]} stressed places of words, which count from the end if negative
 */
function context(text, marks, stressed) {
  const pieces = text.split(wordSplitter);
  const indexes = stressed.map((place) => (place > 0 ? 2 * place - 1 : pieces.length + 2 * place));
  const bytes = encode(text);
  /** @param {number} first @param {number} end of some pieces */
  const marked = (first, end) => {
    const [from, to] = [first, end].map((count) => encode(pieces.slice(0, count).join("")).length);
    return highlighted(bytes, marks ?? [], { from, to, clean: flowing });
  };
  const cuts = [...pieces.keys()].filter((i) => indexes.includes(i));
  return el("bdi", {}, marked(0, cuts[0] ?? pieces.length), cuts.flatMap((i, n) => [el("b", {}, marked(i, i + 1)), ...marked(i + 1, cuts[n + 1] ?? pieces.length)]));
}
