package older

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/tokenize"
)

// Pair says that a word is also written otherwise. Both are as [Letters] gives them.
type Pair struct{ Key, Word, Other string }

// Pairs are a user's own, sorted by their Key, which is the folded Word.
type Pairs []Pair

// The limits of a list of pairs.
const (
	mostPairs    = 200_000
	mostInALine  = 32
	mostForAWord = 1000
)

// ParsePairs reads lines of words that are spellings of one another, in any order. So it
// does not matter which column of a table is the modern one.
func ParsePairs(text string) (Pairs, error) {
	if !utf8.ValidString(text) {
		return nil, errors.New("it is not UTF-8")
	}
	separator := regexp.MustCompile(`[\t,;|:=<>→←↔⇒]|-+>|<-+|\s[-–—/]\s`)
	var pairs Pairs
	number, total := 0, 0
	for line := range strings.Lines(strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "").Replace(text)) {
		number++
		if line, _, _ = strings.Cut(line, "#"); strings.HasPrefix(line, "sep=") { // Excel's note of its separator
			continue
		}
		cells := separator.Split(strings.TrimSpace(line), -1)
		if len(cells) == 1 {
			cells = strings.Fields(line)
		}
		if total == 0 && isHeader(cells) {
			continue
		}
		words, err := wordsIn(cells)
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", number, err)
		}
		// A line of many words makes far more pairs, and counts for as many.
		if total += len(words) * (len(words) - 1); total > 2*mostPairs {
			return nil, fmt.Errorf("it has more than %d pairs", mostPairs)
		}
		for _, word := range words {
			for _, other := range words {
				if other != word {
					pairs = append(pairs, Pair{tokenize.Fold(word), word, other})
				}
			}
		}
	}
	if total == 0 {
		return nil, errors.New("it has no pairs of words")
	}
	pairs = pairs.Sorted()
	for i := mostForAWord; i < len(pairs); i++ {
		if pairs[i].Key == pairs[i-mostForAWord].Key {
			return nil, fmt.Errorf("%q has more than %d spellings; keep only the columns with words", pairs[i].Word, mostForAWord)
		}
	}
	return pairs, nil
}

// isHeader reports whether some cells name a column of old words and one of modern words.
func isHeader(cells []string) bool {
	names := func(pattern string) bool {
		name := regexp.MustCompile(`\b(` + pattern + `)\b`)
		return slices.ContainsFunc(cells, func(cell string) bool { return name.MatchString(tokenize.Fold(strings.ReplaceAll(cell, "_", " "))) })
	}
	return names(`old|older|from|variante?s?|historic\w*|orig|original|spellings?|anti[gc]u?[aeo]?|ancien(ne)?`) &&
		names(`new|to|word|modern\w*|norm|normali\w+|standard|ac?tual|pala[bv]ra|mot|parola`)
}

// wordsIn returns the words of a line, without its figures and empty cells.
func wordsIn(cells []string) (words []string, err error) {
	for _, cell := range cells {
		if !strings.ContainsFunc(cell, unicode.IsLetter) {
			continue
		}
		spans := tokenize.Words(nil, []byte(cell))
		if len(spans) != 1 || len(cell) > 4*longestWord {
			return nil, fmt.Errorf("%.40q is not one word", strings.TrimSpace(cell))
		}
		words = append(words, Letters(cell[spans[0].Start:spans[0].End]))
	}
	switch {
	case len(words) == 1:
		return nil, fmt.Errorf("%.40q has no other spelling beside it", words[0])
	case len(words) > mostInALine:
		return nil, fmt.Errorf("it has more than %d words", mostInALine)
	}
	return words, nil
}

// Sorted puts the pairs in order, each once.
func (p Pairs) Sorted() Pairs {
	slices.SortFunc(p, func(a, b Pair) int {
		if a.Key != b.Key {
			return strings.Compare(a.Key, b.Key)
		}
		return slices.Compare([]string{a.Word, a.Other}, []string{b.Word, b.Other})
	})
	return slices.Compact(p)
}

func (p Pairs) from(key string) Pairs {
	at, _ := slices.BinarySearchFunc(p, key, func(pair Pair, key string) int { return strings.Compare(pair.Key, key) })
	return p[at:]
}

// Of returns the pairs of a folded word.
func (p Pairs) Of(key string) Pairs {
	p = p.from(key)
	return p[:len(p)-len(p.from(key+"\x00"))]
}

// Others returns the second word of each.
func (p Pairs) Others() (others []string) {
	for _, pair := range p {
		others = append(others, pair.Other)
	}
	return others
}

// Vocabulary returns a cursor on the keys.
func (p Pairs) Vocabulary() Vocabulary { return &pairCursor{all: p} }

type pairCursor struct{ all, rest Pairs }

func (c *pairCursor) Seek(key []byte) bool {
	c.rest = c.all.from(string(key))
	return len(c.rest) > 0
}

func (c *pairCursor) Key() []byte { return []byte(c.rest[0].Key) }
