package flow

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	opening = "¿¡([{«‹“‘„"
	closing = ",.;:!?…)]}»›”’%，。、；：！？"
	dashes  = "-–—―"
)

// These lose their vowel before another word, or their end before any.
var (
	elided    = []string{"c", "d", "j", "l", "m", "n", "s", "t", "qu", "un", "all", "dall", "dell", "nell", "sull"}
	shortened = []string{"po", "mo", "be", "pa", "va", "fa", "di", "da", "sta", "de", "ne", "co"}
)

// A printer spaces the tokens of one line, where their file does not say how.
type printer struct {
	holdsNext bool    // the last token leans on the next
	inQuotes  [2]bool // double and single, of the kind that opens as it closes
	inAside   bool    // between two dashes
	started   bool
}

// joins reports whether a token that starts with next touches the one before, which is ""
// after anything else.
func (p *printer) joins(previous string, text []byte) bool {
	held, started := p.holdsNext, p.started
	p.holdsNext, p.started = false, true
	// Nearly every token is one of these two cases.
	if len(text) == 1 && (text[0] == ',' || text[0] == '.') {
		return true
	} else if isLetter(text[0]) && previous != "" && !mayLean(previous[len(previous)-1]) {
		return held || string(text) == "n't"
	}
	next := string(text)
	first, size := utf8.DecodeRuneInString(next)
	last, _ := utf8.DecodeLastRuneInString(previous)
	if strings.ContainsFunc(next, InWord) {
		return held || leansForward(previous) && InWord(first) || InWord(last) && leansBack(first, next[size:]) || next == "n't" ||
			isUnspaced(last) && isUnspaced(first)
	}
	switch {
	case isApostrophe(first) && slices.Contains(elided, strings.ToLower(previous)):
		p.holdsNext = true
		return true
	case first == '"' || first == '\'':
		quoted := &p.inQuotes[strings.IndexRune(`"'`, first)]
		*quoted = !*quoted
		p.holdsNext = *quoted
		return held || !*quoted
	case strings.ContainsRune(dashes, first):
		// The dash that starts a speech has no partner.
		closes := p.inAside && last != ':'
		p.inAside, p.holdsNext = started && !closes, !closes
		return held || closes
	case strings.ContainsRune(opening, first):
		p.holdsNext = true
		return held
	}
	return held || strings.ContainsRune(closing, first)
}

// leansForward reports whether a word is written against the next, as l' and într- are.
func leansForward(word string) bool {
	last, size := utf8.DecodeLastRuneInString(word)
	if last != '-' && !isApostrophe(last) {
		return false
	}
	body := word[:len(word)-size]
	if before, _ := utf8.DecodeLastRuneInString(body); !unicode.IsLetter(before) {
		return false
	}
	plural := len(body) > 2 && strings.HasSuffix(body, "s")
	return last == '-' || !plural && !slices.Contains(shortened, strings.ToLower(body))
}

// leansBack reports whether a word is written against the one before, as 's and -lhe are.
func leansBack(first rune, rest string) bool {
	second, _ := utf8.DecodeRuneInString(rest)
	return (first == '-' || isApostrophe(first) && len(rest) <= 2) && unicode.IsLower(second)
}

// mayLean reports whether a byte may end a hyphen or an apostrophe.
func mayLean(b byte) bool { return b == '-' || b == '\'' || b == "’"[2] }

func isLetter(b byte) bool { return b|0x20-'a' <= 'z'-'a' }

func isApostrophe(r rune) bool { return r == '\'' || r == '’' }

func isUnspaced(r rune) bool {
	return r >= 0x2e80 && unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana)
}
