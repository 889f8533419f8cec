package query

import (
	"cmp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/search/pattern"
	"github.com/ctsearch/ctsearch/tokenize"
)

// form is how the words of one term match.
type form struct {
	mode Kind
	// prefix is the term's own operator. A pattern conflicts with that, whereas
	// it overrides a mode that comes from a phrase, a group or the options.
	prefix string
}

func prefixOf(text string) (Kind, string) {
	switch {
	case strings.HasPrefix(text, exactPrefix):
		return Exact, exactPrefix
	case strings.HasPrefix(text, stemPrefix):
		return Stem, stemPrefix
	case strings.HasPrefix(text, lemmaPrefix):
		return Lemma, lemmaPrefix
	case strings.HasPrefix(text, suffixPrefix):
		return Suffix, suffixPrefix
	case strings.HasPrefix(text, olderPrefix):
		if mode, inner := prefixOf(text[len(olderPrefix):min(len(text), len(olderPrefix+lemmaPrefix))]); mode == Stem || mode == Lemma {
			return mode | alsoOlder, olderPrefix + inner
		}
		return alsoOlder, olderPrefix
	}
	return Plain, ""
}

func isPrefix(text string) bool {
	_, prefix := prefixOf(text)
	return prefix == text
}

// prefix consumes the =, stem:, lemma:, suffix: or spelling: at pos, if there is one.
func (p *Parser) prefix(limit int, inherited Kind) form {
	mode, prefix := prefixOf(p.text[p.pos:limit])
	if prefix == "" {
		return form{mode: inherited}
	}
	p.pos += len(prefix)
	f, rest := form{mode, prefix}, p.text[p.pos:limit]
	if _, second := prefixOf(rest); second != "" && (second != exactPrefix || mode != Exact) {
		p.refuseCombination(p.pos, f, message.Combined, second)
	} else if strings.HasPrefix(rest, pathPrefix) {
		p.refuseCombination(p.pos, f, message.Combined, pathPrefix)
	}
	return f
}

// refuseCombination fails if the term has an operator of its own.
func (p *Parser) refuseCombination(offset int, f form, code message.Code, with string) {
	if f.prefix != "" {
		p.fail(offset, code, f.prefix, with)
	}
}

// term adds the words of the term at pos, which ends at limit or before.
func (p *Parser) term(limit int, f form) {
	if p.err != nil {
		return
	}
	start, first := p.pos, len(p.words)
	rest := p.text[start:limit]
	length := termLength(rest)
	switch term := rest[:length]; {
	case term == "":
	case isLowerASCII(term):
		p.pos += length
		p.addWord(p.literalWord(start, p.pos, f.mode))
	case term[0] == '/' && p.regexp(rest, f), term[0] == '[' && p.wordRange(rest, f):
	case isURL(term):
		p.pos += unbrokenLength(rest, endsTerm)
		for _, span := range p.cut(start, p.pos, false) {
			p.addWord(p.literalWord(span.Start, span.End, f.mode))
		}
	default:
		p.pos += length
		p.wordsAndPatterns(start, p.pos, f)
	}
	// An equals sign on its own is everyday punctuation, but these are not.
	if len(p.words) == first && f.prefix != "" && f.mode != Exact {
		p.fail(start-len(f.prefix), message.WordMissing, f.prefix)
	}
}

func isLowerASCII(term string) bool {
	for at := range len(term) {
		if term[at]-'a' >= 26 {
			return false
		}
	}
	return true
}

// isURL reports whether term has a scheme, starts with www., or has a host
// name before a slash.
func isURL(term string) bool {
	host, path, slashed := strings.Cut(term, "/")
	if strings.HasPrefix(host, "www.") || strings.HasSuffix(host, ":") && strings.HasPrefix(path, "/") {
		return true
	}
	if !slashed || strings.ContainsAny(host, "*?~") {
		return false
	}
	host, _, _ = strings.Cut(host, ":")
	dot := strings.LastIndexByte(host, '.')
	return dot > 0 && len(host)-dot > 2 && isLowerASCII(host[dot+1:])
}

func isWildcard(b byte) bool { return b == '*' || b == '?' }

