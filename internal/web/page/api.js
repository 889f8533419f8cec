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
 * Reads the answer at an address of the API, or fails with a Failure.
 * @template Body
 * @param {string} url
 * @param {(response: Response) => Promise<Body>} read
 * @param {AbortSignal} [signal] which also stops the server's work
 */
export async function request(url, read, signal) {
  const query = new URL(url, location.href).searchParams.get("q") ?? "";
  /** @param {unknown} error @returns {never} */
  const unreached = (error) => {
    throw new Failure(0, { error: String(error) }, query);
  };
  const response = await fetch(url, { signal }).catch(unreached);
  if (response.ok) return read(response).catch(unreached);
  // A proxy's errors are not JSON.
  throw new Failure(response.status, await response.json().catch(() => ({ error: response.statusText })), query);
}

/**
 * @template {keyof Answers} Route
 * @param {Route} route
 * @param {import("./state.js").Changes} parameters
 * @param {AbortSignal} [signal]
 * @returns {Promise<Answers[Route]>}
 */
export async function ask(route, parameters, signal) {
  const answer = await request(apiURL(route, parameters), (response) => response.json(), signal);
  for (const [i, text] of (answer.warnings ?? []).entries()) dispatchEvent(new CustomEvent(warned, { detail: { ...answer.warning_codes?.[i], text } }));
  return answer;
}
