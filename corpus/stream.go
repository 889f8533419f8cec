package corpus

import (
	"bytes"
	"context"
	"io"
	"path"
	"strings"
)

// headSize is how much of a stream is held in memory.
const headSize = 1 << 20

// A stream is a named run of bytes that holds documents: a file, a pipe, or
// something inside another stream.
type stream struct {
	name   string // the id of its document, and the clue to its format
	source Source

	head []byte    // the first bytes, once loaded
	rest io.Reader // what follows head, or nil if nothing does

	file  io.ReaderAt // the same bytes from their start, if they can be read again
	piped bool        // the name says nothing about the format
}

// read visits the documents in s, whose bytes are all still in s.rest. This is
// the one place where a format is chosen. A format that holds other streams
// calls read for each, with a new name and the same source.
func (w *walker) read(s stream) error {
	buffer := w.buffers.take()
	defer w.buffers.release(buffer)
	if err := s.load(buffer); err != nil {
		return w.skip(s.name, 0, err)
	}
	switch strings.ToLower(path.Ext(s.name)) {
	case ".jsonl", ".ndjson":
		return w.readText(s, formatJSONL)
	case ".md", ".markdown", ".mdown", ".mkd":
		return w.readText(s, formatMarkdown)
	}
	return w.readText(s, formatText)
}

// load fills buffer from s.rest and makes it the head.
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
