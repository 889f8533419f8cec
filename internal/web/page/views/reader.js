// @ts-check
// Reads one document. In the URL, "at" is the current match and "pos" the top of the
// view once it has been scrolled, both in bytes.
import { clickedOffset, openTokensAt } from "../annotation.js";
import { ask } from "../api.js";
import { attributes, siteTitle } from "../catalogue.js";
import { openCitation } from "../citation.js";
import { openDialog } from "../dialog.js";
import { button, el, separated } from "../dom.js";
import { counted, languageName, number, percent, size, t } from "../language.js";
import { failureNotice } from "../notices.js";
import { pageFinder } from "../page-finder.js";
import { credits, described, documentTitle, fieldList, originalLink } from "../record.js";
import { ScanPane } from "../scan-pane.js";
import { changed, go, queryOf, remember, wholeNumber } from "../state.js";
import { TextWindow } from "../text-window.js";

/** @typedef {(offset: number, length: number) => Promise<import("../answers.js").Excerpt>} Fetch */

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
    /** A document opens even if it is outside the subcorpus. @type {Fetch} */
    const fetchText = (offset, length) => ask("text", { ...queryOf(state), id: state.id, id_base64: state.id_base64, offset, length, where: [] }, signal);
    const opening = await fetchText(0, 0);
    const title = described(opening.document, "title");
    if (title) document.title = `${title} · ${siteTitle}`;
    const view = new Reader(opening, fetchText, !!state.q, signal);
    show(view.element);
    const position = wholeNumber(state.pos);
    const match = wholeNumber(state.at) ?? (position === undefined ? opening.next_match : -1);
    await view.open(match, position);
    return view.element;
  },
};

/**
 * @param {import("../answers.js").Document} about
 * @param {() => void} cite
 * @param {() => void} showTokens
 */
function heading(about, cite, showTokens) {
  const hasRecord = Object.keys(about.fields ?? {}).some((field) => field !== "language");
  const extent = [languageName(about.language), counted(about.words, "word"), size(about.bytes)].join(" · ");
  const byline = credits(about);
  return el("header", {},
    el("h2", { "data-summary": true }, documentTitle(about)),
    el("p", { class: "note about" }, separated(byline), el("span", { class: byline.length > 0 && "optional" }, byline.length > 0 && " · ", extent)),
    el("p", { class: "actions note" },
      button({ id: "cite", class: "link", "aria-haspopup": "dialog" }, t.cite.open, cite),
      hasRecord && button({ id: "record", class: "link", "aria-haspopup": "dialog" }, t.record.open, () => openDialog(t.record.open, [fieldList(about)], "narrow")),
      attributes.length > 0 && button({ id: "annotation", class: "link", "aria-haspopup": "dialog", title: t.annotation.hint }, t.annotation.open, showTokens),
      originalLink(about)));
}

class Reader {
  /** The offset of the current match, or -1. */
  #match = -1;
  /** The offset that the footer describes: the current match, or the top of the view once that has moved. */
  #place = 0;
  /** Steps are taken one after another, however fast the keys are pressed. */
  #steps = Promise.resolve();
  #counter = el("output", { class: "counter" });
  #progress = el("span", { class: "note progress" });
  #trouble = el("div");
  #fetchText;
  #signal;
  #bytes;
  #slider;
  #pages;
  #scan;
  #text;

  /**
   * @param {import("../answers.js").Excerpt} opening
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
    this.#text.element.addEventListener("click", () => {
      const offset = attributes.length > 0 ? clickedOffset() : undefined;
      if (offset !== undefined) openTokensAt(about, offset);
    });
    this.#slider = el("input", { type: "range", min: 0, max: 100, step: 1, value: 0, "aria-label": t.reader.place });
    this.#slider.addEventListener("change", () => {
      const offset = Math.floor((about.bytes * this.#slider.valueAsNumber) / 100);
      this.#queue(() => this.#goToPosition(offset));
    });
    this.#pages = pageFinder(about, (find) => this.#queue(async () => {
      const offset = await find();
      if (offset !== undefined) await this.#goToPosition(offset);
    }), signal);
    this.#scan = new ScanPane(about, fetchText, (offset) => this.#queue(() => this.#goToPosition(offset)));
    const stepper = el("div", { class: "stepper" }, this.#stepButton("previous", "↑", matches), this.#stepButton("next", "↓", matches), this.#counter);
    this.element = el("article", { class: "reader card" },
      heading(about, () => this.#queue(() => this.#cite(about)), () => openTokensAt(about, this.#place)),
      this.#trouble,
      el("div", { class: "facing" }, about.bytes > 0 ? this.#text.element : el("p", { class: "notice" }, t.reader.empty), this.#scan.element),
      el("footer", {}, hasQuery && stepper, this.#slider, this.#progress, this.#pages.element));
    this.element.addEventListener("keydown", ({ key, ctrlKey, metaKey, altKey, target }) => {
      if (target instanceof Node && this.#pages.element.contains(target)) return;
      if ((key === "n" || key === "p") && !(ctrlKey || metaKey || altKey)) this.#queue(() => this.#step(key === "n" ? "next" : "previous"));
    });
  }

  /**
   * @param {number} match
   * @param {number | undefined} position goes before the match, since it is the later choice
   */
  async open(match, position) {
    await Promise.all([this.#pages.open(this.#bytes), this.#scan.open(this.#signal), match >= 0 && this.#select(match)]);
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
    const attributes = { id: `${direction}-match`, class: "button", disabled: matches === 0, "aria-label": label, title: `${label} (${direction[0]})` };
    return button(attributes, arrow, () => this.#queue(() => this.#step(direction)));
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

  /** @param {import("../answers.js").Document} about */
  async #cite(about) {
    const offset = this.#place;
    const { page, line } = await this.#pages.look({ offset });
    openCitation(about, { page, line, ...(offset === this.#match ? { at: offset } : { pos: offset }) });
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
    this.#place = offset;
    this.#pages.follow(offset);
    this.#scan.follow(offset, this.#match);
    const share = Math.min(offset / Math.max(this.#bytes, 1), 1);
    this.#slider.valueAsNumber = Math.round(100 * share);
    this.#progress.textContent = percent(share, 0);
    remember({ at: this.#match < 0 ? undefined : this.#match, pos });
  }
}
