package naive

import (
	"cmp"
	"math/big"
	"regexp"
	"slices"
	"sort"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/ctsearch/ctsearch/internal/search/lemma"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/tokenize"
)

// fits tells, for each of the collection's forms, whether w matches it.
func (c *Collection) fits(w Word) []bool {
	test, fits := c.test(w), make([]bool, len(c.forms))
	for i, f := range c.forms {
		fits[i] = f.uses > 0 && test(f)
	}
	return fits
}

func (c *Collection) test(w Word) func(*form) bool {
	folded, composed := tokenize.Fold(w.Text), norm.NFC.String(w.Text)
	if w.Older {
		return c.olderTest(w)
	}
	switch w.Kind {
	case Exact:
		return func(f *form) bool { return f.composed == composed }
	case Wildcard:
		return func(f *form) bool { return wildcardFits(folded, f.folded) }
	case ExactWildcard:
		return func(f *form) bool { return wildcardFits(folded, f.folded) && wildcardFits(composed, f.composed) }
	case Range:
		to := tokenize.Fold(w.To)
		if low, high := number(folded), number(to); low != nil && high != nil {
			return func(f *form) bool {
				value := number(f.folded)
				return value != nil && low.Cmp(value) <= 0 && value.Cmp(high) <= 0
			}
		}
		return func(f *form) bool { return (folded == "*" || folded <= f.folded) && (to == "*" || f.folded <= to) }
	case Regexp:
		whole := regexp.MustCompile("^(?:" + w.Text + ")$")
		return func(f *form) bool { return whole.MatchString(f.folded) }
	case Fuzzy:
		return func(f *form) bool { return withinEdits(folded, f.folded, w.Distance) }
	case Stem:
		families, related := byLanguage(c, composed, stem.Family), byLanguage(c, composed, lemma.Related)
		return func(f *form) bool {
			return f.folded == folded || slices.Contains(families(f.language), f.stem) || related(f.language).Has(f.spelling)
		}
	case Lemma:
		inflections := byLanguage(c, composed, lemma.Of)
		return func(f *form) bool { return inflections(f.language).Has(f.spelling) }
	case Suffix:
		return func(f *form) bool { return f.suffix == folded }
	}
	return func(f *form) bool { return f.folded == folded }
}

// number returns the value of a word of digits, or nil.
func number(word string) *big.Int {
	value, _ := new(big.Int).SetString(word, 10)
	return value
}

// byLanguage returns what a word stands for in each language, given its spellings in c.
func byLanguage[T any](c *Collection, word string, expand func(stem.Language, string, []string) T) func(stem.Language) T {
	var known []string
	folded := tokenize.Fold(word)
	for _, f := range c.forms {
		if f.uses > 0 && f.folded == folded {
			known = append(known, f.spelling)
		}
	}
	expanded := make(map[stem.Language]T)
	return func(language stem.Language) T {
		if _, done := expanded[language]; !done {
			expanded[language] = expand(language, word, known)
		}
		return expanded[language]
	}
}

// rest returns text without its first character.
func rest(text string) string {
	_, size := utf8.DecodeRuneInString(text)
	return text[size:]
}

func wildcardFits(pattern, word string) bool {
	for pattern != "" && pattern[0] != '*' {
		if word == "" || pattern[0] != '?' && !strings.HasPrefix(word, strings.TrimSuffix(pattern, rest(pattern))) {
			return false
		}
		pattern, word = rest(pattern), rest(word)
	}
	if pattern == "" {
		return word == ""
	}
	for ; !wildcardFits(pattern[1:], word); word = rest(word) {
		if word == "" {
			return false
		}
	}
	return true
}

// withinEdits reports whether the Levenshtein distance is at most edits.
func withinEdits(a, b string, edits int) bool {
	for a != "" && strings.HasPrefix(b, a[:len(a)-len(rest(a))]) {
		a, b = rest(a), rest(b)
	}
	if a == b || edits == 0 {
		return a == b
	}
	return withinEdits(rest(a), b, edits-1) || withinEdits(a, rest(b), edits-1) || withinEdits(rest(a), rest(b), edits-1)
}

// WordCount is a folded word and how much it is used.
type WordCount struct {
	Folded           string
	Count, Documents int
	// Spellings counts the occurrences of each spelling.
	Spellings map[string]int
}

// Words counts the occurrences that w matches, the most frequent word first.
func (c *Collection) Words(w Word) (counts []WordCount) {
	fits, places := c.fits(w), make(map[string]int)
	var lastSeen []*Document
	for _, d := range c.Documents {
		for _, number := range d.forms {
			if !fits[number] {
				continue
			}
			f := c.forms[number]
			at, known := places[f.folded]
			if !known {
				at, places[f.folded] = len(counts), len(counts)
				counts, lastSeen = append(counts, WordCount{Folded: f.folded, Spellings: map[string]int{}}), append(lastSeen, nil)
			}
			counts[at].Count++
			counts[at].Spellings[f.spelling]++
			if lastSeen[at] != d {
				lastSeen[at] = d
				counts[at].Documents++
			}
		}
	}
	slices.SortFunc(counts, func(a, b WordCount) int {
		return cmp.Or(cmp.Compare(b.Count, a.Count), strings.Compare(a.Folded, b.Folded))
	})
	return counts
}

// Suggest returns the folded forms of up to three words to offer for one that
// occurs nowhere: the most frequent of the nearest, or those that differ in ñ alone.
func (c *Collection) Suggest(word string) (near []string) {
	if len(c.Words(Word{Text: word})) > 0 {
		return nil
	}
	folded := tokenize.Fold(word)
	counts := c.Words(Word{Kind: Fuzzy, Text: word, Distance: 1})
	for letters, i := []rune(folded), 1; i < len(letters); i++ {
		counts = append(counts, c.Words(Word{Text: string(letters[:i-1]) + string(letters[i]) + string(letters[i-1]) + string(letters[i+1:])})...)
	}
	most := 0
	for _, count := range counts {
		most = max(most, count.Count)
	}
	for _, count := range c.Words(Word{Kind: Fuzzy, Text: word, Distance: 2}) {
		if utf8.RuneCountInString(folded) > 4 && count.Count >= 1000*most {
			counts = append(counts, count)
		}
	}
	sort.Slice(counts, func(i, j int) bool {
		return cmp.Or(counts[j].Count-counts[i].Count, strings.Compare(counts[i].Folded, counts[j].Folded)) < 0
	})
	var alike []string
	for _, count := range counts {
		near = append(near, count.Folded)
		if strings.ReplaceAll(count.Folded, "ñ", "n") == strings.ReplaceAll(folded, "ñ", "n") {
			alike = append(alike, count.Folded)
		}
	}
	if len(alike) > 0 {
		near = alike
	}
	return near[:min(len(near), 3)]
}
