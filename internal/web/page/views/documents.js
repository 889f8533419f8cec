// @ts-check
import { ask } from "../api.js";
import { exported, fields, hasCatalogue, mainField, searchedFields } from "../catalogue.js";
import { textField, toolbar } from "../controls.js";
import { el } from "../dom.js";
import { counted, languageName, number, size, t } from "../language.js";
import { exportLinks, paged, rankColumn, summary, table } from "../lists.js";
import { emptyNotice } from "../notices.js";
import { described, documentTitle } from "../record.js";
import { paging, readerURL } from "../state.js";
import { printable } from "../text.js";

const rowsOnPage = 50;

/** @type {import("../app.js").View} */
export const documents = {
  controls: (state) => toolbar(textField(state, "contains", searchedFields() ? t.documents.described : t.documents.contains)),
  async results(state, signal) {
    const page = paging(state, rowsOnPage);
    const request = { contains: state.contains?.trim(), also: searchedFields() };
    const { total, documents: found } = await ask("documents", { ...request, ...page }, signal);
    if (total === 0) return emptyNotice(state.contains ? t.documents.none : t.empty.store);
    const rows = table(found, [
      rankColumn(page.offset),
      [t.columns.document, "", (d) => el("a", { href: readerURL(d, { pos: 0 }), title: printable(d.id) }, documentTitle(d))],
      ...creditColumns(),
      [t.columns.language, "optional", (d) => languageName(d.language)],
      [t.columns.format, "optional unbroken", (d) => [d.format, d.encoding].filter(Boolean).join(", ")],
      [t.columns.words, creditColumns().length ? "numeric optional" : "numeric", (d) => number(d.words)],
      [t.columns.size, "numeric optional", (d) => size(d.bytes)],
    ]);
    const show = hasCatalogue() ? exported(fields.map(({ field }) => field).filter((field) => field !== "language")) : undefined;
    return el("div", {},
      summary(counted(total, "document"), exportLinks("documents", { ...request, show }, total)),
      paged(rows, page, total, Infinity));
  },
};

/** @returns {import("../lists.js").Column<import("../answers.js").Document>[]} */
function creditColumns() {
  const roles = /** @type {const} */ (["author", "date"]).filter((role) => mainField(role) !== undefined);
  return roles.map((role) => [t.fieldNames[role], role, (d) => el("bdi", {}, described(d, role))]);
}
