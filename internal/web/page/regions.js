// @ts-check
// What the attributes of regions seem to mean, and which are worth offering.
import { regionFields } from "./catalogue.js";

/** @typedef {import("./answers.js").FieldSummary} FieldSummary */

const offered = 3;
/** Up to this many values, an attribute sorts text into kinds. */
const fewValues = 20;
/** Those that name a speaker, the most readable first. */
const speakerNames = [/^(sp|u|said)\.name$/, /\.speaker([-_]?name)?$/, /\.(who|speaker[-_]?id)$/];
/** Those that number, identify or lay out a region, and say nothing of its text. */
const technical = /[._-](n|id|corresp|ref|key|target|facs|rend|rendition|part|prev|next)$/;

/** @param {RegExp[]} patterns */
const named = (patterns) => patterns.flatMap((pattern) => regionFields.map(({ field }) => field).filter((field) => pattern.test(field)));

export const speakerFields = () => named(speakerNames);

/** @returns {string | undefined} */
export const sentenceField = () => named([/^s\.sent_id$/, /^s\.id$/])[0];

/** Returns those that may sort text into groups: the speaker, and then by the words that they cover. */
function telling() {
  const speakers = speakerFields();
  const kindOf = (/** @type {string} */ field) => field.split(".")[0];
  const mostWords = Math.max(...regionFields.map(({ words }) => words));
  /** @param {FieldSummary} about */
  const describesSpeaker = ({ field }) => Number(speakers.some((speaker) => kindOf(speaker) === kindOf(field)));
  const others = regionFields
    .filter(({ field, values, words }) => values <= fewValues && words >= mostWords / 4 && !technical.test(field) && !speakers.includes(field) && !field.endsWith(".lang"))
    .sort((a, b) => describesSpeaker(b) - describesSpeaker(a) || b.words - a.words);
  return [...regionFields.filter(({ field }) => field === speakers[0]), ...others].filter(({ values }) => values > 1).map(({ field }) => field);
}

/** Returns those that are offered unasked. */
export const usefulRegionFields = () => telling().slice(0, offered);

/** Returns all that vary, the useful ones first and the technical ones last. */
export function varyingRegionFields() {
  const all = regionFields.filter(({ values }) => values > 1).map(({ field }) => field);
  return [...new Set([...telling(), ...all.filter((field) => !technical.test(field)), ...all])];
}
