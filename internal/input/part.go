package input

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/internal/base/crc"
)

// ErrChanged means that a file is not as it was when the run came to it.
var ErrChanged = errors.New("it changed while it was being read, or differs between machines")

// Part is the lines of a file that start from the byte From up to To.
type Part struct {
	From, To int64
	// Lines counts the line feeds in them, and Checksum covers them. See [File.Survey].
	Lines    int
	Checksum uint32
	IsUTF8   bool
	// Before counts the lines ahead of them, and Encoding is that of the whole file.
	Before   int
	Encoding string
}

// Survey reads the file's part, and returns it with its ends moved on to where lines start.
func (f File) Survey(ctx context.Context, objects Objects) (Part, error) {
	at := max(f.Part.From-1, 0)
	file, err := f.Open(ctx, objects, at)
	if err != nil {
		return Part{}, err
	}
	defer func() { _ = file.Close() }() // it was only read
	r := bufio.NewReaderSize(file, 1<<20)
	part := Part{IsUTF8: true}
	// pass gives take the bytes up to the first start of a line from the offset end on.
	pass := func(end int64, take func([]byte)) error {
		for ended := at >= end; !ended && at < f.Size && ctx.Err() == nil; {
			data, err := r.Peek(int(min(int64(r.Size()), f.Size-at)))
			if errors.Is(err, io.EOF) {
				err = ErrChanged
			}
			if err != nil {
				return fmt.Errorf("%s: %w", f.Path, err)
			}
			early := int(min(max(end-1-at, 0), int64(len(data))))
			if i := bytes.IndexByte(data[early:], '\n'); i >= 0 {
				data, ended = data[:early+i+1], true
			} else if at+int64(len(data)) < f.Size {
				data = wholeRunes(data)
			}
			take(data)
			at += int64(len(data))
			_, _ = r.Discard(len(data)) // they are in the buffer
		}
		return ctx.Err()
	}
	if err := pass(f.Part.From, func([]byte) {}); err != nil {
		return Part{}, err
	}
	part.From = at
	err = pass(f.Part.To, func(data []byte) {
		part.Lines += bytes.Count(data, []byte("\n"))
		part.Checksum, part.IsUTF8 = crc.Update(part.Checksum, data), part.IsUTF8 && utf8.Valid(data)
	})
	part.To = at
	return part, err
}

// wholeRunes leaves out a last character, which may be incomplete.
func wholeRunes(data []byte) []byte {
	for end := len(data) - 1; end > 0 && end >= len(data)-utf8.UTFMax; end-- {
		if utf8.RuneStart(data[end]) {
			return data[:end]
		}
	}
	return data
}

// ReadPart passes read the bytes of the file's part, and fails if they are not those surveyed.
func (f File) ReadPart(ctx context.Context, objects Objects, read func(io.Reader) error) error {
	file, err := f.Open(ctx, objects, f.Part.From)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // it was only read
	summed := &summer{r: io.LimitReader(file, f.Part.To-f.Part.From)}
	switch err := read(summed); {
	case summed.err != nil:
		return fmt.Errorf("%s: %w", f.Path, summed.err)
	case err != nil:
		return err
	case summed.sum != f.Part.Checksum:
		return fmt.Errorf("%s: %w", f.Path, ErrChanged)
	}
	return nil
}

type summer struct {
	r   io.Reader
	sum uint32
	err error
}

func (s *summer) Read(buffer []byte) (int, error) {
	n, err := s.r.Read(buffer)
	if s.sum = crc.Update(s.sum, buffer[:n]); err != nil && !errors.Is(err, io.EOF) {
		s.err = err
	}
	return n, err
}
