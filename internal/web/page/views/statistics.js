// @ts-check
import { ask } from "../api.js";
import { logLogChart } from "../chart.js";
import { el, styled } from "../dom.js";
import { counted, languageName, number, percent, size, t } from "../language.js";
import { exportLinks, table } from "../lists.js";
import { emptyNotice, failureNotice, waiting } from "../notices.js";

/** @typedef {import("../answers.js").Statistics} Sizes */

const storeParts = /** @type {const} */ (["code_bytes", "vocabulary_bytes", "postings_bytes", "other_bytes"]);

/** @type {import("../app.js").View} */
export const statistics = {
  async results(_, signal, show) {
    const sizes = await ask("stats", { sizes: 1 }, signal);
    if (sizes.text_bytes === 0) return emptyNotice(t.empty.store);
    const words = t.statistics;
    const sized = sizes.store_bytes > 0; // a server of part of a store tells nothing of its files or its code
    const pending = waiting(words.reading);
    const view = el("div", { class: "statistics" },
      tiles([
        [words.documents, number(sizes.documents)], [words.words, number(sizes.words)], [words.text, size(sizes.text_bytes)],
        sized && [words.store, size(sizes.store_bytes), (sizes.store_text_bytes ? words.ofAllText : words.ofText)(percent(sizes.store_bytes / storedText(sizes)))],
      ]),
      sized && breakdown(sizes), languages(sizes), pending, exportLinks("stats", {}, 1, ["json"]));
    show(view);
    pending.replaceWith(...(await ask("stats", {}, signal).then((all) => textFigures(/** @type {Required<Sizes>} */ (all)), (error) => [failureNotice(error)])));
    return view;
  },
};

/** The store's sizes are never a subcorpus's, and so are set against all its text. @param {Sizes} sizes */
const storedText = (sizes) => sizes.store_text_bytes ?? sizes.text_bytes;

/** @param {([label: string, value: string, note?: string] | false)[]} figures */
function tiles(figures) {
  return el("dl", { class: "tiles" }, figures.filter((figure) => figure !== false).map(([label, value, note]) =>
    el("div", { class: "card" }, el("dt", {}, label), el("dd", {}, value), note && el("dd", { class: "note" }, note))));
}

/**
 * @param {string} title
 * @param {...import("../dom.js").Child} content
 */
const panel = (title, ...content) => el("section", { class: "card" }, el("h2", {}, title), content);

/** @param {Sizes} sizes */
function breakdown(sizes) {
  const whole = Math.max(storedText(sizes), sizes.store_bytes);
  const storedAs = t.statistics.storedAs(sizes.codec, sizes.model, counted(sizes.segments, "segment"));
  return panel(t.statistics.sizes,
    el("div", { class: "stack", "aria-hidden": "true" },
      storeParts.map((name, i) => styled(el("span", { class: `series-${i}` }), { share: sizes[name] / whole }))),
    el("p", { class: "note" }, !!sizes.store_text_bytes && `${t.statistics.wholeStore} `, whole === storedText(sizes) && `${t.statistics.wholeBar} `, storedAs),
    table([...storeParts], [
      [t.columns.part, "", (name, i) => [el("span", { class: `swatch series-${i}` }), t.statistics[name]]],
      [t.columns.size, "numeric", (name) => size(sizes[name])],
      [t.columns.ofText, "numeric", (name) => percent(sizes[name] / storedText(sizes))],
    ]));
}

/** @param {Sizes} sizes */
function languages(sizes) {
  return panel(t.statistics.languages, table(sizes.languages, [
    [t.columns.language, "", (l) => languageName(l.language)],
    [t.columns.documents, "numeric", (l) => number(l.documents)],
    [t.columns.size, "numeric optional", (l) => size(l.text_bytes)],
    [t.columns.ofText, "numeric", (l) => percent(l.text_bytes / sizes.text_bytes)],
  ]));
}

/** @param {Required<Sizes>} stats with the fields that take a reading of the text */
function textFigures({ entropy, mean_code_length, redundancy, word_laws, root_laws }) {
  const words = t.statistics;
  const coded = mean_code_length > 0;
  const vocabularies = [{ name: words.words, laws: word_laws }, { name: words.roots, laws: root_laws }];
  const zipf = vocabularies.map(({ name, laws }) =>
    ({ label: `${name}, θ = ${number(laws.zipf_theta, 2)}`, points: laws.zipf, factor: laws.zipf_factor, exponent: -laws.zipf_theta }));
  const heaps = vocabularies.map(({ name, laws }) =>
    ({ label: `${name}, β = ${number(laws.heaps_beta, 2)}`, points: laws.heaps, factor: laws.heaps_factor, exponent: laws.heaps_beta }));
  return [
    tiles([
      [words.distinctWords, number(word_laws.distinct), counted(root_laws.distinct, "root")],
      coded && [words.entropy, number(entropy, 2), words.bits], coded && [words.codeLength, number(mean_code_length, 2), words.bits],
      coded && [words.redundancy, number(redundancy, 2), words.bits],
    ]),
    panel(words.zipf, el("p", { class: "note" }, words.zipfNote), logLogChart(zipf, words.rank, words.frequency)),
    panel(words.heaps, el("p", { class: "note" }, words.heapsNote), logLogChart(heaps, words.read, words.distinct)),
  ];
}
