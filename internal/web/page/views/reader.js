// @ts-check
// Reads one document. In the URL, "at" is the current match and "pos" the top of the
// view once it has been scrolled, both in bytes.
import { ask } from "../api.js";
import { el } from "../dom.js";
import { counted, languageName, number, percent, size, t } from "../language.js";
import { failureNotice } from "../notices.js";
import { changed, go, queryOf, remember, wholeNumber } from "../state.js";
import { documentName } from "../text.js";
import { TextWindow } from "../text-window.js";

/** @typedef {(offset: number, length: number) => Promise<import("../api.js").Excerpt>} Fetch */

/** Enough bytes for any character, and so for the start of a match. */
const oneCharacter = 4;

/** @type {import("../app.js").View} */
export const reader = {
  controls(state) {
    const input = el("input", { id: "query", type: "search", value: state.q, placeholder: t.reader.find, "aria-label": t.reader.find, spellcheck: "false" });
    const form = el("form", { class: "query-line", role: "search" }, input, el("button", { id: "submit", class: "button primary" }, t.query.submit));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      go(changed({ q: input.value.trim(), at: undefined, pos: undefined }));
    });
    return form;
  },
  async results(state, signal, show) {
    /** @type {Fetch} */
    const fetchText = (offset, length) => ask("text", { ...queryOf(state), id: state.id, id_base64: state.id_base64, offset, length }, signal);
    const opening = await fetchText(0, 0);
    const view = new Reader(opening, fetchText, !!state.q, signal);
    show(view.element);
    const position = wholeNumber(state.pos);
    const match = wholeNumber(state.at) ?? (position === undefined ? opening.next_match : -1);
    await view.open(match, position);
    return view.element;
  },
};

class Reader {
  /** The offset of the current match, or -1. */
  #match = -1;
  /** Steps are taken one after another, however fast the keys are pressed. */
  #steps = Promise.resolve();
  #counter = el("output", { class: "counter" });
  #progress = el("span", { class: "note progress" });
  #trouble = el("div");
  #fetchText;
  #signal;
  #bytes;
  #slider;
  #text;

  /**
   * @param {import("../api.js").Excerpt} opening
   * @param {Fetch} fetchText
   * @param {boolean} hasQuery
   * @param {AbortSignal} signal
   */
  constructor({ document: about, matches }, fetchText, hasQuery, signal) {
    this.#fetchText = fetchText;
    this.#signal = signal;
    this.#bytes = about.bytes;
    this.#counter.value = counted(matches, "match");
    this.#text = new TextWindow(about, fetchText, {
      scrolled: (offset) => this.#moved(offset, offset),
      failed: (error) => this.#trouble.replaceChildren(failureNotice(error)),
    });
    this.#slider = el("input", { type: "range", min: 0, max: 100, step: 1, value: 0, "aria-label": t.reader.place });
    this.#slider.addEventListener("change", () => {
      const offset = Math.floor((about.bytes * this.#slider.valueAsNumber) / 100);
      this.#queue(() => this.#goToPosition(offset));
    });
    const stepper = el("div", { class: "stepper" }, this.#stepButton("previous", "↑", matches), this.#stepButton("next", "↓", matches), this.#counter);
    this.element = el("article", { class: "reader card" },
      el("header", {},
        el("h2", { "data-summary": true }, documentName(about.id)),
        el("p", { class: "note" }, [languageName(about.language), counted(about.words, "word"), size(about.bytes)].join(" · "))),
      this.#trouble,
      about.bytes > 0 ? this.#text.element : el("p", { class: "notice" }, t.reader.empty),
      el("footer", {}, hasQuery && stepper, this.#slider, this.#progress));
    this.element.addEventListener("keydown", ({ key, ctrlKey, metaKey, altKey }) => {
      if ((key === "n" || key === "p") && !(ctrlKey || metaKey || altKey)) this.#queue(() => this.#step(key === "n" ? "next" : "previous"));
    });
  }

  /**
   * @param {number} match
   * @param {number | undefined} position goes before the match, since it is the later choice
   */
  async open(match, position) {
    if (match >= 0) await this.#select(match);
    await (position === undefined && match >= 0 ? this.#goToMatch() : this.#goToPosition(position ?? 0));
    if (!(document.activeElement instanceof HTMLButtonElement)) this.#text.element.focus({ preventScroll: true });
  }

  /**
   * @param {"previous" | "next"} direction
   * @param {string} arrow
   * @param {number} matches
   */
  #stepButton(direction, arrow, matches) {
    const label = t.reader[direction];
    const button = el("button", { id: `${direction}-match`, class: "button", disabled: matches === 0, "aria-label": label, title: `${label} (${direction[0]})` }, arrow);
    button.addEventListener("click", () => this.#queue(() => this.#step(direction)));
    return button;
  }

  /** @param {() => Promise<void>} step */
  #queue(step) {
    this.#steps = this.#steps.then(step).then(
      () => this.#trouble.replaceChildren(),
      (error) => this.#trouble.replaceChildren(failureNotice(error)));
  }

  /** Steps from the current match, or from the top of the view if that has left it. @param {"previous" | "next"} direction */
  async #step(direction) {
    const onMatch = this.#text.showsCurrentMatch();
    const here = await this.#fetchText(onMatch ? this.#match : this.#text.position(), onMatch ? oneCharacter : 0);
    if (here.matches === 0) return;
    const within = here.marks.find(([start]) => start > 0);
    let match = direction === "previous" ? here.previous_match : within ? here.offset + within[0] : here.next_match;
    if (match < 0) { // go round
      match = direction === "next" ? (await this.#fetchText(0, 0)).next_match : (await this.#fetchText(this.#bytes, 0)).previous_match;
    }
    await this.#select(match);
    await this.#goToMatch();
  }

  /** @param {number} match */
  async #select(match) {
    const { matches, matches_before, next_match } = await this.#fetchText(match, 0);
    if (next_match === match) this.#counter.value = t.reader.position(number(matches_before + 1), number(matches));
    this.#match = match;
    this.#text.setCurrentMatch(match);
  }

  async #goToMatch() {
    await this.#text.reveal(this.#match, { centred: true });
    this.#moved(this.#match, undefined);
  }

  /** @param {number} offset */
  async #goToPosition(offset) {
    await this.#text.reveal(offset, { centred: false });
    this.#moved(offset, offset);
  }

  /**
   * @param {number} offset
   * @param {number | undefined} pos for the URL
   */
  #moved(offset, pos) {
    if (this.#signal.aborted) return;
    const share = Math.min(offset / Math.max(this.#bytes, 1), 1);
    this.#slider.valueAsNumber = Math.round(100 * share);
    this.#progress.textContent = percent(share, 0);
    remember({ at: this.#match < 0 ? undefined : this.#match, pos });
  }
}
