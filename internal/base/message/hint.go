package message

// The hints. What follows hint_ is the kind.
var (
	HintCQL      = define("hint_cql", "this looks like CQL, which is read as such only on request", "")
	HintPath     = define("hint_path", "a file's name is searched for as words, unless path: stands before it", "")
	HintAnchor   = define("hint_anchor", `words always match whole and in any case, without ^, $, \b or (?i)`, "")
	HintRegexp   = define("hint_regexp", "a regular expression goes between slashes", "")
	HintOr       = define("hint_or", "| is punctuation, and OR finds either side", "")
	HintAnd      = define("hint_and", "&& is punctuation, and AND or a space finds both sides", "")
	HintNot      = define("hint_not", "! is punctuation, and - or NOT leaves a word out", "")
	HintRequired = define("hint_required", "+ is punctuation, and every word is required anyway", "")
	HintBoost    = define("hint_boost", "^ gives no weight, and its number is searched for as a word", "")
	HintWildcard = define("hint_wildcard", "the wildcard for any letters is *", "")
	HintNear     = define("hint_near", "NEAR/n between two words finds them close together", "")
	HintField    = define("hint_field", "a name that is no field of the store is searched for as a word: {name}", "its fields are {fields}")
	HintTilde    = define("hint_tilde", "n does not find ñ, and the spelling with ñ is far more frequent", "")
	HintSpelling = define("hint_spelling", "{word} is also written {older} here, which this search misses", "")
	HintValue    = define("hint_value", `no token has {attribute}="{value}"`, "the store has {values}")
	HintAlso     = define("hint_also", "no text has {word}, but these fields do: {fields}", "")
)
