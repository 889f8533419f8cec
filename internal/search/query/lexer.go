package query

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/tokenize"
)

const (
	exactPrefix  = "="
	stemPrefix   = "stem:"
	lemmaPrefix  = "lemma:"
	suffixPrefix = "suffix:"
	olderPrefix  = "spelling:"
	pathPrefix   = "path:"
)

type tokenKind uint8

const (
	tokenEnd     tokenKind = iota
	tokenOperand           // a word, a phrase, a path or a test of a field
	tokenOpen
	tokenClose
	tokenAnd
	tokenOr
	tokenNot
	tokenMinus
	tokenNear
	tokenAtLeast
)

// scope says what the words inside a pair of parentheses are.
type scope struct {
	mode  Kind   // of those without an operator of their own
	field string // that they are looked for in, or "" for the text
}

type token struct {
	kind       tokenKind
	scope      // inside a tokenOpen
	start, end int
	number     int   // of a tokenNear or tokenAtLeast
	node       *Node // of a tokenOperand
}

// advance reads the next token, passing over punctuation.
func (p *Parser) advance() {
	for {
		for p.pos < len(p.text) {
			r, size := utf8.DecodeRuneInString(p.text[p.pos:])
			if !isBlank(r) {
				break
			}
			p.pos += size
		}
		p.token = token{kind: tokenEnd, start: p.pos, end: p.pos}
		if p.pos == len(p.text) {
			return
		}
		p.scan(&p.token)
		if p.err != nil {
			p.pos = len(p.text)
		} else if p.token.kind != tokenOperand || p.token.node != nil {
			p.token.end = p.pos
			return
		}
	}
}

// scan reads the token at pos into t. Punctuation is an operand without a node.
func (p *Parser) scan(t *token) {
	t.kind = tokenOperand
	switch rest := p.text[p.pos:]; {
	case rest[0] == ')':
		t.kind = tokenClose
		p.pos++
		return
	case rest[0] == '-' && p.negates():
		t.kind = tokenMinus
		p.pos++
		return
	case rest[0] == '*' && rest[:termLength(rest)] == AllDocuments:
		t.node, p.filters = p.newNode(Everything), p.filters+1
		p.checkWordCount(p.pos)
		p.pos += len(AllDocuments)
		return
	case strings.HasPrefix(rest, pathPrefix):
		t.node = p.path()
		return
	case (rest[0] == 'A' || rest[0] == 'N' || rest[0] == 'O') && p.operator(t), p.fieldTerm(t):
		return
	case p.field != "" && rest[0] != '(':
		t.node = p.fieldContents(p.field)
		return
	}
	first := len(p.words)
	form := p.prefix(len(p.text), p.mode)
	switch r, _ := utf8.DecodeRuneInString(p.text[p.pos:]); {
	case r == '(':
		t.kind, t.scope = tokenOpen, scope{form.mode, p.field}
		p.pos++
	case closersOf(r) != "":
		p.quotedPhrase(form.mode)
	case r == '»' || r == '”':
		p.fail(p.pos, message.QuoteUnopened, string(r))
	default:
		p.term(len(p.text), form)
	}
	if t.node = p.withMiddleDots(p.phraseFrom(first)); p.onlyFilters && t.kind == tokenOperand && p.err == nil {
		p.refuseWords(t.start)
	}
}

// isBlank also holds for the Spanish opening marks, so that they do not hide
// an operator that follows them.
func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '¿' || r == '¡' }

func endsTerm(r rune) bool {
	switch r {
	case '(', ')', '"', '«', '»', '“', '”', '„':
		return true
	}
	return unicode.IsSpace(r)
}

// termLength measures text up to the first space, parenthesis or quote.
func termLength(text string) int {
	for at, r := range text {
		if uint32(r-'a') >= 26 && endsTerm(r) {
			return at
		}
	}
	return len(text)
}

// closersOf returns the quotes that close r, if it opens a quotation.
func closersOf(r rune) string {
	switch r {
	case '"':
		return `"`
	case '«':
		return "»"
	case '“':
		return "”"
	case '„':
		return "”“"
	}
	return ""
}

