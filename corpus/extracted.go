package corpus

import (
	"errors"
	"io"
	"iter"
	"slices"

	"github.com/ctsearch/ctsearch/corpus/internal/about"
	"github.com/ctsearch/ctsearch/corpus/internal/flow"
	"github.com/ctsearch/ctsearch/corpus/internal/rtf"
)

var (
	errNoText      = errors.New("no text")
	errManyPages   = errors.New("it has more than 250,000 pages, and hits in the rest will have none")
	errManyRegions = errors.New("a document's regions take more than 256 MiB, and the rest of it will have none")
	errAbandoned   = errors.New("the text is no longer wanted")
)

// visitExtracted visits the text that extract finds in s. Past the head,
// extract runs only as the document's Rest is read. Until then it may add to facts.
func (w *walker) visitExtracted(s stream, format, encoding string, facts *about.Facts, extract func(*flow.Writer) error) error {
	return w.visitOrSkip(s, &Document{ID: s.name, Format: format, Encoding: encoding}, facts, extract)
}

func (w *walker) visitOrSkip(s stream, d *Document, facts *about.Facts, extract func(*flow.Writer) error) error {
	unread, err := w.visitFlow(s, d, facts, extract)
	if unread != nil {
		*s.doubts = nil // the skip says enough
		return w.skip(s.name, 0, unread)
	}
	return err
}

// visitFlow completes d with the text that extract finds, and visits it unless that
// text is unread from its start.
func (w *walker) visitFlow(s stream, d *Document, facts *about.Facts, extract func(*flow.Writer) error) (unread, err error) {
	output := &pulled{}
	var pages []Page
	var regions []Region
	next, stop := iter.Pull(func(yield func([]byte) bool) {
		out := flow.NewWriter(yielder(yield))
		if out.KeepTokens = w.options.Tokens; out.KeepTokens {
			d.Tokens = tokensOf(out)
		}
		if output.err = extract(out); output.err == nil {
			output.err = out.Close()
		}
		for offset, label := range out.Pages {
			pages = append(pages, Page{offset, label})
		}
		found := out.Regions()
		regions = slices.Grow(regions, len(found))
		for _, region := range found {
			regions = append(regions, Region(region))
		}
		if out.TooManyRegions() {
			s.doubts.add(errManyRegions)
		}
		if out.TooManyPages() {
			s.doubts.add(errManyPages)
		}
	})
	defer stop()
	output.next = next

	buffer := w.buffers.take()
	defer w.buffers.release(buffer)
	text := stream{rest: output}
	if unread = text.load(buffer); unread == nil && len(text.head) == 0 {
		if unread = errNoText; d.Format == formatPDF {
			unread = errScanned
		}
	}
	if unread != nil {
		return unread, nil
	}
	if s.markupSize != nil && text.rest == nil {
		s.doubts.add(checkYield(*s.markupSize, int64(len(text.head))))
	}
	if facts != nil {
		d.Fields = facts.Fields()
		s.doubts.add(facts.Doubt())
	}
	d.Path, d.Source, d.Extracted = s.name, s.source, true
	d.Text, d.Rest, d.Pages = text.head, text.rest, func() []Page { return pages }
	d.Regions = func() []Region { return regions }
	return nil, w.visit(d)
}

func (w *walker) readRTF(s stream) error {
	facts := new(about.Facts)
	return w.visitExtracted(s, formatRTF, "utf-8", facts, func(out *flow.Writer) error {
		doubt, err := rtf.Extract(out, cancellable{w.ctx, s.reader()}, facts)
		s.doubts.add(doubt)
		return err
	})
}

// A yielder is the writing end of a pulled.
type yielder func([]byte) bool

func (yield yielder) Write(p []byte) (int, error) {
	if !yield(p) {
		return 0, errAbandoned
	}
	return len(p), nil
}

// pulled reads what a coroutine writes. Unlike a pipe, it never lets the two
// run at once, so they can share the walker.
type pulled struct {
	next   func() ([]byte, bool)
	unread []byte
	err    error // how the coroutine ended
}

func (p *pulled) Read(buffer []byte) (int, error) {
	for len(p.unread) == 0 {
		var more bool
		if p.unread, more = p.next(); !more {
			if p.err != nil {
				return 0, p.err
			}
			return 0, io.EOF
		}
	}
	n := copy(buffer, p.unread)
	p.unread = p.unread[n:]
	return n, nil
}
