package write

import (
	"cmp"
	"context"
	"errors"
	"hash/maphash"
	"io"

	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/segment/builder"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/internal/write/known"
)

// HeadSize is how much of a document decides its language and its line ends.
const HeadSize = 1 << 20

var givenText = doctable.Origin{Form: doctable.Form{Format: "text", Encoding: "utf-8"}}

// Added is what came of adding a document.
type Added struct {
	Sequence uint64
	Bytes    int
	Replaced bool
	// Unread says why its text broke off. Then it is not added, and an earlier one with its id stays.
	Unread error
}

// AddText adds a document that a program gives. rest is nil if head has all its text.
func (w *Writer) AddText(ctx context.Context, id string, own fields.Set, head []byte, rest io.Reader) Added {
	language, err := ParseLanguage(w.Options.Language)
	guard.Must(err)
	record := &doctable.Record{ID: id, Origin: &givenText, Fields: fields.Layers{Own: own}}
	describe(record, language, head, rest != nil)
	return w.enter(record, func(record *doctable.Record) error { return w.backend.Add(ctx, record, head, rest) })
}

// Read offers a receiver the documents of some files.
func (w *Writer) Read(ctx context.Context, files []Reading, to Receiver) {
	guard.Must(w.backend.Read(ctx, files, w.Base, w.sequence, to))
}

// Take adds a document that is on offer.
func (w *Writer) Take(o *Offer, own fields.Set) Added {
	return w.enter(&doctable.Record{ID: o.ID, Origin: o.Origin, Fields: fields.Layers{Own: own}}, o.Build)
}

// enter gives a record its sequence and what it inherits, has it built, and lets it take over its id.
func (w *Writer) enter(record *doctable.Record, build func(*doctable.Record) error) Added {
	key := w.hash(record.ID)
	old, committed := commit.Find(w.Base.Segments, record.ID)
	if committed && old.Segment.Fields().HasCatalogue() {
		w.inherited[key] = old.Segment.Fields().Layers(old.Number).Catalogue
	}
	record.Fields.Catalogue = cmp.Or(record.Fields.Catalogue, w.inherited[key])
	wanted := record.Fields
	record.Sequence, w.sequence, w.changed = w.sequence, w.sequence+1, true
	err := build(record)
	added := Added{Sequence: record.Sequence, Bytes: record.Bytes}
	w.sequence = added.Sequence + 1
	if failure, ok := errors.AsType[*builder.ReadError](err); ok {
		w.dropped, added.Unread = append(w.dropped, sequences{added.Sequence, w.sequence}), failure.Err
		return added
	}
	guard.Must(err)
	if record.Fields != wanted {
		w.relabelled[added.Sequence] = relabelling{wanted, true, true}
	}
	if added.Replaced = w.dropAdded(key) || committed; committed {
		w.Delete(old, record.Origin.Path)
	}
	w.added[key] = added.Sequence
	return added
}

func (w *Writer) hash(id string) idHash {
	return idHash{maphash.String(w.seeds[0], id), maphash.String(w.seeds[1], id)}
}

// Pending returns the sequence of a document that was added since the last commit.
func (w *Writer) Pending(id string) (sequence uint64, found bool) {
	if len(w.added) == 0 {
		return 0, false
	}
	sequence, found = w.added[w.hash(id)]
	return sequence, found
}

// HasPending reports whether there is any such document.
func (w *Writer) HasPending() bool { return len(w.added) > 0 }

// NextSequence returns the least that the next document can get.
func (w *Writer) NextSequence() uint64 { return w.sequence }

func (w *Writer) dropAdded(key idHash) bool {
	sequence, found := w.added[key]
	if found {
		w.dropped, w.undo = append(w.dropped, sequences{sequence, sequence + 1}), append(w.undo, func() { w.added[key] = sequence })
		delete(w.added, key)
	}
	return found
}

// Delete deletes a committed document. Unless its own file is being read again,
// that file must be the next time, so that indexing it brings the document back.
func (w *Writer) Delete(d commit.Document, beingRead string) {
	if path := d.Segment.Documents.Origin(d.Number).Path; path != beingRead && known.MayHaveOthers(path, d.ID()) {
		w.SetIncomplete(path, true)
	}
	d.Segment.Delete(d.Number)
	w.changed, w.undo = true, append(w.undo, func() { d.Segment.Restore(d.Number) })
}

// Remove deletes a document by the id that a person types, and reports whether there was one.
func (w *Writer) Remove(id string) bool {
	delete(w.inherited, w.hash(id))
	if w.dropAdded(w.hash(id)) {
		return true
	}
	d, found := commit.LookUp(w.Base.Segments, id)
	if found {
		w.Delete(d, "")
	}
	return found
}

// relabelling replaces one layer of a document's fields, or both.
type relabelling struct {
	fields.Layers
	own, catalogue bool
}

// SetFields replaces a document's own fields, and reports whether there is such a document.
func (w *Writer) SetFields(id string, own fields.Set) bool {
	sequence, found := w.Pending(id)
	if !found {
		d, committed := commit.LookUp(w.Base.Segments, id)
		if sequence = d.Sequence; !committed {
			return false
		}
	}
	next := w.relabelled[sequence]
	next.Own, next.own = own, true
	w.relabelled[sequence] = next
	return true
}
