// @ts-check
// Codes that a visitor need not tell apart, since the page points at the fault. Each list is said as the code before it.

/** @type {Record<string, string[]>} */
export const sameWording = {
  query_too_long: [
    "query_too_deep", "too_many_words", "too_many_regexps", "glob_too_large", "option_too_long", "cql_too_long", "cql_too_deep",
    "cql_too_many_tokens", "cql_too_many_strings", "cql_too_many_labels", "cql_too_many_tags", "cql_too_many_clauses",
  ],
  quote_unclosed: ["cql_unclosed"],
  quote_unopened: ["cql_unopened"],
  glob_brace: ["glob_unfinished"],
  combined: [
    "operator_with_regexp", "operator_with_range", "operator_with_wildcard", "regexp_with_tilde", "range_with_tilde",
    "wildcard_with_tilde",
  ],
  at_least_number: ["at_least_parentheses", "at_least_operator"],
  range_end: ["range_unclosed"],
  regexp_syntax: [
    "regexp_bracket", "regexp_parenthesis", "regexp_unopened", "regexp_repeats_nothing", "regexp_repeat_count", "regexp_not_utf8",
    "cql_regexp",
  ],
  regexp_too_large: ["cql_regexp_too_large"],
  no_region: ["cql_no_region"],
  field_range: ["field_range_unclosed"],
  not_a_filter: ["filter_empty"],
  step_compared: ["bad_step"],
  one_word_expected: ["list_by_cql", "one_token_expected"],
  cql_repetition_number: ["cql_repeated_repetition", "cql_repetition_backwards", "cql_repetition_empty", "cql_brace_expected"],
  cql_comparison_expected: ["cql_attribute_expected", "cql_attribute_missing"],
  cql_string_expected: ["cql_string_missing"],
  cql_token_expected: ["cql_token_missing", "cql_bare_word", "cql_group_end_expected"],
  cql_token_end_expected: ["cql_tests_end_expected"],
  cql_macro: ["cql_cut", "cql_alignment", "cql_places", "cql_function"],
  cql_clause_misplaced: ["cql_clause_inside"],
  cql_within: ["cql_region_expected"],
  no_annotation: ["cql_no_annotation"],
  no_attribute: ["cql_no_attribute"],
  not_a_choice: ["no_language", "no_pos"],
  malformed: [
    "not_boolean", "option_too_often", "option_missing", "options_exclusive", "bad_sort_key", "bad_group", "no_context",
    "frequency_needs_field", "bad_lines", "no_grouping", "attribute_grouped", "bad_bytes", "also_in_regions", "archive_of_parts",
    "extract_of_parts", "hiding_parts", "parameter_repeated", "not_base64", "cql_not_utf8", "outside_image", "no_route", "read_only",
  ],
  subcorpus_empty: ["subcorpus_wordless"],
  reference_empty: ["reference_wordless"],
  export_too_large: ["export_too_long"],
  parameter_unknown: ["parameter_misspelt", "parameter_needless"],
  no_image: ["not_scanned"],
  busy: ["timed_out", "stopped", "out_of_reach"],
};
