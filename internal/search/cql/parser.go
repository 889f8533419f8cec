package cql

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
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
		p.fail(0, fmt.Sprintf("the CQL is longer than %d bytes", maxLength), "split it into several queries")
	} else if !utf8.ValidString(text) {
		p.fail(0, "the query is not valid UTF-8", "set the terminal to UTF-8")
	}
	p.skip(0)
	root := p.alternatives()
	p.within()
	if p.accept(";"); p.rest() != "" {
		p.unexpected("the end of the query", "remove the rest")
	}
	if p.err == nil {
		if p.automaton = compile(root); p.first.Count() == 0 {
			p.fail(0, "the query can match no token", "repeat a token at least once")
		}
	}
	if p.err != nil {
		return nil, p.err
	}
	return p.Query, nil
}

// fail records the first error, and ends the input so that parsing unwinds.
func (p *parser) fail(offset int, cause, cure string) {
	if p.err == nil {
		p.err = &Error{offset, cause, cure}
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
		p.fail(p.pos, fmt.Sprintf("the query nests more than %d deep", maxDepth), "remove some brackets")
	}
}

func (p *parser) leave() { p.depth-- }

// closeWith passes the sign that closes the bracket at an offset.
func (p *parser) closeWith(sign string, opened int, cure string) {
	if p.rest() == "" {
		p.fail(opened, fmt.Sprintf("this %c is never closed", p.Text[opened]), "add "+sign)
	} else if !p.accept(sign) {
		p.unexpected(sign, cure)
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
		p.fail(start, fmt.Sprintf("the query has more than %d tokens once its repetitions are written out", maxPositions),
			"repeat fewer times, or use * or + with within s")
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
		p.fail(p.pos, "a repetition follows another", "remove it, since matches are the shortest anyway, or put the first in ( )")
	}
	return p.finish(e, start)
}

func (p *parser) bounds(e *expression, opened int) {
	const cure = "write {2}, {1,3} or {2,}"
	least := p.number()
	if e.least, e.most = max(least, 0), least; p.accept(",") {
		e.most = p.number()
	}
	if least == Unbounded && e.most == Unbounded {
		p.fail(opened, "this repetition has no number", cure)
	} else if e.most != Unbounded && e.most < e.least {
		p.fail(opened, "this repetition ends before it starts", "put the smaller number first")
	}
	p.closeWith("}", opened, cure)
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
			p.fail(p.pos, "within applies to the whole query", "move it to the end, outside the brackets")
		}
		p.closeWith(")", start, "put each token in [ ] or in quotes")
		return inner
	case p.accept("["):
		if !p.atAny("]") && p.rest() != "" {
			token.test = p.anyOf()
		}
		p.closeWith("]", start, "join tests with & or |")
	case p.atAny(`"'`):
		token.test = p.value(Word, start, false)
	default:
		p.unexpected("a token", `write a token as [lemma="querer"] or "amor"`)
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
	const cure = `write a test as pos="VERB" or pos!="VERB"`
	p.enter()
	defer p.leave()
	start, attribute := p.pos, p.name()
	switch {
	case p.accept("!"):
		return not(p.test())
	case p.accept("("):
		inner := p.anyOf()
		p.closeWith(")", start, "join tests with & or |")
		return inner
	case p.atAny(`"'`):
		return p.value(Word, start, false)
	case attribute == "":
		p.unexpected("an attribute", cure)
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
	p.fail(p.pos, fmt.Sprintf("expected = or != after %.40s", attribute), cure)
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
			p.fail(percent, fmt.Sprintf("%%%.10s is no flag", letters), "use %c for case, %d for diacritics or %l for a literal")
		}
		f.anyCase = f.anyCase || strings.Contains(letters, "c")
		f.anyDiacritics = f.anyDiacritics || strings.Contains(letters, "d")
		f.literal = f.literal || strings.Contains(letters, "l")
	}
	if p.Values = append(p.Values, v); len(p.Values) > maxValues {
		p.fail(start, fmt.Sprintf("the query has more than %d strings", maxValues), `join some, as in "uno|dos|tres"`)
	}
	if p.err == nil {
		if err := v.compile(source, f); err != nil {
			p.fail(start, err.Cause, err.Cure)
		}
	}
	return &test{op: hasValue, value: v}
}

// quoted returns what stands between the quotes that come next.
func (p *parser) quoted() string {
	rest := p.rest()
	if !p.atAny(`"'`) {
		p.unexpected("a string", `put the value in quotes, as in [pos="VERB"]`)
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
	p.fail(p.pos, "this quote is never closed", "add "+rest[:1]+`, or write \`+rest[:1]+" for the sign itself")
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
		p.fail(start, "only within s is supported", "write within s for one sentence, or choose documents with --where")
	}
}

// unexpected fails at what comes next, and knows the parts of CQL that are not supported.
func (p *parser) unexpected(expected, cure string) {
	name, rest := p.name(), p.rest()
	cause := fmt.Sprintf("expected %s at %.12q", expected, rest)
	switch {
	case rest == "":
		cause = "expected " + expected + ", but the query ends"
	case name == "containing" || name == "meet" || name == "union" || name == "MU":
		cause, cure = name+" is not supported", `spell out the order, as in "a" []{0,3} "b" | "b" []{0,3} "a" within s`
	case name == "within":
		cause, cure = "within is out of place", "write it once, after the tokens"
	case name != "" && strings.HasPrefix(rest[len(name):], ":") || p.atAny("@:"):
		cause, cure = "labels and conditions on them are not supported", "remove them, and test each token in its own [ ]"
	case p.atAny("<"):
		cause, cure = "tags are not supported here", "end the query with within s to stay inside one sentence"
	case p.atAny("“”«»‘’„"):
		cause, cure = "these quotes are typographic", `use straight ones: "amor"`
	case p.atAny("&!") && expected != "]":
		cause, cure = rest[:1]+" is out of place", `use it between a token's brackets, as in [pos="NOUN" & !lemma="casa"]`
	case p.atAny(")]") && expected == "the end of the query":
		cause, cure = "this "+rest[:1]+" closes nothing", "remove it"
	case name != "" && expected == "the end of the query":
		cure = `put each token in [ ] or in quotes, as in "de" "la"`
	}
	p.fail(p.pos, cause, cure)
}
