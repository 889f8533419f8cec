package cql

import (
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/message"
)

// This file reads tags, and the clauses before and after the tokens.

var strategies = map[string]strategy{"standard": standard, "traditional": traditional, "shortest": shortest, "longest": longest}

func (p *parser) strategyOf() strategy {
	start := p.pos
	if !p.accept("(?") {
		return standard
	}
	s, known := strategies[strings.ToLower(p.name())]
	if p.skip(len(p.name())); !known || !p.accept(")") {
		p.fail(start, message.CQLStrategy)
	}
	return s
}

// tags reads an opening tag, a closing one, or a whole region such as <sp/>.
func (p *parser) tags() *expression {
	start := p.pos
	if p.accept("<<") {
		p.fail(start, message.CQLTag)
	}
	if !p.accept("</") {
		s, typed, whole := p.tag()
		opening := p.finish(&expression{op: openTag, bit: p.bitOf(s, true)}, start)
		if !whole {
			p.opened[typed] = opening.bit
			return opening
		}
		p.paired |= opening.bit
		tokens := &expression{op: repetition, least: 1, most: Unbounded, parts: []*expression{p.finish(&expression{op: oneToken}, start)}}
		closing := &expression{op: closeTag, bit: opening.bit}
		return p.finish(&expression{op: sequence, parts: []*expression{opening, p.finish(tokens, start), p.finish(closing, start)}}, start)
	}
	s := p.structureName()
	p.closeWith(">", start, message.CQLTag)
	bit, paired := p.opened[s.Name]
	if p.paired |= bit; !paired {
		bit = p.bitOf(s, false)
	}
	return p.finish(&expression{op: closeTag, bit: bit}, start)
}

func (p *parser) structureName() *Structure {
	s := &Structure{Name: p.name(), Offset: p.pos}
	if p.skip(len(s.Name)); s.Name == "" {
		p.fail(p.pos, message.CQLRegionExpected)
	}
	return s
}

// tag reads <sp who="x">, CQP's <sp_who="x">, or either with a final slash.
func (p *parser) tag() (s *Structure, typed string, whole bool) {
	start := p.pos
	p.accept("<")
	s = p.structureName()
	typed, tests := s.Name, p.pos
	add := func(attribute Attribute, f flags, negated bool) {
		if f.inverse {
			p.fail(attribute.Offset, message.CQLTag)
		}
		s.Tests = append(s.Tests, RegionTest{p.flagged(attribute, f), negated})
	}
	if f, negated, found := p.operator(); found || p.atAny(`"'`) {
		var attribute string
		if s.Name, attribute, found = strings.Cut(typed, "_"); !found {
			p.fail(start, message.CQLTag)
		}
		add(Attribute{Name: attribute, Offset: s.Offset}, f, negated)
		tests = start
	}
	for p.accept("&"); p.name() != ""; p.accept("&") {
		attribute := Attribute{Name: p.name(), Offset: p.pos}
		p.skip(len(attribute.Name))
		f, negated, found := p.operator()
		if !found {
			p.fail(p.pos, message.CQLComparisonExpected, message.Brief(attribute.Name))
		}
		add(attribute, f, negated)
	}
	s.text = p.text[tests:max(p.end, tests)]
	whole = p.accept("/")
	p.closeWith(">", start, message.CQLTag)
	return s, typed, whole
}

// bitOf returns that of a structure in the marks.
func (p *parser) bitOf(s *Structure, opened bool) uint8 {
	at := slices.IndexFunc(p.Structures, func(known *Structure) bool { return known.Name == s.Name && known.text == s.text })
	if at < 0 {
		if at, p.Structures = len(p.Structures), append(p.Structures, s); at >= maxStructures {
			p.fail(s.Offset, message.CQLTooManyTags, maxStructures)
		}
	}
	p.Structures[at].Opened = p.Structures[at].Opened || opened
	return 1 << at
}

// confine keeps what stands between two tags inside one region, as CQP's strict regions do.
// It is given the structures that are open before an expression, and returns those after it.
func (p *parser) confine(e *expression, open uint8) (after uint8) {
	switch after = open; e.op {
	case openTag:
		after |= e.bit & p.paired
	case closeTag:
		if after &^= e.bit; e.bit&p.paired&^open != 0 {
			p.fail(e.offset, message.CQLTagsApart)
		}
	case sequence:
		for _, part := range e.parts {
			after = p.confine(part, after)
		}
	case alternatives, repetition:
		for i, part := range e.parts {
			own := p.confine(part, open)
			if own != after && (i > 0 || e.op == repetition) {
				p.fail(e.offset, message.CQLTagsApart)
			}
			after = own
		}
	}
	e.confined = after
	return after
}

// clauses reads all that may follow the tokens.
func (p *parser) clauses() {
	for count := 0; p.Expansion.Structure == nil; count++ {
		start := p.pos
		if count > maxClauses {
			p.fail(start, message.CQLTooManyClauses, maxClauses)
		}
		negated := p.accept("!") || p.acceptName("not")
		switch {
		case p.acceptName("within"):
			p.withinClause(negated)
		case p.acceptName("containing"):
			inner := p.query(shortest, func() {})
			p.Containing = append(p.Containing, Containing{inner, negated})
		case negated:
			p.pos = start
			return
		case p.acceptName("expand"):
			p.expansion()
		case p.accept("::"), p.accept("&") && p.name()+p.span(func(r rune) bool { return r == '(' || r == '!' }) != "":
			p.inCondition = true
			p.condition, p.conditional, p.inCondition = both(p.condition, p.implication()), true, false
		default:
			p.pos = start
			return
		}
	}
}

func (p *parser) withinClause(negated bool) {
	start := p.pos
	count := p.number()
	switch name := p.name(); {
	case name == "left" || name == "right":
		p.fail(start, message.CQLWithin, maxPositions)
	case count == Unbounded || count == 1 && name != "" && !slices.Contains([]string{"word", "words", "within", "containing", "expand"}, name):
		if s := p.region(); negated {
			p.Outside = append(p.Outside, s)
		} else {
			p.within |= p.bitOf(s, false)
		}
	case !p.acceptName("word", "words") && name != "" && !slices.Contains([]string{"within", "containing", "expand", "not", "cut"}, name):
		p.fail(start, message.CQLWithin, maxPositions)
	case negated || count > maxPositions:
		p.fail(start, message.CQLWithin, maxPositions)
	case p.limit == Unbounded || count < p.limit:
		p.limit = count + 1 // CQP counts those after the first
	}
}

// region reads a name, or a tag that stands for its whole region.
func (p *parser) region() *Structure {
	if p.atAny("<") {
		s, _, _ := p.tag()
		return s
	}
	return p.structureName()
}

func (p *parser) expansion() {
	start, left, right := p.pos, p.acceptName("left"), p.acceptName("right")
	if !p.acceptName("to") {
		p.fail(start, message.CQLExpand)
	}
	if count := p.number(); count != Unbounded && (count != 1 || p.name() == "") {
		p.fail(start, message.CQLExpand)
	}
	p.Expansion = Expansion{p.region(), left || !right, right || !left}
}