// cut returns the words of a part of the query as ranges of the whole, valid
// until the next call. With wildcards set, * and ? count as letters.
func (p *Parser) cut(start, end int, wildcards bool) []tokenize.Span {
	p.scratch = append(p.scratch[:0], p.text[start:end]...)
	for at, b := range p.scratch {
		if wildcards && isWildcard(b) {
			p.scratch[at] = 'l' // the one letter that a middle dot joins
		}
	}
	p.spans = tokenize.Words(p.spans[:0], p.scratch)
	words := p.spans[:0]
	for _, span := range p.spans {
		span.Start, span.End = start+span.Start, start+span.End
		// In a script without spaces the stand-in letter is a word of its own.
		if last := len(words) - 1; last >= 0 && words[last].End == span.Start &&
			(isWildcard(p.text[span.Start-1]) || isWildcard(p.text[span.Start])) {
			words[last].End = span.End
		} else {
			words = append(words, span)
		}
	}
	return words
}

// wordsAndPatterns adds the words of a term that may hold separators,
// wildcards and edit distances.
func (p *Parser) wordsAndPatterns(start, end int, f form) {
	spans := p.cut(start, end, true)
	for i := 0; i < len(spans) && p.err == nil; i++ {
		span := spans[i]
		text := p.text[span.Start:span.End]
		if strings.HasSuffix(text, "?") {
			// Without the question marks, what joined them to the word separates.
			if text = strings.TrimRightFunc(text, func(r rune) bool { return !tokenize.IsWordRune(r) && r != '*' }); text == "" {
				continue
			}
		}
		wordEnd := span.Start + len(text)
		wild := strings.IndexByte(text, '*') >= 0 || strings.IndexByte(text, '?') >= 0
		distance := 0
		if span.End < end && p.text[span.End] == '~' {
			if distance = p.distance(span.End, spans[i+1:]); distance > 0 {
				i++
			}
		}
		switch {
		case distance > 0:
			if wild {
				p.fail(span.End, message.WildcardWithTilde)
			}
			p.refuseCombination(span.End, f, message.Combined, "~")
			word := p.literalWord(span.Start, wordEnd, Fuzzy)
			word.Pattern, word.Distance = pattern.Fuzzy(word.Folded, distance), distance
			p.addWord(word)
		case wild:
			p.addWord(p.wildcardWord(span.Start, wordEnd, f))
		default:
			p.addWord(p.literalWord(span.Start, wordEnd, f.mode))
		}
	}
}

// distance returns the number after the tilde, which is the first of the
// following words, or 0 if the tilde only separates two words.
func (p *Parser) distance(tilde int, following []tokenize.Span) int {
	distance := 0
	if len(following) > 0 && following[0].Start == tilde+1 {
		digits := strings.TrimRight(p.text[tilde+1:following[0].End], "?")
		if distance = number(digits); distance < 0 && digits != "" {
			return 0
		}
	}
	if distance < 1 || distance > pattern.MaxDistance {
		p.fail(tilde, message.EditDistance, pattern.MaxDistance)
		return 0
	}
	return distance
}

func (p *Parser) literalWord(start, end int, kind Kind) Word {
	text := p.text[start:end]
	word := Word{Kind: kind, Text: compose(text), Folded: tokenize.Fold(text), Start: start, End: end}
	if kind&alsoOlder != 0 || p.spellings && (kind == Plain || word.Inflects()) {
		word.Kind, word.Older = cmp.Or(kind&^alsoOlder, Older), true
	}
	if kind == Suffix {
		word.Pattern = pattern.Wildcard("*" + word.Folded)
	}
	return word
}

func (p *Parser) wildcardWord(start, end int, f form) Word {
	word := Word{Kind: Wildcard, Text: compose(p.text[start:end]), Start: start, End: end}
	word.Pattern = pattern.Wildcard(tokenize.Fold(word.Text))
	if f.mode == Exact {
		spelt := pattern.Wildcard(word.Text)
		word.Spelling = func(spelling string) bool { return spelt.Match([]byte(spelling)) }
	} else {
		p.refuseCombination(start, f, message.OperatorWithWildcard, "")
	}
	return word
}

// compose returns text in NFC, at once if it has no character from U+0300 on.
func compose(text string) string {
	const firstMarkByte = 0xc0 | '\u0300'>>6
	for at := range len(text) {
		if text[at] >= firstMarkByte {
			return norm.NFC.String(text)
		}
	}
	return text
}

func startsWithWordRune(text string) bool {
	r, _ := utf8.DecodeRuneInString(text)
	return tokenize.IsWordRune(r)
}
