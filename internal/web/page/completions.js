// @ts-check
// Offers the collection's most frequent words for the one being typed.
import { ask } from "./api.js";
import { el } from "./dom.js";
import { number, t } from "./language.js";

const pauseMilliseconds = 150;
const offered = 8;
const lastWord = /(?<=^|[\s("«“=-])[\p{L}\p{M}\p{Nd}]{2,}$/u;
const operator = /^(AND|OR|NOT|NEAR|ATLEAST|TO)$/;

/**
 * Makes a combo box of a form's input, and returns the list to put after it.
 * @param {HTMLInputElement} input
 * @param {HTMLFormElement} form
 */
export function completions(input, form) {
  const list = el("ul", { id: "completions", role: "listbox", "aria-label": t.query.completions, tabindex: -1 });
  /** @type {string[]} */
  let queries = [];
  let active = -1;
  let request = new AbortController();

  /** @param {number} index is -1 for none */
  function activate(index) {
    active = index;
    [...list.children].forEach((option, i) => option.setAttribute("aria-selected", String(i === index)));
    input.setAttribute("aria-activedescendant", list.children[index]?.id ?? "");
  }

  /** @param {import("./answers.js").Word[]} words */
  function show(words, before = "") {
    queries = words.map(({ word }) => before + word);
    list.replaceChildren(...words.map(({ word, count }, i) => {
      const option = el("li", { id: `completion-${i}`, role: "option" }, el("bdi", {}, word), el("span", {}, number(count)));
      option.addEventListener("click", () => {
        input.value = queries[i];
        form.requestSubmit();
      });
      return option;
    }));
    list.hidden = words.length === 0;
    input.setAttribute("aria-expanded", String(!list.hidden));
    activate(-1);
  }

  function close() {
    request.abort();
    show([]);
  }

  async function offer() {
    request.abort();
    activate(-1);
    const { signal } = (request = new AbortController());
    const typed = lastWord.exec(input.value);
    if (!typed || new FormData(form).get("match") === "cql" || operator.test(typed[0]) || input.selectionStart !== input.value.length) return close();
    await new Promise((resume) => setTimeout(resume, pauseMilliseconds));
    // A failure is not worth a message here: the search itself will report it.
    const found = await ask("words", { q: `${typed[0]}*`, n: offered }, signal).catch(() => undefined);
    if (!signal.aborted) show(found?.words ?? [], input.value.slice(0, typed.index));
  }

  input.addEventListener("keydown", (event) => {
    if (list.hidden || event.isComposing) return;
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      const places = queries.length + 1; // the input is one of them
      activate(((active + 1 + (event.key === "ArrowDown" ? 1 : places - 1)) % places) - 1);
    } else if (event.key === "Enter" && active >= 0) {
      input.value = queries[active];
    } else if (event.key === "Escape") {
      close();
    }
  });
  input.addEventListener("input", offer);
  input.addEventListener("blur", close);
  form.addEventListener("submit", close);
  list.addEventListener("mousedown", (event) => event.preventDefault()); // keeps the focus in the input
  close();
  return list;
}
