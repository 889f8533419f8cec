// Package builder turns documents into segments.
//
// Codes depend on frequencies, so it takes two passes. Workers first turn text
// into token numbers of their own, which wait in memory or in a scratch file.
// When a language has a segment's worth, the workers' vocabularies are merged
// and the numbers become codes and postings.
package builder

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/semaphore"

	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/segment/notes"
	"github.com/ctsearch/ctsearch/internal/segment/postings"
	"github.com/ctsearch/ctsearch/internal/segment/rejoin"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/store"
	"github.com/ctsearch/ctsearch/tokenize"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// maxDocumentSize keeps every count within a document in 32 bits.
const maxDocumentSize = math.MaxUint32

// pageLoad is about the memory that each byte of a list of pages takes while its
// segment is written.
const pageLoad = 32

// LargeVocabulary is the number of distinct tokens from which merging a few such
// segments would reach the limit on a builder's vocabularies.
const LargeVocabulary = 1 << 19

// Limits are the sizes that shape a build. Tests shrink them to reach every edge
// with little text.
type Limits struct {
	// SegmentLoad ends a segment. A document's load is its size, plus as much
	// again up to 16 KiB, since short documents bring more postings per byte, and
	// that of its fields. By default that is about 300 MB of books, or half as much of short documents.
	SegmentLoad int
	// OwnSegment is the text from which a language gets a segment to itself. A vocabulary
	// shared by several makes every code longer.
	OwnSegment int
	// BatchSize is the text that a worker takes at a time.
	BatchSize int
	// TokenMemory is the bytes of tokens beyond which they go to scratch files.
	TokenMemory int
	// ShortcutCost is the bytes that a shortcut must save, to pay for itself and the time of its scans.
	ShortcutCost int
	// These are those of segment.Header.
	PartShift, WindowShift, Widening, LongDocument int
}

// DefaultLimits returns the limits for real use.
func DefaultLimits() Limits {
	return Limits{
		SegmentLoad: 320 << 20, OwnSegment: 2 << 20, BatchSize: 256 << 10, TokenMemory: 48 << 20,
		ShortcutCost: 6, PartShift: 15, WindowShift: 1, Widening: postings.MaxWidening, LongDocument: 32 << 10,
	}
}

// Config says how to build.
type Config struct {
	Files *store.Writer
	Codec wordcodec.Kind
	Model segment.Model
	Limits
}

// Builder builds segments in the background from the documents that one
// goroutine adds. Finish or Abort must be called.
type Builder struct {
	Config
	ctx    context.Context
	cancel context.CancelCauseFunc

	groups     map[stem.Language]*group
	batches    chan *batch
	buffers    chan []byte // of text, for reuse
	carried    []byte
	annotation notes.Queue  // of the document being added
	held       atomic.Int64 // bytes of tokens in memory
	workers    int

	working, writing sync.WaitGroup
	room             *semaphore.Weighted // bounds the load of the segments being written
	mutex            sync.Mutex
	written          []store.SegmentInfo
}

// New starts a builder.
func New(config Config) *Builder {
	workers := runtime.GOMAXPROCS(0)
	b := &Builder{
		Config: config, workers: workers, groups: make(map[stem.Language]*group),
		batches: make(chan *batch, 2*workers), buffers: make(chan []byte, 4*workers),
		room: semaphore.NewWeighted(int64(config.SegmentLoad)),
	}
	b.ctx, b.cancel = context.WithCancelCause(context.Background())
	for worker := range workers {
		b.working.Go(func() { b.work(worker) })
	}
	return b
}

// ReadError is a failure to read a document to its end. The builder can go on,
// but holds the document's beginning, which the caller must mark as deleted.
type ReadError struct{ Err error }

func (e *ReadError) Error() string { return e.Err.Error() }
func (e *ReadError) Unwrap() error { return e.Err }

// Add adds a document, whose text is head and then rest, which may be nil.
// Records must ascend by Sequence. The builder keeps the record.
func (b *Builder) Add(ctx context.Context, record *doctable.Record, head []byte, rest io.Reader) error {
	g := b.groups[record.Language]
	if g == nil {
		g = &group{language: record.Language, shards: make([]*shard, b.workers)}
		b.groups[record.Language] = g
	}
	if last := len(g.records) - 1; last < 0 || g.records[last].Fields != record.Fields {
		g.load += record.Fields.Load()
	}
	g.records = append(g.records, record)
	b.annotation, record.Tokens, record.Lemmatized, record.Heads = notes.Queue{Source: record.Tokens}, nil, false, nil
	var err error
	if rest == nil && len(head) <= b.BatchSize {
		b.addPiece(g, record, head, b.annotation.Take(len(head)))
	} else {
		err = b.addLong(ctx, g, record, head, rest)
	}
	g.size += record.Bytes
	g.load += pageLoad*len(record.Pages) + regionLoad*len(record.Regions) + 2*len(record.Scan)
	g.load += record.Bytes + min(record.Bytes, 16<<10)
	return cmp.Or(b.sealFull(ctx, g), ctx.Err(), context.Cause(b.ctx), err)
}

