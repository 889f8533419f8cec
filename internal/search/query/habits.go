package query

import (
	"cmp"
	"regexp"
	"strings"
	"sync"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/tokenize"
)

// habits are tried in this order, each on the query as those before have left it.
// docs/queries.md lists them, and the page translates them by their code.
var habits = sync.OnceValue(func() []habit {
	const (
		opens   = `(^|[\s(])`
		operand = `[^\s()|&\\]+`
	)
	return []habit{{
		code: message.HintCQL, options: map[string]string{"cql": "1"},
		signs: []string{"[", "%", "within"}, alone: true, mend: looksLikeCQL,
	}, {
		code:  message.HintPath,
		signs: []string{"/", ".", `\`}, mend: mendPaths,
	}, {
		code:  message.HintAnchor,
		signs: []string{"^", "$", `\b`, `\<`, `\>`, "(?i)"}, mend: rewrites(
			rewrite{pattern: `(^|[\s("|])(?:\(\?i\)\^?|\^|\\[b<])+([\pL(\[.\\])`, inQuotes: true, to: "$1$2"},
			rewrite{pattern: `(?:([\p{Ll})\]*+?])\$|\\[b>])($|[\s)"|])`, inQuotes: true, to: "$1$2"}),
	}, {
		code:  message.HintRegexp,
		signs: []string{".*", ".+", ".?", `\`, "[", "{", "|"}, mend: rewrites(
			rewrite{pattern: `("?)([^\s"«»“”„\x00]+)("?)`, inQuotes: true, by: slashed}),
	}, {
		code:  message.HintOr,
		signs: []string{"|"}, mend: rewrites(
			rewrite{pattern: `\s*\|\|\s*|\s+\|\s+`, to: " OR "},
			rewrite{pattern: `(-?)(` + operand + `(?:\\?\|` + operand + `)+)`, by: alternatives}),
	}, {
		code:  message.HintAnd,
		signs: []string{"&&"}, mend: rewrites(rewrite{pattern: `\s*&&\s*`, to: " AND "}),
	}, {
		code:  message.HintNot,
		signs: []string{"!"}, mend: rewrites(rewrite{pattern: opens + `!([\pL("])`, by: negated}),
	}, {
		code:  message.HintRequired,
		signs: []string{"+"}, mend: rewrites(rewrite{pattern: opens + `\+([\pL("])`, to: "$1$2"}),
	}, {
		code:  message.HintBoost,
		signs: []string{"^"}, mend: rewrites(rewrite{pattern: `(\pL{3}|")\^\d+(?:\.\d+)?($|[\s)])`, to: "$1$2"}),
	}, {
		code:  message.HintWildcard,
		signs: []string{"%", ":*"}, mend: rewrites(
			rewrite{pattern: `[^\s()"\x00]+`, inQuotes: true, by: starred}),
	}, {
		code:  message.HintNear,
		signs: []string{"AROUND", "NEAR", "ADJ", "~", "w/", "W/", "near/", "pre/", "PRE/"}, mend: rewrites(
			rewrite{pattern: `(\S\s+)(?:(?:AROUND|NEAR)\((\d+)\)|(?:[wW]/|near/|pre/|PRE/|NEAR[:~]?|ADJ)(\d+))(\s)`, to: "${1}NEAR/$2$3$4"},
			rewrite{pattern: `\bNEAR\(([^()]+?)(?:,\s*(\d+))?\)`, by: chained},
			rewrite{pattern: `"([^"]+)"~(\d+)`, by: chained}),
	}, {
		code:  message.HintField,
		signs: []string{":", "=", "<", ">"}, mend: namesNoField,
	}, {
		code:  message.HintTilde,
		signs: []string{"n", "N"}, inPlainWords: true, mend: mendTildes,
	}, {
		code: message.HintSpelling, options: map[string]string{"spellings": "1"},
		signs: []string{""}, inPlainWords: true, mend: missesOlder,
	}, {
		code:  message.HintAlso,
		signs: []string{""}, inPlainWords: true, mend: onlyInFields,
	}}
})

// slashed puts a term between slashes if it has what only a regular expression would.
func slashed(f found) string {
	opening, term, closing := f.groups[1], f.groups[2], f.groups[3]
	source := strings.TrimPrefix(term, "-")
	for strings.HasPrefix(source, "(") && strings.Count(source, "(") > strings.Count(source, ")") {
		source = source[1:]
	}
	lead := term[:len(term)-len(source)]
	for strings.HasSuffix(source, ")") && strings.Count(source, ")") > strings.Count(source, "(") {
		source = source[:len(source)-1]
	}
	quoted := f.quoted || closing != ""
	if strings.Contains(source, "/") || !regexpSigns().MatchString(source) && !hasClassOfOneLetter(source) &&
		(!quoted || !strings.Contains(strings.Trim(source, "|"), "|")) {
		return f.groups[0]
	}
	if opening != "" && closing != "" {
		opening, closing = "", ""
	}
	return opening + lead + "/" + source + "/" + term[len(lead)+len(source):] + closing
}

var regexpSigns = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(^|[^.])\.([*+]|\?\pL)|\\[wd]([*+?{]|$)|\\p[L{]|\[\^?(a-z|A-Z|0-9)|\][*+{]|[\pL.]\{\d+(,\d*)?\}|` +
		`\pL\([^()]*\|[^()]*\)|\|[^()]*\)[\pL?*+]`)
})

// hasClassOfOneLetter tells se[nñ]or and [Mm]ar from an editor's dich[o] and q[ue].
func hasClassOfOneLetter(term string) bool {
	_, rest, _ := strings.Cut(term, "[")
	class, _, closed := strings.Cut(rest, "]")
	letters := strings.ReplaceAll(tokenize.Fold(class), "ñ", "n")
	return closed && len(letters) > 1 && strings.Trim(letters, letters[:1]) == "" && strings.Trim(class, string([]rune(class)[:1])) != ""
}

// alternatives brackets a|b where needed, since it binds tighter than OR does.
func alternatives(f found) string {
	minus, either := f.groups[1], strings.NewReplacer(`\|`, " OR ", "|", " OR ").Replace(f.groups[2])
	if minus == "" && (f.before+f.after == "" || strings.HasSuffix(f.before, "(") && strings.HasPrefix(f.after, ")")) {
		return either
	}
	return minus + "(" + either + ")"
}

// negated passes over a ! that opens an exclamation, typed for want of ¡.
func negated(f found) string {
	if strings.Contains(strings.ReplaceAll(f.after, " !", ""), "!") {
		return f.groups[0]
	}
	return f.groups[1] + "-" + f.groups[2]
}

// starred rewrites SQL's %mar% and PostgreSQL's mar:*, but neither 50% nor %s.
func starred(f found) string {
	term := f.groups[0]
	word := strings.Trim(strings.TrimSuffix(strings.Trim(term, "'"), ":*"), "%")
	if len(word) < 2 || strings.ContainsFunc(word, func(r rune) bool { return r != '%' && (r <= '9' || !tokenize.IsWordRune(r)) }) ||
		!strings.Contains(term, "%") && !strings.HasSuffix(term, ":*") || isPrefix(word+":") {
		return term
	}
	return strings.NewReplacer("%", "*", ":*", "*", "'", "").Replace(term)
}

// chained joins the words and phrases of a list with NEAR.
func chained(f found) string {
	const sqliteDistance = "10"
	sides := regexp.MustCompile(`"[^"]*"|[^\s,"]+`).FindAllString(f.groups[1], -1)
	if len(sides) < 2 {
		return f.groups[0]
	}
	return strings.Join(sides, " NEAR/"+cmp.Or(f.groups[2], sqliteDistance)+" ")
}
