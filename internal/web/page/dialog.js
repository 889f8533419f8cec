// @ts-check
import { el } from "./dom.js";
import { t } from "./language.js";

/**
 * Shows a modal dialog until it is closed, or one of its links is followed.
 * @param {string} title
 * @param {import("./dom.js").Child[]} content
 */
export function openDialog(title, content, classes = "") {
  const dialog = el("dialog", { class: classes, "aria-labelledby": "dialog-title" },
    el("form", { method: "dialog", class: "summary" }, el("h2", { id: "dialog-title" }, title), el("button", { class: "button" }, t.close)),
    content);
  const close = () => dialog.close();
  dialog.addEventListener("close", () => {
    dialog.remove();
    removeEventListener("popstate", close);
  });
  dialog.addEventListener("click", ({ target }) => {
    if (target instanceof Element && target.closest("a")) close();
  });
  addEventListener("popstate", close);
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}
