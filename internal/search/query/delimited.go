package query

import (
	"cmp"
	"errors"
	"regexp/syntax"
	"strings"
	"unicode"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/search/pattern"
	"github.com/ctsearch/ctsearch/tokenize"
)

// Slashes and square brackets are also punctuation, as in /usr/bin and [sic].
// The methods here take the text from pos on, and report whether it is theirs.

// regexp adds the word of an expression between slashes.
func (p *Parser) regexp(text string, f form) bool {
	start := p.pos + 1
	source := text[1:]
	source = source[:regexpLength(source)]
	after, closed := strings.CutPrefix(text[1+len(source):], "/")
	if !closed || source == "" || startsWithWordRune(after) || strings.HasPrefix(after, "*") {
		if !strings.ContainsAny(source, `\|[(*+{^$`) {
			return false
		}
		if closed {
			p.fail(start+len(source)+1, message.RegexpFlags)
		} else {
			p.fail(p.pos, message.RegexpUnclosed)
		}
		return true
	}
	p.pos = start + len(source) + 1
	p.refuseCombination(start-1, f, message.OperatorWithRegexp, "")
	p.refuseTilde(after, message.RegexpWithTilde)
	if p.regexps++; p.regexps > maxRegexps {
		p.fail(start-1, message.TooManyRegexps, maxRegexps)
	}
	compiled, err := pattern.Regexp(source)
	var invalid *syntax.Error
	switch {
	case errors.As(err, &invalid):
		p.fail(start+max(strings.Index(source, invalid.Expr), 0), regexpFault(invalid.Code), excerpt(invalid.Expr))
	case err != nil:
		p.fail(start-1, message.RegexpTooLarge, maxRegexpSize)
	default:
		p.addWord(Word{Kind: Regexp, Text: compose(source), Pattern: compiled, Start: start, End: start + len(source)})
	}
	return true
}

func regexpFault(code syntax.ErrorCode) message.Code {
	return cmp.Or(map[syntax.ErrorCode]message.Code{
		syntax.ErrMissingBracket: message.RegexpBracket, syntax.ErrMissingParen: message.RegexpParenthesis,
		syntax.ErrUnexpectedParen: message.RegexpUnopened, syntax.ErrMissingRepeatArgument: message.RegexpRepeatsNothing,
		syntax.ErrInvalidRepeatSize: message.RegexpRepeatCount, syntax.ErrInvalidUTF8: message.RegexpNotUTF8,
		pattern.ErrUpperCase: message.RegexpCapitals,
	}[code], message.RegexpSyntax)
}

// regexpLength measures text up to an unescaped slash. A space or a quote ends
// it too, since no word holds one.
func regexpLength(text string) int {
	escaped := false
	for at, r := range text {
		if r == '/' && !escaped || r != '(' && r != ')' && endsTerm(r) {
			return at
		}
		escaped = r == '\\' && !escaped
	}
	return len(text)
}

// wordRange adds the word of [low TO high].
func (p *Parser) wordRange(text string, f form) bool {
	opening, limit := p.pos, p.pos+len(text)
	low := p.rangeField(opening+1, limit)
	to := p.rangeField(low.End, limit)
	if p.text[to.Start:to.End] != "TO" {
		return false
	}
	high := p.rangeField(to.End, limit)
	closing := p.rangeField(high.End, limit).Start
	after, closed := strings.CutPrefix(p.text[closing:limit], "]")
	if !closed {
		p.fail(opening, message.RangeUnclosed)
		return true
	}
	p.pos = closing + 1
	p.refuseCombination(opening, f, message.OperatorWithRange, "")
	p.refuseTilde(after, message.RangeWithTilde)
	var typed, folded [2]string
	for i, end := range [...]tokenize.Span{low, high} {
		if typed[i] = compose(p.text[end.Start:end.End]); typed[i] == "*" {
			continue
		}
		folded[i] = tokenize.Fold(typed[i])
		if words := p.cut(end.Start, end.End, false); len(words) != 1 || words[0] != end || folded[i] == "" {
			p.fail(end.Start, message.RangeEnd)
		}
	}
	if pattern.RunsBackwards(folded[0], folded[1]) {
		p.fail(opening, message.RangeBackwards, excerpt(typed[1]), excerpt(typed[0]))
	}
	p.addWord(Word{
		Kind: Range, Text: typed[0] + " TO " + typed[1], Pattern: pattern.Range(folded[0], folded[1]),
		Start: low.Start, End: high.End,
	})
	return true
}

// rangeField returns the next run of characters after any spaces, up to the
// end of a term or a closing bracket.
func (p *Parser) rangeField(from, limit int) tokenize.Span {
	field := strings.TrimLeftFunc(p.text[from:limit], unicode.IsSpace)
	start := limit - len(field)
	field, _, _ = strings.Cut(field[:termLength(field)], "]")
	return tokenize.Span{Start: start, End: start + len(field)}
}

func (p *Parser) refuseTilde(after string, code message.Code) {
	if strings.HasPrefix(after, "~") {
		p.fail(p.pos, code)
	}
}
