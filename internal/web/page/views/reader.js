// @ts-check
// Reads one document. In the URL, "at" is the current match and "pos" the top of the
// view once it has been scrolled, both in bytes. "find" asks for the first match from there.
import { clickedOffset, openTokensAt } from "../annotation.js";
import { ask, Failure } from "../api.js";
import { attributes, siteTitle } from "../catalogue.js";
import { openCitation } from "../citation.js";
import { openDialog } from "../dialog.js";
import { button, el, part, separated } from "../dom.js";
import { findBox } from "../find-box.js";
import { counted, languageName, number, percent, size, t } from "../language.js";
import { failureNotice } from "../notices.js";
import { pageFinder } from "../page-finder.js";
import { credits, described, documentTitle, fieldList, originalLink } from "../record.js";
import { speakerFields } from "../regions.js";
import { ScanPane } from "../scan-pane.js";
import { speakerAt } from "../speakers.js";
import { currentState, queryOf, refresh, remember, wholeNumber } from "../state.js";
import { TextWindow } from "../text-window.js";

/** @typedef {(offset: number, length: number) => Promise<import("../answers.js").Excerpt>} Fetch */
/** @typedef {(wanted: import("../state.js").Changes) => ReturnType<Fetch>} FetchPart */

/** Enough bytes for any character, and so for the start of a match. */
const oneCharacter = 4;

/** The one on screen, once it has its text. @type {Reader | undefined} */
let current;
/** Whether the next to open follows one whose document has changed. */
let replaced = false;

/** @type {import("../app.js").View} */
export const reader = {
  controls: (state) => findBox(state, () => current),
  async results(state, signal, show) {
    /** @type {string | undefined} */
    let version;
    /** A document opens even if it is outside the subcorpus. @type {FetchPart} */
    const fetchPart = async (wanted) => {
      const excerpt = await ask("text", { id: state.id, id_base64: state.id_base64, ...wanted, where: [] }, signal);
      if (excerpt.version !== (version ??= excerpt.version)) reopen();
      if (signal.aborted) throw new Failure(0, { error: "the reader has been left" }, "");
      return excerpt;
    };
    current = undefined;
    const opening = await fetchPart({ ...queryOf(state), length: 0 });
    const title = described(opening.document, "title");
    if (title) document.title = `${title} · ${siteTitle}`;
    const view = new Reader(opening, fetchPart, state, signal);
    if (replaced) part("warnings").append(el("p", { class: "hint" }, t.reader.replaced));
    replaced = false;
    show(view.element);
    const position = wholeNumber(state.pos);
    const match = wholeNumber(state.at) ?? (position === undefined ? opening.next_match : -1);
    await view.open(match, position, !!state.find);
    if (!signal.aborted) current = view;
    return view.element;
  },
};

