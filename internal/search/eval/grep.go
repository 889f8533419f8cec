package eval

import (
	"bytes"
	"cmp"
	"errors"
	"iter"
	"slices"
	"unicode"

	"github.com/ctsearch/ctsearch/internal/base/parallel"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/operator"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment"
)

const (
	// A job is about this many coded bytes, and a batch this much text. Both are
	// large enough to hide the cost of passing them between goroutines.
	jobSize       = 128 << 10
	lineBatchSize = 48 << 10
)

// Detail is how much of each line Grep decodes.
type Detail uint8

// Each level includes the one before.
const (
	LineNumbers Detail = iota
	LineText
	LineMarks // and the line's offset
)

// GrepOptions choose the lines.
type GrepOptions struct {
	Before, After int // lines of context
	MaxLines      int // with a match, in each document; 0 for no limit
	Detail        Detail
}

// Line is a line of a document, without its line end.
type Line struct {
	ID             string
	Number, Offset int // the number counts from 1
	Text           []byte
	Marks          [][2]int
	Context        bool // it has no match
}

// lineBatch holds lines whose text and marks lie one after another.
type lineBatch struct {
	lines []batchedLine
	text  []byte
	marks [][2]int
}

type batchedLine struct {
	id             string
	number, offset int
	text, marks    segment.Span
	context        bool
}

// Grep passes the lines with matches to visit, in the store's order. A line is
// valid only during the call.
func (s *Search) Grep(options GrepOptions, visit func(*Line) error) {
	jobs := splitJobs(s.candidates())
	var spares parallel.Spares[lineBatch]
	var line Line
	deliver := func(batch *lineBatch) error {
		for _, l := range batch.lines {
			line = Line{l.id, l.number, l.offset, batch.text[l.text.Start:l.text.End], batch.marks[l.marks.Start:l.marks.End], l.context}
			if err := visit(&line); err != nil {
				return err
			}
		}
		batch.lines, batch.text, batch.marks = batch.lines[:0], batch.text[:0], batch.marks[:0]
		spares.Put(batch)
		return nil
	}
	guard.Must(parallel.Ordered(s.ctx, len(jobs), func() parallel.Worker[*lineBatch] {
		g := &grepper{GrepOptions: options, spares: &spares, matchers: make(map[*view]*matcher)}
		return func(job int, emit func(*lineBatch) error) error {
			return guard.Run(s.collection.Dir, func() { g.run(jobs[job], emit) })
		}
	}, func(batch *lineBatch) error {
		guard.Call(deliver, batch)
		return nil
	}))
}

// candidates returns those of all segments, in the store's order. Grep shares out
// its work by documents and not by segments, so it needs them all at hand.
func (s *Search) candidates() (documents []Document) {
	if s.session != nil {
		guard.Must(errors.New("grep needs the segments on this machine"))
	}
	askEach(s, len(s.searchers), func(segment int) iter.Seq[Document] { return s.searchers[segment].Candidates() },
		func(own iter.Seq[Document]) { documents = slices.AppendSeq(documents, own) })
	sequence := func(d Document) uint64 { return d.view.segment.Documents.Sequence(d.Number) }
	guard.Sort(s.ctx, documents, func(a, b Document) int { return cmp.Compare(sequence(a), sequence(b)) })
	return documents
}

func splitJobs(documents []Document) (jobs [][]Document) {
	const perDocument = 2 << 10 // what its lines and id cost, in bytes scanned
	start, size := 0, 0
	for i, d := range documents {
		text := d.Segment().Text(d.Number)
		if size += text.End - text.Start + perDocument; size >= jobSize || i+1 == len(documents) {
			jobs, start, size = append(jobs, documents[start:i+1]), i+1, 0
		}
	}
	return jobs
}

// grepper turns matches into lines, on one goroutine.
type grepper struct {
	GrepOptions
	spares   *parallel.Spares[lineBatch]
	matchers map[*view]*matcher
	emit     func(*lineBatch) error
	batch    *lineBatch
	copies   segment.Copies

	document Document
	id       string
	reader   *segment.Reader
	text     segment.Text
	next     segment.LineStart // the line after the last one given
	more     bool              // whether there is such a line
	touching []segment.Match   // the matches on the current line
	marked   []segment.Match   // and their parts on it
}

func (g *grepper) run(documents []Document, emit func(*lineBatch) error) {
	g.emit = emit
	g.newBatch()
	for _, d := range documents {
		m := g.matchers[d.view]
		if m == nil {
			own := newMatcher(d.view)
			m = &own
			if g.matchers[d.view] = m; g.Detail > LineNumbers && g.MaxLines == 0 {
				d.Segment().Vocabulary().Table().Expect(d.view.expectedText())
			}
		}
		m.Reader().Use(&g.copies)
		g.document, g.id, g.reader, g.text = d, "", m.Reader(), d.Segment().Text(d.Number)
		g.next, g.more, g.touching = segment.LineStart{Pos: g.text.Start}, true, g.touching[:0]
		g.giveMatches(m.open(d.Number))
	}
	guard.Must(emit(g.batch))
}

func (g *grepper) newBatch() {
	if g.batch = g.spares.Get(); g.batch.text == nil {
		// Pages that are never written cost nothing, unlike growing by steps.
		g.batch.text = make([]byte, 0, 2*lineBatchSize)
	}
}

// expectedText guesses how many coded bytes the matching lines of a view hold.
func (v *view) expectedText() (size int) {
	const typicalLine = 200
	for _, leaf := range v.leaves {
		if leaf.listed() && (leaf == v.root || v.root.node.Op == query.Or) {
			size += typicalLine * leaf.words[0].count
		}
	}
	return size
}

