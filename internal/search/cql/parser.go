package cql

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/internal/base/message"
)

type parser struct {
	*Query
	pos   int // of the next thing to read, which is no white space
	end   int // of the last thing read
	depth int
	err   *Error
}

// Parse reads a query.
func Parse(text string) (*Query, *Error) {
	p := &parser{Query: &Query{Text: text}}
	if len(text) > maxLength {
		p.fail(0, message.CQLTooLong, maxLength)
	} else if !utf8.ValidString(text) {
		p.fail(0, message.CQLNotUTF8)
	}
	p.skip(0)
	root := p.alternatives()
	p.within()
	if p.accept(";"); p.rest() != "" {
		p.unexpected(message.CQLEndExpected)
	}
	if p.err == nil {
		if p.automaton = compile(root); p.first.Count() == 0 {
			p.fail(0, message.CQLMatchesNothing)
		}
	}
	if p.err != nil {
		return nil, p.err
	}
	return p.Query, nil
}

// fail records the first error, and ends the input so that parsing unwinds.
func (p *parser) fail(offset int, code message.Code, values ...any) {
	if p.err == nil {
		p.err = &Error{offset, code.With(values...)}
	}
	p.pos, p.end = len(p.Text), len(p.Text)
}

func (p *parser) rest() string { return p.Text[p.pos:] }

// skip passes that many bytes, and the white space after them.
func (p *parser) skip(size int) {
	p.end = p.pos + size
	p.pos = len(p.Text) - len(strings.TrimLeftFunc(p.Text[p.end:], unicode.IsSpace))
}

// accept passes the first of some signs that comes next.
func (p *parser) accept(signs ...string) bool {
	for _, sign := range signs {
		if strings.HasPrefix(p.rest(), sign) {
			p.skip(len(sign))
			return true
		}
	}
	return false
}

func (p *parser) atAny(characters string) bool {
	next, size := utf8.DecodeRuneInString(p.rest())
	return size > 0 && strings.ContainsRune(characters, next)
}

// span returns the characters of one kind that come next.
func (p *parser) span(belongs func(rune) bool) string {
	return p.rest()[:len(p.rest())-len(strings.TrimLeftFunc(p.rest(), belongs))]
}

func (p *parser) name() string {
	return p.span(func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == '-' })
}

// enter goes one level deeper, until leave.
func (p *parser) enter() {
	if p.depth++; p.depth > maxDepth {
		p.fail(p.pos, message.CQLTooDeep, maxDepth)
	}
}

func (p *parser) leave() { p.depth-- }

// closeWith passes the sign that closes the bracket at an offset.
func (p *parser) closeWith(sign string, opened int, expected message.Code) {
	if p.rest() == "" {
		p.fail(opened, message.CQLUnclosed, string(p.Text[opened]), sign)
	} else if !p.accept(sign) {
		p.unexpected(expected)
	}
}

// finish gives an expression that started at an offset its text and size.
func (p *parser) finish(e *expression, start int) *expression {
	for _, part := range e.parts {
		e.size += part.size
	}
	if e.op == repetition {
		e.size *= max(e.least, e.most, 1)
	}
	if e.size = max(e.size, 1); e.size > maxPositions {
		e.size = maxPositions
		p.fail(start, message.CQLTooManyTokens, maxPositions)
	}
	e.text = p.Text[start:max(p.end, start)]
	return e
}

