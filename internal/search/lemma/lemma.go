// Package lemma inflects words by the paradigms in its tables, whose notation is
// described in docs/internals/tables.md. It has no dictionary: a word takes every paradigm
// that its ending allows, and the forms that do not exist are just never found.
// Every function is safe for concurrent use.
package lemma

import (
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/tokenize"
)

// longestWord is the length in bytes past which a word is not inflected.
const longestWord = 128

// Of returns the forms of a dictionary word. Known holds the spellings in the store
// that fold like it. If it is among them, it is taken to lack no final accent:
// porte is then not porté.
func Of(language stem.Language, typed string, known []string) *Forms {
	return remembered(request{language, typed, isAmong(typed, known), false})
}

// Related returns the forms of a word, and of every dictionary word that it may
// itself be a form of. Known is as for [Of].
func Related(language stem.Language, typed string, known []string) *Forms {
	return remembered(request{language, typed, isAmong(typed, known), true})
}

// Same returns a test of whether a lemma that an annotator gave is the one typed. Case
// does not count, and accents only if some were typed.
func Same(language stem.Language, typed string) func(lemma string) bool {
	spell := tokenize.FoldKeepingAccents
	if g := grammarOf(language); g != nil {
		spell = func(word string) string { return g.modernize(g.spell(word)) }
	}
	key, wanted := tokenize.Fold(typed), spell(typed)
	if tokenize.FoldKeepingAccents(typed) == key {
		return func(lemma string) bool {
			return tokenize.Fold(lemma) == key || language == stem.Romanian && tokenize.Fold(spell(lemma)) == key
		}
	}
	return func(lemma string) bool {
		return (language == stem.Romanian || tokenize.Fold(lemma) == key) && spell(lemma) == wanted
	}
}

func isAmong(typed string, known []string) bool {
	return slices.ContainsFunc(known, func(spelling string) bool { return strings.EqualFold(spelling, typed) })
}

type request struct {
	language          stem.Language
	typed             string
	attested, related bool
}

func (r request) answer() *Forms {
	g := grammarOf(r.language)
	if g == nil || len(r.typed) > longestWord || !utf8.ValidString(r.typed) {
		return &Forms{forms: []form{{key: tokenize.Fold(r.typed)}}}
	}
	typed := g.spell(r.typed)
	word := g.modernize(typed)
	key := tokenize.Fold(word)
	bare := word == key
	var forms []form
	for _, reading := range g.readings(word, bare, r.attested) {
		forms = append(forms, g.inflect(reading, bare)...)
	}
	if !slices.ContainsFunc(forms, func(f form) bool { return f.pronouns == nil && strings.EqualFold(f.text, typed) }) {
		forms = append(forms, form{key: tokenize.Fold(typed), text: typed})
	}
	forms = g.withTwins(forms, bare)
	if r.related {
		forms = append(forms, g.withTwins(g.formsBeside(word, key, r.attested), false)...)
	}
	return newForms(g, forms)
}

// recent spares each segment, and each question to it, inflecting a word again.
var recent struct {
	sync.Mutex
	answers map[request]*Forms
	bytes   int
}

func remembered(r request) *Forms {
	const mostBytes = 4 << 20
	recent.Lock()
	answer := recent.answers[r]
	recent.Unlock()
	if answer != nil {
		return answer
	}
	r.typed = strings.Clone(r.typed) // or it would keep the whole query
	if answer = r.answer(); answer.grammar == nil {
		return answer
	}
	recent.Lock()
	defer recent.Unlock()
	if recent.bytes += answer.Bytes(); recent.answers == nil || recent.bytes > mostBytes {
		recent.answers, recent.bytes = make(map[request]*Forms), answer.Bytes()
	}
	recent.answers[r] = answer
	return answer
}
