package query

import (
	"errors"
	"fmt"
	"regexp/syntax"
	"strings"
	"unicode"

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
			p.fail(start+len(source)+1, "text follows the closing / of a regular expression", "remove it; case is always ignored")
		} else {
			p.fail(p.pos, "this regular expression is never closed", "end it with / before any space or quote")
		}
		return true
	}
	p.pos = start + len(source) + 1
	p.refuseCombination(start-1, f, "a regular expression")
	p.refuseTilde(after, "a regular expression")
	if p.regexps++; p.regexps > maxRegexps {
		p.fail(start-1, fmt.Sprintf("the query has more than %d regular expressions", maxRegexps), "join them with |")
	}
	compiled, err := pattern.Regexp(source)
	var invalid *syntax.Error
	switch {
	case errors.As(err, &invalid):
		p.fail(start+max(strings.Index(source, invalid.Expr), 0),
			fmt.Sprintf("%s in the regular expression: %s", invalid.Code, excerpt(invalid.Expr)), regexpCure(invalid.Code))
	case err != nil:
		p.fail(start-1, fmt.Sprintf("the regular expression is larger than %d characters once written out", maxRegexpSize),
			"shorten it, or use smaller counts and ranges")
	default:
		p.addWord(Word{Kind: Regexp, Text: compose(source), Pattern: compiled, Start: start, End: start + len(source)})
	}
	return true
}

func regexpCure(code syntax.ErrorCode) string {
	switch code {
	case syntax.ErrMissingBracket, syntax.ErrMissingParen, syntax.ErrUnexpectedParen:
		return "give each bracket its partner"
	case syntax.ErrMissingRepeatArgument:
		return "write .* for any run of characters"
	case syntax.ErrInvalidRepeatSize:
		return "write {2,5} with the smaller count first, and none above 1000"
	case pattern.ErrUpperCase:
		return "an expression ignores case, so write =Word or =Wo* to match it"
	case syntax.ErrInvalidUTF8:
		return "type the query in UTF-8"
	}
	return "use RE2 syntax, which has no look-around and no back-references"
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
	const example = "write [lado TO lodo], with one word or * at each end"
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
		p.fail(opening, "this range is not closed after its second word", example)
		return true
	}
	p.pos = closing + 1
	p.refuseCombination(opening, f, "a range")
	p.refuseTilde(after, "a range")
	var typed, folded [2]string
	for i, end := range [...]tokenize.Span{low, high} {
		if typed[i] = compose(p.text[end.Start:end.End]); typed[i] == "*" {
			continue
		}
		folded[i] = tokenize.Fold(typed[i])
		if words := p.cut(end.Start, end.End, false); len(words) != 1 || words[0] != end || folded[i] == "" {
			p.fail(end.Start, "an end of a range must be one word", example)
		}
	}
	if pattern.RunsBackwards(folded[0], folded[1]) {
		p.fail(opening, "this range runs backwards", "write ["+excerpt(typed[1])+" TO "+excerpt(typed[0])+"]")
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

func (p *Parser) refuseTilde(after, what string) {
	if strings.HasPrefix(after, "~") {
		p.fail(p.pos, what+" cannot be combined with ~", "keep one of the two")
	}
}
