// @ts-check
// Calls the server. api/openapi.json describes the answers in full.
import { currentFilters, queryString } from "./state.js";

/**
 * @typedef {{id: string, id_base64?: string, fields?: Record<string, string[]>}} Named
 * @typedef {Named & {bytes: number, words: number, language: string, format: string, encoding: string}} Document
 * @typedef {{line: number, page?: string, offset: number, text: string, marks: import("./text.js").Mark[]}} Snippet
 * @typedef {Named & {score: number, matches?: number, snippets?: Snippet[]}} Hit
 * @typedef {Named & {line: number, page?: string, offset: number, left: string, match: string, right: string}} Line
 * @typedef {{word: string, count: number, documents: number}} Word
 * @typedef {{key: string, language: string, count: number, documents: number, forms: Word[], total_forms: number}} Group
 * @typedef {{term: string, words: Word[], total: number, count: number}} Term
 * @typedef {{word: string, score: number, count: number, expected: number, frequency: number}} Collocate
 * @typedef {Named & {words: number, matches: number, parts: {part: number, matches: number, offset: number}[]}} Spread
 * @typedef {Snippet & {document: Document, matches: number, matches_before: number, previous_match: number, next_match: number,
 *   pages?: {offset: number, label: string}[], tokens?: Token[]}} Excerpt
 * @typedef {{start: number, end: number, word: string, attributes: Record<string, string[] | undefined>}} Token
 * @typedef {{field: string, values: number, documents: number, words: number}} Field
 * @typedef {{value: string, count: number}} FacetValue
 * @typedef {{value: string, matches: number, documents: number, words: number, per_million: number}} Frequency
 * @typedef {{word: string, score: number, count: number, reference_count: number}} Keyword
 * @typedef {{ngram: string, count: number, documents: number}} Ngram
 * @typedef {{error: string, filter?: string, offset?: number, cause?: string, cure?: string}} Problem
 *
 * @typedef {object} Laws
 * @property {number} distinct
 * @property {number} zipf_theta
 * @property {number} zipf_factor
 * @property {[number, number][]} zipf
 * @property {number} heaps_beta
 * @property {number} heaps_factor
 * @property {[number, number][]} heaps
 *
 * @typedef {Record<"documents" | "words" | "segments" | `${"text" | "store" | "code" | "vocabulary" | "postings" | "other"}_bytes`, number>
 *   & {codec: string, model: string, languages: {language: string, documents: number, text_bytes: number}[]}} Sizes
 * @typedef {Record<"entropy" | "mean_code_length" | "redundancy", number> & {word_laws: Laws, root_laws: Laws}} TextStats
 *
 * @typedef {object} Answers
 * @property {{total: number, total_exact: boolean, hits: Hit[], facets?: Record<string, FacetValue[]>}} search
 * @property {{title: string}} site
 * @property {{total: number, fields: Field[], values: {value: string}[]}} fields The values, if a field was named.
 * @property {{attributes: string[]}} attributes
 * @property {{total: number, rows: Frequency[]}} freq
 * @property {{total: number, keywords: Keyword[]}} keywords
 * @property {{total: number, ngrams: Ngram[]}} ngrams
 * @property {{corrected: string}} suggest
 * @property {{hints: {kind: string, message: string, query?: string}[]}} hints
 * @property {{terms: Term[]}} forms
 * @property {{matches: number, total: number, lines: Line[]}} concordance
 * @property {{total: number, collocates: Collocate[]}} collocates
 * @property {{total: number, matches: number, documents: Spread[]}} dispersion
 * @property {{total: number, words?: Word[], groups?: Group[]}} words
 * @property {Excerpt} text
 * @property {{total: number, documents: Document[]}} documents
 * @property {Sizes & TextStats} stats Only Sizes, if that is all that was asked for.
 */

/** The most rows of a download, and the farthest that a page of a list may start. */
export const maxRows = 100_000;

/** Says that an answer came with a warning, which is its detail. */
export const warned = "ctsearch-warned";

/** A request that failed. Its status is 0 if the server was not reached. */
export class Failure extends Error {
  /**
   * @param {number} status
   * @param {Problem} problem
   * @param {string} query
   */
  constructor(status, problem, query) {
    super(problem.error);
    this.status = status;
    this.problem = problem;
    this.query = query;
  }
}

/**
 * Every request is about the subcorpus, unless it has a "where" of its own.
 * @param {keyof Answers} route
 * @param {import("./state.js").Changes} parameters
 */
export const apiURL = (route, parameters) => `api/${route}${queryString({ where: currentFilters(), ...parameters })}`;

/**
 * @template {keyof Answers} Route
 * @param {Route} route
 * @param {import("./state.js").Changes} parameters
 * @param {AbortSignal} signal which also stops the server's work
 * @returns {Promise<Answers[Route]>}
 */
export async function ask(route, parameters, signal) {
  const query = String(parameters.q ?? "");
  const response = await fetch(apiURL(route, parameters), { signal }).catch((error) => {
    throw new Failure(0, { error: String(error) }, query);
  });
  if (response.ok) {
    const answer = await response.json();
    for (const detail of answer.warnings ?? []) dispatchEvent(new CustomEvent(warned, { detail }));
    return answer;
  }
  // A proxy's errors are not JSON.
  throw new Failure(response.status, await response.json().catch(() => ({ error: response.statusText })), query);
}
