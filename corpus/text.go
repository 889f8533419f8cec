package corpus

import (
	"io"
	"math"

	"github.com/ctsearch/ctsearch/internal/charset"
)

const (
	formatText     = "text"
	formatMarkdown = "markdown"
	formatJSONL    = "jsonl"
)

// readText visits a stream of text: as one document, or as records.
func (w *walker) readText(s stream, format string) error {
	return w.decode(s, func(s stream, encoding charset.Encoding) error {
		if format == formatJSONL || format == formatText && s.piped && w.looksLikeRecords(s) {
			return w.readRecords(s)
		}
		return w.visit(&Document{
			ID: s.name, Source: s.source, Format: format, Encoding: encoding.String(),
			Text: s.head, Rest: s.rest,
		})
	})
}

// decode calls use with the loaded stream s as UTF-8 without a mark, or skips s
// if it is not text.
func (w *walker) decode(s stream, use func(stream, charset.Encoding) error) error {
	var ahead io.Reader
	switch {
	case s.rest == nil:
	case s.file != nil:
		ahead = cancellable{w.ctx, io.NewSectionReader(s.file, int64(len(s.head)), math.MaxInt64)}
		s.rest = cancellable{w.ctx, s.rest}
	default:
		copied := &spool{source: cancellable{w.ctx, s.rest}}
		defer copied.discard()
		ahead = copied
	}
	encoding, err := charset.Choose(w.encoding, s.head, ahead)
	if err != nil {
		return w.skip(s.name, 0, err)
	}
	if copied, ok := ahead.(*spool); ok {
		s.rest = copied.replay()
	}

	s.head, s.file = s.head[len(encoding.Mark()):], nil
	if !encoding.IsUTF8() {
		buffer := w.buffers.take()
		defer w.buffers.release(buffer)
		s.rest = encoding.NewReader(s.reader())
		if err := s.load(buffer); err != nil {
			return w.skip(s.name, 0, err)
		}
	}
	return use(s, encoding)
}
