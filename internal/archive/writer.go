package archive

import (
	"context"
	"encoding/binary"
	"io"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/crc"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/segment/notes"
)

// Writer writes an archive. The first error stays, and Finish returns it too.
type Writer struct {
	// Progress, if set, is told how much text has been written.
	Progress func(textBytes int64)

	out        io.Writer
	sum        uint32 // of all that was written, checksums aside
	err        error
	queue      *queue
	limits     [2]int
	filling    *piece
	written    int64
	previous   doctable.Record
	scratch    []byte
	annotation notes.Queue // of the document under way
	tokens     tokenCoder

	repeated  []byte // the summary, for restarts
	documents int
}

// NewWriter starts an archive, in pieces of up to pieceSize bytes of text. It
// must be closed.
func NewWriter(ctx context.Context, out io.Writer, summary Summary, pieceSize int) *Writer {
	// Equal pieces keep the cores equally busy, and none is too small to learn from.
	total := summary.TextBytes + int64(summary.Documents)
	pieces := total/int64(pieceSize) + 1
	w := &Writer{out: out, queue: newQueue(ctx), limits: [2]int{max(pieceSize/4, 1), int(total/pieces + 1)}, filling: new(piece)}
	w.repeated = repeatable(summary)
	w.emit(start(version))
	w.restart(summary.encode())
	return w
}

// Begin starts a document, whose record.Bytes bytes of text must be written next.
func (w *Writer) Begin(record *doctable.Record) error {
	w.endDocument()
	if p := w.filling; p.header.Restart[tableStream] == 0 && len(p.plain[tableStream])+len(w.repeated) < w.limits[tableStream] {
		w.restart(w.repeated)
	}
	w.documents++
	w.scratch = appendRecord(w.scratch[:0], record, &w.previous)
	w.previous, w.annotation, w.tokens = *record, notes.Queue{Source: record.Tokens}, tokenCoder{known: w.tokens.known}
	w.add(tableStream, w.scratch)
	return w.err
}

// Text adds to the document's text.
func (w *Writer) Text(text []byte) error {
	for block := range slices.Chunk(text, maxBlock) {
		if w.annotation.Source != nil {
			w.scratch = w.tokens.appendBlock(w.scratch[:0], string(block), w.annotation.Take(w.tokens.offset+len(block)))
			w.add(tableStream, w.scratch)
		}
		w.add(textStream, block)
	}
	return w.err
}

func (w *Writer) endDocument() {
	if w.previous.ID != "" {
		w.add(textStream, []byte{endOfDocument})
	}
}

func (w *Writer) add(stream int, data []byte) {
	for len(data) > 0 && w.err == nil {
		plain := &w.filling.plain[stream]
		if *plain == nil && stream == textStream {
			*plain = make([]byte, 0, w.limits[stream])
		}
		if room := min(w.limits[stream]-len(*plain), len(data)); room > 0 {
			*plain, data = append(*plain, data[:room]...), data[room:]
		} else {
			w.startPiece()
		}
	}
}

func (w *Writer) startPiece() {
	if w.queue.full() {
		w.writeOldest()
	}
	w.queue.start(w.filling, (*piece).encode)
	w.filling = w.queue.pieces.Get()
	w.filling.header = pieceHeader{}
	w.filling.plain = [2][]byte{w.filling.plain[0][:0], w.filling.plain[1][:0]}
}

func (w *Writer) writeOldest() {
	p, err := w.queue.oldest()
	if w.err == nil {
		w.err = err
	}
	w.emitHeader(p.header)
	w.emit(p.coded)
	if w.written += int64(len(p.plain[textStream])); w.Progress != nil && w.err == nil {
		w.Progress(w.written)
	}
	w.queue.pieces.Put(p)
}

func (w *Writer) emitHeader(header pieceHeader) {
	data, _ := binary.Append(nil, binary.LittleEndian, header) // its fields all have a fixed size
	w.emit(data)
}

// emit writes data and then the checksum of the archive so far, so that pieces
// can be neither lost nor swapped.
func (w *Writer) emit(data []byte) {
	w.sum = crc.Update(w.sum, data)
	for _, part := range [][]byte{data, binary.LittleEndian.AppendUint32(nil, w.sum)} {
		if w.err == nil {
			_, w.err = w.out.Write(part)
		}
	}
}

// Finish writes what is left, and the end of the archive.
func (w *Writer) Finish() error {
	w.endDocument()
	for w.startPiece(); len(w.queue.started) > 0 && w.err == nil; {
		w.writeOldest()
	}
	w.emitHeader(pieceHeader{})
	return w.err
}

// Close ends any work that is still under way.
func (w *Writer) Close() { w.queue.stop() }
