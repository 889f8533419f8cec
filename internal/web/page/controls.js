// @ts-check
// The settings above a view's results. Each is named after its parameter in the URL.
import { el } from "./dom.js";
import { exemplified } from "./examples.js";
import { changed, go } from "./state.js";

/** @typedef {import("./state.js").State} State */

/** @param {...HTMLElement} fields */
export function toolbar(...fields) {
  const form = el("form", { class: "toolbar", novalidate: true }, fields);
  /** @param {Event} event */
  const apply = (event) => {
    event.preventDefault();
    for (const box of form.querySelectorAll("input")) {
      if (!box.validity.valid && !box.checkVisibility()) box.value = ""; // nobody could mend it
    }
    if (!form.reportValidity()) return;
    const data = new FormData(form); // which lacks the boxes that are not checked
    const names = [...form.elements].map((control) => control.getAttribute("name") ?? "");
    const url = changed(Object.fromEntries(names.map((name) => [name, String(data.get(name) ?? "")])));
    if (url !== changed({})) go(url, { byControls: true });
  };
  form.addEventListener("change", apply);
  form.addEventListener("submit", apply);
  return form;
}

/**
 * @param {string} label
 * @param {HTMLElement} control
 */
const field = (label, control) => el("label", { class: "field" }, el("span", {}, label), control);

/**
 * @param {State} state
 * @param {string} name
 * @param {string} label
 * @param {[value: string, text: string][]} options The default has the value "".
 */
export function choice(state, name, label, options) {
  const chosen = state[name] ?? "";
  // A URL may ask for what the API takes and the menu lacks.
  const all = options.some(([value]) => value === chosen) ? options : [...options, [chosen, chosen]];
  return field(label, el("select", { name }, all.map(([value, text]) => el("option", { value, selected: value === chosen }, text))));
}

/**
 * @param {State} state
 * @param {string} name
 * @param {string} label
 * @param {{initial: number, min: number, max: number}} range
 */
export function numberField(state, name, label, { initial, min, max }) {
  return field(label, el("input", { type: "number", name, min, max, value: state[name] ?? initial }));
}

/**
 * @param {State} state
 * @param {string} name
 * @param {string} label
 * @param {string | import("./examples.js").Phrasing} placeholder
 */
export function textField(state, name, label, placeholder = "") {
  const input = el("input", { type: "search", name, value: state[name], autocapitalize: "off", spellcheck: "false" });
  if (typeof placeholder === "string") input.placeholder = placeholder;
  else exemplified(input, placeholder);
  return field(label, input);
}

/**
 * @param {State} state
 * @param {string} name
 * @param {string} label
 */
export function checkbox(state, name, label) {
  return el("label", { class: "check" }, el("input", { type: "checkbox", name, value: 1, checked: !!state[name] }), label);
}
