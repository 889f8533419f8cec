// @ts-check
import { ask } from "../api.js";
import { textField, toolbar } from "../controls.js";
import { el } from "../dom.js";
import { counted, languageName, number, size, t } from "../language.js";
import { paged, rankColumn, summary, table } from "../lists.js";
import { notice } from "../notices.js";
import { paging, readerURL } from "../state.js";
import { documentName } from "../text.js";

const rowsOnPage = 50;

/** @type {import("../app.js").View} */
export const documents = {
  controls: (state) => toolbar(textField(state, "contains", t.documents.contains)),
  async results(state, signal) {
    const page = paging(state, rowsOnPage);
    const { total, documents: found } = await ask("documents", { contains: state.contains, ...page }, signal);
    if (total === 0) return notice(t.empty.title, state.contains ? t.documents.none : t.empty.store);
    const rows = table(found, [
      rankColumn(page.offset),
      [t.columns.document, "", (d) => el("a", { href: readerURL(d, { pos: 0 }) }, documentName(d.id))],
      [t.columns.language, "optional", (d) => languageName(d.language)],
      [t.columns.format, "optional", (d) => [d.format, d.encoding].filter(Boolean).join(", ")],
      [t.columns.words, "numeric", (d) => number(d.words)],
      [t.columns.size, "numeric optional", (d) => size(d.bytes)],
    ]);
    return el("div", {}, summary(counted(total, "document")), paged(rows, page, total, Infinity));
  },
};
