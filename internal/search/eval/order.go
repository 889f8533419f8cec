package eval

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
)

// Order sorts documents by a field. A document's key is that of its values which comes
// first. In both directions numbers and dates come before text, and missing values last.
type Order struct {
	Field      string
	Descending bool
}

// noKey is that of a document without a value. No value is empty.
var noKey = fields.Value{Kind: fields.Text}

func (o Order) compare(a, b *fields.Value) int {
	switch {
	case a.Text == b.Text:
		return 0
	case a.Text == "":
		return 1
	case b.Text == "":
		return -1
	case o.Descending && (a.Kind == fields.Text) == (b.Kind == fields.Text):
		a, b = b, a
	}
	return fields.Compare(*a, *b)
}

func (o Order) key(column *fields.Column, places []uint32) *fields.Value {
	key := &noKey
	for _, place := range places {
		if value := column.Value(place); o.compare(value, key) < 0 {
			key = value
		}
	}
	return key
}

// Ordering sorts by its first Order, ties by the next, and so on. Its keys have a value for each.
type Ordering []Order

func (o Ordering) compare(a, b []fields.Value) int {
	for i, order := range o {
		if c := order.compare(&a[i], &b[i]); c != 0 {
			return c
		}
	}
	return 0
}

// keyReader finds the keys of one segment's documents.
type keyReader struct {
	order   Ordering
	columns []*fields.Column
	key     []fields.Value // the latest
	places  []uint32
}

func (o Ordering) reader(s *Searcher) *keyReader {
	r := &keyReader{order: o, key: make([]fields.Value, len(o))}
	for _, order := range o {
		r.columns = append(r.columns, s.segment.Fields().Column(order.Field))
	}
	return r
}

// read fills in a document's key, from one of its values on.
func (r *keyReader) read(document, from int) {
	for i := from; i < len(r.order); i++ {
		r.places = r.columns[i].AppendPlaces(r.places[:0], document)
		r.key[i] = *r.order[i].key(r.columns[i], r.places)
	}
}

// upTo yields runs of the contenders that share a key, which is valid until the next. It takes
// those whose key comes after bound out of the contenders instead. The caller may change bound.
func (o Ordering) upTo(s *Searcher, bound []fields.Value) iter.Seq2[fields.Run, []fields.Value] {
	return func(yield func(fields.Run, []fields.Value) bool) {
		r := o.reader(s)
		for run := range r.columns[0].Runs(s.ctx, s.contenders) {
			first := o[0].key(r.columns[0], run.Places)
			if o[0].compare(first, &bound[0]) > 0 {
				s.contenders.RemoveRange(run.First, run.End)
				continue
			}
			if r.key[0] = *first; len(o) == 1 {
				if !yield(run, r.key) {
					return
				}
				continue
			}
			for document := s.contenders.Next(run.First); document >= 0 && document < run.End; document = s.contenders.Next(document + 1) {
				guard.Alive(s.ctx)
				if r.read(document, 1); o.compare(r.key, bound) > 0 {
					s.contenders.Remove(document)
				} else if !yield(fields.Run{First: document, End: document + 1}, r.key) {
					return
				}
			}
		}
	}
}

// TopBy returns the first documents in an order, and how many match. Their scores, and the
// order of those with one key, come from top, which is Top or another ranking of s.
//
// It finds the key of the last hit. Then top ranks two subcorpora: the few documents
// before that key, which are all hits, and those that have it, which may be many.
func (s *Search) TopBy(order Ordering, limit int, top func(limit int) ([]Hit, int)) (hits []Hit, total int) {
	if limit == 0 {
		return top(0)
	}
	var keys []keyCount
	Gather(s, firstKeys{order, limit}, func(part keyCounts) {
		s.Charge(sizeOfKeys(part.Keys))
		keys, total = append(keys, part.Keys...), total+part.Matching
	})
	if total == 0 {
		return nil, 0
	}
	keys = order.first(s.ctx, keys, limit)
	last := keys[len(keys)-1].Key
	if len(keys) > 1 {
		s.confine(&band{order, last, true, false})
		hits, _ = top(limit)
		hits = s.sortedBy(order, hits)
	}
	s.confine(&band{order, last, false, true})
	tied, _ := top(limit - len(hits))
	s.confine(&band{order, last, true, true}) // for showing the hits
	return append(hits, tied...), total
}

// keyCount is a key and the documents that have it.
type keyCount struct {
	Key       []fields.Value
	Documents int
}

// keyBytes is what a key takes in a growing list, beside its own size.
const keyBytes = 64

func sizeOfKey(key []fields.Value) (size int) {
	for i := range key {
		size += key[i].Size()
	}
	return size
}

func sizeOfKeys(keys []keyCount) (size int) {
	for i := range keys {
		size += keyBytes + sizeOfKey(keys[i].Key)
	}
	return size
}

