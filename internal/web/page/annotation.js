// @ts-check
// The attributes of annotated tokens: showing them, and finding tokens by them.
import { ask } from "./api.js";
import { attributes } from "./catalogue.js";
import { openDialog } from "./dialog.js";
import { button, el } from "./dom.js";
import { t } from "./language.js";
import { table } from "./lists.js";
import { failureNotice, waiting } from "./notices.js";
import { naming } from "./state.js";
import { encode, flowing } from "./text.js";

/**
 * @typedef {import("./api.js").Named} Named
 * @typedef {import("./answers.js").Token} Token
 * @typedef {[start: number, end: number]} Stretch In bytes of a document.
 */

/** How much of the text around a place in the reader is listed. */
const bytesAround = 30;

/**
 * Lists the tokens of a stretch with their attributes.
 * @param {Named} document
 * @param {Stretch} stretch
 * @param {Stretch} marked
 */
async function openTokens(document, [start, end], marked) {
  const [place, closing] = [el("div", {}, waiting()), new AbortController()];
  openDialog(t.annotation.open, [place], "narrow tokens").addEventListener("close", () => closing.abort());
  /** @param {Token} token */
  const word = (token) => el(token.start < marked[1] && token.end > marked[0] ? "mark" : "span", {}, el("bdi", {}, flowing(token.word)));
  /** @type {import("./lists.js").Column<Token>[]} */
  const values = attributes.map((name) => [name, "", (token) => el("bdi", {}, flowing(token.attributes[name]?.join(" + ") ?? ""))]);
  /** @returns {Promise<void>} */
  const load = async () => place.replaceChildren(await ask("text", { ...naming(document), offset: start, length: end - start, tokens: 1, where: [] }, closing.signal)
    .then(({ tokens = [] }) => table(tokens, [[t.columns.word, "", word], ...values]), (error) => failureNotice(error, load)));
  await load();
}

/**
 * @param {Named} document
 * @param {number} offset
 */
export const openTokensAt = (document, offset) => openTokens(document, [Math.max(offset - bytesAround, 0), offset + bytesAround], [offset, offset + 1]);

/** @param {import("./answers.js").Line} line */
export function tokensButton(line) {
  const end = line.offset + encode(line.match).length;
  return button({ class: "link annotation", "aria-haspopup": "dialog", "aria-label": `${t.annotation.short}: ${flowing(line.match)}` }, t.annotation.short,
    () => openTokens(line, [Math.max(line.offset - bytesAround, 0), end + bytesAround], [line.offset, end]));
}

/** Returns the offset of a click on the reader's text, unless it ended a selection. */
export function clickedOffset() {
  const selection = getSelection();
  const line = selection?.anchorNode?.parentElement?.closest("p[data-start]");
  if (!selection?.isCollapsed || !selection.anchorNode || !(line instanceof HTMLElement)) return undefined;
  const before = new Range();
  before.setStart(line, 0);
  before.setEnd(selection.anchorNode, selection.anchorOffset);
  return Number(line.dataset.start) + encode(before.toString()).length;
}
