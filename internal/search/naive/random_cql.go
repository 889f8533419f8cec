package naive

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode/utf8"
)

// CQLStock is what random queries are drawn from.
type CQLStock struct {
	// Attributes may repeat a name, which is then drawn more often.
	Attributes []string
	Values     map[string][]string
	// Regions are keys of Token.Regions, such as s or sp who="ana". There are at most three.
	Regions []string
}

type cqlWriter struct {
	CQLStock
	random *rand.Rand
	// A query has labels or not, and uses each structure's tags alone or in pairs.
	labelling     bool
	labels        []int // that have been set
	paired        map[string]bool
	opens, inPair bool // opens says which of its tags an unpaired structure has
}

var labelNames = [...]string{"a", "b"}

// RandomCQL draws a query.
func RandomCQL(random *rand.Rand, stock CQLStock) (q CQL) {
	w := &cqlWriter{CQLStock: stock, random: random, labelling: random.IntN(4) == 0, opens: random.IntN(2) == 0, paired: make(map[string]bool)}
	for _, region := range stock.Regions {
		name, _, _ := strings.Cut(region, " ")
		w.paired[name] = random.IntN(2) == 0
	}
	q.Text, q.root = w.sequence(2)
	if q.strategy = w.oneOf("", "", "", "standard", "traditional", "shortest", "longest", "longest"); q.strategy != "" {
		q.Text = "(?" + q.strategy + ") " + q.Text
	}
	if len(w.labels) > 0 && random.IntN(3) > 0 {
		var text string
		text, q.condition = w.comparison(labelNames[w.label()] + ".")
		q.Text += w.oneOf(" :: ", " & ") + text
	}
	for random.IntN(5) < 2 {
		w.clause(&q)
	}
	if random.IntN(12) == 0 {
		q.expansion = w.oneOf(stock.Regions...)
		q.Text += " expand to <" + q.expansion + "/>"
	}
	return q
}

func (w *cqlWriter) oneOf(choices ...string) string { return choices[w.random.IntN(len(choices))] }

func (w *cqlWriter) label() int { return w.labels[w.random.IntN(len(w.labels))] }

func (w *cqlWriter) clause(q *CQL) {
	switch region := w.oneOf(w.Regions...); w.random.IntN(8) {
	case 0:
		q.outside, q.Text = append(q.outside, region), q.Text+" !within <"+region+"/>"
	case 1:
		own := w.random.IntN(8)
		q.limits, q.Text = append(q.limits, own), q.Text+fmt.Sprint(" within ", own)
	case 2:
		inner, labelling, labels := CQL{strategy: "traditional"}, w.labelling, w.labels
		w.labelling, w.labels = false, nil
		inner.Text, inner.root = w.sequence(0)
		sign := w.oneOf("", "!")
		q.Text += " " + sign + "containing " + inner.Text
		q.containing, w.labelling, w.labels = append(q.containing, contained{inner, sign == ""}), labelling, labels
	default:
		if q.within = append(q.within, region); strings.Contains(region, " ") || w.random.IntN(2) == 0 {
			region = "<" + region + "/>"
		}
		q.Text += " within " + region
	}
}

func (w *cqlWriter) sequence(depth int) (string, tokenPattern) {
	text, head := w.repetition(depth)
	if w.random.IntN(5) < 2 {
		return text, head
	}
	rest, tail := w.sequence(max(depth-1, 0))
	return text + " " + rest, then(head, tail)
}

func (w *cqlWriter) repetition(depth int) (string, tokenPattern) {
	const forever = 1 << 30
	text, once := w.atom(depth)
	least, most := w.random.IntN(3), 2+w.random.IntN(3)
	switch w.random.IntN(14) {
	case 0:
		return text + "?", repeated(once, 0, 1)
	case 1:
		return text + "*", repeated(once, 0, forever)
	case 2:
		return text + "+", repeated(once, 1, forever)
	case 3:
		return text + fmt.Sprintf("{%d}", most), repeated(once, most, most)
	case 4:
		return text + fmt.Sprintf("{%d,%d}", least, most), repeated(once, least, most)
	case 5:
		return text + fmt.Sprintf("{%d,}", least), repeated(once, least, forever)
	}
	return text, once
}

func (w *cqlWriter) atom(depth int) (string, tokenPattern) {
	region := w.oneOf(w.Regions...)
	name, _, _ := strings.Cut(region, " ")
	switch kind := w.random.IntN(12); {
	case kind == 0 && depth > 0:
		text, inner := w.sequence(depth - 1)
		return "(" + text + ")", inner
	case kind == 1 && depth > 0:
		leftText, left := w.sequence(depth - 1)
		rightText, right := w.sequence(depth - 1)
		return "(" + leftText + " | " + rightText + ")", func(t *text, from []way) []way { return distinct(slices.Concat(left(t, from), right(t, from))) }
	case kind == 2 && w.paired[name] && !w.inPair:
		w.inPair = true
		text, inner := w.sequence(0)
		w.inPair = false
		return "(<" + region + "> " + text + " </" + name + ">)", then(opening(region, true), inner, closing(region, true))
	case kind == 2:
		text, token := w.token()
		edge, passes := w.edge(region, name)
		return "(" + text + " " + edge + ")", then(token, passes)
	case kind == 3:
		edge, passes := w.edge(region, name)
		text, token := w.token()
		return "(" + edge + " " + text + ")", then(passes, token)
	}
	return w.token()
}

