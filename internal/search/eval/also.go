package eval

import (
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/tokenize"
)

// Under Options.Also each phrase of the query, which may be one word, has a twin that looks
// for it in some fields. A twin filters as a test of a field does. Where it holds it earns
// the whole weight of its phrase, which matches in the text can only approach.

// saturated is a frequency at which BM25 gives all of a term's weight, whatever the length.
const saturated = 1 << 30

// withTwins returns a query in which each phrase outside a NEAR gives way to an OR of it and its twin.
func withTwins(node *query.Node) *query.Node {
	switch node.Op {
	case query.Phrase:
		return &query.Node{Op: query.Or, Children: []*query.Node{node, {Op: query.InFields, Twin: node}}}
	case query.And, query.Or, query.Not, query.AtLeast:
		parent := &query.Node{Op: node.Op, N: node.N}
		for _, child := range node.Children {
			if child = withTwins(child); child.Op == query.Or && node.Op == query.Or {
				parent.Children = append(parent.Children, child.Children...)
			} else {
				parent.Children = append(parent.Children, child)
			}
		}
		return parent
	}
	return node
}

// valueMatcher finds a phrase in values. It tests their spellings directly, since their
// words need not be in the segment's vocabulary.
type valueMatcher struct {
	words    []query.Word
	families []family // beside words
	text     []byte
	spans    []tokenize.Span
}

func (v *view) valueMatcher(c *clause) *valueMatcher {
	if c.values == nil {
		c.values = &valueMatcher{words: c.node.Twin.Words}
		for i := range c.values.words {
			c.values.families = append(c.values.families, v.familyToFit(&c.values.words[i]))
		}
	}
	return c.values
}

// appendMarks appends the byte ranges of the phrase in a value.
func (m *valueMatcher) appendMarks(marks [][2]int, value string) [][2]int {
	m.text = append(m.text[:0], value...)
	m.spans = tokenize.Words(m.spans[:0], m.text)
	for first := 0; first+len(m.words) <= len(m.spans); first++ {
		length := 0
		for ; length < len(m.words); length++ {
			spelling := value[m.spans[first+length].Start:m.spans[first+length].End]
			if !fits(&m.words[length], m.families[length], spelling, tokenize.Fold(spelling)) {
				break
			}
		}
		if length == len(m.words) {
			marks = append(marks, [2]int{m.spans[first].Start, m.spans[first+length-1].End})
		}
	}
	return marks
}

func (m *valueMatcher) matches(value *fields.Value) bool {
	for i := range m.words {
		if w := &m.words[i]; (w.Kind == query.Plain || w.Kind == query.Exact) && !strings.Contains(value.Words, w.Folded) {
			return false
		}
	}
	return len(m.appendMarks(nil, value.Text)) > 0
}

// filterInFields is filter for a twin.
func (v *view) filterInFields(c *clause, set bitset.Set) {
	m, among := v.valueMatcher(c), v.copyOf(set)
	clear(set)
	for _, name := range v.searcher.options.Also {
		v.spare = append(v.spare[:0], among...)
		v.segment.Fields().Column(name).Keep(v.searcher.ctx, v.spare, func(value *fields.Value) bool {
			v.alive()
			return m.matches(value)
		})
		set.Or(v.spare)
	}
}

// twinHolds reports whether a leaf's twin, if it has one, had a part in making a document match.
func (c *clause) twinHolds(document int) bool {
	return c.twin != nil && c.twin.kept != nil && c.twin.kept.Has(document) && c.countsIn(document)
}

// tallyTwin makes a twin fit to be scored as a leaf is, and reports whether it has documents.
func (v *view) tallyTwin(c *clause) bool {
	if !c.tallied {
		c.tallied, c.documents = true, c.kept.AppendTo(c.documents)
		for range c.documents {
			c.counts = append(c.counts, saturated)
		}
		v.holdTally(c)
	}
	return len(c.documents) > 0
}

// FieldMatch is a value of a hit's field, and the byte ranges of the matches in it.
type FieldMatch struct {
	Field, Text string
	Marks       [][2]int
}

// fieldMatches marks the values that had a part in making the document match.
func (d Document) fieldMatches() (found []FieldMatch) {
	v, own := d.view, d.Fields()
	for _, name := range v.searcher.options.Also {
		for _, value := range own.Get(name) {
			var marks [][2]int
			for _, leaf := range v.leaves {
				if v.alive(); leaf.twinHolds(d.Number) {
					marks = v.valueMatcher(leaf.twin).appendMarks(marks, value)
				}
			}
			if len(marks) > 0 {
				v.searcher.request.Charge(shownBytes + len(value) + spanBytes*cap(marks))
				slices.SortFunc(marks, func(a, b [2]int) int { return slices.Compare(a[:], b[:]) })
				found = append(found, FieldMatch{name, value, slices.Compact(marks)})
			}
		}
	}
	return found
}
