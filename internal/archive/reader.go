package archive

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"

	"github.com/ctsearch/ctsearch/internal/archive/wordmodel"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
)

var (
	// ErrNotArchive means that a file is something other than an archive.
	ErrNotArchive = errors.New("not a ctsearch archive")
	// ErrLost means that the rest of a text was in a damaged piece. Reading can go on.
	ErrLost = errors.New("part of it is lost")
)

// Is reports whether the file at path starts as an archive does.
func Is(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false // reading a pipe would use it up
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }() // it was only read
	start := make([]byte, len(magic)+4)
	_, err = io.ReadFull(file, start)
	return err == nil && string(start[:len(magic)]) == magic && start[len(start)-1] == 0 // unlike text
}

// Reader reads an archive's documents in order. It hands out no byte that has not
// passed its checksums. It goes on after damage, which it adds to Problems. Any other
// error stays.
type Reader struct {
	Summary
	partReader
	// Progress, if set, is told how much text has been decoded.
	Progress func(textBytes int64)

	err     error
	queue   *queue
	current *piece
	unread  [2][]byte // of the current piece
	decoded int64

	table     tableReader
	text      io.Reader // of the document under way
	previous  doctable.Record
	known     knownNotes
	number    int // of the next document
	textBytes int64

	interrupted bool // some piece was lost
	nameless    bool // and the table with it
	accounted   int  // documents that were read whole or noted as lost
	lastWhole   string
}

// NewReader reads the summary of an archive, which errors call by name. Unless
// that fails, the Reader must be closed.
func NewReader(ctx context.Context, in io.Reader, name string) (*Reader, error) {
	r := &Reader{partReader: partReader{in: bufio.NewReader(in), name: name}, queue: newQueue(ctx), current: new(piece)}
	r.table = tableReader{stream{r, tableStream}, true}
	if r.err = r.readStart(); r.err == nil {
		r.Summary = r.readRestart()
	}
	for errors.Is(r.err, ErrLost) {
		if r.Summary = (Summary{}); !r.skipLoss() {
			r.fail(r.Problems[0])
		} else if !r.nameless {
			r.Summary = r.readRestart()
		}
	}
	if r.err != nil {
		r.Close()
		return nil, r.err
	}
	return r, nil
}

// Close ends any work that is still under way.
func (r *Reader) Close() {
	r.queue.stop()
	r.current, r.unread = new(piece), [2][]byte{}
}

func (r *Reader) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

// expect fails on what passes its checksums and yet makes no sense.
func (r *Reader) expect(sound bool, otherwise string) {
	if !sound {
		r.fail(r.Damaged(otherwise))
	}
}

// readAhead starts decoding pieces until every core has one. A loss takes its place among them.
func (r *Reader) readAhead() {
	for !r.queue.full() && r.err == nil {
		p := r.queue.pieces.Get()
		switch err := r.readPiece(p); {
		case err == nil:
			r.queue.start(p, (*piece).decode)
		case errors.Is(err, ErrLost):
			r.queue.start(p, func(*piece, context.Context, *wordmodel.Coder) error { return err })
		case errors.Is(err, io.EOF):
			return
		default:
			r.fail(err)
		}
	}
}

// nextPiece moves on to the next piece, and reports whether there is one.
func (r *Reader) nextPiece() bool {
	r.expect(len(r.unread[textStream]) == 0 && (len(r.unread[tableStream]) == 0 || r.nameless), "its table and its text disagree")
	r.queue.pieces.Put(r.current)
	r.current = new(piece)
	if r.readAhead(); r.err != nil || len(r.queue.started) == 0 {
		return false
	}
	p, err := r.queue.oldest()
	if errors.Is(err, wordmodel.ErrInvalid) {
		r.note("a piece does not decode")
		err = ErrLost
	}
	if r.fail(err); r.err != nil {
		return false
	}
	r.current, r.unread = p, p.plain
	if r.decoded += int64(len(p.plain[textStream])); r.Progress != nil {
		r.Progress(r.decoded)
	}
	r.readAhead()
	return true
}

// stream reads the table or the text across pieces. It never ends with io.EOF,
// since the table says how much there is.
type stream struct {
	reader *Reader
	which  int
}

// fill makes sure that there is something to read.
func (s stream) fill() error {
	r := s.reader
	for len(r.unread[s.which]) == 0 && r.err == nil {
		r.expect(r.nextPiece(), "it ends before its last document")
	}
	return r.err
}

func (s stream) Read(buffer []byte) (int, error) {
	if err := s.fill(); err != nil {
		return 0, err
	}
	unread := &s.reader.unread[s.which]
	read := copy(buffer, *unread)
	*unread = (*unread)[read:]
	return read, nil
}

// Next returns the next document, whose text can be read until the next call. Its
// Sequence is its number in the archive. The record is nil for a text that has lost it.
// After io.EOF, the archive is sound if there are no Problems.
func (r *Reader) Next() (*doctable.Record, io.Reader, error) {
	r.endDocument()
	for r.err == nil || errors.Is(r.err, ErrLost) {
		if r.err != nil && !r.skipLoss() {
			break
		}
		if record := r.beginDocument(); r.text != nil {
			return record, r.text, nil
		}
		if r.err == nil {
			break
		}
	}
	if r.err == nil && !r.nameless {
		r.noteLoss("", r.Documents)
	}
	r.fail(io.EOF)
	return nil, nil, r.err
}

// beginDocument sets r.text, unless it fails or there are no more.
func (r *Reader) beginDocument() *doctable.Record {
	text := stream{r, textStream}
	switch {
	case r.nameless:
		if len(r.unread[textStream]) > 0 || r.nextPiece() {
			r.text = &namelessText{stream: text}
		}
		return nil
	case r.number == r.Documents:
		r.expect(!r.nextPiece() && (r.textBytes == r.TextBytes || r.interrupted), "it does not hold what its summary says")
		return nil
	case r.atRestart():
		r.readRestart()
	}
	record, size, annotated := r.table.record(&r.previous, r.version)
	if r.expect(r.table.sound && r.number < r.Documents, "its table is invalid"); r.err != nil {
		return nil
	}
	r.noteLoss(record.ID, r.number)
	record.Sequence, r.text = uint64(r.number), io.LimitReader(text, size)
	r.previous, r.number, r.textBytes = *record, r.number+1, r.textBytes+size
	if annotated {
		blocks := &annotatedText{reader: r, coder: tokenCoder{known: r.known}, left: size}
		r.text, record.Tokens = blocks, blocks.takeTokens
	}
	return record
}

func (r *Reader) endDocument() {
	if r.text == nil {
		return
	}
	if blocks, annotated := r.text.(*annotatedText); annotated {
		blocks.skip()
	}
	_, err := io.Copy(io.Discard, r.text) // which stays in r.err
	if r.text = nil; err == nil && !r.nameless {
		var end [1]byte
		r.accounted, r.lastWhole = r.number, r.previous.ID
		_, _ = stream{r, textStream}.Read(end[:])
		r.expect(end[0] == endOfDocument, "a document has the wrong size")
	}
}
