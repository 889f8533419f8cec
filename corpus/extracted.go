package corpus

import (
	"errors"
	"io"
	"iter"

	"github.com/ctsearch/ctsearch/corpus/internal/about"
	"github.com/ctsearch/ctsearch/corpus/internal/flow"
	"github.com/ctsearch/ctsearch/corpus/internal/rtf"
)

var (
	errNoText    = errors.New("no text")
	errManyPages = errors.New("it has more than 250,000 pages, and hits in the rest will have none")
	errAbandoned = errors.New("the text is no longer wanted")
)

// visitExtracted visits the text that extract finds in s. Past the head,
// extract runs only as the document's Rest is read. Until then it may add to facts.
func (w *walker) visitExtracted(s stream, format, encoding string, facts *about.Facts, extract func(*flow.Writer) error) error {
	output := &pulled{}
	var pages []Page
	next, stop := iter.Pull(func(yield func([]byte) bool) {
		out := flow.NewWriter(yielder(yield))
		if output.err = extract(out); output.err == nil {
			output.err = out.Close()
		}
		for offset, label := range out.Pages {
			pages = append(pages, Page{offset, label})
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
	err := text.load(buffer)
	if err == nil && len(text.head) == 0 {
		if err = errNoText; format == formatPDF {
			err = errScanned
		}
	}
	if err != nil {
		*s.doubts = nil // the skip says enough
		return w.skip(s.name, 0, err)
	}
	if s.markupSize != nil && text.rest == nil {
		s.doubts.add(checkYield(*s.markupSize, int64(len(text.head))))
	}
	return w.visit(&Document{
		ID: s.name, Path: s.name, Source: s.source, Format: format, Encoding: encoding, Extracted: true,
		Fields: facts.Fields(), Text: text.head, Rest: text.rest, Pages: func() []Page { return pages },
	})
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
