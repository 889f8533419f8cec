// Package archive writes and reads the file that holds a packed store.
//
// The documents' table and their text are two streams, which are cut into pieces
// together. Each piece is coded on its own, so every core can take one.
package archive

import (
	"cmp"
	"context"
	"encoding/binary"
	"runtime"

	"github.com/ctsearch/ctsearch/internal/archive/wordmodel"
	"github.com/ctsearch/ctsearch/internal/base/crc"
	"github.com/ctsearch/ctsearch/internal/base/parallel"
)

const (
	magic   = "ctsearch-archive"
	version = 3

	// MaxPiece is the most text that a piece holds. A piece's table is at most a
	// quarter of that, since it is slower to code.
	MaxPiece = wordmodel.MaxSize
	maxTable = MaxPiece / 4

	// endOfDocument follows each text, so that no word spans two documents.
	endOfDocument = 0
)

// The streams of a piece.
const (
	tableStream = iota
	textStream
)

// pieceHeader is all zeros at the end of the archive.
type pieceHeader struct {
	Plain, Coded [2]uint32 // the sizes, by stream
	Checksum     uint32    // of the plain streams
	// Restart is the place of the piece's restart in each stream. In the table it counts
	// from 1, and 0 means none. Format 1 lacks the field.
	Restart [2]uint32
}

func headerSize(version uint32) int {
	size := binary.Size(pieceHeader{})
	if version == 1 {
		size -= binary.Size(pieceHeader{}.Restart)
	}
	return size
}

func parseHeader(data []byte) (header pieceHeader) {
	whole := make([]byte, headerSize(version))
	copy(whole, data)
	_, _ = binary.Decode(whole, binary.LittleEndian, &header) // there are bytes enough
	return header
}

func (h pieceHeader) isPossible() bool {
	return h.Plain[tableStream] <= maxTable && h.Plain[textStream] <= MaxPiece &&
		h.Restart[tableStream] <= h.Plain[tableStream] && h.Restart[textStream] <= h.Plain[textStream]
}

type piece struct {
	header pieceHeader
	plain  [2][]byte
	coded  []byte
	done   chan error
}

func (p *piece) checksum() uint32 {
	return crc.Update(crc.Update(0, p.plain[tableStream]), p.plain[textStream])
}

func (p *piece) encode(ctx context.Context, coder *wordmodel.Coder) (err error) {
	table, text := p.plain[tableStream], p.plain[textStream]
	if p.coded, err = coder.EncodeBytes(ctx, p.coded[:0], table); err != nil {
		return err
	}
	split := len(p.coded)
	p.coded, err = coder.EncodeText(ctx, p.coded, text)
	p.header = pieceHeader{
		Plain: [2]uint32{uint32(len(table)), uint32(len(text))},
		Coded: [2]uint32{uint32(split), uint32(len(p.coded) - split)}, Checksum: p.checksum(), Restart: p.header.Restart,
	}
	return err
}

func (p *piece) decode(ctx context.Context, coder *wordmodel.Coder) error {
	var tableErr, textErr error
	sizes, split := p.header.Plain, p.header.Coded[tableStream]
	p.plain[tableStream], tableErr = coder.DecodeBytes(ctx, p.plain[tableStream][:0], p.coded[:split], int(sizes[tableStream]))
	p.plain[textStream], textErr = coder.DecodeText(ctx, p.plain[textStream][:0], p.coded[split:], int(sizes[textStream]))
	if err := cmp.Or(tableErr, textErr); err != nil || p.checksum() == p.header.Checksum {
		return err
	}
	return wordmodel.ErrInvalid
}

// queue works on a piece for each core, and gives them back in order.
type queue struct {
	ctx     context.Context
	cancel  context.CancelFunc
	started []*piece
	pieces  parallel.Spares[piece]
	coders  parallel.Spares[wordmodel.Coder]
}

func newQueue(ctx context.Context) *queue {
	q := new(queue)
	q.ctx, q.cancel = context.WithCancel(ctx)
	return q
}

func (q *queue) full() bool { return len(q.started) >= runtime.GOMAXPROCS(0) }

func (q *queue) start(p *piece, work func(*piece, context.Context, *wordmodel.Coder) error) {
	p.done, q.started = make(chan error, 1), append(q.started, p)
	go func() {
		coder := q.coders.Get()
		err := work(p, q.ctx, coder)
		q.coders.Put(coder)
		p.done <- err
	}()
}

// oldest waits for the piece that was started first.
func (q *queue) oldest() (*piece, error) {
	p := q.started[0]
	q.started = q.started[1:]
	return p, cmp.Or(<-p.done, q.ctx.Err())
}

// stop ends the work under way, and lets go of its memory.
func (q *queue) stop() {
	for q.cancel(); len(q.started) > 0; {
		_, _ = q.oldest() // nobody wants it
	}
	q.pieces, q.coders = parallel.Spares[piece]{}, parallel.Spares[wordmodel.Coder]{}
}
