// Package markup extracts the text that a reader would see from HTML and from
// XML, which includes TEI and the insides of DOCX and OpenDocument files.
//
// HTML is cut into tokens by golang.org/x/net/html. That package and htmlindex add
// about 0.3 ms to each start of the program. Its Parse is used only to test
// against, since it holds the whole page and refuses one nested over 512 deep.
//
// XML has a scanner of its own, which also expands the entities that a document
// declares. encoding/xml does not read those, holds a whole text node in memory,
// and stops at the first byte that is not UTF-8. Its RawToken also took 14 times
// as long on a novel in TEI, and 4 times on one with a tag for each word. Named
// references come from the libraries' tables.
//
// A dialect is a function that is called at each start tag. It reads x.tag and
// its attributes, and sets how the element is treated. To add one, write that
// function in a file of its own, list it in [Extract], and name its root in [Sniff].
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
	XHTML // HTML that is known to be XML, whether or not it says so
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

// An extractor is one run of Extract.
type extractor struct {
	tag  *Tag      // the current one
	data *[]byte   // the current text
	open []element // the first one stands for the document

	body, notes *flow.Writer
	waiting     bytes.Buffer // the output of notes
	released    int          // bytes that have left waiting
	hasNotes    bool

	fields []bool // Word's open fields: true while in their code
}

// A source cuts markup into tokens.
type source interface {
	next() tokenKind
	failure() error
}

// A tree follows the nesting of elements, by the rules of XML or of HTML.
type tree interface {
	start()
	text()
	end()
}

// Extract writes the text of the UTF-8 markup in r to out. It tolerates bad
// nesting and stray characters, but not XML that is cut short.
func Extract(out *flow.Writer, r io.Reader, dialect Dialect) error {
	if dialect == HTML || dialect == XHTML {
		return extractHTML(out, newHTMLScanner(r, dialect == XHTML))
	}
	s := newScanner(r)
	x := newExtractor(out, &s.token)
	classify := [...]func(*element){
		XML: x.classifyXML, TEI: x.classifyTEI, Word: x.classifyWord, OpenDocument: x.classifyOpenDocument,
	}[dialect]
	if err := x.run(s, &xmlTree{extractor: x, classify: classify}); err != nil || len(x.open) == 1 {
		return err
	}
	return errTruncated
}

func extractHTML(out *flow.Writer, s *htmlScanner) error {
	x := newExtractor(out, &s.token)
	return x.run(s, &htmlTree{extractor: x, scanner: s, dangling: map[string]int{}})
}

func newExtractor(out *flow.Writer, current *token) *extractor {
	x := &extractor{tag: &current.tag, data: &current.text, body: out, open: []element{{}}}
	x.notes = flow.NewWriter(&x.waiting)
	return x
}

func (x *extractor) run(s source, t tree) error {
	for x.body.Err() == nil {
		switch s.next() {
		case textToken:
			t.text()
		case startToken:
			t.start()
		case endToken:
			t.end()
		case endOfInput:
			x.releaseNotes()
			x.body.Gap(flow.Line)
			return cmp.Or(s.failure(), x.body.Err())
		}
	}
	return x.body.Err()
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

func (x *extractor) addText(e *element) {
	text := *x.data
	if e.hidden || e.mute {
		return
	}
	e.hasText = e.hasText || !flow.IsBlank(text)
	if e.lines {
		x.writer(e).Lines(text)
	} else {
		x.writer(e).Text(text)
	}
	if x.hasNotes = x.hasNotes || e.note; x.waiting.Len() > maxNotes {
		x.body.Gap(flow.Line)
		whole := x.waiting.Next(len(flow.Whole(x.waiting.Bytes())))
		x.body.Lines(whole)
		x.released += len(whole)
	}
}

// child returns a new element inside the innermost one. It is built in its place
// on the stack, which saves allocating it.
func (x *extractor) child(name string) *element {
	parent := x.parent()
	return &append(x.open, element{name: name, hidden: parent.hidden, note: parent.note, lines: parent.lines})[len(x.open)]
}

// push starts a child that has been classified, and reports whether there was room.
func (x *extractor) push(e *element) bool {
	if !e.hidden {
		x.parent().children++
	}
	x.separate(e)
	fits := x.tag.empty || len(x.open) < maxDepth
	if fits && !x.tag.empty {
		x.open = append(x.open, *e)
	}
	return fits
}

// closeFrom closes the open element at index i and those inside it.
func (x *extractor) closeFrom(i int) {
	for len(x.open) > i {
		if x.separate(x.parent()); x.parent().furniture {
			x.settle(len(x.open) - 1)
		}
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
	if x.waiting.Len() > 0 {
		x.body.Gap(flow.Line)
		x.body.Lines(x.waiting.Bytes())
	}
	x.released += x.waiting.Len()
	x.waiting.Reset()
	x.hasNotes = false
}
