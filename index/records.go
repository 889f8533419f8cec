package index

import (
	"bytes"
	"io"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
)

// keeper lets the unchanged records of a changed file stay where they are.
type keeper struct {
	kept    map[*segment.Live]bitset.Set
	next    []commit.Document // in each segment with a kept record, the document after the last one
	readers commit.Readers
	stream  segment.Stream
	buffer  []byte
}

func (k *keeper) has(l commit.Document) bool {
	set, found := k.kept[l.Segment]
	return found && set.Has(l.Number)
}

// find looks first where a file that keeps its order has its next record.
func (k *keeper) find(segments []*segment.Live, id string) (commit.Document, bool) {
	for _, l := range k.next {
		if l.Number >= 0 && l.Segment.Set.Has(l.Number) {
			if k.buffer = l.Segment.Documents.AppendID(k.buffer[:0], l.Number); string(k.buffer) == id {
				return commit.At(l.Segment, l.Number), true
			}
		}
	}
	return commit.Find(segments, id)
}

func (k *keeper) keep(l commit.Document) {
	if k.kept[l.Segment] == nil {
		k.kept[l.Segment], k.next = bitset.New(l.Segment.Documents.Count), append(k.next, l)
	}
	k.kept[l.Segment].Add(l.Number)
	for i := range k.next {
		if k.next[i].Segment == l.Segment {
			k.next[i].Number = l.Segment.Set.Next(l.Number + 1)
		}
	}
}

// isUnchanged reports whether adding a record would only store again what l has.
// Whatever a document holds must be compared here.
func (r *fileRun) isUnchanged(d *corpus.Document, l commit.Document, old *filed) bool {
	return r.isDescribedAlike(d, r.fieldsOf(d), l, old) && r.records.hasText(l, d) && hasAnnotation(l, d)
}

// isDescribedAlike is isUnchanged for all but the text and its annotation.
func (r *fileRun) isDescribedAlike(d *corpus.Document, own fields.Set, l commit.Document, old *filed) bool {
	return old.Format == d.Format && old.Encoding == d.Encoding && old.Extracted == d.Extracted &&
		l.Segment.Fields().Layers(l.Number).Own == own && (r.w.detect || l.Segment.Documents.Language(l.Number) == r.w.language)
}

// sizedReader is the rest of a long document that can be compared without using it up.
type sizedReader interface {
	io.ReaderAt
	Size() int64
}

// hasText compares with the stored text, which costs less than keeping a hash of it.
// It leaves d.Rest unread.
func (k *keeper) hasText(l commit.Document, d *corpus.Document) bool {
	text, size := d.Text, int64(len(d.Text))
	rest, _ := d.Rest.(sizedReader)
	if rest != nil {
		size += rest.Size()
	} else if d.Rest != nil {
		return false
	}
	if size != int64(l.Segment.Documents.Bytes.Get(l.Number)) {
		return false
	}
	var offset int64
	for k.stream.Reset(k.readers.Of(l.Segment), l.Text().Span); k.stream.More(); {
		piece := k.stream.Next()
		shared := min(len(piece), len(text))
		if !bytes.Equal(piece[:shared], text[:shared]) {
			return false
		}
		if piece, text = piece[shared:], text[shared:]; len(piece) > 0 {
			guard.Expect(rest != nil, "a document has the wrong size")
			k.buffer = append(k.buffer[:0], piece...)
			read, _ := rest.ReadAt(k.buffer, offset) // a short read differs
			if offset += int64(read); !bytes.Equal(piece, k.buffer[:read]) {
				return false
			}
		}
	}
	return true
}