// first sorts keys and joins equal ones. It keeps those of the first limit documents.
func (o Ordering) first(ctx context.Context, keys []keyCount, limit int) []keyCount {
	guard.Sort(ctx, keys, func(a, b keyCount) int { return o.compare(a.Key, b.Key) })
	kept := keys[:0]
	for _, key := range keys {
		switch last := len(kept) - 1; {
		case last >= 0 && o.compare(kept[last].Key, key.Key) == 0:
			kept[last].Documents += key.Documents
		case limit <= 0:
			return kept
		default:
			kept = append(kept, key)
		}
		limit -= key.Documents
	}
	return kept
}

// firstKeys asks for the keys of a segment's first Limit documents that match.
type firstKeys struct {
	Order Ordering
	Limit int
}

type keyCounts struct {
	Keys     []keyCount
	Matching int // documents, with whatever key
}

// Answer also takes out of the contenders those that it sees to have no chance.
func (q firstKeys) Answer(s *Searcher) (part keyCounts) {
	const slack = 64                            // keys gathered between two sorts, at the least
	bound := make([]fields.Value, len(q.Order)) // no later key can be among the first
	s.findContenders()
	part.Matching = s.contenders.Count()
	for run, key := range q.Order.upTo(s, bound) {
		s.Charge(keyBytes + sizeOfKey(key))
		if part.Keys = append(part.Keys, keyCount{slices.Clone(key), run.Count(s.contenders)}); len(part.Keys)/2-slack > q.Limit {
			gathered := sizeOfKeys(part.Keys)
			part.Keys = q.Order.first(s.ctx, part.Keys, q.Limit)
			s.Charge(sizeOfKeys(part.Keys) - gathered)
			copy(bound, part.Keys[len(part.Keys)-1].Key)
		}
	}
	part.Keys = q.Order.first(s.ctx, part.Keys, q.Limit)
	return part
}

// findContenders starts them as the documents that match.
func (s *Searcher) findContenders() {
	s.contenders = s.contenders.Reset(s.segment.Documents.Count)
	for _, v := range s.views {
		v.plan(listDocuments)
		v.evaluate()
		s.contenders.Or(v.result)
	}
}

// band is the documents whose keys come Before a Key, or are At it. With both it is
// all that may be hits.
type band struct {
	Order      Ordering
	Key        []fields.Value
	Before, At bool
}

func (b *band) equal(other *band) bool {
	return other != nil && b.Before == other.Before && b.At == other.At && slices.Equal(b.Order, other.Order) && b.Order.compare(b.Key, other.Key) == 0
}

// choose makes the contenders in the band a searcher's share of the subcorpus.
func (b *band) choose(s *Searcher) {
	if len(s.contenders) == 0 { // another machine answered firstKeys
		s.findContenders()
	}
	if s.chosen = append(s.chosen[:0], s.contenders...); !b.Before || !b.At {
		b.narrow(s)
	}
	s.chosenCount, s.chosenBy, s.subcorpus, s.stage = s.chosen.Count(), s.chosenBy[:0], nil, unplanned
}

// narrow also takes out the contenders after the key, since all bands of a search have the same.
func (b *band) narrow(s *Searcher) {
	for run, key := range b.Order.upTo(s, b.Key) {
		if at := b.Order.compare(key, b.Key) == 0; at && !b.At || !at && !b.Before {
			s.chosen.RemoveRange(run.First, run.End)
		}
	}
	s.chosen.And(s.contenders)
}

// confine narrows the subcorpus to the matching documents in a band, in place of any earlier one.
func (s *Search) confine(b *band) {
	s.band = b
	for _, in := range s.searchers {
		b.choose(in)
		if in.whole[0].restrict(); in.views[0] != in.whole[0] {
			in.views = in.languageViews()
		}
		in.shed()
	}
}

// sortedBy returns a copy of some hits in an order, which leaves ties as they are.
func (s *Search) sortedBy(order Ordering, hits []Hit) []Hit {
	s.Charge((2*keyBytes + refBytes) * len(hits))
	keys := Fetch(s, hits, func(own []Hit) Question[[][]fields.Value] { return keysOf{order, own} })
	places := make([]int, len(hits))
	for i := range places {
		places[i] = i
	}
	guard.Sort(s.ctx, places, func(a, b int) int { return cmp.Or(order.compare(keys[a], keys[b]), a-b) })
	sorted := make([]Hit, 0, len(hits))
	for _, place := range places {
		sorted = append(sorted, hits[place])
	}
	return sorted
}

// keysOf asks for the key of each hit.
type keysOf struct {
	Order Ordering
	Hits  []Hit
}

func (q keysOf) Answer(s *Searcher) [][]fields.Value {
	r, keys := q.Order.reader(s), make([][]fields.Value, len(q.Hits))
	for i, hit := range q.Hits {
		guard.Alive(s.ctx)
		r.read(hit.Number, 0)
		keys[i] = slices.Clone(r.key)
		s.Charge(sizeOfKey(keys[i]))
	}
	return keys
}
