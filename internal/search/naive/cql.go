package naive

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode/utf8"
)

// Token is a token of an annotated or plain text.
type Token struct {
	Values map[string][]string // by attribute
	// Sentence is the same for the tokens of one, and 0 outside any.
	Sentence int
}

// CQL is a random query in that language, with its meaning worked out by brute force.
type CQL struct {
	Text       string
	root       tokenPattern
	inSentence bool
}

// tokenPattern returns where its runs of tokens may end, given where they may start.
// Both are ascending.
type tokenPattern func(tokens []Token, starts []int) (ends []int)

// Matches returns the first and the last token of the shortest match from each token.
func (q CQL) Matches(tokens []Token) (matches [][2]int) {
	for first, token := range tokens {
		limit := len(tokens)
		if q.inSentence {
			for limit = first; limit < len(tokens) && token.Sentence != 0 && tokens[limit].Sentence == token.Sentence; {
				limit++
			}
		}
		ends := q.root(tokens[:limit], []int{first})
		if at := slices.IndexFunc(ends, func(end int) bool { return end > first }); at >= 0 {
			matches = append(matches, [2]int{first, ends[at] - 1})
		}
	}
	return matches
}

type cqlWriter struct {
	random *rand.Rand
	values map[string][]string
	names  []string
}

// RandomCQL draws a query that tests some attributes for some of their values.
func RandomCQL(random *rand.Rand, names []string, values map[string][]string) (q CQL) {
	q.Text, q.root = cqlWriter{random, values, names}.sequence(2)
	if q.inSentence = random.IntN(3) == 0; q.inSentence {
		q.Text += []string{" within s", " within <s/>;"}[random.IntN(2)]
	}
	return q
}

func united(a, b []int) []int {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(a, b))))
}

func (w cqlWriter) sequence(depth int) (string, tokenPattern) {
	text, head := w.repetition(depth)
	if w.random.IntN(5) < 2 {
		return text, head
	}
	rest, tail := w.sequence(max(depth-1, 0))
	return text + " " + rest, func(tokens []Token, starts []int) []int { return tail(tokens, head(tokens, starts)) }
}

func (w cqlWriter) repetition(depth int) (string, tokenPattern) {
	const forever = 1 << 30
	text, once := w.atom(depth)
	least, most := w.random.IntN(3), 2+w.random.IntN(3)
	switch w.random.IntN(14) {
	case 0:
		text, least, most = text+"?", 0, 1
	case 1:
		text, least, most = text+"*", 0, forever
	case 2:
		text, least, most = text+"+", 1, forever
	case 3:
		text, least = text+fmt.Sprintf("{%d}", most), most
	case 4:
		text += fmt.Sprintf("{%d,%d}", least, most)
	case 5:
		text, most = text+fmt.Sprintf("{%d,}", least), forever
	default:
		return text, once
	}
	return text, func(tokens []Token, starts []int) (ends []int) {
		for range least {
			starts = once(tokens, starts)
		}
		reached := make(map[int]bool)
		for times := least; times <= most && len(starts) > 0; times++ {
			for _, end := range starts {
				reached[end], ends = true, append(ends, end)
			}
			starts = slices.DeleteFunc(once(tokens, starts), func(end int) bool { return reached[end] })
		}
		slices.Sort(ends)
		return ends
	}
}

func (w cqlWriter) atom(depth int) (string, tokenPattern) {
	text, passes := "", func(Token) bool { return true }
	switch kind := w.random.IntN(10); {
	case kind == 0 && depth > 0:
		text, inner := w.sequence(depth - 1)
		return "(" + text + ")", inner
	case kind == 1 && depth > 0:
		leftText, left := w.sequence(depth - 1)
		rightText, right := w.sequence(depth - 1)
		return "(" + leftText + " | " + rightText + ")", func(tokens []Token, starts []int) []int {
			return united(left(tokens, starts), right(tokens, starts))
		}
	case kind == 2:
		text = "[]"
	case kind == 3:
		text, passes = w.value("word")
	default:
		text, passes = w.test(2)
		text = "[" + text + "]"
	}
	return text, func(tokens []Token, starts []int) (ends []int) {
		for _, at := range starts {
			if at < len(tokens) && passes(tokens[at]) {
				ends = append(ends, at+1)
			}
		}
		return ends
	}
}

func (w cqlWriter) test(depth int) (string, func(Token) bool) {
	kind := w.random.IntN(10)
	if depth == 0 || kind > 2 {
		name := w.names[w.random.IntN(len(w.names))]
		text, passes := w.value(name)
		if kind == 3 {
			return name + "!=" + text, func(t Token) bool { return !passes(t) }
		}
		return name + "=" + text, passes
	}
	leftText, left := w.test(depth - 1)
	rightText, right := w.test(depth - 1)
	switch kind {
	case 0:
		return "!(" + leftText + ")", func(t Token) bool { return !left(t) }
	case 1:
		return leftText + " & " + rightText, func(t Token) bool { return left(t) && right(t) }
	}
	return "(" + leftText + " | " + rightText + ")", func(t Token) bool { return left(t) || right(t) }
}

var unaccented = strings.NewReplacer("á", "a", "é", "e", "í", "i", "ó", "o", "ú", "u", "Á", "A", "É", "E")

// value writes a string, and tests for it without any regular expression.
func (w cqlWriter) value(name string) (string, func(Token) bool) {
	draw := func() string { return w.values[name][w.random.IntN(len(w.values[name]))] }
	escape := strings.NewReplacer(".", `\.`, "?", `\?`, "(", `\(`, "|", `\|`).Replace
	one, other, flags, fold := draw(), draw(), "", func(s string) string { return s }
	switch w.random.IntN(8) {
	case 0:
		flags, fold = "%c", strings.ToLower
	case 1:
		flags, fold = "%d", unaccented.Replace
	case 2:
		flags, fold = "%cd", func(s string) string { return strings.ToLower(unaccented.Replace(s)) }
	}
	source, passes := escape(one), func(value string) bool { return value == fold(one) }
	switch w.random.IntN(6) {
	case 0:
		source, passes = source+"|"+escape(other), func(value string) bool { return value == fold(one) || value == fold(other) }
	case 1:
		_, size := utf8.DecodeRuneInString(one)
		source, passes = escape(one[:size])+".*", func(value string) bool { return strings.HasPrefix(value, fold(one[:size])) }
	}
	known := make(map[string]bool)
	return `"` + source + `"` + flags, func(t Token) bool {
		return slices.ContainsFunc(t.Values[name], func(value string) bool {
			if _, found := known[value]; !found {
				known[value] = passes(fold(value))
			}
			return known[value]
		})
	}
}