// addLong takes a document a stretch at a time, each as long as rejoin can judge.
func (b *Builder) addLong(ctx context.Context, g *group, record *doctable.Record, text []byte, rest io.Reader) error {
	for want := rejoin.Reach; ctx.Err() == nil && b.ctx.Err() == nil; {
		if len(text) <= want && rest != nil {
			// One byte more tells whether the text ends here, as it would in memory.
			b.carried = slices.Grow(append(b.carried[:0], text...), want+1-len(text))
			read, err := fill(rest, b.carried[len(text):want+1])
			if text = b.carried[:len(text)+read]; errors.Is(err, io.EOF) {
				rest = nil
			} else if err != nil {
				return &ReadError{err}
			}
		}
		if int64(record.Bytes+len(text)) > maxDocumentSize {
			return &ReadError{errors.New("a document is limited to 4 GiB of text")}
		}
		if len(text) <= want {
			b.addStretch(g, record, text)
			return nil
		}
		if end := rejoin.End(text[:want]); end > 0 {
			b.addStretch(g, record, text[:end])
			text, want = text[end:], rejoin.Reach
		} else {
			want *= 2 // one enormous word
		}
	}
	return nil
}

// addStretch cuts a stretch into pieces that workers can take independently. One
// with cut words stays whole, since all of it is evidence for them. So does an
// annotated one, whose tokens a cut might part.
func (b *Builder) addStretch(g *group, record *doctable.Record, text []byte) {
	if tokens := b.annotation.Touching(record.Bytes, record.Bytes+len(text)); len(tokens) > 0 {
		b.addPiece(g, record, text, tokens)
		return
	}
	whole := rejoin.Needed(text, record.Language)
	for want := b.BatchSize; !whole && len(text) > want; {
		if end := rejoin.End(text[:want]); end > 0 { // which parts no run of full stops either
			b.addPiece(g, record, text[:end], nil)
			text, want = text[end:], b.BatchSize
		} else {
			want *= 2
		}
	}
	b.addPiece(g, record, text, nil)
}

// fill is io.ReadFull, except that it keeps the end of the input apart from a
// decompressor's io.ErrUnexpectedEOF.
func fill(r io.Reader, buffer []byte) (read int, err error) {
	for read < len(buffer) && err == nil {
		var n int
		n, err = r.Read(buffer[read:])
		read += n
	}
	return read, err
}

func (b *Builder) addPiece(g *group, record *doctable.Record, text []byte, annotation []notes.Token) {
	if len(text) == 0 {
		return
	}
	if g.filling != nil && len(g.filling.text)+len(text) > b.BatchSize {
		b.dispatch(g)
	}
	if g.filling == nil {
		g.filling = &batch{group: g}
		select {
		case g.filling.text = <-b.buffers:
		default:
			g.filling.text = make([]byte, 0, b.BatchSize+tokenSlack)
		}
	}
	f := g.filling
	f.text = append(slices.Grow(f.text, len(text)+tokenSlack), text...)
	p := &piece{record: record, ordinal: len(g.records), batch: f, textEnd: len(f.text), offset: record.Bytes, annotation: annotation}
	f.pieces, g.pieces = append(f.pieces, p), append(g.pieces, p)
	if len(annotation) > 0 {
		record.Heads = record.Heads.With(annotation, record.Bytes)
	}
	record.Bytes += len(text)
	record.Lemmatized = record.Lemmatized || slices.ContainsFunc(annotation, notes.HasLemma)
}

func (b *Builder) dispatch(g *group) {
	if g.filling != nil {
		g.pending.Add(1)
		b.batches <- g.filling
		g.filling = nil
	}
}

func (b *Builder) work(worker int) {
	var words []tokenize.Span
	var found []token
	var tokens []uint32
	for batch := range b.batches {
		g := batch.group
		if g.shards[worker] == nil {
			g.shards[worker] = newShard()
		}
		batch.shard, tokens = g.shards[worker], tokens[:0]
		known, start := len(batch.shard.entries), 0
		for _, p := range batch.pieces {
			text := batch.text[start:p.textEnd]
			words = rejoin.Words(tokenize.Words(words[:0], text), text, g.language)
			// Any number will do that differs between neighbours and is not 0.
			document := uint32(p.ordinal) | 1<<31
			if p.tokenStart = len(tokens); len(p.annotation) > 0 {
				tokens = batch.shard.appendNoted(tokens, notes.Piece{Text: text, Words: words, Offset: p.offset, Tokens: p.annotation}, document)
				p.annotation = nil
			} else {
				found = appendTokens(found[:0], text, words)
				tokens = batch.shard.appendNumbers(tokens, text, found, document)
			}
			p.tokenEnd, p.words, start = len(tokens), len(words), p.textEnd
		}
		g.entries.Add(int64(len(batch.shard.entries) - known))
		b.keep(batch, tokens)
		g.pending.Done()
	}
}

