package query

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
)

// comparisons are what may follow a field's name. Each comes before its own start.
var comparisons = [...]string{">=", "<=", "!=", ":", "=", ">", "<"}

// Quote returns a field's name or value as a filter must write it, whatever it holds.
func Quote(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(text) + `"`
}

// ParseFilter is Parse for a text that only chooses text, by fields, regions and
// paths. It allows spaces around a comparison, and refuses a name that is no field.
func (p *Parser) ParseFilter(text string, o Options) (*Node, error) {
	return p.parse(text, Options{FieldNames: o.FieldNames, RegionNames: o.RegionNames}, true)
}

// fieldTerm reads the term at pos into t, if it tests a field.
func (p *Parser) fieldTerm(t *token) bool {
	typed, comparison, value := p.splitFieldTerm()
	if comparison == "" || p.fieldNames == nil {
		return false
	}
	field, step := fields.CutStep(p.fieldNames(), typed)
	name, known := fields.ResolveAlternatives(p.fieldNames(), field)
	first, _ := utf8.DecodeRuneInString(p.text[value:])
	missing := value == len(p.text) || first == ')' || unicode.IsSpace(first)
	if p.fieldNames() == nil && !p.onlyFilters {
		known = looksLikeFilter(typed, first)
	}
	if !known && typed == inName && comparison == ":" && (p.onlyFilters || p.namesRegion(value)) {
		name, known = inRegion, true
	}
	switch {
	case !p.onlyFilters && (!known || missing):
		if p.stranger == "" && !missing && looksLikeFilter(typed, first) {
			p.stranger = typed
		}
		return false
	case !known:
		p.fail(p.pos, message.NoField, Quote(excerpt(typed)), fields.Known(p.fieldNames()))
	case step < 0:
		p.fail(p.pos, message.BadStep, message.Brief(typed))
	case step > 0 && comparison != "=" && comparison != "!=":
		p.fail(p.pos, message.StepCompared, message.Brief(typed))
	case missing:
		p.fail(p.pos, message.ValueMissing, excerpt(typed)+comparison, QuoteName(excerpt(name)))
	case comparison == ":" && first == '(':
		t.kind, t.scope, p.pos = tokenOpen, scope{Plain, name}, value+1
	case comparison == ":":
		p.pos = value
		t.node = p.fieldContents(name)
	default:
		p.pos = value
		t.node = p.comparison(name, comparison, step)
	}
	return true
}

// looksLikeFilter tells nota:algo from 12:30, a URL and C:\books, by the name and the
// first character of the value.
func looksLikeFilter(name string, first rune) bool {
	initial, _ := utf8.DecodeRuneInString(name)
	return unicode.IsLetter(initial) && first != '/' && first != '\\'
}

// splitFieldTerm returns the name and comparison at pos, if there are any, and
// where the value starts.
func (p *Parser) splitFieldTerm() (name, comparison string, value int) {
	rest := p.text[p.pos:]
	if r, size := utf8.DecodeRuneInString(rest); closersOf(r) != "" {
		length := indexUnescaped(rest[size:], closersOf(r))
		if length < 0 {
			return "", "", 0
		}
		_, closer := utf8.DecodeRuneInString(rest[size+length:])
		name, rest = unescape(rest[size:size+length]), rest[size+length+closer:]
	} else {
		length := nameLength(rest)
		name, rest = rest[:length], rest[length:]
		if _, prefix := prefixOf(p.text[p.pos:]); prefix != "" {
			return "", "", 0
		}
	}
	rest = p.skipFilterSpace(rest)
	if name == "" || rest == "" || !isComparison(rest[0]) {
		return "", "", 0
	}
	for _, comparison := range comparisons {
		if after, found := strings.CutPrefix(rest, comparison); found {
			return compose(name), comparison, len(p.text) - len(p.skipFilterSpace(after))
		}
	}
	return "", "", 0
}

func (p *Parser) skipFilterSpace(text string) string {
	if p.onlyFilters {
		return strings.TrimLeftFunc(text, unicode.IsSpace)
	}
	return text
}

func isComparison(b byte) bool { return b == ':' || b == '=' || b == '<' || b == '>' || b == '!' }

// nameLength measures text up to the end of a term, or the first sign of a comparison.
func nameLength(text string) int {
	for at, r := range text {
		if uint32(r-'a') >= 26 && (endsTerm(r) || r < utf8.RuneSelf && isComparison(byte(r))) {
			return at
		}
	}
	return len(text)
}

// QuoteName quotes a name only if it would otherwise be read as something else.
func QuoteName(name string) string {
	_, prefix := prefixOf(name + ":")
	if prefix != "" || name+":" == pathPrefix || nameLength(name) < len(name) || !startsWithWordRune(name) || operatorNamed(name) != tokenOperand {
		return Quote(name)
	}
	return name
}

