package cql

import (
	"slices"
	"strings"
	"unicode"

	"github.com/ctsearch/ctsearch/internal/base/message"
)

// This file reads what stands between a token's brackets, and conditions.

var fixedLabels = map[string]int{"_": thisToken, "this": thisToken, "match": matchStart, "matchend": matchEnd}

// lowered has Sketch Engine's names for attributes in lower case.
var lowered = map[string]string{"lc": Word, "lemma_lc": Lemma}

// tokenTest reads up to the sign that closes a token.
func (p *parser) tokenTest(sign string, opened int) (t *test) {
	if p.named = Word; !strings.HasPrefix(p.rest(), sign) && p.rest() != "" {
		t = p.implication()
	}
	p.closeWith(sign, opened, message.CQLTokenEndExpected)
	return t
}

func (p *parser) implication() *test {
	t := p.anyOf()
	if p.accept("->") {
		return &test{op: anyOf, operands: []*test{not(t), p.anyOf()}}
	}
	return t
}

func (p *parser) anyOf() *test { return p.joined(anyOf, "|", p.allOf) }
func (p *parser) allOf() *test { return p.joined(allOf, "&", p.test) }

func (p *parser) joined(op testOp, sign string, operand func() *test) *test {
	operands := []*test{operand()}
	for p.accept(sign+sign, sign) {
		if op == anyOf && p.named != Word && p.atAny(`"'`) {
			p.fail(p.pos, message.CQLBareString, message.Brief(p.named))
		}
		operands = append(operands, operand())
	}
	if len(operands) == 1 {
		return operands[0]
	}
	return &test{op: op, operands: operands}
}

func not(t *test) *test { return &test{op: noneOf, operands: []*test{t}} }

func both(a, b *test) *test { return &test{op: allOf, operands: []*test{a, b}} }

func (p *parser) test() *test {
	p.enter()
	defer p.leave()
	switch start := p.pos; {
	case p.accept("!"):
		return not(p.test())
	case p.accept("("):
		inner := p.implication()
		p.closeWith(")", start, message.CQLTestsEndExpected)
		return inner
	case p.atAny(`"'`) && !p.inCondition:
		return p.value(reference{thisToken, p.use(Word, start)}, flags{})
	case p.name() == "":
		p.missing(message.CQLAttributeMissing, message.CQLAttributeExpected)
		return nil
	}
	of := p.reference()
	if of.Name == "" {
		if p.atAny("=!<>") && !strings.HasPrefix(p.rest(), "!within") && !strings.HasPrefix(p.rest(), "!containing") {
			p.fail(p.pos, message.CQLPlaces)
		}
		return &test{op: isSet, of: of}
	}
	p.named = of.Name
	f, negated, found := p.operator()
	if !found {
		p.fail(p.pos, message.CQLComparisonExpected, message.Brief(of.Name))
		return nil
	}
	t := p.comparison(of, f)
	if !negated {
		return t
	}
	// As in CQP, nothing is equal to a label that is not set, and nothing differs from it.
	sides := []reference{of}
	if t.op == sameValue {
		sides = append(sides, t.other)
	}
	t = not(t)
	for _, side := range sides {
		if side.label >= 0 {
			t = both(&test{op: isSet, of: side}, t)
		}
	}
	return t
}

// operator reads the sign or the word between an attribute and its value.
func (p *parser) operator() (f flags, negated, found bool) {
	negated = p.acceptName("not")
	switch {
	case p.acceptName("contains"):
		return flags{inSet: true}, negated, true
	case p.acceptName("matches"):
		return flags{inSet: true, inverse: true}, negated, true
	case negated:
		return f, false, false
	}
	negated = strings.HasPrefix(p.rest(), "!=")
	f.literal = p.accept("!==", "==") // Sketch Engine's, which takes no regular expression
	return f, negated, f.literal || p.accept("!=", "=")
}

// comparison reads what an attribute is compared with.
func (p *parser) comparison(of reference, f flags) *test {
	after := p.rest()[len(p.name()):]
	switch {
	case p.name() != "" && !f.inSet && (strings.HasPrefix(after, ".") || p.isAttribute(p.name())):
		p.conditional = true
		return &test{op: sameValue, of: of, other: p.reference()}
	case f.inverse: // some member matches, and none does not
		start := p.pos
		failing := p.value(of, f)
		if f.inverse = false; p.err != nil {
			return failing
		}
		p.pos = start
		return both(p.value(of, f), not(failing))
	}
	return p.value(of, f)
}

