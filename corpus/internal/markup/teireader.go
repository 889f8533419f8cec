package markup

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"

	"github.com/ctsearch/ctsearch/corpus/internal/about"
	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

// maxTranscript is how much text of a sourceDoc may wait for the end of its document.
const maxTranscript = 64 << 20

var errLongTranscript = errors.New("its sourceDoc has more than 64 MiB of text")

// A TEIReader cuts a file into its texts: one, or each of a corpus.
type TEIReader struct {
	in      *lookahead
	spacing teiSpacing
	layer   layer
	scopes  []*scope // the first stands for the file, and for its root
	rooted  bool     // that root has started
	closed  bool     // and ended
	cast    cast
	texts   int
	unread  bool // some of the last text is
	err     error
}

// A scope is a TEI or a teiCorpus element, with what its header says.
type scope struct {
	id    string
	facts about.Facts
}

// A Text is one document of a TEI file.
type Text struct {
	// Number counts from 1. It is 0, and ID is "", for the text of the file's root.
	Number int
	ID     string
	// Facts may grow as the text is extracted.
	Facts *about.Facts
}

// NewTEIReader returns a reader of the edited reading of r, or else of the original one.
func NewTEIReader(r io.Reader, original bool) *TEIReader {
	t := &TEIReader{layer: editedLayer, scopes: []*scope{{}}}
	if original {
		t.layer = originalLayer
	}
	t.spacing, r, t.err = sampleSpacing(r)
	t.in = newLookahead(newScanner(r))
	return t
}

func isScope(t *Tag) bool { return t.Name == "tei" || t.Name == "tei.2" || t.Name == "teicorpus" }

func (r *TEIReader) scope() *scope { return r.scopes[len(r.scopes)-1] }

// Next moves to the next text, or returns nil.
func (r *TEIReader) Next() *Text {
	for r.err == nil {
		kind, tag := r.in.next(), &r.in.tag
		switch {
		case kind == endOfInput:
			if r.err = r.in.failure(); r.err == nil && r.isOpen() {
				r.err = errTruncated
			}
			return nil
		case kind != textToken && isScope(tag):
			r.crossScope()
		case r.unread, kind == endToken, kind == textToken && flow.IsBlank(r.in.text), kind == startToken && r.readApparatus():
		default:
			r.in.unread()
			r.texts, r.unread = r.texts+1, true
			if len(r.scopes) == 1 && r.texts == 1 {
				return &Text{Facts: &r.scope().facts}
			}
			return &Text{r.texts, r.scope().id, &r.scope().facts}
		}
	}
	return nil
}

// Err returns what ended the reading before the end of the file.
func (r *TEIReader) Err() error { return r.err }

func (r *TEIReader) isOpen() bool { return len(r.scopes) > 1 || r.rooted && !r.closed }

// crossScope reads a tag of a scope. A text has its corpus's facts unless it gives its own.
func (r *TEIReader) crossScope() {
	r.unread = false
	switch starts := r.in.kind == startToken; {
	case r.in.tag.empty:
	case starts && !r.rooted:
		r.rooted = true
	case starts && len(r.scopes) == maxDepth:
		r.err = errors.New("its corpora are nested more than 512 deep")
	case starts && r.closed && len(r.scopes) == 1: // files that were joined
		r.scopes = append(r.scopes, &scope{id: r.in.tag.Attribute("id")})
	case starts:
		r.scopes = append(r.scopes, &scope{r.in.tag.Attribute("id"), r.scope().facts})
	case len(r.scopes) > 1:
		r.scopes = r.scopes[:len(r.scopes)-1]
		r.cast.leave(len(r.scopes))
	default:
		r.closed = true
	}
}