// unescape undoes Quote. Any other backslash stands for itself.
func unescape(text string) string {
	if !strings.Contains(text, `\`) {
		return text
	}
	return strings.NewReplacer(`\\`, `\`, `\"`, `"`, `\»`, `»`, `\”`, `”`).Replace(text)
}

// value reads a value that is quoted, or else ends where ends holds.
func (p *Parser) value(ends func(rune) bool) (text string, quoted bool) {
	if r, _ := utf8.DecodeRuneInString(p.text[p.pos:]); closersOf(r) != "" {
		start, end := p.quoted(indexUnescaped)
		return compose(unescape(p.text[start:end])), true
	}
	start := p.pos
	p.pos += unbrokenLength(p.text[start:], ends)
	return compose(p.text[start:p.pos]), false
}

func (p *Parser) comparison(name, comparison string, step int) *Node {
	start := p.pos
	if isComparison(p.text[start]) || p.text[start] == '(' || p.text[start] == '[' {
		p.fail(start, message.ValueExpected, comparison, string(p.text[start]))
		return nil
	}
	text, quoted := p.value(unicode.IsSpace)
	test := &Condition{Name: name, step: step}
	switch comparison[0] {
	case '>':
		test.low = &bound{p.boundValue(name, text, quoted, start), comparison == ">"}
	case '<':
		test.high = &bound{p.boundValue(name, text, quoted, start), comparison == "<"}
	default:
		test.equal = &text
	}
	if comparison == "!=" {
		return p.parent(Not, p.fieldNode(test, start))
	}
	return p.fieldNode(test, start)
}

// boundValue refuses an unquoted bound such as 31/12/1884 or 1,5. Compared as text, it
// would select the wrong documents and seem to work.
func (p *Parser) boundValue(name, text string, quoted bool, offset int) fields.Value {
	value := fields.ParseBound(name, text)
	if !quoted && value.Kind == fields.Text && strings.Trim(text, "0123456789./,-") == "" {
		p.fail(offset, message.NotNumberOrDate, excerpt(text))
	}
	return value
}

// fieldContents reads what follows a field's colon: a star, a range, or words.
func (p *Parser) fieldContents(name string) *Node {
	if name == inRegion {
		return p.region()
	}
	start, first, rest := p.pos, len(p.words), p.text[p.pos:]
	if rest[:termLength(rest)] == "*" {
		p.pos++
		return p.fieldNode(&Condition{Name: name}, start)
	}
	if test := p.fieldRange(name); test != nil {
		return p.fieldNode(test, start)
	}
	if low, high, dotted := strings.Cut(rest[:termLength(rest)], ".."); dotted && isOrdered(low) && isOrdered(high) {
		p.fail(start, message.RangeWithDots, QuoteName(excerpt(name)), excerpt(low), excerpt(high))
		return nil
	}
	if term := rest[:termLength(rest)]; fields.NamesLanguages(name) {
		if _, _, isCode := fields.LanguageCode(term); isCode {
			p.pos += len(term)
			return p.fieldNode(&Condition{Name: name, equal: &term}, start)
		}
	}
	form := p.prefix(len(p.text), Plain)
	if r, _ := utf8.DecodeRuneInString(p.text[p.pos:]); closersOf(r) != "" {
		p.quotedPhrase(form.mode)
	} else {
		p.term(len(p.text), form)
	}
	words := slices.Clone(p.words[first:])
	p.words = p.words[:first]
	if len(words) == 0 || slices.ContainsFunc(words, func(w Word) bool { return !w.ignoresSpellingAndLanguage() }) {
		p.fail(start, message.FieldColon, QuoteName(excerpt(name)))
		return nil
	}
	return p.fieldNode(&Condition{Name: name, words: words}, start)
}

func isOrdered(text string) bool { return fields.ParseBound("", text).Kind != fields.Text }

// fieldRange reads [low TO high], where a brace in place of a bracket leaves that end out.
func (p *Parser) fieldRange(name string) *Condition {
	opening := p.pos
	if p.text[opening] != '[' && p.text[opening] != '{' {
		return nil
	}
	p.pos++
	var ends [3]*bound // the middle one is TO
	for i := range ends {
		p.pos = len(p.text) - len(strings.TrimLeftFunc(p.text[p.pos:], unicode.IsSpace))
		text, quoted := p.value(func(r rune) bool { return unicode.IsSpace(r) || r == ']' || r == '}' })
		if text == "" || i == 1 && !strings.EqualFold(text, "TO") {
			p.fail(opening, message.FieldRange)
		} else if i != 1 && (quoted || text != "*") {
			ends[i] = &bound{Value: p.boundValue(name, text, quoted, opening)}
		}
	}
	rest := strings.TrimLeftFunc(p.text[p.pos:], unicode.IsSpace)
	if !strings.HasPrefix(rest, "]") && !strings.HasPrefix(rest, "}") {
		p.fail(opening, message.FieldRangeUnclosed)
		return &Condition{}
	}
	p.pos = len(p.text) - len(rest) + 1
	test := &Condition{Name: name, low: ends[0], high: ends[2]}
	if test.low != nil {
		test.low.excluded = p.text[opening] == '{'
	}
	if test.high != nil {
		test.high.excluded = rest[0] == '}'
	}
	if test.runsBackwards() {
		p.fail(opening, message.RangeBackwards, excerpt(test.high.Text), excerpt(test.low.Text))
	}
	return test
}

func (p *Parser) fieldNode(test *Condition, offset int) *Node {
	node := p.newNode(Field)
	node.Condition, test.OfRegions = test, test.OfRegions || slices.Contains(p.regions(), test.Name) && strings.Contains(test.Name, ".")
	p.filters += max(len(test.words), 1)
	p.checkWordCount(offset)
	return node
}

// refuseWords fails on words in a filter, which most often are the rest of a value.
func (p *Parser) refuseWords(offset int) {
	p.fail(offset, message.NotAFilter, Quote(excerpt(p.text[offset:p.pos])))
}