// negates tells the minus at pos from a hyphen or a dash of dialogue: it stands
// free on its left and touches an operand on its right.
func (p *Parser) negates() bool {
	before, _ := utf8.DecodeLastRuneInString(p.text[:p.pos])
	after, _ := utf8.DecodeRuneInString(p.text[p.pos+1:])
	return (p.pos == 0 || before == '(' || isBlank(before)) &&
		(tokenize.IsWordRune(after) || closersOf(after) != "" || strings.ContainsRune("(=*?/[", after))
}

// operatorNamed returns tokenOperand for a term that is no operator.
func operatorNamed(term string) tokenKind {
	switch name, _, _ := strings.Cut(term, "/"); {
	case term == "AND":
		return tokenAnd
	case term == "OR":
		return tokenOr
	case term == "NOT":
		return tokenNot
	case name == "NEAR":
		return tokenNear
	case name == "ATLEAST":
		return tokenAtLeast
	}
	return tokenOperand
}

// IsOperator reports whether a word, typed bare, would be read as one.
func IsOperator(word string) bool { return operatorNamed(word) != tokenOperand }

// operator reads the term at pos into t if it is an operator.
func (p *Parser) operator(t *token) bool {
	term := p.text[p.pos:]
	term = term[:termLength(term)]
	if t.kind = operatorNamed(term); t.kind == tokenOperand {
		return false
	}
	p.pos += len(term)
	_, digits, _ := strings.Cut(term, "/")
	t.number = number(digits)
	switch {
	case t.kind == tokenNear && t.number < 1:
		p.fail(t.start, message.NearDistance)
	case t.kind == tokenNear && t.number > maxNearDistance:
		p.fail(t.start, message.NearTooFar, maxNearDistance)
	case t.kind == tokenAtLeast && t.number < 1:
		p.fail(t.start, message.AtLeastNumber)
	}
	return true
}

// number returns the value of ASCII digits, capped above every limit, or -1
// for any other text.
func number(digits string) int {
	if digits == "" {
		return -1
	}
	value := 0
	for _, r := range digits {
		if r < '0' || r > '9' {
			return -1
		}
		value = min(10*value+int(r-'0'), maxNearDistance+1)
	}
	return value
}

// quoted consumes the quotation at pos, and returns the range inside it.
func (p *Parser) quoted(indexAny func(text, closers string) int) (start, end int) {
	opener, size := utf8.DecodeRuneInString(p.text[p.pos:])
	closers := closersOf(opener)
	start = p.pos + size
	length := indexAny(p.text[start:], closers)
	if length < 0 {
		// A quote with nothing attached to its right stands where a closing one would.
		if next, _ := utf8.DecodeRuneInString(p.text[start:]); opener == '"' && (start == len(p.text) || next == ')' || unicode.IsSpace(next) ||
			strings.TrimFunc(p.text[start:], unicode.IsPunct) == "") {
			p.fail(p.pos, message.QuoteUnopened, string(opener))
		} else {
			p.fail(p.pos, message.QuoteUnclosed, string(opener), string([]rune(closers)[0]))
		}
		return start, start
	}
	_, size = utf8.DecodeRuneInString(p.text[start+length:])
	p.pos = start + length + size
	return start, start + length
}

// quotedPhrase adds the words of the quotation at pos. Inside it operators are
// words, and parentheses and other quotes are punctuation.
func (p *Parser) quotedPhrase(mode Kind) {
	start, end := p.quoted(strings.IndexAny)
	after := p.pos
	for p.pos = start; p.pos < end && p.err == nil; {
		if r, size := utf8.DecodeRuneInString(p.text[p.pos:end]); endsTerm(r) || isBlank(r) {
			p.pos += size
		} else {
			p.term(end, p.prefix(end, mode))
		}
	}
	p.pos = after
	if strings.HasPrefix(p.text[after:], "~") {
		p.fail(after, message.PhraseWithTilde)
	}
}

// unbrokenLength measures text up to the first character for which ends holds,
// or to a ) that it did not open. URLs and file names have parentheses of
// their own.
func unbrokenLength(text string, ends func(rune) bool) int {
	open := 0
	for at, r := range text {
		switch {
		case r == '(':
			open++
		case r == ')' && open > 0:
			open--
		case r == ')' || ends(r):
			return at
		}
	}
	return len(text)
}
