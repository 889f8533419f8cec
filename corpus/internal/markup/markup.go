// Package markup extracts the text that a reader would see from HTML and from
// XML, which includes TEI and the insides of DOCX and OpenDocument files.
//
// It has its own scanner. Those of encoding/xml and golang.org/x/net/html hold a
// whole text node in memory, and build tables at every start of the program.
package markup

import (
	"bytes"
	"cmp"
	"errors"
	"io"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

// A Dialect is a vocabulary of elements.
type Dialect uint8

// The dialects. XML stands for any vocabulary that is not one of the others.
const (
	XML Dialect = iota
	HTML
	TEI
	Word
	OpenDocument
)

const (
	// maxDepth is how many open elements are tracked. Deeper ones keep their text.
	maxDepth = 512
	// maxNotes is how much text of notes may wait for the end of a paragraph.
	maxNotes = 1 << 20
)

var errTruncated = errors.New("truncated: the XML ends before its root element does")

// An element is an open element and how its content is treated.
type element struct {
	name string
	gap  flow.Gap // at its start and at its end

	// These are inherited.
	hidden bool
	note   bool // its text waits for the end of the paragraph, so as not to cut a phrase
	lines  bool // its line ends count

	mute     bool // its own text is dropped, but not that of its children
	switches bool // its children are alternatives, hidden until a script picks one
	banner   bool // its own links are the site's, not the page's
	hasText  bool
	children int // that were shown
}

// An extractor is one run of Extract.
type extractor struct {
	*scanner
	classify func(e *element) // sets how the element of the current tag is treated
	open     []element        // the first one stands for the document
	tooDeep  int              // open elements past maxDepth

	body, notes *flow.Writer
	waiting     bytes.Buffer // the output of notes
	hasNotes    bool

	fields []bool // Word's open fields: true while in their code
}

// Extract writes the text of the UTF-8 markup in r to out. It tolerates bad
// nesting and stray characters, but not XML that is cut short.
func Extract(out *flow.Writer, r io.Reader, dialect Dialect) error {
	x := &extractor{scanner: newScanner(r), body: out, open: []element{{}}}
	x.notes = flow.NewWriter(&x.waiting)
	x.html = dialect == HTML
	x.classify = [...]func(*element){
		XML: x.classifyXML, HTML: x.classifyHTML, TEI: x.classifyTEI,
		Word: x.classifyWord, OpenDocument: x.classifyOpenDocument,
	}[dialect]
	for out.Err() == nil {
		switch x.next() {
		case textToken:
			x.addText()
		case startToken:
			x.start()
		case endToken:
			x.end(x.tag.Name)
		case endOfInput:
			x.releaseNotes()
			out.Gap(flow.Line)
			if x.failure() == nil && !x.html && len(x.open) > 1 {
				return errTruncated
			}
			return cmp.Or(x.failure(), out.Err())
		}
	}
	return out.Err()
}

// Tags calls visit with each start tag of the XML in r.
func Tags(r io.Reader, visit func(*Tag)) error {
	s := newScanner(r)
	for kind := s.next(); kind != endOfInput; kind = s.next() {
		if kind == startToken {
			visit(&s.tag)
		}
	}
	return s.failure()
}

// parent returns the innermost open element.
func (x *extractor) parent() *element { return &x.open[len(x.open)-1] }

func (x *extractor) writer(e *element) *flow.Writer {
	if e.note {
		return x.notes
	}
	return x.body
}

func (x *extractor) addText() {
	e := x.parent()
	if e.hidden || e.mute {
		return
	}
	e.hasText = e.hasText || !flow.IsBlank(x.text)
	if e.lines {
		x.writer(e).Lines(x.text)
	} else {
		x.writer(e).Text(x.text)
	}
	if x.hasNotes = x.hasNotes || e.note; x.waiting.Len() > maxNotes {
		x.body.Gap(flow.Line)
		x.body.Lines(x.waiting.Next(len(flow.Whole(x.waiting.Bytes()))))
	}
}

func (x *extractor) start() {
	if x.html {
		x.closeImplied()
	}
	parent := x.parent()
	// The element is built in its place on the stack, which saves allocating it.
	e := &append(x.open, element{name: x.tag.Name, hidden: parent.hidden, note: parent.note, lines: parent.lines})[len(x.open)]
	x.classify(e)
	if !e.hidden {
		parent.children++
	}
	x.separate(e)
	switch {
	case x.tag.empty:
	case len(x.open) < maxDepth:
		x.open = append(x.open, *e)
	default:
		x.tooDeep++
	}
}

func (x *extractor) end(name string) {
	if x.tooDeep > 0 {
		x.tooDeep--
		x.writer(x.parent()).Gap(flow.Part)
		return
	}
	for i := len(x.open) - 1; i > 0; i-- {
		if x.open[i].name == name {
			x.closeFrom(i)
			return
		}
	}
	if x.html && !x.parent().hidden {
		x.body.Gap(htmlGap(name)) // browsers take </br> and a lone </p> for breaks
	}
}

// closeFrom closes the open element at index i and those inside it.
func (x *extractor) closeFrom(i int) {
	for len(x.open) > i {
		x.separate(x.parent())
		x.open = x.open[:len(x.open)-1]
	}
}

// separate marks the start or the end of an element.
func (x *extractor) separate(e *element) {
	if e.hidden {
		return
	}
	x.writer(e).Gap(e.gap)
	if e.gap == flow.Line && !e.note && !x.tag.empty {
		x.releaseNotes()
	}
}

func (x *extractor) releaseNotes() {
	if !x.hasNotes {
		return
	}
	_ = x.notes.Close() // it writes to memory
	x.body.Gap(flow.Line)
	x.body.Lines(x.waiting.Bytes())
	x.waiting.Reset()
	x.hasNotes = false
}
