package index

import (
	"bytes"
	"context"
	"io"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/parallel"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/segment"
)

// Text returns the whole text of a document as UTF-8.
func (ix *Index) Text(ctx context.Context, id string) (string, error) {
	var text strings.Builder
	if err := ix.WriteText(ctx, &text, id); err != nil {
		return "", err
	}
	return text.String(), nil
}

// WriteText writes the whole text of a document as UTF-8.
func (ix *Index) WriteText(ctx context.Context, w io.Writer, id string) error {
	return ix.withDocument(ctx, id, func(l commit.Document) { writeDocuments(ctx, w, []commit.Document{l}) })
}

// WriteAll writes the text of every document, in the order of adding and with
// nothing between them.
func (ix *Index) WriteAll(ctx context.Context, w io.Writer) error {
	const batchSize = 1 << 16
	return ix.read(ctx, func(s *snapshot) {
		var batch []commit.Document
		for l := range commit.InOrder(s.Segments) {
			if len(batch) == batchSize {
				writeDocuments(ctx, w, batch)
				batch = batch[:0]
			}
			batch = append(batch, l)
		}
		writeDocuments(ctx, w, batch)
	})
}

// WriteBytes writes length bytes of a document's UTF-8 text from an offset, or as
// many as there are. It decodes little more than that.
func (ix *Index) WriteBytes(ctx context.Context, w io.Writer, id string, offset, length int) error {
	if offset < 0 || length < 0 {
		return badOption("an offset or a length cannot be negative")
	}
	return ix.withDocument(ctx, id, func(l commit.Document) {
		reader, text := l.Segment.NewReader(), l.Text()
		mark := reader.MarkAtOffset(text, offset)
		skip := offset - mark.Offset
		writeFrom(ctx, w, reader, segment.Span{Start: mark.Pos, End: text.End}, func(piece []byte) ([]byte, bool) {
			skipped := min(skip, len(piece))
			piece = piece[skipped:][:min(length, len(piece)-skipped)]
			skip, length = skip-skipped, length-len(piece)
			return piece, length > 0
		})
	})
}

// WriteLines writes the lines of a document from first to last, counted from 1,
// or as many of them as there are, with their line ends. It decodes little more
// than that.
func (ix *Index) WriteLines(ctx context.Context, w io.Writer, id string, first, last int) error {
	if first < 1 || last < first {
		return badOption("lines count from 1, and the last cannot come before the first")
	}
	return ix.withDocument(ctx, id, func(l commit.Document) {
		reader, text := l.Segment.NewReader(), l.Text()
		mark := reader.MarkBeforeLine(text, first-1)
		ended := mark.Line
		// pass returns how much of piece it takes for that many lines to have ended.
		pass := func(piece []byte, lines int) (size int) {
			for ; ended < lines; ended++ {
				next := bytes.IndexByte(piece[size:], text.LineEnd)
				if next < 0 {
					return len(piece)
				}
				size += next + 1
			}
			return size
		}
		writeFrom(ctx, w, reader, segment.Span{Start: mark.Pos, End: text.End}, func(piece []byte) ([]byte, bool) {
			piece = piece[pass(piece, first-1):]
			piece = piece[:pass(piece, last)]
			return piece, ended < last
		})
	})
}

// writeFrom decodes span a piece at a time, and writes what cut keeps of each
// until it wants no more.
func writeFrom(ctx context.Context, w io.Writer, reader *segment.Reader, span segment.Span, cut func([]byte) (kept []byte, more bool)) {
	var stream segment.Stream
	stream.Reset(reader, span)
	for more := true; more && stream.More(); {
		guard.Alive(ctx)
		var piece []byte
		if piece, more = cut(stream.Next()); len(piece) > 0 {
			mustWrite(w, piece)
		}
	}
}

func mustWrite(w io.Writer, data []byte) {
	guard.Call(func(data []byte) error {
		_, err := w.Write(data)
		return err
	}, data)
}

// stretch is a document's text, or part of it.
type stretch struct {
	segment *segment.Live
	segment.Span
	continues bool // it is not the document's start
}

// decodeJob is the coded bytes that a worker decodes at a time. Its text should
// still be in the processor's cache when it is written.
const decodeJob = 64 << 10

func splitDecoding(documents []commit.Document) (jobs [][]stretch) {
	var job []stretch
	size := 0
	for _, l := range documents {
		text := l.Text()
		for pos := text.Start; pos < text.End; {
			end := min(l.Segment.BlockStart((pos+decodeJob-size)>>segment.BlockShift+1), text.End)
			job = append(job, stretch{l.Segment, segment.Span{Start: pos, End: end}, pos > text.Start})
			if size, pos = size+end-pos, end; size >= decodeJob {
				jobs, job, size = append(jobs, job), nil, 0
			}
		}
	}
	return append(jobs, job)
}

// writeDocuments decodes on every core and writes in order.
func writeDocuments(ctx context.Context, w io.Writer, documents []commit.Document) {
	jobs := splitDecoding(documents)
	sizes := make(map[*segment.Live]int)
	for _, job := range jobs {
		for _, s := range job {
			sizes[s.segment] += s.End - s.Start
		}
	}
	var spares parallel.Spares[[]byte]
	guard.Must(parallel.Ordered(ctx, len(jobs), func() parallel.Worker[*[]byte] {
		readers := commit.Readers{}
		return func(job int, emit func(*[]byte) error) error {
			text := spares.Get()
			*text = slices.Grow((*text)[:0], 5*decodeJob)
			for _, s := range jobs[job] {
				if err := guard.Run(s.segment.File.Path(), func() {
					s.segment.Vocabulary().Table().Expect(sizes[s.segment])
					*text = s.appendText(*text, readers.Of(s.segment))
				}); err != nil {
					return err
				}
			}
			return emit(text)
		}
	}, func(text *[]byte) error {
		mustWrite(w, *text)
		spares.Put(text)
		return nil
	}))
}

func (s stretch) appendText(dst []byte, reader *segment.Reader) []byte {
	after := segment.NoGap
	if s.continues {
		_, start := reader.Previous(s.Start)
		_, after = reader.AppendText(dst, start, s.Start, after)
	}
	dst, _ = reader.AppendText(dst, s.Start, s.End, after)
	return dst
}
