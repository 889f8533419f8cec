// @ts-check
// What the page says. Every other file here has the same messages in its language.

/**
 * @param {(...values: string[]) => string} write
 * @returns a message with blanks, typed so that a translation must take them too
 */
const blanks = (write) => write;

export const messages = {
  views: {
    search: "Search", concordance: "Concordance", forms: "Forms", collocates: "Collocates", dispersion: "Plot",
    frequency: "Frequency", ngrams: "N-grams", keywords: "Keywords",
    words: "Word list", documents: "Documents", statistics: "Statistics", reader: "Reader",
    sketch: "Word sketch",
  },
  nouns: {
    document: ["document", "documents"], match: ["match", "matches"], word: ["word", "words"],
    form: ["form", "forms"], occurrence: ["occurrence", "occurrences"], collocate: ["collocate", "collocates"],
    stem: ["stem", "stems"], root: ["root", "roots"], suffix: ["suffix", "suffixes"], segment: ["segment", "segments"],
    value: ["value", "values"], ngram: ["n-gram", "n-grams"],
  },
  columns: {
    rank: "No.", document: "Document", left: "Left context", match: "Match", right: "Right context", word: "Word",
    count: "Frequency", documents: "Documents", language: "Language", forms: "Forms", stem: "Stem", suffix: "Suffix",
    score: "Score", together: "Together", expected: "Expected", frequency: "In all", words: "Words", size: "Size",
    format: "Format", part: "Part", ofText: "Of the text", perMillion: "Per million", matches: "Matches", ngram: "N-gram",
    here: "Here", reference: "Reference",
  },
  fieldNames: { title: "Title", author: "Author", date: "Date", year: "Year", language: "Language", url: "URL" },
  skip: "Skip to the results",
  viewsLabel: "Views",
  loading: "Loading…",
  close: "Close",
  unknownLanguage: "Unknown",
  line: blanks((line) => `Line ${line}`),
  page: blanks((label) => `p. ${label}`),
  part: blanks((number) => `vol. ${number}`),
  warning: "Warning",
  query: {
    label: "Query", placeholder: "Words, a phrase or a pattern", submit: "Search", completions: "Words of the collection",
    match: "Match", folded: "Any case or accent", exact: "Exact spelling", lemma: "Forms of a lemma", stem: "Same stem", any: "Any word",
    cql: "CQL",
    spellings: "Older spellings", spellingsHint: "Also find each word as it was once written: muger for mujer", withSpellings: "Include older spellings",
    anyHint: "Read the query as plain words, without syntax, and find any of them",
  },
  pager: {
    label: "Pages", previous: "Previous", next: "Next", jump: "Go to page", go: "Go",
    position: blanks((page, pages) => `Page ${page} of ${pages}`),
  },
  export: {
    label: "Export",
    first: blanks((rows) => `Export the first ${rows}`),
  },
  empty: {
    title: "Nothing found",
    query: blanks((pattern, near) => `Try fewer words, a wildcard such as ${pattern}, or a near spelling such as ${near}.`),
    cql: "In CQL, case and accents count unless %cd follows the string.",
    inSubcorpus: "Nothing found in this subcorpus", whole: "Use the whole collection",
    didYouMean: "Did you mean",
    noWords: "This query selects documents, but no words in them.",
    page: "The list ends before this page",
    firstPage: "Go to the first page",
    store: "This collection has no documents yet.",
  },
  tryInstead: "Try",
  errors: {
    query: "The query cannot be read", filter: "The filter cannot be read",
    request: "The request was refused", document: "There is no such document",
    documentHint: "It may have been removed from the collection.",
    busy: "The server gave no answer in time", busyHint: "Try a narrower query, or try again in a moment.",
    store: "The collection cannot be read", storeHint: "The fault is the site’s. If it lasts, tell the people who run it.",
    network: "The server cannot be reached", networkHint: "Check your connection, or try again in a moment.",
    other: "Something went wrong", retry: "Try again",
  },
  welcome: {
    search: "Find the documents that best match a query.",
    concordance: "See every match of a query in its context.",
    forms: "See the words that a pattern stands for.",
    collocates: "Find the words that keep company with a query.",
    dispersion: "See where the matches fall in each document.",
    frequency: "Compare how often a query matches by author, date or any other field.",
  },
  help: {
    open: "Syntax", words: "Words and phrases", patterns: "Patterns", operators: "Operators",
    note: "Patterns also work inside a phrase and beside NEAR. Operators are written in capitals. Press / to go to the query.",
    word: "In any case, with or without accents", exact: "This spelling alone", phrase: "One word right after another",
    spelling: "Also its older spellings",
    lemma: "The inflections of a dictionary form",
    stem: "Words with the same stem", suffix: "Words with this suffix", prefix: "* is any letters", one: "? is any one letter",
    cql: "CQL, chosen under Match", cqlWord: "A word, and then any token", cqlGap: "With up to three tokens between; %c ignores case",
    cqlTags: "Parts of speech, inside one sentence",
    fuzzy: "At most one letter apart", range: "Words in a range", regexp: "A regular expression",
    and: "Documents with both", or: "Documents with either", not: "With the first, without the second",
    near: "At most five words apart", atLeast: "With two or more of them", path: "Documents by name",
  },
  search: {
    sort: "Sort by", relevance: "Relevance", asAdded: "Order of adding",
    atLeast: blanks((documents) => `At least ${documents}`),
  },
  facets: { title: "Refine", more: "Show more", other: "Another field", add: "Show", missing: "(none)", none: "These documents lack it." },
  subcorpus: {
    title: "Subcorpus", choose: "Choose a subcorpus", clear: "Remove all", filter: "Filter", apply: "Apply", fields: "Fields",
    placeholder: blanks((filter) => `A filter, such as ${filter}`),
    syntax: "Write field:word, field=\"exact value\", field>=1880, field:[1880 TO 1899] or path:*.txt, and join them with AND, OR and NOT.",
    remove: blanks((filter) => `Remove ${filter}`),
  },
  record: { open: "Record", original: "Original", id: "Name in the store" },
  annotation: {
    open: "Annotation", short: "Tags", hint: "Or click on a word", count: "Count", words: "Words",
    ofMatch: blanks((attribute) => `The match’s ${attribute}`),
    pos: "Part of speech", anyPos: "Any",
  },
  cite: { open: "Cite", title: "Citation", copy: "Copy", copied: "Copied.", selected: "It is selected: copy it with your keys or menu." },
  frequency: {
    by: "Field", step: "Numbers and dates", automatic: "Automatic", ungrouped: "Each value", ones: "By ones or years",
    order: "Order", byValue: "Of the values", byRate: "Highest first",
    tens: "By tens", hundreds: "By hundreds", unit: "Matches per million words",
    andBy: "And by",
  },
  keywords: {
    purpose: "Find the words that are typical of a subcorpus.", choose: "Choose its documents, and they are compared with the rest.",
    against: "Compared with", rest: "The rest", change: "Choose the reference", anyLanguage: "Compare with other languages too",
    logratio: "Log ratio", simple: "Simple maths",
    none: "No word is that frequent. Lower the minimum frequency, or choose other documents.",
  },
  ngrams: {
    size: "Length", containing: "With the word", anyWord: "Any",
    none: "No run of words is that frequent. Lower the minimum frequency, or the length.",
  },
  concordance: {
    sort: "Sort by", then: "Then by", context: "Context", sample: "Random sample", seed: "Seed",
    textOrder: "Order of the text", match: "The match", left: "Words to the left", right: "Words to the right", all: "All lines",
    nthLeft: blanks((n) => `Word ${n} to the left`),
    nthRight: blanks((n) => `Word ${n} to the right`),
    sampled: blanks((lines, matches) => `A sample of ${lines} from ${matches}`),
    speaker: "Speaker", sentence: "Sentence", wholeSentence: "Whole sentence", show: "Also show", nothing: "Nothing",
    with: "With nearby", without: "Without nearby", query: "A query",
    row: blanks((label) => `Row: ${label}`),
  },
  forms: {
    note: "Frequencies are those of the whole collection.", subcorpusNote: "Frequencies are those of the whole subcorpus.",
    all: "See them all in the word list",
    none: "No word of the collection fits.",
  },
  collocates: {
    measure: "Measure", logdice: "logDice", mi: "Mutual information", ll: "Log-likelihood",
    left: "Words to the left", right: "Words to the right", least: "Minimum frequency",
    none: "No word is near the matches that often. Lower the minimum frequency, or widen the window.",
  },
  sketch: {
    lemma: "Lemma", perRelation: "Partners in each relation",
    purpose: "Type a lemma to see its typical partners in each relation of syntax.",
    none: "That lemma has no such partners. Type its dictionary form, with its accents, or lower the minimum frequency.",
    heads: blanks((lemma) => `heads of ${lemma}`),
    dependents: blanks((lemma) => `dependents of ${lemma}`),
  },
  dispersion: {
    note: "Each strip is a document from start to end. Choose a mark to read from there.",
    summary: blanks((matches, documents) => `${matches} in ${documents}`),
    rate: blanks((rate) => `${rate} per 10,000 words`),
  },
  words: {
    pattern: "Pattern", placeholder: blanks((patterns) => `All words, or ${patterns}…`), by: "Group by", word: "Word", stem: "Stem", suffix: "Suffix",
    stopwords: "Leave out", keepAccents: "Keep accents",
    noSuffix: "(none)", none: "No word of the collection fits this pattern.",
  },
  documents: { contains: "Name contains", described: "Title, author or name contains", none: "No document has that in its name." },
  scan: {
    title: "Scanned page", previous: "Previous page", next: "Next page", larger: "Zoom in", smaller: "Zoom out",
    missing: "There is no image of this page.", manifest: "The manifest, for a IIIF viewer",
  },
  reader: {
    find: "Find in this document", previous: "Previous match", next: "Next match", place: "Place in the document",
    page: "Page", goToPage: "Type a page and press Enter", noPage: "This document has no such page.",
    text: "Text of the document", empty: "This document is empty.",
    replaced: "This document has been updated, and this is its new text.",
    position: blanks((match, matches) => `${match} of ${matches}`),
  },
  statistics: {
    documents: "Documents", words: "Words", text: "Text", store: "Store",
    ofText: blanks((share) => `${share} of the text`),
    ofAllText: blanks((share) => `${share} of the whole collection’s text`), wholeStore: "These sizes are the whole collection’s.",
    sizes: "Where the bytes go", code_bytes: "Coded text", vocabulary_bytes: "Vocabulary", postings_bytes: "Postings", other_bytes: "The rest",
    wholeBar: "The whole bar is the original text.",
    storedAs: blanks((codec, model, segments) => `Code ${codec}, model ${model}, ${segments}.`),
    languages: "Languages", reading: "Reading the whole text…",
    entropy: "Entropy", codeLength: "Mean code length", redundancy: "Redundancy", bits: "bits a symbol",
    distinctWords: "Distinct words",
    zipf: "Zipf’s law", zipfNote: "A word’s frequency falls as its rank to the power θ.", rank: "Rank", frequency: "Frequency",
    heaps: "Heaps’ law", heapsNote: "The vocabulary grows as the text to the power β.", read: "Words read", distinct: "Distinct",
    roots: "Roots", tooSmall: "There is too little text to fit this law.",
  },
};

