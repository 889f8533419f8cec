// @ts-check
// The reader's view of the scanned page that its text is on.
import { button, el, styled, svg } from "./dom.js";
import { number, t } from "./language.js";
import { blankImage, load, marker, scansOf } from "./scans.js";

/** @typedef {import("./answers.js").Scan} Scan */

const zoomStep = 1.5, mostZoom = 8;
/** The widths that are asked for. Few, so that a browser can keep them. */
const pixelSteps = [1200, 2400, 4000];
/** A word that is cut at a page's end starts within this many bytes before the next. */
const cutWord = 64;
const mostText = 1 << 20;

export class ScanPane {
  /** @type {Scan[]} */
  #scans = [];
  /** @type {Scan | undefined} */
  #shown;
  #match = -1;
  #zoom = 1;
  #pixels = 0;
  #turn = 0;
  #image = blankImage();
  #marks = svg("g");
  #sheet = svg("svg", { class: "scan", role: "img" });
  #missing = el("p", { class: "notice", hidden: true }, t.scan.missing);
  #view = el("div", { class: "scan-view", tabindex: 0, role: "region", "aria-label": t.scan.title }, this.#sheet, this.#missing);
  #counter = el("output", { class: "scan-counter" });
  #about;
  #fetchText;

  /**
   * @param {import("./answers.js").Document} about
   * @param {import("./views/reader.js").Fetch} fetchText
   * @param {(offset: number) => void} goTo moves the text
   */
  constructor(about, fetchText, goTo) {
    this.#about = about;
    this.#fetchText = fetchText;
    /** @type {(name: keyof typeof t.scan, sign: string, action: () => void) => Node} */
    const tool = (name, sign, action) => button({ id: `scan-${name}`, class: "button", title: t.scan[name], "aria-label": t.scan[name] }, sign, action);
    const turnBy = (/** @type {number} */ step) => {
      const scan = this.#scans[(this.#shown?.image ?? 1) - 1 + step];
      if (!scan) return;
      this.#show(scan);
      goTo(scan.offset);
    };
    const manifest = !about.id_base64 && el("a", { class: "note", href: `iiif/${encodeURIComponent(about.id)}/manifest`, title: t.scan.manifest }, "IIIF");
    this.element = el("aside", { class: "scan-pane", hidden: true }, this.#view,
      el("div", { class: "stepper" },
        tool("previous", "←", () => turnBy(-1)), tool("next", "→", () => turnBy(1)), this.#counter, manifest,
        tool("smaller", "−", () => this.#zoomBy(1 / zoomStep)), tool("larger", "+", () => this.#zoomBy(zoomStep))));
    this.#listen();
  }

  /** Shows the pane if some page has an image. @param {AbortSignal} signal */
  async open(signal) {
    this.#scans = await scansOf(this.#about, [], signal);
    this.element.hidden = !this.#scans.some(({ url }) => url);
  }

  /**
   * @param {number} offset of the reader's place
   * @param {number} match the offset of the current one, or -1
   */
  follow(offset, match) {
    if (this.element.hidden) return;
    // A page without text shares its offset with the next, and stays if it was turned to.
    const stays = this.#shown?.offset === offset && offset !== match;
    const scan = stays ? this.#shown : this.#scans.findLast((one) => one.offset <= offset);
    if (scan && scan === this.#shown && match === this.#match) return;
    this.#match = match;
    this.#show(scan ?? this.#scans[0]);
  }

  /** @param {Scan} scan */
  async #show(scan) {
    const turn = ++this.#turn;
    if (scan !== this.#shown) {
      [this.#shown, this.#pixels, this.#image, this.#marks] = [scan, 0, blankImage(), svg("g")];
      this.#counter.value = `${number(scan.image)} / ${number(this.#scans.length)}`;
      this.#sheet.ariaLabel = `${t.scan.title} ${scan.label}`;
      this.#sheet.replaceChildren(this.#image, this.#marks);
      this.#view.scrollTop = 0;
      this.#setMissing(!scan.url);
      this.#load(scan);
    }
    const marks = await this.#marksOf(scan).catch(() => []); // the text reports failures
    if (turn !== this.#turn) return;
    this.#marks.replaceChildren(...marks);
    const [box, view] = [this.#marks.querySelector(".current")?.getBoundingClientRect(), this.#view.getBoundingClientRect()];
    if (box) this.#view.scrollBy(box.x + box.width / 2 - view.x - view.width / 2, box.y + box.height / 2 - view.y - view.height / 2);
  }

  /** @param {boolean} missing */
  #setMissing(missing) {
    this.#missing.hidden = !missing;
    this.#sheet.toggleAttribute("hidden", missing);
  }

  /** Fetches the image, unless it has one with enough pixels for the zoom. @param {Scan} scan */
  #load(scan) {
    const needed = Math.min(this.#view.clientWidth * this.#zoom * devicePixelRatio, scan.width);
    const pixels = pixelSteps.find((step) => step >= needed) ?? Math.max(...pixelSteps);
    if (!scan.url || pixels <= this.#pixels) return;
    this.#pixels = pixels;
    const image = /** @type {SVGImageElement} */ (this.#image);
    const frame = (/** @type {{width: number, height: number}} */ { width, height }) => {
      if (image === this.#image && width > 0 && height > 0) this.#sheet.setAttribute("viewBox", `0 0 ${width} ${height}`);
    };
    frame(scan);
    image.onload = () => frame(image.getBBox()); // for a page of unknown size
    load(image, scan, { x: 0, y: 0, w: scan.width, h: scan.height }, pixels, () => image === this.#image && this.#setMissing(true));
  }

  /** @param {Scan} scan */
  async #marksOf(scan) {
    const from = Math.max(scan.offset - cutWord, 0);
    const end = this.#scans[scan.image]?.offset ?? this.#about.bytes;
    const { boxes = [], marks, offset } = await this.#fetchText(from, Math.min(end - from, mostText));
    const mark = marks.find(([start]) => offset + start === this.#match);
    const current = (mark && (await this.#fetchText(this.#match, mark[1] - mark[0])).boxes) ?? [];
    return boxes.filter(({ image }) => image === scan.image)
      .map((box) => marker(box, current.some(({ image, x, y }) => image === box.image && x === box.x && y === box.y)));
  }

  /**
   * Keeps a point of the screen in its place: by default the current match, or else the middle.
   * @param {number} factor
   * @param {{x: number, y: number}} [point]
   */
  #zoomBy(factor, point) {
    const [view, before] = [this.#view.getBoundingClientRect(), this.#sheet.getBoundingClientRect()];
    const match = this.#marks.querySelector(".current")?.getBoundingClientRect();
    const { x, y, width, height } = match && match.y > view.y && match.y < view.bottom && match.x > view.x && match.x < view.right ? match : view;
    const fixed = point ?? { x: x + width / 2, y: y + height / 2 };
    const zoom = Math.min(Math.max(this.#zoom * factor, 1 / zoomStep), mostZoom);
    const grown = zoom / this.#zoom;
    styled(this.#view, { zoom: (this.#zoom = zoom) });
    const after = this.#sheet.getBoundingClientRect();
    this.#view.scrollBy(after.x + (fixed.x - before.x) * grown - fixed.x, after.y + (fixed.y - before.y) * grown - fixed.y);
    if (this.#shown) this.#load(this.#shown);
  }

  #listen() {
    const view = this.#view;
    view.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
      if (["+", "=", "-"].includes(key) && !ctrlKey && !metaKey) this.#zoomBy(key === "-" ? 1 / zoomStep : zoomStep);
    });
    view.addEventListener("dblclick", (event) => this.#zoomBy(this.#zoom > 1 ? 1 / this.#zoom : zoomStep ** 2, event));
    view.addEventListener("wheel", (event) => {
      if (!event.ctrlKey) return; // as a pinch on a touchpad has too
      event.preventDefault();
      this.#zoomBy(Math.exp(-event.deltaY / 300), event);
    }, { passive: false });
    view.addEventListener("pointermove", ({ buttons, pointerType, movementX, movementY, target }) => {
      if (buttons === 1 && pointerType === "mouse" && target !== view) view.scrollBy(-movementX, -movementY);
    });
  }
}