/** Drops all that is held of a document that has changed. Its matches have moved, so only the position is kept. */
function reopen() {
  replaced = true;
  remember({ at: undefined, pos: current?.position() ?? currentState().pos });
  refresh();
}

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
  /** The offset that the footer describes: the page that was typed, a match in view, or else the top of the view. */
  #place = 0;
  /** Steps are taken one after another, however fast the keys are pressed. */
  #steps = Promise.resolve();
  #counter = el("output", { class: "counter" });
  #progress = el("span", { class: "note progress" });
  #speaking = el("bdi", { class: "speaking", title: t.concordance.speaker });
  #trouble = el("div");
  #fetchText;
  #look;
  #signal;
  #bytes;
  #slider;
  #pages;
  #scan;
  #text;

  /**
   * @param {import("../answers.js").Excerpt} opening
   * @param {FetchPart} fetchPart
   * @param {import("../state.js").State} state
   * @param {AbortSignal} signal
   */
  constructor({ document: about, matches }, fetchPart, state, signal) {
    /** @type {Fetch} */
    const fetchText = async (offset, length) => {
      const excerpt = await fetchPart({ ...queryOf(state), offset, length, regions: speakerFields().length > 0 ? 1 : undefined });
      this.#trouble.replaceChildren();
      return excerpt;
    };
    this.#fetchText = fetchText;
    this.#look = (/** @type {import("../state.js").Changes} */ place) => fetchPart({ ...place, length: 0 });
    this.#signal = signal;
    this.#bytes = about.bytes;
    this.#counter.value = counted(matches, "match");
    this.#text = new TextWindow(about, fetchText, {
      scrolled: () => this.#moved(this.#text.place(), this.#text.position()),
      failed: (error) => this.#failed(error, () => this.#text.fill().then(() => this.#pages.follow(this.#place))),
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
    this.#pages = pageFinder(this.#look, (find) => this.#queue(async () => {
      const offset = await find();
      if (offset !== undefined) await this.#goToPosition(offset, true);
    }));
    this.#scan = new ScanPane(about, fetchText, (offset) => this.#queue(() => this.#goToPosition(offset, true)));
    const stepper = el("div", { class: "stepper" }, this.#stepButton("previous", "↑", matches), this.#stepButton("next", "↓", matches), this.#counter);
    this.element = el("article", { class: "reader card" },
      heading(about, () => this.#queue(() => this.#cite(about)), () => openTokensAt(about, this.#place)),
      this.#trouble,
      el("div", { class: "facing" }, about.bytes > 0 ? this.#text.element : el("p", { class: "notice" }, t.reader.empty), this.#scan.element),
      el("footer", {}, !!state.q && stepper, this.#slider, this.#speaking, this.#progress, this.#pages.element));
    this.element.addEventListener("keydown", ({ key, ctrlKey, metaKey, altKey, target }) => {
      if (target instanceof Node && this.#pages.element.contains(target)) return;
      if ((key === "n" || key === "p") && !(ctrlKey || metaKey || altKey)) this.#queue(() => this.#step(key === "n" ? "next" : "previous"));
    });
  }

  /**
   * @param {number} match
   * @param {number | undefined} position goes before the match, since it is the later choice
   * @param {boolean} finding goes on to the first match from there
   */
  async open(match, position, finding) {
    await Promise.all([this.#pages.open(this.#bytes), this.#scan.open(this.#signal), match >= 0 && this.#select(match)]);
    await (position === undefined && match >= 0 ? this.#goToMatch() : this.#goToPosition(position ?? 0));
    if (finding) this.next();
    else if (!(document.activeElement instanceof HTMLButtonElement)) this.#text.element.focus({ preventScroll: true });
  }

  next() {
    this.#queue(() => this.#step("next"));
  }

  position() {
    return this.#text.position();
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
      (error) => this.#failed(error, step));
  }

  /**
   * @param {unknown} error
   * @param {() => Promise<void>} step to try again
   */
  #failed(error, step) {
    this.#trouble.replaceChildren(failureNotice(error, () => {
      this.#text.element.focus({ preventScroll: true });
      this.#queue(step);
    }));
  }

  /** Steps from the current match, or from the top of the view if that has left it. @param {"previous" | "next"} direction */
  async #step(direction) {
    const onMatch = this.#text.matchInView() === this.#match;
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
    openCitation(about, { ...(await this.#look({ offset })), ...(offset === this.#text.matchInView() ? { at: offset } : { pos: offset }) });
  }

  async #goToMatch() {
    await this.#text.reveal(this.#match, { centred: true });
    this.#moved(this.#match, undefined);
  }

  /** @param {number} offset */
  async #goToPosition(offset, isPage = false) {
    await this.#text.reveal(offset, { centred: false });
    this.#moved((isPage ? undefined : this.#text.matchInView()) ?? offset, offset);
  }

  /**
   * @param {number} offset
   * @param {number | undefined} pos for the URL
   */
  #moved(offset, pos) {
    if (this.#signal.aborted) return;
    this.#place = offset;
    this.#speaking.textContent = speakerAt(this.#text.element, offset);
    this.#pages.follow(offset);
    this.#scan.follow(offset, this.#match);
    const share = Math.min(offset / Math.max(this.#bytes, 1), 1);
    this.#slider.valueAsNumber = Math.round(100 * share);
    this.#progress.textContent = percent(share, 0);
    remember({ at: this.#match < 0 ? undefined : this.#match, pos, find: undefined });
  }
}