func (g *grepper) giveMatches(matches *operator.Stream) {
	given := 0
	for ; given < g.MaxLines || g.MaxLines == 0; given++ {
		start, first, found := g.nextMatching(matches)
		if !found {
			break
		}
		if given > 0 {
			g.giveContext(min(g.next.Line+g.After, start.Line))
		}
		if from := start.Line - min(g.Before, start.Line); g.Before > 0 {
			if from > g.next.Line {
				g.next, g.more = g.reader.Line(g.text, from)
			}
			g.giveContext(start.Line)
		}
		g.giveMatching(matches, start, first)
	}
	if given == 0 || g.After == 0 {
		return
	}
	// As in ripgrep, a match in the last context is shown as one, but adds no more.
	end := g.next.Line + g.After
	for start, first, found := g.nextMatching(matches); found && start.Line < end; start, first, found = g.nextMatching(matches) {
		g.giveContext(start.Line)
		g.giveMatching(matches, start, first)
	}
	g.giveContext(end)
}

// nextMatching finds the next line with a matching word, and that word's position.
func (g *grepper) nextMatching(matches *operator.Stream) (start segment.LineStart, pos int, found bool) {
	first, found := matches.PeekMatch()
	if matches.OfTokens() {
		return g.nextWithToken(first, found)
	}
	if len(g.touching) > 0 { // a phrase, or a cut word, goes on from the line before
		if _, first.Span, found = g.reader.WordAfter(g.next.Pos, g.text.End); found && first.Start == g.next.Pos {
			return g.next, first.Start, true
		}
	}
	if found {
		start = g.reader.LineAt(g.text, first.Start)
	}
	return start, first.Start, found
}

// giveContext gives the next lines, up to that one.
func (g *grepper) giveContext(end int) {
	for g.more && g.next.Line < end {
		start := g.next
		var span segment.Span
		span, g.next, g.more = g.reader.LineSpan(g.text, start)
		g.give(start, span, nil)
	}
}

// giveMatching gives a line whose first matching word is at a position.
func (g *grepper) giveMatching(matches *operator.Stream, start segment.LineStart, first int) {
	var span segment.Span
	span, g.next, g.more = g.reader.LineSpan(g.text, start)
	guard.Expect(span.Start <= first && first < span.End, "a word lies outside its line")
	g.marked = g.marked[:0]
	earlier := g.touching
	g.touching = g.touching[:0]
	for i := 0; ; i++ {
		var match segment.Match
		if i < len(earlier) {
			match = earlier[i]
		} else if next, found := matches.PeekMatch(); found && next.Start < span.End && !g.startsLater(next) {
			match = next
			matches.Pass()
		} else {
			break
		}
		if matches.OfTokens() {
			g.carryTokens(match)
		} else if g.more && match.End > g.next.Pos {
			g.touching = append(g.touching, match)
			_, last, _ := g.reader.WordBefore(span.End, span.Start)
			match.End = last.End
		}
		if match = match.Within(segment.Span{Start: first, End: span.End}); g.Detail == LineMarks || i == 0 {
			g.marked = append(g.marked, match)
		}
	}
	g.give(start, span, g.marked)
}

// give adds a line to the batch. One without matches is context.
func (g *grepper) give(start segment.LineStart, span segment.Span, matches []segment.Match) {
	if g.id == "" {
		g.id = g.document.Segment().Documents.ID(g.document.Number)
	}
	b := g.batch
	line := batchedLine{id: g.id, number: start.Line + 1, context: len(matches) == 0}
	if g.Detail > LineNumbers || line.context {
		base, firstMark := len(b.text), len(b.marks)
		if span.End-span.Start > lineBatchSize {
			b.text = g.withRoom(b.text, span)
		}
		if g.Detail == LineMarks {
			b.text, b.marks = g.reader.AppendMarked(b.text, b.marks, span, matches)
		} else {
			b.text, _ = g.reader.AppendText(b.text, span.Start, span.End, segment.NoGap)
		}
		from, to := g.text.TrimLine(b.text[base:], start)
		if from == to && !g.more {
			return // nothing follows the last line end
		}
		for i := firstMark; i < len(b.marks); i++ {
			b.marks[i] = clip(b.text[base+from:base+to], b.marks[i][0]-from, b.marks[i][1]-from)
		}
		line.text, line.marks = segment.Span{Start: base + from, End: base + to}, segment.Span{Start: firstMark, End: len(b.marks)}
		if g.Detail == LineMarks {
			line.offset = g.reader.Place(g.text, span.Start).Offset + from
		}
	}
	if b.lines = append(b.lines, line); len(b.text)+16*len(b.lines) >= lineBatchSize {
		g.document.view.alive()
		guard.Must(g.emit(b))
		g.newBatch()
	}
}

// withRoom makes room for a long line at once. Growing by steps would take five times its size.
func (g *grepper) withRoom(text []byte, line segment.Span) []byte {
	_, last, _ := g.reader.WordBefore(line.End, line.Start)
	size := g.reader.Place(g.text, max(last.Start, line.Start)).Offset - g.reader.Place(g.text, line.Start).Offset
	guard.Expect(size >= 0 && size <= g.document.Segment().Documents.Bytes.Get(g.document.Number), "a line is longer than its document")
	return slices.Grow(text, size+lineBatchSize)
}

// clip keeps the part of a mark that lies on a line. A cut word reaches beyond it.
func clip(line []byte, start, end int) [2]int {
	if start < 0 {
		start = len(line) - len(bytes.TrimLeftFunc(line, unicode.IsSpace))
	}
	if end > len(line) {
		end = len(bytes.TrimRightFunc(line, unicode.IsSpace))
	}
	return [2]int{min(start, end), end}
}
