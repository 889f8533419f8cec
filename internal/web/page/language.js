// @ts-check
// The language of the page, and numbers written its way.
import { currentState } from "./state.js";

/** Each has a file in messages/, and is named as it calls itself. */
export const languages = { ca: "Català", en: "English", es: "Español", fr: "Français", gl: "Galego", it: "Italiano", pt: "Português", ro: "Română" };

const storageKey = "ctsearch-language";

/** A browser may forbid a site to store anything. @template T @param {(storage: Storage) => T} use */
function withStorage(use) {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

/** The address goes before the visitor's last choice, and that before the browser's list. */
export const language = [currentState().hl, withStorage((storage) => storage.getItem(storageKey)), ...navigator.languages]
  .map((tag) => tag?.split("-")[0].toLowerCase() ?? "").find((code) => Object.hasOwn(languages, code)) ?? "en";

/** @type {typeof import("./messages/en.js")} */
export const { messages: t, codes } = await import(`./messages/${language}.js`);

/** Chromium has no formats for Galician, and those of Spanish are the nearest. */
const locales = [language, "es"];

/** Keeps a choice for the next visit. @param {string} code */
export const preferLanguage = (code) => withStorage((storage) => storage.setItem(storageKey, code));

/** @param {number} value */
export const number = (value, decimals = 0) =>
  value.toLocaleString(locales, { useGrouping: true, minimumFractionDigits: decimals, maximumFractionDigits: decimals });

/** @param {number} share */
export const percent = (share, decimals = 1) =>
  share.toLocaleString(locales, { style: "percent", minimumFractionDigits: decimals, maximumFractionDigits: decimals });

/** @param {number} bytes */
export function size(bytes) {
  const units = ["B", "kB", "MB", "GB", "TB"];
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), units.length - 1);
  return `${number(bytes / 1000 ** power, power ? 1 : 0)}\u00a0${units[power]}`;
}

const plurals = new Intl.PluralRules(locales);
/** A noun has its singular, its plural, and in Romanian the plural of small numbers. @type {Partial<Record<Intl.LDMLPluralRule, number>>} */
const nounForms = { one: 0, few: 2 };

/**
 * @param {number} count
 * @param {keyof typeof t.nouns} noun
 */
export const counted = (count, noun) => `${number(count)} ${t.nouns[noun][nounForms[plurals.select(count)] ?? 1]}`;

/** @param {string} code */
export function languageName(code) {
  if (code === "und") return t.unknownLanguage;
  const name = new Intl.DisplayNames(locales, { type: "language" }).of(code) ?? code;
  return name.charAt(0).toUpperCase() + name.slice(1);
}
