// Package markup extracts the text that a reader would see from HTML and from
// XML, which includes TEI, the formats of OCR, and the insides of DOCX and
// OpenDocument files.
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
	ALTO
	PAGE
	FineReader
	HOCR
)

const (
	// maxDepth is how many open elements are tracked. Deeper ones keep their text.
	maxDepth = 512
	// maxNotes is how much text of notes may wait for the end of a paragraph.
	maxNotes = 1 << 20
)

var errTruncated = errors.New("truncated: the XML ends before its root element does")

// An extractor is one run of Extract.
type extractor struct {
	tag  *Tag      // the current one
	data *[]byte   // the current text
	open []element // the first one stands for the document

	body, notes *flow.Writer
	waiting     bytes.Buffer // the output of notes
	released    int          // bytes that have left waiting

	pagination
	spacing teiSpacing

	scan  *Scan  // for OCR
	heard []byte // see listen

	calls  flow.Calls
	styles Styles                // of Word or OpenDocument
	fields []bool                // Word's open fields: true while in their code
	embed  func(id string) error // writes the text of a file that Word embeds
	err    error                 // ends the run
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
	return ExtractPart(out, r, dialect, Bundle{Embed: func(string) error { return nil }})
}

// A Bundle is what the rest of an EPUB or a DOCX adds to one of its parts.
type Bundle struct {
	// Embed is called where the text of another file belongs, with the id of the
	// relationship that names that file.
	Embed func(id string) error
	// Pages has the label of the page that starts at each id, or at "" with the part.
	Pages map[string]string
	// Styles are the named ones of an office document.
	Styles Styles

	scan *Scan
}

// ExtractPart is Extract for a part of a bundle.
func ExtractPart(out *flow.Writer, r io.Reader, dialect Dialect, bundle Bundle) error {
	if dialect.IsOCR() && bundle.scan == nil {
		scan := NewScan(out, false)
		defer scan.Close()
		return scan.Extract(r, dialect, nil)
	}
	if label := bundle.Pages[""]; label != "" {
		out.TurnTo(out.NewPage(label))
	}
	if dialect == HTML || dialect == XHTML || dialect == HOCR {
		return extractHTML(out, newHTMLScanner(r, dialect == XHTML), dialect, bundle)
	}
	if dialect == TEI {
		texts := NewTEIReader(r, false)
		for texts.Next() != nil {
			if err := texts.Extract(out); err != nil {
				return err
			}
		}
		return texts.Err()
	}
	s := newScanner(r)
	if dialect == ALTO || dialect == PAGE {
		s.valueLimit = maxString
	}
	x := bundle.scan.extractor(out, &s.token)
	x.embed, x.styles = bundle.Embed, bundle.Styles
	if err := x.run(s, x.newXMLTree(dialect)); err != nil || len(x.open) == 1 {
		return err
	}
	return errTruncated
}

func (x *extractor) newXMLTree(dialect Dialect) tree {
	switch dialect {
	case PAGE:
		return newPageTree(x)
	case ALTO:
		return newALTOTree(x)
	}
	return &xmlTree{extractor: x, classify: [...]func(*element){
		XML: x.classifyXML, Word: x.classifyWord, OpenDocument: x.classifyOpenDocument,
		FineReader: (&fineReader{x, map[string]bool{}}).classify,
	}[dialect]}
}

func extractHTML(out *flow.Writer, s *htmlScanner, dialect Dialect, bundle Bundle) error {
	x := bundle.scan.extractor(out, &s.token)
	x.anchors = bundle.Pages
	return x.run(s, &htmlTree{extractor: x, scanner: s, ocr: dialect == HOCR, dangling: map[string]int{}})
}

func newExtractor(out *flow.Writer, current *token) *extractor {
	x := &extractor{tag: &current.tag, data: &current.text, body: out, open: []element{{}}}
	x.notes = out.Aside(&x.waiting)
	x.calls = flow.Calls{Body: out, Notes: x.notes}
	return x
}

func (x *extractor) run(s source, t tree) error {
	for x.body.Err() == nil && x.err == nil {
		switch s.next() {
		case textToken:
			t.text()
		case startToken:
			t.start()
		case endToken:
			t.end()
		case endOfInput:
			if holder, holds := t.(*altoTree); holds { // words outside any page
				holder.writePage()
			}
			if x.scan == nil { // or else a word may go on in the next file
				x.releaseNotes()
			}
			x.body.EndLine()
			return cmp.Or(s.failure(), x.body.Err())
		}
		if x.waiting.Len() > maxNotes {
			x.spillNotes()
		}
	}
	return cmp.Or(x.err, x.body.Err())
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
