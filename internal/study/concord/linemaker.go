package concord

import (
	"slices"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
)

// contextBytes bounds the text of a context, for each of its words and one more,
// since a separator can be of any length.
const contextBytes = 100

// occurrence is a match in the coded text.
type occurrence struct {
	eval.Ref
	segment.Match
}

// reach is the most words that a line shows on one side.
func (d Display) reach() int {
	if c := d.Selection; c != nil && c.With > 0 {
		return max(d.Context, c.Left, c.Right)
	}
	return d.Context
}

// linesAt asks for the line of each occurrence.
type linesAt struct {
	Occurrences []occurrence
	Display
}

func (q linesAt) Answer(s *eval.Searcher) []Line {
	maker, lines := lineMaker{Display: q.Display, searcher: s, document: -1}, make([]Line, len(q.Occurrences))
	for _, column := range q.Columns {
		maker.readers = append(maker.readers, column.reader(s))
	}
	if q.Region != "" {
		maker.regions = s.TokenReader(false, segment.Structure{Kind: q.Region})
	}
	order := make([]int, len(lines)) // that of the text, in which marks are found
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return q.Occurrences[a].Compare(q.Occurrences[b].Match) })
	for _, i := range order {
		guard.Alive(s.Context())
		lines[i] = maker.line(s.Candidate(q.Occurrences[i].Number), q.Occurrences[i].Match)
		s.Charge(len(lines[i].Left) + len(lines[i].Match) + len(lines[i].Right))
	}
	return lines
}

type lineMaker struct {
	Display
	searcher *eval.Searcher
	readers  []func(eval.Document, segment.Match) []string // beside Columns
	regions  *segment.TokenReader

	document int
	region   segment.Match // in which a recent line starts
	id       string
	fields   fields.Set
	marked   *neighbours   // nil if nothing is
	place    segment.Place // of the latest line

	text  []byte
	spans []segment.Match
	marks [][2]int
}

func (m *lineMaker) open(d eval.Document) {
	m.document, m.id, m.fields, m.place = d.Number, d.ID(), d.Fields(), segment.Place{Pos: d.Text().Start}
	if c := m.Selection; c != nil && (c.With > 0 || c.Collocates) {
		m.marked = newNeighbours(m.searcher, d, c.With)
	}
}

func (m *lineMaker) line(d eval.Document, span segment.Match) Line {
	r, text := d.Reader(), d.Text()
	if d.Number != m.document {
		m.open(d)
	}
	m.place = r.PlaceAfter(text, m.place, span.Start)
	whole := m.around(d, span)
	m.spans = m.toMark(d, &whole.Span, span)
	others := len(m.spans)
	if m.regions != nil {
		m.spans = append(m.spans, whole)
	}
	m.text, m.marks = r.AppendMarked(m.text[:0], m.marks[:0], whole.Span, m.spans)
	most, start, end := contextBytes*(m.reach()+1), m.marks[0][0], m.marks[0][1]
	from, to := RuneStart(m.text, max(start-most, 0)), RuneStart(m.text, min(end+most, len(m.text)))
	if m.regions != nil { // a separator may have signs of the next region too
		from, to = min(max(from, m.marks[others][0]), start), max(min(to, m.marks[others][1]), end)
	}
	shown := string(m.text[from:to])
	line, offset := r.VisibleStart(text, m.place, span)
	page, part := r.Cite(d.Number, offset)
	return Line{
		m.id, line + 1, offset, shown[:start-from], shown[start-from : end-from], shown[end-from:],
		page, part, r.Scan(d.Number).Boxes(offset, [2]int{0, end - start}), m.fieldsOf(d, span),
		[2][][2]int{clip(m.marks[1:others], from, start), clip(m.marks[1:others], end, to)},
	}
}

// around returns what a line shows.
func (m *lineMaker) around(d eval.Document, match segment.Match) segment.Match {
	if m.regions == nil {
		return segment.Match{Span: widen(d.Reader(), d.Text().Span, match.Span, m.Context, m.Context)}
	}
	m.regions.Open(d.Number)
	region := m.region
	if match.Start <= region.Start || match.End >= region.End { // or else a long one would be read for each line
		region = m.regions.Widen(0, match)
		m.region = m.regions.Widen(0, segment.Match{Span: region.Span, First: region.First, Last: region.First}) // the match may join two
	}
	return region.Within(widen(d.Reader(), region.Span, match.Span, m.Context, m.Context))
}

// toMark returns a line's own span, and then what it shows of those that it marks. A context
// of words grows to show what has kept the line.
func (m *lineMaker) toMark(d eval.Document, whole *segment.Span, span segment.Match) []segment.Match {
	if m.spans = append(m.spans[:0], span); m.marked == nil {
		return m.spans
	}
	window := *whole
	if c := m.Selection; c.With > 0 {
		window = widen(d.Reader(), d.Around(span.Span), span.Span, c.Left, c.Right)
	}
	for other := range m.marked.in(window, span) {
		if m.regions == nil {
			whole.Start, whole.End = min(whole.Start, max(other.Start, window.Start)), max(whole.End, min(other.End, window.End))
		}
		if other = other.Within(*whole); other.Start < other.End || other.Start == other.End && other.EndsInGap() && other.First != 0 {
			m.spans = append(m.spans, other)
		}
	}
	return m.spans
}

// clip returns what lies between two bytes of some marks in order, counted from the first. Those that overlap become one.
func clip(marks [][2]int, from, to int) (inside [][2]int) {
	for _, mark := range marks {
		start, end := max(mark[0], from)-from, min(mark[1], to)-from
		if last := len(inside) - 1; last >= 0 && start < inside[last][1] {
			inside[last][1] = max(inside[last][1], end)
		} else if start < end {
			inside = append(inside, [2]int{start, end})
		}
	}
	return inside
}

func (m *lineMaker) fieldsOf(d eval.Document, span segment.Match) fields.Set {
	if len(m.Columns) == 0 {
		return m.fields
	}
	own := make(map[string][]string)
	for i, column := range m.Columns {
		own[column.Name] = m.readers[i](d, span)
	}
	all := fields.Layers{Own: m.fields, Catalogue: fields.NewSet(own)}.Merged()
	m.searcher.Charge(len(all))
	return all
}

// RuneStart moves a place in text back to the start of the character that it cuts.
func RuneStart(text []byte, at int) int {
	for start := at - 1; start >= max(at-utf8.UTFMax+1, 0); start-- {
		if _, size := utf8.DecodeRune(text[start:]); start+size > at {
			return start
		}
	}
	return at
}

func init() { eval.Register(linesAt{}) }
