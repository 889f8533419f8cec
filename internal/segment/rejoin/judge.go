package rejoin

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/tokenize"
)

// doubt is two neighbouring words with a cut between them.
type doubt struct {
	second int // the place of the second among the words
	hyphen rune
	joins  bool

	head, tail string // folded
}

// use counts how a text uses a folded word, or two with a hyphen, away from its cuts.
type use struct{ whole, beforeHyphen, afterHyphen int }

// uses holds only what some doubt asks about.
type uses map[string]*use

// judge decides which of the cuts are inside a word, and which are real hyphens.
func judge(doubts []doubt, words []tokenize.Span, text []byte, language stem.Language) {
	seen := make(uses, 4*len(doubts))
	for i := range doubts {
		d := &doubts[i]
		first, second := words[d.second-1], words[d.second]
		d.head, d.tail = tokenize.Fold(string(text[first.Start:first.End])), tokenize.Fold(string(text[second.Start:second.End]))
		for _, key := range [...]string{d.head, d.tail, d.head + d.tail, d.head + "-" + d.tail} {
			if seen[key] == nil {
				seen[key] = new(use)
			}
		}
	}
	seen.count(doubts, words, text)
	for i := range doubts {
		d := &doubts[i]
		d.joins = d.hyphen == '.' || d.hyphen == softHyphen || !seen.isReal(d, words[d.second-1], words[d.second], text, language)
	}
}

func (seen uses) count(doubts []doubt, words []tokenize.Span, text []byte) {
	var pair []byte // the last word, and while a hyphen joins it to this one, both
	var last *use
	for i, word := range words {
		for len(doubts) > 0 && doubts[0].second < i {
			doubts = doubts[1:]
		}
		if len(doubts) > 0 && doubts[0].second <= i+1 {
			last = nil
			continue // a part is no evidence
		}
		hyphenated := i > 0 && isHyphen(text[words[i-1].End:word.Start])
		if pair = append(pair, '-'); !hyphenated || last == nil {
			pair = pair[:0]
		}
		start := len(pair)
		pair = tokenize.AppendFold(pair, text[word.Start:word.End])
		own := seen[string(pair[start:])]
		if own != nil {
			own.whole++
		}
		if own != nil && hyphenated {
			own.afterHyphen++
		}
		if start > 0 {
			last.beforeHyphen++
			if both := seen[string(pair)]; both != nil {
				both.whole++
			}
		}
		pair, last = pair[:copy(pair, pair[start:])], own
	}
}

func isHyphen(gap []byte) bool {
	return string(gap) == "-" || string(gap) == "\u2010" || string(gap) == "\u2011"
}

// isReal reports whether a hyphen would be there in the middle of a line too.
func (seen uses) isReal(d *doubt, first, second tokenize.Span, text []byte, language stem.Language) bool {
	if isFramed(text[:first.Start]) {
		return true
	}
	hyphenated := d.head + "-" + d.tail
	with, without := seen[hyphenated].whole, seen[d.head+d.tail].whole
	if with > 0 && (!isSyllable(d.head) || !isSyllable(d.tail)) {
		return true // no printer cuts the Romanian sa as s-a
	}
	if with != without {
		return with > without
	}
	if startsAnew(string(text[first.Start:first.End]), string(text[second.Start:second.End])) {
		return true
	}
	head, tail := seen[d.head], seen[d.tail]
	// The text joins these very words to others, as it does grand- or -lhe. One or
	// two letters are as often a syllable.
	if head.whole > 0 && tail.whole > 0 && len(d.head) > 2 && (tail.afterHyphen > 1 && head.beforeHyphen > 0 ||
		habitual(tail.afterHyphen, tail.whole) || len(d.tail) > 2 && habitual(head.beforeHyphen, head.whole)) {
		return true
	}
	return takesHyphen(language, hyphenated)
}

func isSyllable(folded string) bool { return len(folded) > 2 || strings.ContainsAny(folded, "aeiouy") }

func habitual(withHyphen, all int) bool { return withHyphen > 1 && 10*withHyphen >= all }

// isFramed reports whether a hyphen opens what follows, as in the heading -IV-.
func isFramed(before []byte) bool {
	if len(before) == 0 || before[len(before)-1] != '-' {
		return false
	}
	outside, size := utf8.DecodeLastRune(before[:len(before)-1])
	return size == 0 || unicode.IsSpace(outside)
}

// startsAnew reports whether a capital makes the second part a word of its own.
func startsAnew(first, second string) bool {
	initial, _ := utf8.DecodeRuneInString(second)
	return unicode.IsUpper(initial) && strings.ContainsFunc(first+second, unicode.IsLower)
}
