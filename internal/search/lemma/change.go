package lemma

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/internal/search/older"
)

// change rewrites the end of a stem, by those of its rules that match the most.
type change []rule

// rule is from>to. With skips, both stand before the stem's final consonants, if any.
type rule struct {
	from, to string
	skips    bool
}

func parseChange(items []string) (c change) {
	for _, item := range items {
		from, to, _ := strings.Cut(strings.ReplaceAll(item, "_", ""), ">")
		c = append(c, rule{from, to, strings.Contains(item, "_")})
	}
	return c
}

// rewrite returns the text rewritten and how many of its bytes matched, or else -1.
// A bare text is one that may lack its accents.
func (r rule) rewrite(text string, bare bool) (rewritten string, matched int) {
	before := text
	if r.skips {
		before = strings.TrimRightFunc(text, func(r rune) bool { return !isVowel(r) })
	}
	consonants := text[len(before):]
	for from := r.from; from != ""; {
		wanted, size := utf8.DecodeLastRuneInString(from)
		found, foundSize := utf8.DecodeLastRuneInString(before)
		if found != wanted && (!bare || found != older.Unaccented(wanted)) {
			return "", -1
		}
		from, before = from[:len(from)-size], before[:len(before)-foundSize]
	}
	return before + r.to + consonants, len(text) - len(before)
}

// apply returns what a text becomes, which is itself if no rule matches.
func (c change) apply(text string, bare bool) []string {
	results, most := []string{text}, -1
	for _, r := range c {
		switch rewritten, matched := r.rewrite(text, bare); {
		case matched > most:
			results, most = append(results[:0], rewritten), matched
		case matched == most && matched >= 0:
			results = append(results, rewritten)
		}
	}
	return results
}

// undo returns every text that may have become this one.
func (c change) undo(text string, bare bool) []string {
	results := []string{text}
	for _, r := range c {
		if rewritten, matched := (rule{r.to, r.from, r.skips}).rewrite(text, bare); matched >= 0 {
			results = append(results, rewritten)
		}
	}
	return results
}

// changed applies a template's changes to a front, or undoes them.
func (g *grammar) changed(front, changes string, bare, undo bool) []string {
	names, step := strings.Split(changes, "/")[1:], change.apply
	if undo {
		slices.Reverse(names)
		step = change.undo
	}
	texts := []string{front}
	for _, name := range names {
		var next []string
		for _, text := range texts {
			next = append(next, step(g.changes[name], text, bare)...)
		}
		slices.Sort(next)
		texts = slices.Compact(next)
	}
	return texts
}
