package markup

import (
	"bytes"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

// An element is an open element and how its content is treated.
type element struct {
	name string
	gap  flow.Gap  // at its start and at its end
	from flow.Mark // where its content starts
	// closed, if set, is called at its end, before the gap.
	closed func(*extractor, *element)

	// These are inherited.
	hidden     bool
	note       bool // its text waits for the end of the paragraph, so as not to cut a phrase
	lines      bool // its line ends count
	inWord     bool // it is one word, or a part of one
	inCell     bool
	inSentence bool
	spot       *flow.Spot // in OCR, where it is printed
	number     int        // likewise, its place among the elements

	tight     bool // the white space in its own text is dropped
	afterName bool // in TEI, no text of its own has come since a child that is a name
	mute      bool // its own text is dropped, but not that of its children
	switches  bool // its children are alternatives, hidden until a script picks one
	banner    bool // its own links are the site's, not the page's
	spelled   bool // in TEI, it is a contraction with text of its own, which its parts repeat
	hasText   bool
	children  int // that were shown

	// These are for HTML.
	traits    traits
	hides     bool // it is hidden by its own tag
	drawn     bool // it belongs to SVG or MathML
	math      bool // of the two, to MathML
	foreign   bool // its content is not HTML
	ended     bool // its own end tag has come
	furniture bool // see holdBack
	heldFrom  int  // where its text starts in the output of notes
}

// parent returns the innermost open element.
func (x *extractor) parent() *element { return &x.open[len(x.open)-1] }

func (x *extractor) writer(e *element) *flow.Writer {
	if e.note {
		return x.notes
	}
	return x.body
}

func (x *extractor) addText(e *element) {
	text := *x.data
	if x.inNumber {
		x.readNumber(text)
	}
	if x.heard != nil {
		x.heard = append(x.heard, text[:min(len(text), maxValue-len(x.heard))]...)
	}
	if e.hidden || e.mute {
		return
	}
	x.writer(e).At(e.spot, e.number)
	e.hasText = e.hasText || !flow.IsBlank(text)
	e.afterName = false
	x.calls.Before(text)
	switch {
	case e.tight:
		for piece := range bytes.FieldsSeq(text) {
			x.writer(e).Text(piece)
		}
	case e.inWord && x.spacing != byWhiteSpace:
		x.writer(e).Text(trimIndentation(text))
	case e.lines:
		x.writer(e).Lines(text)
	default:
		x.writer(e).Text(text)
	}
}

// spillNotes writes the notes that have grown too long to wait, up to a word's end.
func (x *extractor) spillNotes() {
	text := flow.Whole(x.waiting.Bytes())
	if end := bytes.LastIndexAny(text, " \t\n"); end > 0 {
		text = text[:end]
	}
	x.release(len(text))
	x.body.EndLine()
}

// release writes the first bytes of the notes that wait, on a new line.
func (x *extractor) release(size int) {
	x.body.EndLine()
	x.body.Insert(x.notes, int64(x.released), x.waiting.Next(size))
	x.released += size
}

// child returns a new element inside the innermost one. It is built in its place
// on the stack, which saves allocating it.
func (x *extractor) child(name string) *element {
	parent := x.parent()
	return &append(x.open, element{
		name: name, hidden: parent.hidden, note: parent.note, lines: parent.lines, inWord: parent.inWord, inCell: parent.inCell,
		inSentence: parent.inSentence, spot: parent.spot,
	})[len(x.open)]
}

// push starts a child that has been classified, and reports whether there was room.
func (x *extractor) push(e *element) bool {
	if x.scan != nil {
		x.scan.count(e)
	}
	if !e.hidden {
		x.parent().children++
	}
	if e.note && !x.parent().note {
		x.notes.TurnTo(x.body.Page())
	}
	x.separate(e)
	if e.gap == flow.Cell && !e.hidden {
		x.startCell(e)
	}
	if e.from = x.writer(e).Mark(); x.tag.empty {
		x.finish(e)
	}
	fits := x.tag.empty || len(x.open) < maxDepth
	if fits && !x.tag.empty {
		x.open = append(x.open, *e)
	}
	return fits
}

// closeFrom closes the open element at index i and those inside it.
func (x *extractor) closeFrom(i int) {
	for len(x.open) > i {
		x.finish(x.parent())
		if x.separate(x.parent()); x.parent().furniture {
			x.settle(len(x.open) - 1)
		}
		x.open = x.open[:len(x.open)-1]
	}
}

// finish does what an element's end calls for, apart from its gap.
func (x *extractor) finish(e *element) {
	if e.closed != nil {
		e.closed(x, e)
	}
	if e.gap == flow.Cell && !e.hidden {
		x.writer(e).Stay(false)
	}
}

// startCell keeps a row on one line, although its cells hold paragraphs.
func (x *extractor) startCell(e *element) {
	e.inCell = true
	for i := len(x.open) - 1; i > 0; i-- {
		if row := &x.open[i]; row.gap == flow.Line {
			if row.from.Passed() {
				x.writer(e).NextCell()
			}
			return
		}
	}
}

// separate marks the start or the end of an element.
func (x *extractor) separate(e *element) {
	if e.hidden {
		return
	}
	x.writer(e).Gap(e.gap)
	if e.gap == flow.Line && !e.note && !e.inWord && !e.inCell && !x.tag.empty && !x.body.Broken() && !x.scan.holdsNotes() {
		x.releaseNotes()
	}
}

func (x *extractor) releaseNotes() {
	_ = x.notes.Close() // it writes to memory
	if x.waiting.Len() > 0 {
		x.release(x.waiting.Len())
	}
	x.waiting.Reset()
}
