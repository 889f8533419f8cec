package wordmodel

import (
	"bytes"
	"cmp"
	"math/bits"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/spaceless"
)

// maxSeparator is the length at which a separator is cut into several.
const maxSeparator = 64

// The kinds of entries.
const (
	separator = iota
	word
	// capital is a word that starts with an ASCII capital. Its key has the small
	// letter, so that it sorts beside the same word without and costs little.
	capital
	kinds
)

// entry is a word or a separator of the vocabulary.
type entry struct {
	key  []byte
	kind uint8
	// band is the frequency, to two significant bits.
	band uint8
}

const bands = 48

func bandOf(frequency uint32) uint8 {
	dropped := max(bits.Len32(frequency)-2, 0)
	return uint8(min(2*dropped+int(frequency>>dropped)-1, bands-1))
}

// weight returns about four times the frequencies of the entry's band.
func (e *entry) weight() uint32 {
	if e.band < 3 {
		return 4 * uint32(e.band+1)
	}
	dropped := (e.band - 1) / 2
	return (4*uint32(e.band+1-2*dropped)+2)<<dropped - 2
}

// sound reports whether an encoder could have made the entry.
func (e *entry) sound() bool {
	return e.kind == separator || len(e.key) > 0 && (e.kind == word || 'a' <= e.key[0] && e.key[0] <= 'z')
}

// appendText appends what the entry stands for.
func (e *entry) appendText(dst []byte) []byte {
	if dst = append(dst, e.key...); e.kind == capital {
		dst[len(dst)-len(e.key)] -= 'a' - 'A'
	}
	return dst
}

// collector turns text into numbers under the spaceless model.
type collector struct {
	numbers     map[string]int32
	entries     []entry
	frequencies []uint32
	tokens      []int32
}

// collect returns the vocabulary of a text, and appends the number of each token.
// The empty separator, which stands between words that touch, is always there.
func collect(tokens []int32, text []byte) ([]entry, []int32) {
	c := collector{numbers: make(map[string]int32)}
	c.add(nil, separator)
	c.tokens = tokens
	for token, isWord := range spaceless.Tokens(text) {
		if isWord {
			c.add(token, word)
			continue
		}
		for ; len(token) > maxSeparator; token = token[maxSeparator:] {
			c.add(token[:maxSeparator], separator)
		}
		c.add(token, separator)
	}
	for i := range c.entries {
		c.entries[i].band = bandOf(c.frequencies[i])
	}
	return c.entries, c.tokens
}

func (c *collector) add(text []byte, kind uint8) {
	number, known := c.numbers[string(text)]
	if !known {
		number = int32(len(c.entries))
		c.numbers[string(text)] = number
		if kind == word && 'A' <= text[0] && text[0] <= 'Z' {
			text, kind = append([]byte{text[0] + 'a' - 'A'}, text[1:]...), capital
		}
		c.entries, c.frequencies = append(c.entries, entry{key: text, kind: kind}), append(c.frequencies, 0)
	}
	c.frequencies[number]++
	c.tokens = append(c.tokens, number)
}

// byKey is the order in which the vocabulary is stored.
func byKey(a, b *entry) int { return cmp.Or(bytes.Compare(a.key, b.key), cmp.Compare(a.kind, b.kind)) }

// commonBand starts at a frequency of 1,536. Such words have habits of their own.
const commonBand = 20

// byEnding is the order of the symbols. Romance words that end alike are used
// alike, so a context that has met one of them predicts its neighbours too.
func byEnding(a, b *entry) int {
	if order := cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(min(a.band/commonBand, 1), min(b.band/commonBand, 1))); order != 0 {
		return order
	}
	for back := 1; back <= min(len(a.key), len(b.key)); back++ {
		if x, y := a.key[len(a.key)-back], b.key[len(b.key)-back]; x != y {
			return cmp.Compare(x, y)
		}
	}
	return cmp.Compare(len(a.key), len(b.key))
}

// sorted returns the entries in an order, and the new place of each.
func sorted(entries []entry, compare func(a, b *entry) int) (_ []entry, places []int32) {
	order := make([]int32, len(entries))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(a, b int32) int { return compare(&entries[a], &entries[b]) })
	result, places := make([]entry, len(entries)), make([]int32, len(entries))
	for place, i := range order {
		result[place], places[i] = entries[i], int32(place)
	}
	return result, places
}
