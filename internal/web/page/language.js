// @ts-check
// The language of the page, and numbers written its way.
import { english } from "./messages-en.js";
import { spanish } from "./messages-es.js";

/** @type {"en" | "es"} */
export let language = "en";

/** The messages in that language. */
export let t = english;

/** @param {string | undefined} chosen goes before the browser's languages */
export function setLanguage(chosen) {
  const known = [chosen ?? "", ...navigator.languages].find((tag) => /^e[ns](-|$)/.test(tag));
  language = known?.startsWith("es") ? "es" : "en";
  t = language === "es" ? spanish : english;
  document.documentElement.lang = language;
}

/** @param {number} value */
export const number = (value, decimals = 0) =>
  value.toLocaleString(language, { useGrouping: true, minimumFractionDigits: decimals, maximumFractionDigits: decimals });

/** @param {number} share */
export const percent = (share, decimals = 1) =>
  share.toLocaleString(language, { style: "percent", minimumFractionDigits: decimals, maximumFractionDigits: decimals });

/** @param {number} bytes */
export function size(bytes) {
  const units = ["B", "kB", "MB", "GB", "TB"];
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), units.length - 1);
  return `${number(bytes / 1000 ** power, power ? 1 : 0)}\u00a0${units[power]}`;
}

/**
 * @param {number} count
 * @param {keyof typeof english.nouns} noun
 */
export const counted = (count, noun) => `${number(count)} ${t.nouns[noun][count === 1 ? 0 : 1]}`;

/** @param {string} code */
export function languageName(code) {
  if (code === "und") return t.unknownLanguage;
  const name = new Intl.DisplayNames(language, { type: "language" }).of(code) ?? code;
  return name.charAt(0).toUpperCase() + name.slice(1);
}
