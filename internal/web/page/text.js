// @ts-check
// Shows the store's text and ids. The server counts in bytes of UTF-8, not in characters.
import { el } from "./dom.js";

/** @typedef {[start: number, end: number]} Mark */

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

// A stray one of these would end the isolation of a <bdi>, or disguise an id.
const directionControls = /[\u202a-\u202e\u2066-\u2069]/g;

/** @param {string} text */
export const encode = (text) => encoder.encode(text);

/** @param {Uint8Array} bytes */
export const decode = (bytes) => decoder.decode(bytes);

/** Returns text for showing on one line. @param {string} text */
export const flowing = (text) => text.replace(directionControls, "").replace(/[\s\p{Cc}]+/gu, " ");

/** @param {string} id */
export const printable = (id) => id.replace(directionControls, "\ufffd").replace(/\p{Cc}/gu, "\ufffd");

/** Shows an id with its folders dimmed. @param {string} id */
export function documentName(id) {
  const name = printable(id);
  const folders = name.slice(0, -1).lastIndexOf("/") + 1;
  const breakable = (/** @type {string} */ text) => text.split(/(?<=[/_])/).flatMap((piece) => [piece, el("wbr")]);
  return el("bdi", { class: "id" }, folders > 0 && el("span", { class: "folders" }, breakable(name.slice(0, folders))), breakable(name.slice(folders)));
}

/** Returns the end of an id that tells it from others: "12" of "es/3/12" would not. @param {string} id */
export function shortName(id) {
  const last = id.slice(id.lastIndexOf("/") + 1);
  return printable(/\p{L}/u.test(last) ? last : id);
}

/**
 * Returns a range of bytes as text and <mark> elements. Where marks overlap, each
 * element ends at the start of the next, so that every match has one.
 * @param {Uint8Array} bytes
 * @param {Mark[]} marks in order of their starts
 * @param {{from?: number, to?: number, origin?: number, clean?: (text: string) => string}} options
 *   origin is the offset of the bytes in their document.
 */
export function highlighted(bytes, marks, { from = 0, to = bytes.length, origin = 0, clean = (text) => text } = {}) {
  /** @type {(Node | string)[]} */
  const nodes = [];
  let shown = from;
  let reach = 0;
  const takeUpTo = (/** @type {number} */ end) => clean(decode(bytes.subarray(shown, (shown = end))));
  marks.forEach(([start, end], i) => {
    reach = Math.max(reach, end);
    const stop = Math.min(reach, to, marks[i + 1]?.[0] ?? to);
    if (Math.max(start, shown) >= stop) return;
    nodes.push(takeUpTo(Math.max(start, shown)), el("mark", { "data-offset": origin + start }, takeUpTo(stop)));
  });
  nodes.push(takeUpTo(to));
  return nodes;
}
