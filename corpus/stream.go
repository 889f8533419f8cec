package corpus

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"os"
)

// headSize is how much of a stream is held in memory.
const headSize = 1 << 20

// A stream is a named run of bytes that holds documents: a file, a pipe, or
// something inside another stream.
type stream struct {
	name   string // the id of its document
	clue   string // the name without the endings of compression already undone
	below  string // the part of name below the argument
	source Source

	head []byte    // the first bytes, once loaded
	rest io.Reader // what follows head, or nil if nothing does

	file  *os.File // the same bytes from their start, if they are a regular file
	piped bool     // the name says nothing about the format
	depth int      // the layers of compression and archives around it

	beside func(name string) (io.ReadCloser, error) // opens an image in its folder, unless nil

	linesBefore int // in its file, if it is only a part of that

	included     bool // passes Options.Include; if not, only its members can
	decompressed bool // these are not the bytes of the file that name stands for

	attached bool   // it is part of a message, so Options.Format is not meant for it
	charset  string // as that message declares it
	held     int    // the bytes of the messages around it, which are in memory

	doubts     *doubts
	markupSize *int64 // counts the bytes read, if little text in them is a bad sign
}

// read visits the documents in s, whose bytes are all still in s.rest. This is
// the one place where a format is chosen: by its signature, then by the name,
// and then by the start of the text. A format that holds other streams calls
// read for each, with the same source.
func (w *walker) read(s stream) error {
	if s.depth > maxNesting {
		return w.skip(s.name, 0, errNesting)
	}
	if s.file != nil && w.options.Consumed != nil {
		s.rest = reported{s.rest, w}
	}
	s.doubts = new(doubts)
	defer w.warn(s)
	buffer := w.buffers.take()
	defer w.buffers.release(buffer)
	err := s.load(buffer)
	format := w.options.Format
	if format != formatText {
		format = formatBySignature(s.head)
	}
	// A truncated tar archive still has its first members.
	if err != nil && (format != formatTar || !errors.Is(err, io.ErrUnexpectedEOF)) {
		return w.skip(s.name, 0, err)
	}
	if format == "" {
		if err := unsupported(s.head); err != nil {
			return w.skip(s.name, 0, err)
		}
		if format = formatByName(s.clue); !s.attached {
			format = cmp.Or(w.options.Format, format)
		}
	}
	switch format {
	case formatGzip, formatBzip2, formatZstd, formatXZ:
		return w.readCompressed(s, format)
	case formatTar:
		return w.readTar(s)
	case formatZip, formatEPUB, formatDOCX, formatODT:
		return w.readZip(s)
	}
	switch {
	case !s.included:
		return nil
	case format == formatPDF:
		return w.readPDF(s)
	}
	return w.readText(s, format)
}

// load fills buffer from s.rest and makes it the head. After an error, the head
// is what came before it, and s.rest repeats it.
func (s *stream) load(buffer []byte) error {
	// io.ReadFull would hide a source's own io.ErrUnexpectedEOF.
	for filled := 0; filled < len(buffer); {
		n, err := s.rest.Read(buffer[filled:])
		filled += n
		if err == io.EOF {
			s.head, s.rest = buffer[:filled], nil
			return nil
		}
		if err != nil {
			s.head, s.rest = buffer[:filled], failed{err}
			return err
		}
	}
	s.head = buffer
	return nil
}

// reader returns the whole of a loaded stream.
func (s *stream) reader() io.Reader {
	if s.rest == nil {
		return bytes.NewReader(s.head)
	}
	return io.MultiReader(bytes.NewReader(s.head), s.rest)
}

// failed is a reader that has only an error to give.
type failed struct{ err error }

func (f failed) Read([]byte) (int, error) { return 0, f.err }

// buffers recycles heads. Several are in use at once when one stream is
// decoded from another.
type buffers [][]byte

func (b *buffers) take() []byte {
	last := len(*b) - 1
	if last < 0 {
		return make([]byte, headSize)
	}
	buffer := (*b)[last]
	*b = (*b)[:last]
	return buffer
}

func (b *buffers) release(buffer []byte) { *b = append(*b, buffer) }

// A reported reader tells how far a file has been read.
type reported struct {
	r io.Reader
	w *walker
}

func (r reported) Read(p []byte) (int, error) {
	n, err := r.r.Read(p)
	r.w.consumed(int64(n))
	return n, err
}

func (w *walker) consumed(bytes int64) {
	if w.options.Consumed != nil {
		w.options.Consumed(bytes)
	}
}

// A cancellable reader fails once its context is done.
type cancellable struct {
	ctx context.Context
	r   io.Reader
}

func (c cancellable) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.r.Read(p)
}
