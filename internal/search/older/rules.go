// Package older finds the older spellings of modern words, by the rules in its tables and by a
// user's own pairs. docs/internals/tables.md has the notation. The rules say what may have stood for
// some letters, and the spellings that never existed are just never found.
// Every function is safe for concurrent use.
package older

import (
	"embed"
	"fmt"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/tokenize"
)

//go:embed tables/*.txt
var tables embed.FS

// Grade says how freely rules are applied. Each includes those before it.
type Grade uint8

// The grades, which are the sections of a table.
const (
	Common Grade = iota // lemma: and stem: follow these unasked
	Sure                // these seldom make another modern word, so hints go by them
	Loose               // these apply to every form of a lemma
	Rare                // these would turn too many of its forms into other words
)

var sections = []string{"[common]", "[sure]", "[loose]", "[rare]"}

// rule lets some letters be written otherwise.
type rule struct {
	grade  Grade
	from   string
	to     []string
	places []place // any of them; none for anywhere
}

// place has, for each letter on either side from the nearest on, those that it may be.
type place struct{ before, after []string }

const (
	nothing = "0"
	kept    = "="
	edge    = '$' // stands beyond both ends of a word
)

var classes = strings.NewReplacer("V", "aeiouy", "C", "bcçdfghjklmnñpqrstvwxz", "^", string(edge))

var parsed sync.Map // of []rule, by language

func rulesOf(language stem.Language) []rule {
	rules, known := parsed.Load(language)
	if !known {
		text, _ := tables.ReadFile("tables/" + language.String() + ".txt") // a language may have none
		own, _ := parse(string(text))                                      // a test reads every table
		rules, _ = parsed.LoadOrStore(language, own)
	}
	return rules.([]rule)
}

func parse(table string) (rules []rule, err error) {
	var grade Grade
	for line := range strings.Lines(table) {
		line, _, _ = strings.Cut(line, "#")
		if line = strings.TrimSpace(line); line == "" {
			continue
		}
		if at := slices.Index(sections, line); at >= 0 {
			grade = Grade(at)
			continue
		}
		change, places, _ := strings.Cut(line, "/")
		from, to, _ := strings.Cut(change, ">")
		r := rule{grade: grade, to: alternatives(to)}
		for text := range strings.FieldsSeq(places) {
			before, after, _ := strings.Cut(text, "_")
			if strings.Count(text, "_") != 1 || strings.Count(text, "[") != strings.Count(text, "]") {
				return nil, fmt.Errorf("%q: expected a place such as V_[ei]", line)
			}
			p := place{letterSets(before), letterSets(after)}
			slices.Reverse(p.before)
			r.places = append(r.places, p)
		}
		if len(r.to) == 0 || from == "" || strings.ContainsAny(from+to, "_[]^$>,VC") {
			return nil, fmt.Errorf("%q: expected letters on both sides of one >", line)
		}
		for _, r.from = range alternatives(from) {
			rules = append(rules, r)
		}
	}
	return rules, nil
}

func alternatives(text string) []string {
	all := strings.Fields(text)
	if at := slices.Index(all, nothing); at >= 0 {
		all[at] = ""
	}
	return all
}

func letterSets(text string) (sets []string) {
	for text != "" {
		_, size := utf8.DecodeRuneInString(text)
		set, rest := text[:size], text[size:]
		if set == "[" {
			set, rest, _ = strings.Cut(rest, "]")
		}
		sets, text = append(sets, classes.Replace(set)), rest
	}
	return sets
}

// Word is a word in today's spelling.
type Word struct {
	// Text is as [Letters] gives it.
	Text string
	// Bare says that any of its letters may lack an accent.
	Bare bool
	// Inflected says that it is one of many forms, so that no rare rule applies.
	Inflected bool
	// Tails, unless nil, are folded endings of which one follows, such as attached pronouns.
	Tails []string
}

// Typed returns the word that someone typed. Known has the store's spellings that fold like it.
// Accents may have been left out, unless those show that it has none.
func Typed(text string, known []string) Word {
	accented := func(word string) bool { return Letters(word) != tokenize.Fold(word) }
	return Word{Text: Letters(text), Bare: !accented(text) && (len(known) == 0 || slices.ContainsFunc(known, accented))}
}

// Letters returns a word in lower case, with one character for each of its folded form.
func Letters(word string) string {
	key := tokenize.Fold(word)
	if key == word {
		return word
	}
	letters := strings.Map(func(r rune) rune {
		if r >= utf8.RuneSelf && tokenize.Fold(string(r)) == "" {
			return -1
		}
		return r
	}, tokenize.FoldKeepingAccents(word))
	if strings.Map(Unaccented, letters) != key {
		return key
	}
	return letters
}

// Unaccented returns the first letter of what r folds to. ASCII stays as it is.
func Unaccented(r rune) rune {
	if r >= utf8.RuneSelf {
		r, _ = utf8.DecodeRuneInString(tokenize.Fold(string(r)))
	}
	return r
}

// Change is what may once have stood for some bytes of a word, or between two letters.
type Change struct {
	Start, End int
	To         string
	// Kept says instead that this one letter always had its accent, or lack of one.
	Kept bool
}

// longestWord is the length in bytes past which no rule applies.
const longestWord = 64

// Changes returns what the rules up to a grade allow. Each looks at the modern word alone.
func (w Word) Changes(language stem.Language, grade Grade) (changes []Change) {
	if len(w.Text) > longestWord {
		return nil
	}
	if w.Inflected {
		grade = min(grade, Loose)
	}
	letters := make([]letter, 0, longestWord+1)
	for at, r := range w.Text + string(edge) {
		l := letter{at, r, Unaccented(r), w.Bare}
		if r == 'ç' { // it is no c to the rules
			l.plain = r
		}
		letters = append(letters, l)
	}
	rules := rulesOf(language)
	for i := range rules {
		r := &rules[i]
		for start := 0; start < len(letters) && r.grade <= grade; start++ {
			if end, applies := r.at(letters, start); applies {
				for _, to := range r.to {
					if to != kept || !w.Bare {
						changes = append(changes, Change{letters[start].offset, letters[end].offset, to, to == kept})
					}
				}
			}
		}
	}
	return changes
}

// letter is one of a modern word, or the edge after the last.
type letter struct {
	offset         int
	written, plain rune
	bare           bool
}

// is reports whether a rule's letter fits. One without an accent fits with any.
func (l letter) is(wanted rune) bool {
	return wanted == l.plain || wanted >= utf8.RuneSelf && (wanted == l.written || l.bare && Unaccented(wanted) == l.plain)
}

// at reports whether the rule applies from a letter on, and up to which.
func (r *rule) at(letters []letter, start int) (end int, applies bool) {
	end = start
	for _, wanted := range r.from {
		if !letters[end].is(wanted) {
			return 0, false
		}
		end++
	}
	return end, r.places == nil || slices.ContainsFunc(r.places, func(p place) bool {
		return areIn(p.before, letters, start-1, -1) && areIn(p.after, letters, end, 1)
	})
}

func areIn(sets []string, letters []letter, at, step int) bool {
	for _, set := range sets {
		l := letter{plain: edge}
		if 0 <= at && at < len(letters) {
			l = letters[at]
		}
		if at += step; !strings.ContainsFunc(set, l.is) {
			return false
		}
	}
	return true
}