// edge writes something that takes no token.
func (w *cqlWriter) edge(region, name string) (string, tokenPattern) {
	switch {
	case w.paired[name] || w.random.IntN(3) == 0:
		text, passes, _ := w.test(1)
		return "[: " + text + " :]", lookingAhead(passes)
	case w.opens:
		return "<" + region + ">", opening(region, false)
	}
	return "</" + name + ">", closing(name, false)
}

func (w *cqlWriter) token() (string, tokenPattern) {
	text, passes, onWord := "[]", func(*Token, way) bool { return true }, false
	switch kind := w.random.IntN(8); kind {
	case 0:
	case 1:
		var has func(Token) bool
		text, has = w.value("word")
		passes, onWord = func(t *Token, _ way) bool { return has(*t) }, true
	default:
		text, passes, onWord = w.test(2)
		text = "[" + text + "]"
	}
	label := -1
	if w.labelling && w.random.IntN(2) == 0 {
		label = w.random.IntN(len(labelNames))
		text, w.labels = labelNames[label]+":"+text, append(w.labels, label)
	}
	return text, taking(passes, onWord, label)
}

// test also reports whether it only says what the word may be.
func (w *cqlWriter) test(depth int) (_ string, _ tokenTest, onWord bool) {
	kind := w.random.IntN(10)
	if kind == 9 && len(w.labels) > 0 {
		text, passes := w.comparison("")
		return text, passes, false
	}
	if depth == 0 || kind > 2 {
		name := w.oneOf(w.Attributes...)
		text, has := w.value(name)
		if kind == 3 {
			return name + "!=" + text, func(t *Token, _ way) bool { return !has(*t) }, false
		}
		return name + "=" + text, func(t *Token, _ way) bool { return has(*t) }, name == "word"
	}
	leftText, left, leftOnWord := w.test(depth - 1)
	rightText, right, rightOnWord := w.test(depth - 1)
	switch onWord = leftOnWord && rightOnWord; kind {
	case 0:
		return "!(" + leftText + ")", func(t *Token, at way) bool { return !left(t, at) }, false
	case 1:
		return leftText + " & " + rightText, func(t *Token, at way) bool { return left(t, at) && right(t, at) }, onWord
	}
	return "(" + leftText + " | " + rightText + ")", func(t *Token, at way) bool { return left(t, at) || right(t, at) }, onWord
}

// comparison compares a labelled token with the one that a prefix such as "a." names, or with the current one.
func (w *cqlWriter) comparison(prefix string) (string, tokenTest) {
	name, label, sign := w.oneOf(w.Attributes...), w.label(), w.oneOf("=", "!=")
	return fmt.Sprintf("%s%s %s %s.%[2]s", prefix, name, sign, labelNames[label]), func(t *Token, at way) bool {
		if prefix != "" {
			t = at.labels[slices.Index(labelNames[:], prefix[:1])]
		}
		if t == nil || at.labels[label] == nil {
			return false
		}
		own, other := t.Values[name], at.labels[label].Values[name]
		return (len(own)+len(other) == 0 || slices.ContainsFunc(own, func(v string) bool { return slices.Contains(other, v) })) == (sign == "=")
	}
}

var unaccented = strings.NewReplacer("á", "a", "é", "e", "í", "i", "ó", "o", "ú", "u", "Á", "A", "É", "E")

// value writes a string, and tests for it without any regular expression.
func (w *cqlWriter) value(name string) (string, func(Token) bool) {
	draw := func() string { return w.oneOf(w.Values[strings.TrimPrefix(name, "head_")]...) }
	escape := strings.NewReplacer(".", `\.`, "?", `\?`, "(", `\(`, "|", `\|`).Replace
	one, other, flags, fold := draw(), draw(), "", func(s string) string { return s }
	switch w.random.IntN(8) {
	case 0:
		flags, fold = "%c", strings.ToLower
	case 1:
		flags, fold = "%d", unaccented.Replace
	case 2:
		flags, fold = "%cd", func(s string) string { return strings.ToLower(unaccented.Replace(s)) }
	}
	source, passes := escape(one), func(value string) bool { return value == fold(one) }
	switch w.random.IntN(6) {
	case 0:
		source, passes = source+"|"+escape(other), func(value string) bool { return value == fold(one) || value == fold(other) }
	case 1:
		_, size := utf8.DecodeRuneInString(one)
		source, passes = escape(one[:size])+".*", func(value string) bool { return strings.HasPrefix(value, fold(one[:size])) }
	}
	known := make(map[string]bool)
	return `"` + source + `"` + flags, func(t Token) bool {
		return slices.ContainsFunc(t.Values[name], func(value string) bool {
			if _, found := known[value]; !found {
				known[value] = passes(fold(value))
			}
			return known[value]
		})
	}
}
