// @ts-check
// The reader's box that names the printed page in view, and goes to another.
import { Failure } from "./api.js";
import { el } from "./dom.js";
import { t } from "./language.js";

/**
 * @param {(place: import("./state.js").Changes) => Promise<import("./answers.js").Excerpt>} look
 * @param {(find: () => Promise<number | undefined>) => void} goTo takes what finds the offset, if there is one
 */
export function pageFinder(look, goTo) {
  const input = el("input", { id: "page", type: "text", required: true, autocomplete: "off", autocapitalize: "off", enterkeyhint: "go", title: t.reader.goToPage });
  const element = el("form", { class: "page-finder", hidden: true }, el("label", {}, el("span", { class: "note" }, t.reader.page), input));
  /** The offset that is being read. Of several pages with one label, the nearest to it is meant. */
  let place = 0;

  async function find() {
    try {
      return (await look({ page: input.value.trim(), offset: place })).offset;
    } catch (error) {
      if (!(error instanceof Failure) || error.status !== 400) throw error;
      input.setCustomValidity(t.reader.noPage);
      input.reportValidity();
      return undefined;
    }
  }
  input.addEventListener("input", () => input.setCustomValidity(""));
  input.addEventListener("focus", () => input.select());
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    goTo(find);
  });

  return {
    element,
    /** Shows the box if the document has pages, in which case its end is on one. @param {number} bytes */
    async open(bytes) {
      element.hidden = !(await look({ offset: bytes })).page;
    },
    /** @param {number} offset */
    async follow(offset) {
      place = offset;
      if (element.hidden) return;
      const found = await look({ offset }).catch(() => undefined); // the text reports failures
      if (offset !== place) return;
      input.value = found?.page ?? "";
      input.setCustomValidity("");
    },
  };
}
