package naive

import (
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/ctsearch/ctsearch/internal/search/lemma"
	"github.com/ctsearch/ctsearch/internal/search/older"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/tokenize"
)

// olderTest tries every way of applying the rules to a word, and to each of its forms.
func (c *Collection) olderTest(w Word) func(*form) bool {
	w.Older = false
	modern := c.test(w)
	respellings := byLanguage(c, norm.NFC.String(w.Text), func(language stem.Language, typed string, known []string) (all []respelling) {
		words := []older.Word{older.Typed(typed, known)}
		switch w.Kind {
		case Lemma:
			words = append(words, lemma.Of(language, typed, known).Words()...)
		case Stem:
			words = append(words, lemma.Related(language, typed, known).Words()...)
		}
		for _, word := range words {
			all = append(all, respelling{word, word.Changes(language, older.Rare)})
		}
		return all
	})
	return func(f *form) bool {
		written := older.Letters(f.spelling)
		return modern(f) || slices.ContainsFunc(respellings(f.language), func(r respelling) bool { return r.gives(written, 0, false, false) })
	}
}

type respelling struct {
	older.Word
	changes []older.Change
}

// gives reports whether the word, from a byte on, can be written so with at least one change.
func (r respelling) gives(written string, at int, changed, inserted bool) bool {
	kept := false
	for _, c := range r.changes {
		if kept = kept || c.Kept && c.Start == at; c.Kept || c.Start != at || inserted && c.End == at {
			continue
		}
		if left, starts := cutLetters(written, c.To); starts && r.gives(left, c.End, true, c.End == at) {
			return true
		}
	}
	if at == len(r.Text) {
		return changed && (r.Tails == nil && written == "" || slices.Contains(r.Tails, tokenize.Fold(written)))
	}
	letter, size := utf8.DecodeRuneInString(r.Text[at:])
	left, starts := cutLetters(written, tokenize.Fold(string(letter)))
	return starts && (!kept || strings.HasPrefix(written, string(letter))) && r.gives(left, at+size, changed, false)
}

// cutLetters takes some letters off a word, which may have more accents than they do.
func cutLetters(word, letters string) (left string, starts bool) {
	for _, wanted := range letters {
		first := strings.TrimSuffix(word, rest(word))
		if first != string(wanted) && tokenize.Fold(first) != string(wanted) {
			return "", false
		}
		word = rest(word)
	}
	return word, true
}