// readApparatus reads the whole of an element that is beside the text, if the current tag starts one.
func (r *TEIReader) readApparatus() bool {
	name := r.in.tag.Name
	if !slices.Contains([]string{"teiheader", "standoff", "facsimile", "fsddecl", "include"}, name) {
		return false
	}
	whole := readElement(r.in, &r.in.token, func(n *node) bool {
		// The lists can be very long, so they are not kept.
		return r.cast.add(n, len(r.scopes)) || name == "facsimile" || name == "standoff" && n.parent.Name != "event" && n.Name != "event" && n.first("event").Name == ""
	})
	if facts := &r.scope().facts; name == "teiheader" {
		own := describeTEI(whole)
		facts.Title, facts.Date = cmp.Or(own.Title, facts.Title), cmp.Or(own.Date, facts.Date)
		if len(own.Authors) > 0 {
			facts.Authors = own.Authors
		}
	} else {
		facts.Date = cmp.Or(dateOfWork(whole), facts.Date)
	}
	if r.in.kind == endOfInput {
		r.err = cmp.Or(r.in.failure(), errTruncated)
	}
	return true
}

// Extract writes the text that Next has moved to.
func (r *TEIReader) Extract(out *flow.Writer) error {
	x := &teiText{reader: r, in: r.in, layer: r.layer, transcript: new(transcript)}
	x.transcript.out = out.Aside(x.transcript)
	x.writeTo(out)
	start := out.Mark()
	if err := x.run(x, x); err != nil {
		if out.Err() == nil {
			r.err = err
		}
		return err
	}
	if r.err == nil && r.in.kind == endOfInput && (len(x.open) > 1 || r.isOpen()) {
		r.err = errTruncated
	}
	return cmp.Or(r.err, x.transcript.standIn(out, start))
}

// A teiText is the source and the tree of one text.
type teiText struct {
	xmlTree
	reader     *TEIReader
	in         *lookahead
	layer      layer
	transcript *transcript // nil while it is being read
	tokenization
	borrowing
	regions
}

func (x *teiText) writeTo(out *flow.Writer) {
	x.xmlTree = xmlTree{extractor: newExtractor(out, &x.in.token), classify: x.classify}
	x.spacing = x.reader.spacing
	x.shared = map[string]map[string][]string{}
}

func (x *teiText) failure() error { return x.in.failure() }

// next ends at the edge of a scope, or at the end of a sourceDoc that is read apart.
func (x *teiText) next() tokenKind {
	for x.transcript != nil || len(x.open) > 1 {
		kind, atTop := x.in.next(), len(x.open) == 1
		switch {
		case kind == textToken || kind == endOfInput:
		case isScope(x.tag) && !slices.ContainsFunc(x.open, func(e element) bool { return e.name == x.tag.Name }) && (atTop || kind == endToken):
			x.closeFrom(1)
			if kind == endToken && len(x.reader.scopes) == 1 && x.transcript != nil {
				x.reader.closed = true // stray text may follow
				continue
			}
			x.in.unread()
			return endOfInput
		case kind != startToken || !atTop:
		case x.reader.readApparatus():
			continue
		case x.tag.Name == "sourcedoc":
			apart := &teiText{reader: x.reader, in: x.in, layer: x.layer}
			apart.writeTo(x.transcript.out)
			apart.start()
			if x.err = apart.run(apart, apart); x.in.kind == endOfInput && len(apart.open) > 1 {
				x.err = cmp.Or(x.err, errTruncated)
			}
			continue
		}
		return kind
	}
	return endOfInput
}

func (x *teiText) text() {
	if len(x.loans) > 0 {
		x.addBorrowed(x.parent())
	} else {
		x.addText(x.parent())
	}
}

// A transcript holds the text of a sourceDoc, which is one more copy of that of most documents.
type transcript struct {
	out  *flow.Writer
	text bytes.Buffer
	size int64
}

func (t *transcript) Write(p []byte) (int, error) {
	if t.size += int64(len(p)); t.size <= maxTranscript {
		t.text.Write(p)
	}
	return len(p), nil
}

// standIn adds the transcript to a text that has less than a tenth of its size.
func (t *transcript) standIn(out *flow.Writer, start flow.Mark) error {
	if _ = t.out.Close(); t.size <= 10*start.Since() { // it writes to memory
		return nil
	} else if t.size > maxTranscript {
		return errLongTranscript
	}
	out.Insert(t.out, 0, t.text.Bytes())
	return out.Err()
}
