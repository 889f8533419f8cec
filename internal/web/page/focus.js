// @ts-check
// Keeps what the visitor was doing when a part of the page is built anew: the focus, and text not yet sent.
import { part } from "./dom.js";

/** Goes past the facets and the settings, to the first row or else to what stands in its place. */
export function focusResults(preventScroll = false) {
  const results = part("results");
  const first = results.querySelector(":is(.hits, tbody, .plots) a[href], .text") ?? results.querySelector("h2") ?? part("main");
  if (!(first instanceof HTMLElement)) return;
  if (first.tabIndex < 0) first.tabIndex = -1;
  first.focus({ preventScroll });
}

/** Moves a focus that has lost its element to the successor, or else to the results. @param {string | undefined} id */
export function restoreFocus(id) {
  if (document.activeElement !== document.body) return;
  const left = [...part("results").querySelectorAll("a")].find((link) => link.getAttribute("href") === (history.state?.link ?? ""));
  (left ?? document.getElementById(id ?? ""))?.focus({ preventScroll: !!history.state });
  if (document.activeElement === document.body) focusResults(true);
}

/**
 * Replaces a part's content. A box keeps what was typed in it, unless its setting has changed.
 * @param {HTMLElement} holder
 * @param {Node | string} content
 */
export function rebuild(holder, content) {
  const drafts = [...holder.querySelectorAll("input")].filter(({ value, defaultValue }) => value !== defaultValue);
  holder.replaceChildren(content);
  for (const box of holder.querySelectorAll("input")) {
    const draft = drafts.find(({ name, defaultValue }) => name === box.name && defaultValue === box.defaultValue);
    if (draft) box.value = draft.value;
  }
}
