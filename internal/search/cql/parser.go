package cql

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/internal/base/message"
)

type parser struct {
	*Query // the part that is being read
	text   string
	pos    int // of the next thing to read, which is no white space
	end    int // of the last thing read
	depth  int
	err    *Error

	strings int
	opened  map[string]uint8 // the bit of each name's latest opening tag
	paired  uint8            // the structures that have a closing tag after that
	named   string           // the latest attribute in the token that is being read
	// inCondition says that there is no token that a bare attribute could be of.
	inCondition bool
}

// Parse reads a query.
func Parse(text string) (*Query, *Error) {
	p := &parser{text: text}
	if len(text) > maxLength {
		p.fail(0, message.CQLTooLong, maxLength)
	} else if !utf8.ValidString(text) {
		p.fail(0, message.CQLNotUTF8)
	}
	p.skip(0)
	q := p.query(p.strategyOf(), p.clauses)
	if p.accept(";"); p.rest() != "" {
		p.unexpected(message.CQLEndExpected)
	}
	if p.err != nil {
		return nil, p.err
	}
	return q, nil
}

// query reads some tokens, and then whatever may follow them.
func (p *parser) query(s strategy, rest func()) *Query {
	outer, start, q := p.Query, p.pos, &Query{Text: p.text, strategy: s, limit: Unbounded}
	p.Query, p.opened, p.paired = q, make(map[string]uint8), 0
	root := p.alternatives()
	p.confine(root, 0)
	if rest(); p.err == nil {
		if q.automaton = compile(root); q.most == 0 {
			p.fail(start, message.CQLMatchesNothing)
		}
	}
	p.Query = outer
	return q
}

// fail records the first error, and ends the input so that parsing unwinds.
func (p *parser) fail(offset int, code message.Code, values ...any) {
	if p.err == nil {
		p.err = &Error{offset, code.With(values...)}
	}
	p.pos, p.end = len(p.text), len(p.text)
}

func (p *parser) rest() string { return p.text[p.pos:] }

// skip passes that many bytes, and the white space after them.
func (p *parser) skip(size int) {
	p.end = p.pos + size
	p.pos = len(p.text) - len(strings.TrimLeftFunc(p.text[p.end:], unicode.IsSpace))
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
	return strings.TrimRight(p.span(func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == '-' }), "-")
}

// acceptName passes the first of some words that comes next.
func (p *parser) acceptName(names ...string) bool {
	return slices.Contains(names, p.name()) && p.accept(p.name())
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
	if p.rest() == "" && p.err == nil {
		p.fail(opened, message.CQLUnclosed, string(p.text[opened]), sign)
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
	e.offset, e.text = start, p.text[start:max(p.end, start)]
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
	for p.atAny(`[("'<@`) || p.atLabel() {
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
	} else if _, most := lengths(e.parts[0]); most == 0 && e.most != 1 {
		p.fail(start, message.CQLRepetitionEmpty)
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
	for p.atAny("@") || p.atLabel() {
		token.labels = append(token.labels, p.label())
	}
	if token.labels != nil && p.atAny("(<") {
		p.fail(start, message.CQLLabelOnGroup)
	}
	switch opened := p.pos; {
	case p.accept("("):
		p.enter()
		defer p.leave()
		inner := p.alternatives()
		if name := p.name(); name == "within" || name == "containing" {
			p.fail(p.pos, message.CQLClauseInside, name)
		}
		p.closeWith(")", start, message.CQLGroupEndExpected)
		return inner
	case p.atAny("<"):
		return p.tags()
	case p.accept("[:"):
		token.op, token.test = lookahead, p.tokenTest(":]", opened)
	case p.accept("["):
		token.test = p.tokenTest("]", opened)
	case p.atAny(`"'`):
		token.test = p.value(reference{thisToken, p.use(Word, opened)}, flags{})
	default:
		p.missing(message.CQLTokenMissing, message.CQLTokenExpected)
	}
	if token.op == oneToken && p.err == nil && p.onWordAlone(token.test) {
		token.whole = p.onWhole(token.test)
	}
	return p.finish(token, start)
}

func (p *parser) atLabel() bool {
	after := p.rest()[len(p.name()):]
	return p.name() != "" && strings.HasPrefix(after, ":") && !strings.HasPrefix(after, "::")
}

// label reads one that is set, and returns its number.
func (p *parser) label() int {
	start, name := p.pos, p.name()
	switch {
	case name != "":
		p.skip(len(name) + len(":"))
	case !strings.HasPrefix(p.rest(), "@1:") && p.accept("@1"):
		name = "keyword"
	default:
		name = Target
		p.accept("@0", "@")
	}
	if _, fixed := fixedLabels[name]; fixed {
		p.fail(start, message.CQLLabelFixed, name)
	}
	if !slices.Contains(p.Labels, name) {
		if p.Labels = append(p.Labels, name); len(p.Labels) > maxLabels {
			p.fail(start, message.CQLTooManyLabels, maxLabels)
		}
	}
	return slices.Index(p.Labels, name)
}

// missing is unexpected, with another message for a query that ends here.
func (p *parser) missing(atEnd, expected message.Code) {
	if p.rest() == "" {
		p.fail(p.pos, atEnd)
	}
	p.unexpected(expected)
}

// unexpected fails at what comes next, and knows the parts of CQL that are not supported.
func (p *parser) unexpected(expected message.Code) {
	name, rest, atEnd := p.name(), p.rest(), expected == message.CQLEndExpected
	code, text := expected, message.Brief(fmt.Sprintf("%.12s", rest))
	switch {
	case name == "meet" || name == "union" || name == "MU" || name == "TAB":
		code, text = message.CQLOperator, name
	case name == "cut":
		code = message.CQLCut
	case name == "within" || name == "containing" || name == "expand":
		code, text = message.CQLClauseMisplaced, name
	case p.atAny("$/"):
		code = message.CQLMacro
	case p.atAny(":") && atEnd:
		code = message.CQLAlignment
	case p.atAny("“”«»‘’„"):
		code = message.CQLTypographicQuotes
	case p.atAny("&!") && expected != message.CQLTokenEndExpected:
		code, text = message.CQLSignMisplaced, rest[:1]
	case p.atAny(")]") && atEnd:
		code, text = message.CQLUnopened, rest[:1]
	case name != "" && atEnd:
		code = message.CQLBareWord
	}
	p.fail(p.pos, code, text)
}
