package corpus

import (
	"bytes"
	"cmp"
	"io"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/charset"
	"github.com/ctsearch/ctsearch/internal/input"
)

// LinesEncoding returns the encoding of a file that would be read as JSON Lines, and so may be
// read in parts. It returns "" for any other, or for one that cannot be cut at its line feeds.
// It judges the encoding by the start of the file alone, unless it is to be thorough.
func (r *Reader) LinesEncoding(file File, open func() (io.ReadCloser, error), thorough bool) (string, error) {
	w := r.w
	format := cmp.Or(w.options.Format, formatByName(file.Name))
	if !file.Included || format != formatJSONL && format != formatJSON {
		return "", nil
	}
	in, err := open()
	if err != nil {
		return "", err
	}
	defer in.Close() //nolint:errcheck // only read
	buffer := w.buffers.take()
	defer w.buffers.release(buffer)
	start := stream{rest: cancellable{w.ctx, in}}
	if err := start.load(buffer); err != nil || formatBySignature(start.head) != "" || unsupported(start.head) != nil {
		return "", err
	}
	var ahead io.Reader
	if thorough {
		ahead = start.rest
	}
	encoding, err := charset.Choose(w.encoding, start.head, ahead)
	if err != nil || strings.HasPrefix(encoding.String(), "utf-16") || w.encoding != (charset.Encoding{}) && !encoding.IsUTF8() {
		return "", err
	}
	if start.head = bytes.TrimPrefix(start.head, []byte("\ufeff")); w.chooseRecords(start, format) != formatJSONL {
		return "", nil
	}
	return encoding.String(), nil
}

func (w *walker) readPart(s stream, part *input.Part) error {
	encoding, err := charset.Parse(part.Encoding)
	if err != nil {
		return err
	}
	s.rest, s.linesBefore, s.doubts = encoding.NewReader(s.rest), part.Before, new(doubts)
	defer w.warn(s)
	if encoding.IsUTF8() && !part.IsUTF8 {
		s.doubts.add(errInvalidUTF8)
	}
	buffer := w.buffers.take()
	defer w.buffers.release(buffer)
	if err := s.load(buffer); err != nil {
		return err
	}
	return w.readRecords(s, formatJSONL)
}
