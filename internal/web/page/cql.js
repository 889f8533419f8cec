// @ts-check
// Writes queries in CQL.
import { viewURL } from "./state.js";

/** @param {string} value */
const literal = (value) => `"${value.replace(/[\\"^$.|?*+()[\]{}]/g, "\\$&")}"`;

/**
 * @param {string} attribute
 * @param {string} value
 */
export const tokenQuery = (attribute, value) => `[${attribute}=${literal(value)}${attribute === "word" ? "%cd" : ""}]`;

/** Returns the URL of a query's concordance. @param {string} q */
export const cqlURL = (q, view = "concordance") => viewURL(view, { q, match: "cql", any: undefined });
