package builder

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/ctsearch/ctsearch/internal/base/failpoint"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/segment/notes"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/store"
)

// group gathers documents of one language for a segment.
type group struct {
	language stem.Language
	records  []*doctable.Record
	pieces   []*piece // in the order of the text
	size     int      // of the text
	load     int      // see Limits.SegmentLoad
	filling  *batch   // not yet given to a worker

	shards  []*shard // by worker
	entries atomic.Int64
	pending sync.WaitGroup
	held    atomic.Int64 // bytes of tokens in memory

	spillMutex sync.Mutex
	spill      *os.File
	spillSize  int64
}

// batch is a worker's unit of work: some hundred kilobytes of one group's text.
type batch struct {
	group  *group
	text   []byte
	pieces []*piece

	shard   *shard
	tokens  []uint32 // nil if they were spilled
	count   int
	spillAt int64
}

// piece is a document, or part of a long one, that ends with a whole token.
type piece struct {
	record               *doctable.Record
	ordinal              int // of the record in its group
	batch                *batch
	textEnd              int // in the batch
	tokenStart, tokenEnd int
	words                int
	offset               int // in the document
	annotation           []notes.Token
}

// tokenBytes views tokens as bytes. Scratch files never leave the machine, so
// its own byte order will do.
func tokenBytes(tokens []uint32) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(tokens))), 4*len(tokens))
}

// spillTokens keeps a batch's tokens in a scratch file instead of in memory.
func (g *group) spillTokens(files *store.Writer, b *batch, tokens []uint32) (err error) {
	g.spillMutex.Lock()
	defer g.spillMutex.Unlock()
	if g.spill == nil {
		if g.spill, err = files.Scratch(); err != nil {
			return err
		}
	}
	if err := failpoint.Reach("write scratch"); err != nil {
		return err
	}
	b.spillAt = g.spillSize
	written, err := g.spill.Write(tokenBytes(tokens))
	g.spillSize += int64(written)
	return err
}

// discard frees the group's scratch file, once its workers are done.
func (g *group) discard() error {
	if g.spill == nil {
		return nil
	}
	return errors.Join(g.spill.Close(), os.Remove(g.spill.Name()))
}

// contents is the text of a segment: one group, or several small ones.
type contents struct {
	size      int
	language  stem.Language
	records   []*doctable.Record
	pieces    []*piece
	shards    []*shard
	annotated bool
}

// gather puts the documents of finished groups back in the order of adding.
func gather(groups []*group) *contents {
	c := &contents{language: slices.MaxFunc(groups, bySize).language}
	for _, g := range groups {
		c.size += g.size
		c.records, c.pieces = append(c.records, g.records...), append(c.pieces, g.pieces...)
		for _, s := range g.shards {
			if s != nil {
				c.annotated = s.settleNoted() || c.annotated
				s.slots, s.longIDs = nil, nil
				c.shards = append(c.shards, s)
			}
		}
	}
	if len(groups) > 1 {
		slices.SortFunc(c.records, func(a, b *doctable.Record) int { return cmp.Compare(a.Sequence, b.Sequence) })
		slices.SortStableFunc(c.pieces, func(a, b *piece) int { return cmp.Compare(a.record.Sequence, b.record.Sequence) })
	}
	for _, p := range c.pieces {
		p.record.Words += p.words
	}
	return c
}

func bySize(a, b *group) int { return cmp.Compare(a.size, b.size) }

// eachPiece visits the pieces in order, with the number of their document.
func (c *contents) eachPiece(visit func(document int, p *piece, tokens []uint32) error) error {
	type loaded struct {
		batch  *batch
		tokens []uint32
	}
	last := make(map[*group]loaded)
	document := 0
	for _, p := range c.pieces {
		for c.records[document] != p.record {
			document++
		}
		b, tokens := p.batch, p.batch.tokens
		if tokens == nil {
			l := last[b.group]
			if l.batch != b {
				l = loaded{b, slices.Grow(l.tokens[:0], b.count)[:b.count]}
				if _, err := b.group.spill.ReadAt(tokenBytes(l.tokens), b.spillAt); err != nil {
					return fmt.Errorf("reading back %s: %w", b.group.spill.Name(), err)
				}
				last[b.group] = l
			}
			tokens = l.tokens
		}
		if err := visit(document, p, tokens[p.tokenStart:p.tokenEnd]); err != nil {
			return err
		}
	}
	return nil
}