// keep stores a batch's tokens and lets go of its text.
func (b *Builder) keep(batch *batch, tokens []uint32) {
	select {
	case b.buffers <- batch.text[:0]:
	default:
	}
	batch.text, batch.pieces, batch.count = nil, nil, len(tokens)
	if size := 4 * int64(len(tokens)); b.held.Load()+size <= int64(b.TokenMemory) {
		b.held.Add(size)
		batch.group.held.Add(size)
		batch.tokens = batch.shard.keep(tokens)
	} else if err := batch.group.spillTokens(b.Files, batch, tokens); err != nil {
		b.cancel(fmt.Errorf("writing a scratch file: %w", err))
	}
}

// sealFull ends the group's segment if it has reached a limit. The vocabularies
// of all open groups share one limit, since only they cannot be spilled.
func (b *Builder) sealFull(ctx context.Context, g *group) error {
	entries, entryLimit := int64(0), int64(1<<20+b.workers<<19)
	if own := g.entries.Load(); own > entryLimit/16 {
		for _, open := range b.groups {
			entries += open.entries.Load()
		}
		if own*int64(len(b.groups)) < entries {
			entries = 0 // let a larger one go first
		}
	}
	if g.load < b.SegmentLoad && len(g.records) < doctable.MaxDocuments/2 && entries < entryLimit {
		return nil
	}
	return b.seal(ctx, g)
}

// seal writes the groups as one segment, in the background once there is room.
func (b *Builder) seal(ctx context.Context, groups ...*group) error {
	load := int64(0)
	for _, g := range groups {
		b.dispatch(g)
		// Merging and sorting a vocabulary takes about this much for each entry.
		load += int64(g.load) + 100*g.entries.Load()
	}
	load = min(load, int64(b.SegmentLoad))
	if err := b.room.Acquire(ctx, load); err != nil {
		return err
	}
	for _, g := range groups {
		delete(b.groups, g.language)
	}
	b.writing.Go(func() {
		defer b.room.Release(load)
		if err := b.writeGroups(groups); err != nil {
			b.cancel(err)
		}
	})
	return nil
}

func (b *Builder) writeGroups(groups []*group) (err error) {
	for _, g := range groups {
		g.pending.Wait()
		defer func() {
			b.held.Add(-g.held.Load())
			err = cmp.Or(err, g.discard())
		}()
	}
	if err := context.Cause(b.ctx); err != nil {
		return err
	}
	info, err := writeSegment(b.ctx, &b.Config, gather(groups))
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.written = append(b.written, info)
	return err
}

// Finish writes what is left, and returns all the segments in the order of
// their numbers.
func (b *Builder) Finish(ctx context.Context) ([]store.SegmentInfo, error) {
	defer context.AfterFunc(ctx, func() { b.cancel(ctx.Err()) })()
	for _, groups := range b.lastSegments() {
		if err := b.seal(ctx, groups...); err != nil {
			b.cancel(err)
		}
	}
	b.writing.Wait()
	err := context.Cause(b.ctx)
	b.Abort()
	slices.SortFunc(b.written, func(a, b store.SegmentInfo) int { return cmp.Compare(a.Number, b.Number) })
	return b.written, err
}

// lastSegments plans the segments of the open groups. Languages with little
// text share one, and a few stray documents join the largest language.
func (b *Builder) lastSegments() (segments [][]*group) {
	var small []*group
	smallSize := 0
	for _, g := range b.groups {
		if g.size < b.OwnSegment && len(g.records) < doctable.MaxDocuments/32 {
			small, smallSize = append(small, g), smallSize+g.size
		} else {
			segments = append(segments, []*group{g})
		}
	}
	byLanguage := func(a, b *group) int { return cmp.Compare(a.language, b.language) }
	slices.SortFunc(small, byLanguage)
	slices.SortFunc(segments, func(a, b []*group) int { return cmp.Or(bySize(b[0], a[0]), byLanguage(a[0], b[0])) })
	switch {
	case len(small) == 0:
	case len(segments) > 0 && smallSize <= segments[0][0].size/16:
		segments[0] = append(segments[0], small...)
	default:
		segments = append(segments, small)
	}
	return segments
}

// Abort stops the builder. The store's writer removes the files that it made.
func (b *Builder) Abort() {
	b.cancel(context.Canceled)
	close(b.batches)
	b.working.Wait()
	b.writing.Wait()
	for _, g := range b.groups {
		_ = g.discard() // the writer sweeps up a scratch file that stays
	}
}
