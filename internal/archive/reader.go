package archive

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/ctsearch/ctsearch/internal/archive/wordmodel"
	"github.com/ctsearch/ctsearch/internal/base/crc"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/store"
)

// ErrNotArchive means that a file is something other than an archive.
var ErrNotArchive = errors.New("not a ctsearch archive")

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

// Reader reads an archive's documents in order. It hands out no byte that has
// not passed its checksums. The first error stays.
type Reader struct {
	Summary
	// Progress, if set, is told how much text has been decoded.
	Progress func(textBytes int64)

	in      io.Reader
	name    string
	sum     uint32
	err     error
	queue   *queue
	ended   bool // the last piece has been started
	current *piece
	unread  [2][]byte // of the current piece
	decoded int64

	table     tableReader
	text      io.LimitedReader
	previous  doctable.Record
	documents int
	textBytes int64
}

// NewReader reads the summary of an archive, which errors call by name. Unless
// that fails, the Reader must be closed.
func NewReader(ctx context.Context, in io.Reader, name string) (*Reader, error) {
	r := &Reader{in: in, name: name, queue: newQueue(ctx), current: new(piece)}
	r.table, r.text.R, r.previous.Origin = tableReader{stream{r, tableStream}, true}, stream{r, textStream}, new(doctable.Origin)
	if written := r.readStart(); r.err == nil {
		r.Summary = r.table.summary(written)
		r.expect(r.table.sound, "its table is invalid")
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

// Damaged returns the error for an archive that makes no sense.
func (r *Reader) Damaged(cause string) error {
	return fmt.Errorf("%s is %w: %s", r.name, store.ErrDamaged, cause)
}

func (r *Reader) expect(sound bool, otherwise string) {
	if !sound {
		r.fail(r.Damaged(otherwise))
	}
}

// readStart returns the version of the format.
func (r *Reader) readStart() (written uint32) {
	start := make([]byte, len(magic))
	read, err := io.ReadFull(r.in, start)
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		r.fail(err)
	} else if read == 0 || string(start[:read]) != magic[:read] {
		r.fail(fmt.Errorf("%s: %w", r.name, ErrNotArchive))
	}
	r.sum = crc.Update(0, start)
	if field := r.readChecked(nil, 4); r.err == nil {
		written = binary.LittleEndian.Uint32(field)
		if written > version {
			r.fail(fmt.Errorf("%s: %w (archive format %d, and this one reads up to %d)", r.name, store.ErrNewerFormat, written, version))
		}
		r.expect(written > 0, "it has no version")
	}
	return written
}

// readChecked reads size bytes and the checksum after them. The buffer grows with
// what is there, whatever size is claimed.
func (r *Reader) readChecked(buffer []byte, size int64) []byte {
	if r.err != nil {
		return nil
	}
	data := bytes.NewBuffer(buffer[:0])
	if _, err := io.CopyN(data, r.in, size+4); err != nil {
		r.expect(!errors.Is(err, io.EOF), "it is cut short")
		r.fail(err)
		return nil
	}
	content := data.Next(int(size))
	r.sum = crc.Update(r.sum, content)
	r.expect(r.sum == binary.LittleEndian.Uint32(data.Bytes()), "a checksum does not match")
	return content
}

// readAhead starts decoding pieces until every core has one.
func (r *Reader) readAhead() {
	for !r.ended && !r.queue.full() && r.err == nil {
		var header pieceHeader
		if _, err := binary.Decode(r.readChecked(nil, int64(binary.Size(header))), binary.LittleEndian, &header); err != nil || r.err != nil {
			return
		}
		if r.ended = header == (pieceHeader{}); r.ended {
			more, err := io.Copy(io.Discard, io.LimitReader(r.in, 1))
			r.fail(err)
			r.expect(more == 0, "other data follows its end")
			return
		}
		r.expect(header.Plain[tableStream] <= maxTable && header.Plain[textStream] <= MaxPiece, "a piece has an impossible size")
		p := r.queue.pieces.Get()
		p.header, p.coded = header, r.readChecked(p.coded, int64(header.Coded[0])+int64(header.Coded[1]))
		if r.err == nil {
			r.queue.start(p, (*piece).decode)
		}
	}
}

// nextPiece moves on to the next piece, and reports whether there is one.
func (r *Reader) nextPiece() bool {
	r.expect(len(r.unread[tableStream])+len(r.unread[textStream]) == 0, "its table and its text disagree")
	r.queue.pieces.Put(r.current)
	if r.readAhead(); r.err != nil || len(r.queue.started) == 0 {
		return false
	}
	p, err := r.queue.oldest()
	r.expect(!errors.Is(err, wordmodel.ErrInvalid), "a piece does not decode")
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

func (s stream) Read(buffer []byte) (int, error) {
	r, unread := s.reader, &s.reader.unread[s.which]
	for len(*unread) == 0 && r.err == nil {
		r.expect(r.nextPiece(), "it ends before its last document")
	}
	if r.err != nil {
		return 0, r.err
	}
	read := copy(buffer, *unread)
	*unread = (*unread)[read:]
	return read, nil
}

// Next returns the next document, whose text can be read until the next call.
// It returns io.EOF only once the whole archive has proved sound.
func (r *Reader) Next() (*doctable.Record, io.Reader, error) {
	if r.documents > 0 {
		var end [1]byte
		_, _ = io.Copy(io.Discard, &r.text) // their errors stay in r.err
		_, _ = r.text.R.Read(end[:])
		r.expect(end[0] == endOfDocument, "a document has the wrong size")
	}
	if r.documents == r.Documents {
		r.expect(!r.nextPiece() && r.textBytes == r.TextBytes, "it does not hold what its summary says")
		r.fail(io.EOF)
		return nil, nil, r.err
	}
	record, size := r.table.record(&r.previous)
	if r.expect(r.table.sound, "its table is invalid"); r.err != nil {
		return nil, nil, r.err
	}
	r.previous, r.text.N, r.documents, r.textBytes = *record, size, r.documents+1, r.textBytes+size
	return record, &r.text, nil
}