/**
 * The server's errors, warnings and hints by their codes, with {name} in the place of each argument.
 * In English they are the server's own, but for those that speak to its operator.
 * @type {Record<string, string | undefined>}
 */
export const codes = {
  hint_cql: "This looks like CQL, which is read as such only if you choose CQL beside the query.",
  one_word_expected: "This takes one word or one pattern, such as sing* or house~1.",
  operator_on_attribute: "lemma:, stem:, suffix: and spelling: do not apply to an attribute’s values. Type a value or a pattern.",
  cql_with_matching: "CQL says itself how its words match. Use %c, %d or [lemma=…].",
  cql_not_utf8: "The address has characters that cannot be read. Type the query again.",
  cql_no_region_attribute: "No region {region} has an attribute {attribute}. Subcorpus lists those that there are.",
  no_annotation: "This collection is not annotated, and has no attribute {attribute}. Use word.",
  no_dependencies: "The syntax of this collection has not been parsed.",
  keywords_need_filter: messages.keywords.choose,
  subcorpus_empty: "The subcorpus is empty. Remove one of its filters.",
  no_rest: "The subcorpus is the whole collection, so nothing is left to compare it with. Narrow it.",
  reference_empty: "The reference is empty. Choose another.",
  export_too_large: "The file would be too large. Narrow the query or the subcorpus, or ask for a sample or less context.",
  no_route: "The site has changed. Load the page again.",
  unreadable: messages.errors.storeHint,
  foreign_host: "This site is not served at this address.",
  token_needed: "This site needs a password, with any user name. Load the page again to give it.",
};
