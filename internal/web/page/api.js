// @ts-check
// Calls the server. api/openapi.json describes the answers in full.
import { currentFilters, queryString } from "./state.js";

/**
 * @typedef {import("./answers.js").Answers} Answers
 * @typedef {Pick<import("./answers.js").Document, "id" | "id_base64"> & {fields?: Record<string, string[]>}} Named
 * @typedef {{error: string} & Partial<import("./answers.js").Problem>} Problem A proxy's has no code.
 * @typedef {import("./answers.js").Message & {text: string}} Warning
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
    for (const [i, text] of (answer.warnings ?? []).entries()) dispatchEvent(new CustomEvent(warned, { detail: { ...answer.warning_codes?.[i], text } }));
    return answer;
  }
  // A proxy's errors are not JSON.
  throw new Failure(response.status, await response.json().catch(() => ({ error: response.statusText })), query);
}
