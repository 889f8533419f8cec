// @ts-check
// Saves an export of the settings on screen, or says why it cannot.
import { request } from "./api.js";
import { el, isPlainClick, part } from "./dom.js";
import { failureNotice } from "./notices.js";

const allLinks = () => [...part("results").querySelectorAll("a")].filter((link) => link.hasAttribute("download"));

/**
 * @param {string} href
 * @param {string} format
 * @param {string} name of the file, unless the server gives one
 */
export function downloadLink(href, format, name) {
  const link = el("a", { class: "button", download: `${name}.${format}`, href }, format.toUpperCase());
  // Leaving a box applies it, which could replace this link before the click ends.
  link.addEventListener("mousedown", (event) => event.preventDefault());
  link.addEventListener("click", (event) => {
    if (!isPlainClick(event)) return;
    event.preventDefault();
    link.focus();
    save(allLinks().indexOf(link));
  });
  return link;
}

/** @param {number} place among the view's links, which new settings replace */
async function save(place) {
  if (![...part("controls").querySelectorAll("form")].every((form) => form.reportValidity())) return;
  await resultsShown();
  const link = allLinks().at(place);
  if (!link || link.ariaBusy) return;
  part("warnings").querySelector(".failure")?.remove();
  link.ariaBusy = "true";
  try {
    const { name, file } = await request(link.href, async (response) =>
      ({ name: /filename="(.+)"/.exec(response.headers.get("Content-Disposition") ?? "")?.[1], file: await response.blob() }));
    const href = URL.createObjectURL(file);
    el("a", { href, download: name ?? link.download }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000); // nothing tells when the browser has read it
  } catch (error) {
    if (!link.isConnected) return;
    part("warnings").append(failureNotice(error, () => save(place)));
    part("warnings").scrollIntoView({ block: "nearest" });
  } finally {
    link.ariaBusy = null;
  }
}

async function resultsShown() {
  while (part("results").ariaBusy === "true") await new Promise(requestAnimationFrame);
}
