// @ts-check
// Draws scanned pages with their matches marked. All measures are in the pixels of a page's boxes.
import { ask } from "./api.js";
import { svg } from "./dom.js";
import { naming } from "./state.js";

/**
 * @typedef {import("./answers.js").Scan} Scan
 * @typedef {import("./answers.js").Box} Box
 * @typedef {Omit<Box, "image">} Part
 */

/** A strip is this many times as wide as its first word is high, and shows the boxes within linesBelow of that word. */
const stripLength = 20, linesBelow = 5;
const stripPixels = 700;

/**
 * Returns none after a failure, since the text is of use without them.
 * @param {import("./api.js").Named} document
 * @param {number[]} only none for all
 * @param {AbortSignal} signal
 */
export const scansOf = (document, only, signal) =>
  ask("images", { ...naming(document), image: only.map(String), where: [] }, signal).then(({ images }) => images, () => []);

/**
 * Returns the address of a part, of about that many pixels across, if its server can cut one.
 * @param {Scan} scan
 * @param {Part} part
 * @param {number} pixels
 */
function partURL({ url, service, width, height }, { x, y, w, h }, pixels) {
  if (!url || !width || !height) return undefined;
  if (!service) return /^https?:/.test(url) ? undefined : `${url}&x=${x}&y=${y}&w=${w}&h=${h}&width=${pixels}`;
  // Shares hold even where the service's image is not of the size that the OCR saw.
  const shares = [x / width, y / height, w / width, h / height].map((share) => Number((100 * share).toFixed(3)));
  return `${service}/${w === width && h === height ? "full" : `pct:${shares}`}/${Math.min(pixels, w)},/0/default.jpg`;
}

/**
 * Shows a part in an image element, or the whole page where the part cannot be had.
 * @param {SVGElement} image
 * @param {Scan} scan
 * @param {Part} part
 * @param {number} pixels
 * @param {() => void} failed
 */
export function load(image, scan, part, pixels, failed) {
  const place = (/** @type {Part} */ { x, y, w, h }, href = "") => {
    for (const [name, value] of Object.entries({ x, y, width: w || undefined, height: h || undefined, href })) {
      if (value !== undefined) image.setAttribute(name, String(value));
    }
  };
  const whole = () => {
    image.onerror = failed;
    place({ x: 0, y: 0, w: scan.width, h: scan.height }, scan.url);
  };
  const cut = partURL(scan, part, pixels);
  image.onerror = scan.service ? whole : failed;
  if (cut) place(part, cut);
  else whole();
}

export const blankImage = () => svg("image", { preserveAspectRatio: "none" });

/** @param {Box} box */
export const marker = ({ x, y, w, h }, current = false) => svg("rect", { x, y, width: w, height: h, class: current ? "scan-box current" : "scan-box" });

/**
 * Returns the lines around the first of a page's boxes.
 * @param {Scan} scan
 * @param {Box[]} boxes
 */
function around(scan, boxes) {
  const [first] = boxes;
  const [width, height] = [scan.width || Infinity, scan.height || Infinity];
  const reach = stripLength * first.h;
  const near = boxes.filter((box) => box.y > first.y - first.h && box.y <= first.y + linesBelow * first.h && Math.abs(box.x - first.x) < reach);
  const [left, right] = [Math.min(...near.map(({ x }) => x)), Math.max(...near.map(({ x, w }) => x + w))];
  const w = Math.min(Math.max(reach, right - left + 2 * first.h), width);
  const y = Math.max(first.y - first.h, 0);
  const bottom = Math.min(Math.max(...near.map((box) => box.y + box.h)) + first.h, height);
  return { x: Math.max(Math.min(Math.round((left + right - w) / 2), width - w), 0), y, w, h: bottom - y };
}

/**
 * Its image is fetched once it nears the screen.
 * @param {Scan} scan
 * @param {Box[]} boxes
 * @param {AbortSignal} signal
 */
function strip(scan, boxes, signal) {
  const part = around(scan, boxes);
  if (part.h <= 0) return undefined;
  const image = blankImage();
  const element = svg("svg", { class: "scan scan-strip", viewBox: `${part.x} ${part.y} ${part.w} ${part.h}`, "aria-hidden": "true" }, image, boxes.map((box) => marker(box)));
  const observer = new IntersectionObserver((entries) => {
    if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
    observer.disconnect();
    load(image, scan, part, Math.round(stripPixels * devicePixelRatio), () => element.remove());
  }, { rootMargin: "50%" });
  observer.observe(element);
  signal.addEventListener("abort", () => observer.disconnect());
  return element;
}

/**
 * Returns a strip for each of a hit's snippets that has an image.
 * @param {import("./answers.js").Hit} hit
 * @param {AbortSignal} signal
 */
export async function stripsOf(hit, signal) {
  const snippets = hit.snippets ?? [];
  const numbers = snippets.flatMap(({ boxes }) => boxes?.[0].image ?? []);
  const scans = numbers.length > 0 ? await scansOf(hit, numbers, signal) : [];
  return snippets.map(({ boxes = [] }) => {
    const scan = scans.find(({ image, url }) => url && image === boxes[0]?.image);
    return scan && strip(scan, boxes.filter(({ image }) => image === scan.image), signal);
  });
}
