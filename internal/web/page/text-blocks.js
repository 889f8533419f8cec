// @ts-check
// Cuts a document into blocks that can each be fetched alone, and that join without a seam.
import { el } from "./dom.js";
import { t } from "./language.js";
import { markSpeakers } from "./speakers.js";
import { encode, flowing, highlighted } from "./text.js";

export const blockSize = 16 << 10;
/** A block ends at the first line end within this many bytes past its nominal end. */
const slack = 4 << 10;
/** The server may leave out the last bytes of an excerpt, so as not to cut a character. */
const longestCharacter = 4;
const [lineFeed, carriageReturn, space] = [10, 13, 32];

/**
 * Returns a block's lines, each with its number and the range of its bytes.
 * @param {number} index
 * @param {import("./views/reader.js").Fetch} fetchText
 */
export async function fetchBlock(index, fetchText) {
  const excerpt = await fetchText(index * blockSize, blockSize + slack + longestCharacter);
  const { offset: origin, marks, pages = [] } = excerpt;
  const bytes = encode(excerpt.text);
  const from = index === 0 ? 0 : boundary(bytes, index * blockSize - origin);
  const to = boundary(bytes, (index + 1) * blockSize - origin);
  const lineEnd = bytes.includes(lineFeed) ? lineFeed : carriageReturn;
  const block = el("div", { "data-block": index });
  let line = excerpt.line + bytes.subarray(0, from).filter((byte) => byte === lineEnd).length;
  let continued = from > 0 && bytes[from - 1] !== lineEnd;
  for (let start = from; start < to; line++, continued = false) {
    const end = Math.min(bytes.indexOf(lineEnd, start) + 1 || to, to);
    const breaks = pages.filter(({ offset }) => origin + start <= offset && offset < origin + end);
    const cuts = [start, ...breaks.map(({ offset }) => offset - origin), end];
    const text = cuts.slice(1).flatMap((cut, i) => [
      i > 0 && pageBreak(breaks[i - 1]),
      ...highlighted(bytes, marks, { from: cuts[i], to: cut, origin, clean: (piece) => piece.replace(/[\r\n]+$/, "") }),
    ]);
    block.append(el("p", { dir: "auto", "data-line": !continued && line, "data-start": origin + start, "data-end": origin + end }, text));
    start = end;
  }
  markSpeakers(block, excerpt.regions ?? []);
  return block;
}

/** The style sheet writes its label, so that copied text lacks it. @param {{offset: number, label: string}} page */
const pageBreak = ({ offset, label }) => el("span", { class: "page-break", "data-offset": offset, "data-page": t.page(flowing(label)) });

/**
 * Returns where one block gives way to the next. Both look at the same bytes, and so agree.
 * @param {Uint8Array} bytes
 * @param {number} nominal
 */
function boundary(bytes, nominal) {
  const ahead = bytes.subarray(nominal, nominal + slack);
  for (const separator of [lineFeed, carriageReturn, space]) {
    if (ahead.includes(separator)) return nominal + ahead.indexOf(separator) + 1;
    if (ahead.length < slack) return bytes.length; // the document ends on this line
  }
  return nominal + Math.max(ahead.findIndex((byte) => byte >> 6 !== 0b10), 0);
}