func (p *parser) alternatives() *expression {
	start, parts := p.pos, []*expression{p.sequence()}
	for p.accept("||", "|") {
		parts = append(parts, p.sequence())
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return p.finish(&expression{op: alternatives, parts: parts}, start)
}

func (p *parser) sequence() *expression {
	start, parts := p.pos, []*expression{p.repetition()}
	for p.atAny(`[("'`) {
		parts = append(parts, p.repetition())
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return p.finish(&expression{op: sequence, parts: parts}, start)
}

func (p *parser) repetition() *expression {
	start := p.pos
	e := &expression{op: repetition, parts: []*expression{p.atom()}, most: Unbounded}
	switch opened := p.pos; {
	case p.accept("?"):
		e.most = 1
	case p.accept("*"):
	case p.accept("+"):
		e.least = 1
	case p.accept("{"):
		p.bounds(e, opened)
	default:
		return e.parts[0]
	}
	if p.atAny("?*+{") {
		p.fail(p.pos, message.CQLRepeatedRepetition)
	}
	return p.finish(e, start)
}

func (p *parser) bounds(e *expression, opened int) {
	least := p.number()
	if e.least, e.most = max(least, 0), least; p.accept(",") {
		e.most = p.number()
	}
	if least == Unbounded && e.most == Unbounded {
		p.fail(opened, message.CQLRepetitionNumber)
	} else if e.most != Unbounded && e.most < e.least {
		p.fail(opened, message.CQLRepetitionBackwards)
	}
	p.closeWith("}", opened, message.CQLBraceExpected)
}

// number returns Unbounded if none comes next.
func (p *parser) number() int {
	digits := p.span(func(r rune) bool { return r >= '0' && r <= '9' })
	if digits == "" {
		return Unbounded
	}
	p.skip(len(digits))
	number, _ := strconv.Atoi(digits) // one that is too large comes out as the largest
	return min(number, maxPositions+1)
}

func (p *parser) atom() *expression {
	start, token := p.pos, &expression{op: oneToken}
	switch {
	case p.accept("("):
		p.enter()
		defer p.leave()
		inner := p.alternatives()
		if p.name() == "within" {
			p.fail(p.pos, message.CQLWithinInside)
		}
		p.closeWith(")", start, message.CQLGroupEndExpected)
		return inner
	case p.accept("["):
		if !p.atAny("]") && p.rest() != "" {
			token.test = p.anyOf()
		}
		p.closeWith("]", start, message.CQLTokenEndExpected)
	case p.atAny(`"'`):
		token.test = p.value(Word, start, false)
	default:
		p.missing(message.CQLTokenMissing, message.CQLTokenExpected)
	}
	return p.finish(token, start)
}

func (p *parser) anyOf() *test { return p.joined(anyOf, "|", p.allOf) }
func (p *parser) allOf() *test { return p.joined(allOf, "&", p.test) }

func (p *parser) joined(op testOp, sign string, operand func() *test) *test {
	operands := []*test{operand()}
	for p.accept(sign+sign, sign) {
		operands = append(operands, operand())
	}
	if len(operands) == 1 {
		return operands[0]
	}
	return &test{op: op, operands: operands}
}

func not(t *test) *test { return &test{op: noneOf, operands: []*test{t}} }

func (p *parser) test() *test {
	p.enter()
	defer p.leave()
	start, attribute := p.pos, p.name()
	switch {
	case p.accept("!"):
		return not(p.test())
	case p.accept("("):
		inner := p.anyOf()
		p.closeWith(")", start, message.CQLTestsEndExpected)
		return inner
	case p.atAny(`"'`):
		return p.value(Word, start, false)
	case attribute == "":
		p.missing(message.CQLAttributeMissing, message.CQLAttributeExpected)
		return nil
	}
	p.skip(len(attribute))
	switch { // Sketch Engine's == takes no regular expression
	case p.accept("!=="):
		return not(p.value(attribute, start, true))
	case p.accept("!="):
		return not(p.value(attribute, start, false))
	case p.accept("=="):
		return p.value(attribute, start, true)
	case p.accept("="):
		return p.value(attribute, start, false)
	}
	p.fail(p.pos, message.CQLComparisonExpected, message.Brief(attribute))
	return nil
}

// value reads a string and its flags, for the attribute at an offset.
func (p *parser) value(attribute string, offset int, literal bool) *test {
	start, v := p.pos, &Value{Attribute: attribute, Offset: offset}
	source, f := p.quoted(), flags{literal: literal}
	for p.atAny("%") {
		percent := p.pos
		p.pos++
		letters := p.span(unicode.IsLetter)
		if p.skip(len(letters)); letters == "" || strings.Trim(letters, "cdl") != "" {
			p.fail(percent, message.CQLFlag, message.Brief(letters))
		}
		f.anyCase = f.anyCase || strings.Contains(letters, "c")
		f.anyDiacritics = f.anyDiacritics || strings.Contains(letters, "d")
		f.literal = f.literal || strings.Contains(letters, "l")
	}
	if p.Values = append(p.Values, v); len(p.Values) > maxValues {
		p.fail(start, message.CQLTooManyStrings, maxValues)
	}
	if p.err == nil {
		if fault, text := v.compile(source, f); fault != "" {
			p.fail(start, fault, text)
		}
	}
	return &test{op: hasValue, value: v}
}

// quoted returns what stands between the quotes that come next.
func (p *parser) quoted() string {
	rest := p.rest()
	if !p.atAny(`"'`) {
		p.missing(message.CQLStringMissing, message.CQLStringExpected)
		return ""
	}
	for i := 1; i < len(rest); i++ {
		switch rest[i] {
		case '\\':
			i++
		case rest[0]:
			p.skip(i + 1)
			return rest[1:i]
		}
	}
	p.fail(p.pos, message.CQLQuoteUnclosed, rest[:1])
	return ""
}

func (p *parser) within() {
	if p.name() != "within" {
		return
	}
	p.InSentence, p.WithinOffset = true, p.pos
	p.skip(len("within"))
	start, tagged := p.pos, p.accept("<")
	name := p.name()
	if p.skip(len(name)); name != "s" || tagged && !p.accept("/>", ">") {
		p.fail(start, message.CQLWithinName)
	}
}

// missing fails with one message at the end of the query, and with another before it.
func (p *parser) missing(atEnd, expected message.Code) {
	if p.rest() == "" {
		p.fail(p.pos, atEnd)
	} else {
		p.unexpected(expected)
	}
}

// unexpected fails at what comes next, and knows the parts of CQL that are not supported.
func (p *parser) unexpected(expected message.Code) {
	name, rest := p.name(), p.rest()
	code, text := expected, message.Brief(fmt.Sprintf("%.12s", rest))
	switch {
	case name == "containing" || name == "meet" || name == "union" || name == "MU":
		code, text = message.CQLOperator, name
	case name == "within":
		code = message.CQLWithinMisplaced
	case name != "" && strings.HasPrefix(rest[len(name):], ":") || p.atAny("@:"):
		code = message.CQLLabels
	case p.atAny("<"):
		code = message.CQLTags
	case p.atAny("“”«»‘’„"):
		code = message.CQLTypographicQuotes
	case p.atAny("&!") && expected != message.CQLTokenEndExpected:
		code, text = message.CQLSignMisplaced, rest[:1]
	case p.atAny(")]") && expected == message.CQLEndExpected:
		code, text = message.CQLUnopened, rest[:1]
	case name != "" && expected == message.CQLEndExpected:
		code = message.CQLBareWord
	}
	p.fail(p.pos, code, text)
}
