package query

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/search/cql"
)

// Hint says that a query may not mean what its author thinks. Package index, which
// has its twin, describes the fields.
type Hint struct {
	Kind    string
	Message string
	Query   string
	Options map[string]string
	Code    string
	Args    map[string]string
}

// Store is what hints need to know of the documents.
type Store interface {
	// Finds reports whether a query is valid and some document matches it.
	Finds(query string) bool
	// Frequencies counts each of some folded words.
	Frequencies(folded []string) []int
	// Missed counts, for each of some words, the older spellings that it does not find.
	Missed(words []Word) []map[string]int
	// AbsentValues returns some strings of a query that no token has.
	AbsentValues(q *cql.Query) []AbsentValue
}

// habit is something that people type because it works elsewhere.
type habit struct {
	code message.Code
	// options are those that the query needs.
	options map[string]string
	// signs are texts of which the query must hold one. They keep an ordinary
	// query from paying for any more.
	signs []string
	// inPlainWords says that the habit matters under Options.Any too.
	inPlainWords bool
	// alone says that the other habits do not apply to a query with this one.
	alone bool
	// mend reports whether the draft shows the habit, and rewrites it if it can.
	mend func(*draft) bool
}

// draft is a query on its way to what was meant.
type draft struct {
	text    string
	options Options
	store   Store
	// details are the arguments that the latest mend gives its message.
	details []any
	// needs, if it sets them, are the options that the query needs in this store.
	needs map[string]string
}

// Hints returns a hint for each habit that a query shows, even if it cannot be run.
func Hints(text string, o Options, store Store) (hints []Hint) {
	if o.CQL {
		return cqlHints(text, store)
	}
	if len(text) > MaxLength {
		return nil
	}
	d := &draft{text: text, options: o, store: store}
	for _, h := range habits() {
		signed := slices.ContainsFunc(h.signs, func(sign string) bool { return strings.Contains(d.text, sign) })
		if d.details, d.needs = nil, maps.Clone(h.options); signed && (h.inPlainWords || !o.Any) && h.mend(d) {
			m := h.code.With(d.details...)
			hints = append(hints, Hint{
				Kind: strings.TrimPrefix(string(m.Code), "hint_"), Message: m.Error(), Options: d.needs, Code: string(m.Code), Args: m.Args,
			})
			if h.alone {
				break
			}
		}
	}
	if d.text == text {
		return hints
	}
	if _, err := new(Parser).Parse(d.text, o); err != nil {
		return nil // so it was no query of another tool either
	}
	for i := range hints {
		hints[i].Query = d.text
	}
	return hints
}

// found is a match of a rewrite's pattern.
type found struct {
	groups        []string // the whole match comes first
	before, after string
	quoted        bool // it ends inside a quotation
}

// rewrite puts something else in place of each match of a regular expression,
// which sees neither the query's own expressions nor its paths, filters and URLs.
type rewrite struct {
	pattern string
	// inQuotes lets the pattern see inside quotations.
	inQuotes bool
	// to is a template as in [regexp.Regexp.Expand]. Where none will do, by
	// returns the replacement, which for a false alarm is the match itself.
	to string
	by func(found) string
}

// rewrites returns a mend that applies them in turn.
func rewrites(all ...rewrite) func(*draft) bool {
	return func(d *draft) bool {
		typed := d.text
		for _, r := range all {
			d.text = r.apply(d)
		}
		return d.text != typed
	}
}

func (r rewrite) apply(d *draft) string {
	text := d.text
	pattern, phrasesHidden := regexp.MustCompile(r.pattern), d.masked(true)
	visible := phrasesHidden
	if r.inQuotes {
		visible = d.masked(false)
	}
	var out []byte
	done := 0
	for _, at := range pattern.FindAllStringSubmatchIndex(visible, -1) {
		out, done = append(out, text[done:at[0]]...), at[1]
		if r.by == nil {
			out = pattern.ExpandString(out, r.to, text, at)
			continue
		}
		f := found{before: text[:at[0]], after: text[done:], quoted: phrasesHidden[done-1] != visible[done-1]}
		for group := range slices.Chunk(at, 2) {
			f.groups = append(f.groups, text[max(group[0], 0):max(group[1], 0)])
		}
		out = append(out, r.by(f)...)
	}
	return string(out) + text[done:]
}

// hidden stands for each byte of a query that a rewrite must leave alone.
const hidden = "\x00"

// masked hides regular expressions, paths, filters and URLs, and perhaps what is in quotes.
func (d *draft) masked(phrases bool) string {
	text := d.text
	out := []byte(text)
	closers := ""
	for at, startsTerm := 0, true; at < len(text); {
		r, size := utf8.DecodeRuneInString(text[at:])
		hide := phrases && closers != ""
		own := 0
		if startsTerm {
			own = ownLength(text[at:])
		}
		if startsTerm && own == 0 && closers == "" && r != '-' {
			own = d.filterLength(at)
		}
		switch {
		case own > 0:
			size, hide = own, true
		case strings.ContainsRune(closers, r):
			closers, hide = "", false
		case closers == "":
			closers = closersOf(r)
		}
		if hide {
			copy(out[at:], strings.Repeat(hidden, size))
		}
		at, startsTerm = at+size, endsTerm(r) || r == '-' && startsTerm
	}
	return string(out)
}

// ownLength measures the regular expression, path or URL that text starts with, if any.
func ownLength(text string) int {
	if glob, isPath := strings.CutPrefix(text, pathPrefix); isPath {
		if quoted, ok := strings.CutPrefix(glob, `"`); ok {
			return min(len(pathPrefix)+indexUnescaped(quoted, `"`)+2, len(text))
		}
		return unbrokenLength(text, unicode.IsSpace)
	}
	if source, ok := strings.CutPrefix(text, "/"); ok {
		if end := regexpLength(source); strings.HasPrefix(source[end:], "/") {
			return end + 2
		}
	}
	if isURL(text[:termLength(text)]) {
		return unbrokenLength(text, endsTerm)
	}
	return 0
}
