// @ts-check
// The reader's box that names the printed page in view, and goes to another.
import { ask, Failure } from "./api.js";
import { el } from "./dom.js";
import { t } from "./language.js";
import { naming } from "./state.js";

/**
 * @param {import("./api.js").Named} document
 * @param {(find: () => Promise<number | undefined>) => void} goTo takes what finds the offset, if there is one
 * @param {AbortSignal} signal
 */
export function pageFinder(document, goTo, signal) {
  /** @param {import("./state.js").Changes} place */
  const look = (place) => ask("text", { ...naming(document), ...place, length: 0, where: [] }, signal);
  const input = el("input", { id: "page", type: "text", required: true, autocomplete: "off", autocapitalize: "off", enterkeyhint: "go", title: t.reader.goToPage });
  const element = el("form", { class: "page-finder", hidden: true }, el("label", {}, el("span", { class: "note" }, t.reader.page), input));
  let latest = 0;

  async function find() {
    try {
      return (await look({ page: input.value.trim() })).offset;
    } catch (error) {
      if (!(error instanceof Failure) || (error.status !== 400 && error.status !== 404)) throw error;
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
    look,
    /** Shows the box if the document has pages, in which case its end is on one. @param {number} bytes */
    async open(bytes) {
      element.hidden = !(await look({ offset: bytes })).page;
    },
    /** @param {number} offset */
    async follow(offset) {
      if (element.hidden) return;
      const turn = ++latest;
      const { page = "" } = await look({ offset }).catch(() => ({ page: "" })); // the text reports failures
      if (turn !== latest) return;
      input.value = page;
      input.setCustomValidity("");
    },
  };
}
