// @ts-check
// Who speaks, in a line of the concordance and in the reader.
import { el } from "./dom.js";
import { speakerFields } from "./regions.js";
import { flowing } from "./text.js";

/** Returns "" if nobody does. @param {Record<string, string[] | undefined>} fields named as in filters */
export const speakerIn = (fields) => flowing(speakerFields().map((field) => fields[field]).find(Boolean)?.join(", ") ?? "");

/**
 * Notes on each line of a block who speaks it, and labels the speeches that the text itself does not.
 * @param {HTMLElement} block
 * @param {import("./answers.js").Region[]} regions
 */
export function markSpeakers(block, regions) {
  const fields = speakerFields().map((field) => /** @type {const} */ ([field, ...field.split(/\.(.*)/s)]));
  const speeches = regions
    .filter((region) => fields.some(([, kind]) => kind === region.name))
    .map((region) => ({ ...region, speaker: speakerIn(Object.fromEntries(fields.filter(([, kind]) => kind === region.name).map(([field, , name]) => [field, region.attributes[name]]))) }))
    .filter(({ speaker }) => speaker);
  const labels = regions.filter(({ name }) => name === "speaker");
  /** @param {typeof speeches} some */
  const names = (some) => [...new Set(some.map(({ speaker }) => speaker))].join(", ");
  for (const line of block.querySelectorAll("p")) {
    const [from, to] = [Number(line.dataset.start), Number(line.dataset.end)];
    const spoken = speeches.filter(({ start, end }) => start < to && end > from);
    if (spoken.length > 0) line.dataset.speaker = names(spoken);
    const unlabelled = spoken.filter(({ start, end }) => start >= from && !labels.some((label) => label.start >= start && label.end <= end));
    // The style sheet writes it, so that copied text lacks it.
    if (unlabelled.length > 0) line.prepend(el("span", { class: "turn", "data-speaker": names(unlabelled) }));
  }
}

/**
 * @param {HTMLElement} text of the reader
 * @param {number} offset
 */
export const speakerAt = (text, offset) => [...text.querySelectorAll("p")].find((line) => offset < Number(line.dataset.end))?.dataset.speaker ?? "";
