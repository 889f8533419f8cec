// @ts-check
// Says the server's errors, warnings and hints in the page's language, by their codes.
import { el } from "./dom.js";
import { codes } from "./language.js";
import { sameWording } from "./same-wording.js";

/** @typedef {{code?: string, args?: Record<string, string>}} Coded */

/** Some causes start with an operator, which keeps its case. @param {string} text */
const sentence = (text) => `${text.replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase())}.`;

/**
 * @param {Coded} message
 * @param {...(string | undefined)} english the server's own sentences
 */
export function worded({ code = "", args = {} }, ...english) {
  const shared = Object.keys(sameWording).find((other) => sameWording[other].includes(code)) ?? code;
  const own = (codes[code] ?? codes[shared])?.replace(/\{([a-z]+)\}/g, (_, name) => args[name]);
  return own ? el("span", {}, own) : el("span", { lang: "en" }, english.flatMap((text) => (text ? sentence(text) : [])).join(" "));
}