// isAttribute tells [word=lemma] from [pos=VERB], which lacks its quotes.
func (p *parser) isAttribute(name string) bool {
	name = strings.TrimPrefix(name, "head_")
	return !p.inCondition && (name == Word || name == Lemma || lowered[name] != "" || name == "pos" || name == "norm")
}

// reference reads an attribute, a label, or both with a full stop between them.
func (p *parser) reference() reference {
	start, name := p.pos, p.name()
	label, known := fixedLabels[name]
	if !known {
		label = slices.Index(p.Labels, name)
		known = label >= 0
	}
	p.skip(len(name))
	switch {
	case p.atAny("("):
		p.fail(start, message.CQLFunction, message.Brief(name))
	case p.accept("."):
		if !known || label == thisToken && p.inCondition || label == matchEnd && !p.inCondition {
			p.fail(start, message.CQLNoLabel, message.Brief(name))
		} else if p.name() == "" {
			p.missing(message.CQLAttributeMissing, message.CQLAttributeExpected)
		}
		p.conditional = p.conditional || label != thisToken
		name = p.name()
		p.skip(len(name))
		return reference{label, p.use(name, start)}
	case known && label != thisToken && (p.inCondition || p.atAny("&|)]-")):
		p.conditional = true
		return reference{label: label}
	case p.inCondition:
		p.fail(start, message.CQLNoLabel, message.Brief(name))
	}
	return reference{thisToken, p.use(name, start)}
}

// use notes that the query asks for an attribute at an offset.
func (p *parser) use(name string, offset int) Attribute {
	a := Attribute{Name: name, Offset: offset}
	if plain, found := lowered[name]; found {
		a.Name, a.Lower = plain, true
	}
	p.Attributes = append(p.Attributes, a)
	return a
}

// value reads a string that a token's attribute is tested by.
func (p *parser) value(of reference, f flags) *test {
	p.Values = append(p.Values, p.flagged(of.Attribute, f))
	return &test{op: hasValue, of: of, value: len(p.Values) - 1}
}

// flagged reads a string and its flags.
func (p *parser) flagged(attribute Attribute, f flags) *Value {
	start := p.pos
	v := &Value{Attribute: attribute, Source: p.quoted()}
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
	if p.strings++; p.strings > maxValues {
		p.fail(start, message.CQLTooManyStrings, maxValues)
	}
	if p.err == nil {
		if fault, text := v.compile(v.Source, f); fault != "" {
			p.fail(start, fault, text)
		}
	}
	return v
}

// quoted returns what stands between the quotes that come next. There a doubled quote is one.
func (p *parser) quoted() string {
	rest := p.rest()
	if !p.atAny(`"'`) {
		p.missing(message.CQLStringMissing, message.CQLStringExpected)
		return ""
	}
	var text []byte
	for i := 1; i < len(rest); i++ {
		switch last := i+1 == len(rest); {
		case rest[i] == '\\' && !last:
			text, i = append(text, '\\'), i+1
		case rest[i] != rest[0]:
		case !last && rest[i+1] == rest[0]:
			i++
		default:
			p.skip(i + 1)
			return string(text)
		}
		text = append(text, rest[i])
	}
	p.fail(p.pos, message.CQLQuoteUnclosed, rest[:1])
	return ""
}

// onWordAlone reports whether a test only says what its token's word may be.
func (p *parser) onWordAlone(t *test) bool {
	switch {
	case t == nil:
		return false
	case t.op == allOf || t.op == anyOf:
		return !slices.ContainsFunc(t.operands, func(operand *test) bool { return !p.onWordAlone(operand) })
	}
	return t.op == hasValue && t.of.label == thisToken && t.of.Name == Word
}

// onWhole returns such a test for a contraction as it is written.
func (p *parser) onWhole(t *test) *test {
	whole := &test{op: t.op, of: t.of}
	for _, operand := range t.operands {
		whole.operands = append(whole.operands, p.onWhole(operand))
	}
	if t.op == hasValue {
		v := *p.Values[t.value]
		v.Whole, whole.value, p.Values = true, len(p.Values), append(p.Values, &v)
	}
	return whole
}
