package workload

import (
	"slices"
	"unicode/utf8"
)

const (
	queriesPerClass = 20
	wordsPerGrep    = 5
	// maxAttempts ends the drawing when a small text cannot fill a class.
	maxAttempts   = 10000
	prefixLetters = 4
)

// recipe makes one attempt at the words of a query, and returns nil if it fails.
type recipe func() []string

type drawer struct {
	*vocabulary
	bands map[band][]*word
}

func drawClasses(v *vocabulary) (search, grep []Class) {
	d := drawer{v, v.assignBands()}
	anyWord := func(*word) bool { return true }
	long := func(w *word) bool { return utf8.RuneCountInString(w.spelling) > prefixLetters }
	oneSpelling := func(w *word) bool { return !w.varies }
	search = slices.Concat(
		class("rare word", Word, queriesPerClass, d.fromBand(rare, 1, anyWord)),
		class("medium word", Word, queriesPerClass, d.fromBand(medium, 1, anyWord)),
		class("common word", Word, queriesPerClass, d.fromBand(common, 1, anyWord)),
		class("AND", And, queriesPerClass, d.neighbours),
		class("OR", Or, queriesPerClass, d.fromBand(medium, 3, anyWord)),
		class("phrase", Phrase, queriesPerClass, d.phrase(false)),
		class("common phrase", Phrase, queriesPerClass, d.phrase(true)),
		class("NEAR", Near, queriesPerClass, d.neighbours),
		class("prefix", Prefix, queriesPerClass, prefixOf(d.fromBand(medium, 1, long))),
		class("fuzzy", Fuzzy, queriesPerClass, d.fromBand(medium, 1, long)),
	)
	grep = slices.Concat(
		class("rare word", Word, wordsPerGrep, d.fromBand(rare, 1, oneSpelling)),
		class("medium word", Word, wordsPerGrep, d.fromBand(medium, 1, oneSpelling)),
		class("common word", Word, wordsPerGrep, d.fromBand(common, 1, oneSpelling)),
	)
	return search, grep
}

// class returns one class of up to size different queries, or none.
func class(name string, kind Kind, size int, draw recipe) []Class {
	var queries []Query
	for attempt := 0; attempt < maxAttempts && len(queries) < size; attempt++ {
		words := draw()
		if words != nil && !slices.ContainsFunc(queries, func(q Query) bool { return slices.Equal(q.Words, words) }) {
			queries = append(queries, Query{kind, words})
		}
	}
	if queries == nil {
		return nil
	}
	return []Class{{name, kind, queries}}
}

func (d drawer) fromBand(b band, count int, suits func(*word) bool) recipe {
	return func() (words []string) {
		pool := d.bands[b]
		if len(pool) == 0 {
			return nil
		}
		for range count {
			w := pool[d.random.IntN(len(pool))]
			if !suits(w) || slices.Contains(words, w.spelling) {
				return nil
			}
			words = append(words, w.spelling)
		}
		return words
	}
}

// neighbours draws two medium words that occur close together.
func (d drawer) neighbours() []string {
	if len(d.runs) == 0 {
		return nil
	}
	r := d.runs[d.random.IntN(len(d.runs))]
	first, second := r[0], r[1+d.random.IntN(runWords-1)]
	if first == second || first.band != medium || second.band != medium {
		return nil
	}
	return []string{first.spelling, second.spelling}
}

// phrase draws two or three consecutive words: all common, or else not all.
func (d drawer) phrase(allCommon bool) recipe {
	return func() (words []string) {
		if len(d.runs) == 0 {
			return nil
		}
		onlyCommon := true
		for _, w := range d.runs[d.random.IntN(len(d.runs))][:2+d.random.IntN(2)] {
			if w.band == unusable {
				return nil
			}
			onlyCommon = onlyCommon && w.band == common
			words = append(words, w.spelling)
		}
		if onlyCommon != allCommon {
			return nil
		}
		return words
	}
}

func prefixOf(draw recipe) recipe {
	return func() []string {
		words := draw()
		if words == nil {
			return nil
		}
		return []string{string([]rune(words[0])[:prefixLetters])}
	}
}
