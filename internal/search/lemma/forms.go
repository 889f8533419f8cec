package lemma

import (
	"bytes"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/search/older"
	"github.com/ctsearch/ctsearch/tokenize"
)

// Forms is a set of words, which never changes.
type Forms struct {
	grammar *grammar // nil if the set is one word in any spelling
	forms   []form   // sorted by key
}

// form is one word, or with pronouns all those made of it and one of them.
type form struct {
	key string // folded
	// text has its accents. One on a capital must be written.
	text     string
	pronouns *pronouns
	// root is how many bytes of key came from the user, whose accents are not certain.
	root int
	// bare says that the user typed no accent at all.
	bare bool
	// guessed says that its lemma was told from the ending of another form.
	guessed bool
	// older says that it is not in today's spelling.
	older bool
}

// pronouns are those that may be attached to a form, folded and sorted. They are
// kept apart from it because a verb has thousands of such combinations.
type pronouns struct{ keys []string }

var noPronouns = []string{""}

func (p *pronouns) list() []string {
	if p == nil {
		return noPronouns
	}
	return p.keys
}

func (p *pronouns) has(key string) bool {
	_, found := slices.BinarySearch(p.list(), key)
	return found
}

func newForms(g *grammar, forms []form) *Forms {
	slices.SortFunc(forms, func(a, b form) int { return strings.Compare(a.key, b.key) })
	return &Forms{g, slices.Compact(forms)}
}

// Bytes estimates the memory that the set takes.
func (f *Forms) Bytes() int {
	const formBytes = 96 // with its two strings
	return formBytes * cap(f.forms)
}

// Has reports whether a word of a text, as it is spelled there, is one of the forms.
func (f *Forms) Has(spelling string) bool {
	key := tokenize.Fold(spelling)
	if f.grammar == nil {
		return key == f.forms[0].key
	}
	for cut := len(key); cut > 0; cut-- {
		at, _ := slices.BinarySearchFunc(f.forms, key[:cut], func(a form, key string) int { return strings.Compare(a.key, key) })
		for ; at < len(f.forms) && f.forms[at].key == key[:cut]; at++ {
			if f.forms[at].pronouns.has(key[cut:]) && f.grammar.agrees(f.forms[at], f.grammar.spell(spelling), key) {
				return true
			}
		}
	}
	return false
}

// Words returns the forms in today's spelling. It leaves out the pronouns that, in a
// freer spelling, would make look-alikes: those after a very short or a guessed form.
func (f *Forms) Words() (words []older.Word) {
	const shortestHost = 3
	for _, form := range f.forms {
		switch text := strings.ToLower(form.text); {
		case form.older || text == "":
		case form.pronouns == nil:
			words = append(words, older.Word{Text: text, Inflected: true})
		case !form.guessed && len(form.key) >= shortestHost:
			words = append(words, older.Word{Text: text, Inflected: true, Tails: form.pronouns.keys})
		}
	}
	return words
}

// In returns the words of a vocabulary that fold like a form, in order. [Forms.Has]
// tells which of their spellings are forms.
func (f *Forms) In(vocabulary older.Vocabulary) (keys []string) {
	var target []byte
	for i, form := range f.forms {
		if i > 0 && form.key == f.forms[i-1].key && form.pronouns == f.forms[i-1].pronouns {
			continue
		}
		// The pronouns and the vocabulary each skip to where the other is.
		for tails := form.pronouns.list(); len(tails) > 0; {
			target = append(append(target[:0], form.key...), tails[0]...)
			if !vocabulary.Seek(target) {
				break
			}
			tail, shares := bytes.CutPrefix(vocabulary.Key(), target[:len(form.key)])
			if !shares {
				break
			}
			at, found := slices.BinarySearch(tails, string(tail))
			if found {
				keys = append(keys, string(vocabulary.Key()))
				at++
			}
			tails = tails[at:]
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}
