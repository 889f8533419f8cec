package index

import (
	"bytes"
	"context"
	"io"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/base/option"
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
		return option.Refuse(message.BadBytes)
	}
	return ix.withDocument(ctx, id, func(l commit.Document) { writeBytes(ctx, w, l.Segment.NewReader(), l.Text(), offset, length) })
}

// writeBytes returns the last that it wrote.
func writeBytes(ctx context.Context, w io.Writer, reader *segment.Reader, text segment.Text, offset, length int) (last byte) {
	mark := reader.MarkAtOffset(text, offset)
	skip, end := offset-mark.Offset, text.End
	if short := 1 << 12; length < short && mark.Pos < text.End { // so that many short ones each decode little
		end = min(reader.BlockStart(reader.BlockOf(reader.MarkAtOffset(text, offset+length).Pos)+2), text.End)
	}
	writeFrom(ctx, w, reader, segment.Span{Start: mark.Pos, End: end}, func(piece []byte) ([]byte, bool) {
		skipped := min(skip, len(piece))
		piece = piece[skipped:][:min(length, len(piece)-skipped)]
		if skip, length = skip-skipped, length-len(piece); len(piece) > 0 {
			last = piece[len(piece)-1]
		}
		return piece, length > 0
	})
	return last
}

// WriteLines writes the lines of a document from first to last, counted from 1,
// or as many of them as there are, with their line ends. It decodes little more
// than that.
func (ix *Index) WriteLines(ctx context.Context, w io.Writer, id string, first, last int) error {
	if first < 1 || last < first {
		return option.Refuse(message.BadLines)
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

func writeDocuments(ctx context.Context, w io.Writer, documents []commit.Document) {
	for {
		at := slices.IndexFunc(documents, func(d commit.Document) bool { return d.Segment.Stretches != nil })
		if at < 0 {
			writeWhole(ctx, w, documents)
			return
		}
		writeWhole(ctx, w, documents[:at])
		writeStretches(ctx, w, documents[at])
		documents = documents[at+1:]
	}
}

// writeStretches writes the text of a document that is in a subcorpus, with a line end between its stretches.
func writeStretches(ctx context.Context, w io.Writer, d commit.Document) {
	reader, text := d.Segment.NewReader(), d.Text()
	for from, to := range d.Segment.NewReader().Ranges(d.Number, d.Segment.Stretches) {
		if last := writeBytes(ctx, w, reader, text, from, to-from); last != text.LineEnd && to < d.Segment.Documents.Bytes.Get(d.Number) {
			mustWrite(w, []byte{text.LineEnd})
		}
	}
}

// writeWhole decodes on every core and writes in order.
func writeWhole(ctx context.Context, w io.Writer, documents []commit.Document) {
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
