// @ts-check
// A scrolling view of a document of any size, which holds only the blocks near the screen.
import { el } from "./dom.js";
import { t } from "./language.js";
import { blockSize, fetchBlock } from "./text-blocks.js";

/** Blocks are fetched within this many screens of the view, and dropped beyond twice that. */
const screensAhead = 1.5;
const restMilliseconds = 200;

export class TextWindow {
  /** The blocks held are those from #first up to, and without, #end. */
  #first = 0;
  #end = 0;
  /** Changes to the blocks are made one after another. */
  #work = Promise.resolve();
  #currentMatch = -1;
  /** Where this class last put the view, which tells its scrolling from the user's. */
  #placedAt = 0;
  #resting = 0;
  /** What stays where it is when the lines are broken anew: an offset, and its share of the way down the view. */
  #anchor = { offset: 0, depth: 0 };
  #width = 0;
  #bytes;
  #fetchText;

  /**
   * @param {import("./answers.js").Document} about
   * @param {import("./views/reader.js").Fetch} fetchText
   * @param {{scrolled: () => void, failed: (error: unknown) => void}} listener
   */
  constructor(about, fetchText, listener) {
    this.#bytes = about.bytes;
    this.#fetchText = fetchText;
    this.element = el("div", { class: "text prose", tabindex: 0, role: "region", "aria-label": t.reader.text, lang: about.language });
    this.element.addEventListener("scroll", () => {
      if (this.element.scrollTop === this.#placedAt || this.element.clientWidth !== this.#width) return;
      this.#placedAt = -1;
      const offset = this.place();
      this.#anchor = { offset, depth: this.#distanceTo(offset) / this.element.clientHeight };
      this.fill().catch(listener.failed);
      clearTimeout(this.#resting);
      this.#resting = setTimeout(listener.scrolled, restMilliseconds);
    });
    new ResizeObserver(() => {
      if (this.element.clientWidth === this.#width) return;
      this.#width = this.element.clientWidth;
      if (this.#width === 0 || this.#end === 0) return; // it is not shown
      this.#placeAnchor();
      this.fill().catch(listener.failed);
    }).observe(this.element);
  }

  /**
   * Scrolls to an offset, at the top of the view or in its middle.
   * @param {number} wanted
   * @param {{centred: boolean}} options
   */
  reveal(wanted, { centred }) {
    const offset = Math.min(wanted, this.#bytes - 1);
    return this.#inTurn(async () => {
      if (offset < 0) return;
      if (!this.#lineAt(offset)) await this.#restartAt(offset);
      const anchor = (this.#anchor = { offset, depth: centred ? 0.4 : 0 });
      this.#placeAnchor();
      await this.#fill();
      this.#anchor = anchor;
      this.#placeAnchor(); // there may not have been enough text around it to scroll that far
      clearTimeout(this.#resting);
    });
  }

  /** Fetches what is missing around the view. */
  fill() {
    return this.#inTurn(() => this.#fill());
  }

  /** Returns the offset that is being read: that of a match in view, or else the top of the view. */
  place() {
    return this.matchInView() ?? this.position();
  }

  /** Returns the offset of the current match if it is in view, or else of the first that is. */
  matchInView() {
    const view = this.element.getBoundingClientRect();
    const shown = [...this.element.querySelectorAll("mark")].filter((mark) => {
      const box = mark.getBoundingClientRect();
      return box.bottom > view.top && box.top < view.bottom;
    }).map((mark) => Number(mark.dataset.offset));
    return shown.includes(this.#currentMatch) ? this.#currentMatch : shown.at(0);
  }

  /** Returns the offset at the top of the view, which is an estimate within a long line. */
  position() {
    const { top } = this.element.getBoundingClientRect();
    const line = this.#lines().find((candidate) => candidate.getBoundingClientRect().bottom > top + 1);
    if (!line) return 0;
    const [start, end] = rangeOf(line);
    const box = line.getBoundingClientRect();
    return start + Math.floor((end - start) * Math.max((top - box.top) / box.height, 0));
  }

  /** @param {number} offset */
  setCurrentMatch(offset) {
    this.#currentMatch = offset;
    this.#markCurrent();
  }

  #placeAnchor() {
    this.#scrollBy(this.#distanceTo(this.#anchor.offset) - this.#anchor.depth * this.element.clientHeight);
  }

  /** @param {() => Promise<void>} change */
  #inTurn(change) {
    const done = this.#work.then(change);
    this.#work = done.catch(() => {}); // the caller hears of it
    return done;
  }

  /** @param {number} offset */
  async #restartAt(offset) {
    const index = Math.floor(offset / blockSize);
    this.element.replaceChildren(await fetchBlock(index, this.#fetchText));
    [this.#first, this.#end] = [index, index + 1];
    if (!this.#lineAt(offset) && index > 0) await this.#prepend(); // its line began in the block before
    this.#markCurrent();
  }

  async #fill() {
    const view = this.element;
    const margin = screensAhead * view.clientHeight;
    const below = () => view.scrollHeight - view.scrollTop - view.clientHeight;
    while (this.#end * blockSize < this.#bytes && below() < margin) {
      view.append(await fetchBlock(this.#end, this.#fetchText));
      this.#end++;
    }
    while (this.#first > 0 && view.scrollTop < margin) await this.#prepend();
    while (this.#end - this.#first > 1 && view.scrollTop - heightOf(view.firstElementChild) > 2 * margin) {
      this.#keepingPlace(() => view.firstElementChild?.remove());
      this.#first++;
    }
    while (this.#end - this.#first > 1 && below() - heightOf(view.lastElementChild) > 2 * margin) {
      view.lastElementChild?.remove();
      this.#end--;
    }
    this.#markCurrent();
  }

  async #prepend() {
    const block = await fetchBlock(this.#first - 1, this.#fetchText);
    this.#keepingPlace(() => this.element.prepend(block));
    this.#first--;
  }

  /** Makes a change above the view without moving what it shows. @param {() => void} change */
  #keepingPlace(change) {
    const { scrollTop, scrollHeight } = this.element;
    change();
    this.#scrollBy(scrollTop + this.element.scrollHeight - scrollHeight - this.element.scrollTop);
  }

  /** @param {number} pixels */
  #scrollBy(pixels) {
    this.element.scrollTop += pixels;
    this.#placedAt = this.element.scrollTop;
  }

  /** Returns the pixels from the top of the view down to an offset. @param {number} offset */
  #distanceTo(offset) {
    const { top } = this.element.getBoundingClientRect();
    const mark = this.element.querySelector(`[data-offset="${offset}"]`); // a match or a page break
    if (mark) return mark.getBoundingClientRect().top - top;
    const line = this.#lineAt(offset);
    if (!line || offset === 0) return -this.element.scrollTop;
    const [start, end] = rangeOf(line);
    const box = line.getBoundingClientRect();
    return box.top - top + (box.height * (offset - start)) / (end - start);
  }

  #markCurrent() {
    for (const mark of this.element.querySelectorAll("mark")) mark.classList.toggle("current", Number(mark.dataset.offset) === this.#currentMatch);
  }

  #lines() {
    return [...this.element.querySelectorAll("p")];
  }

  /** @param {number} offset */
  #lineAt(offset) {
    return this.#lines().find((line) => rangeOf(line)[0] <= offset && offset < rangeOf(line)[1]);
  }
}

/** @param {HTMLElement} line */
const rangeOf = (line) => [Number(line.dataset.start), Number(line.dataset.end)];

/** @param {Element | null} block */
const heightOf = (block) => block?.clientHeight ?? 0;
