package eval

import (
	"cmp"
	"context"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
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

func (o Order) key(column *fields.Column, values []uint32) *fields.Value {
	key := &noKey
	for _, place := range values {
		if value := &column.Values[place]; o.compare(value, key) < 0 {
			key = value
		}
	}
	return key
}

// TopBy returns the first documents in an order, and how many match. Their scores, and the
// order of those with one key, come from top, which is Top or another ranking of s.
//
// It finds the key of the last hit. Then top ranks two subcorpora: the few documents
// before that key, which are all hits, and those that have it, which may be many.
func (s *Search) TopBy(order Order, limit int, top func(limit int) ([]Hit, int)) (hits []Hit, total int) {
	if limit == 0 {
		return top(0)
	}
	var keys []keyCount
	Gather(s, firstKeys{order, limit}, func(part keyCounts) {
		s.Charge(keyBytes * len(part.Keys))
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
	Key       fields.Value
	Documents int
}

const keyBytes = 128

// first sorts keys and joins equal ones. It keeps those of the first limit documents.
func (o Order) first(ctx context.Context, keys []keyCount, limit int) []keyCount {
	Sort(ctx, keys, func(a, b keyCount) int { return o.compare(&a.Key, &b.Key) })
	kept := keys[:0]
	for _, key := range keys {
		switch last := len(kept) - 1; {
		case last >= 0 && kept[last].Key.Text == key.Key.Text:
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
	Order Order
	Limit int
}

type keyCounts struct {
	Keys     []keyCount
	Matching int // documents, with whatever key
}

func (q firstKeys) Answer(s *Searcher) (part keyCounts) {
	const slack = 64 // keys gathered between two sorts, at the least
	column := s.segment.Fields().Column(q.Order.Field)
	var bound fields.Value // no later key can be among the first
	for _, v := range s.views {
		v.plan(listDocuments)
		part.Matching += v.evaluate()
		for run := range column.Runs(v.result) {
			if key := q.Order.key(column, run.Values); q.Order.compare(key, &bound) <= 0 {
				part.Keys = append(part.Keys, keyCount{*key, v.result.CountRange(run.First, run.End)})
			}
			if len(part.Keys)/2-slack > q.Limit {
				v.alive()
				part.Keys = q.Order.first(s.ctx, part.Keys, q.Limit)
				bound = part.Keys[len(part.Keys)-1].Key
			}
		}
	}
	s.Charge(keyBytes * len(part.Keys))
	part.Keys = q.Order.first(s.ctx, part.Keys, q.Limit)
	return part
}

// band is the documents whose keys come Before a Key, or are At it, or both.
type band struct {
	Order      Order
	Key        fields.Value
	Before, At bool
}

// keep removes the other documents from a set.
func (b *band) keep(s *Searcher, documents bitset.Set) {
	column := s.segment.Fields().Column(b.Order.Field)
	for run := range column.Runs(documents) {
		if order := b.Order.compare(b.Order.key(column, run.Values), &b.Key); order > 0 || order == 0 && !b.At || order < 0 && !b.Before {
			documents.RemoveRange(run.First, run.End)
		}
	}
}

// confine narrows the subcorpus to a band, in place of any earlier one.
func (s *Search) confine(b *band) {
	s.band = b
	for _, in := range s.searchers {
		in.stage = unplanned
		if in.choose(); in.views[0] != in.whole[0] {
			in.views = in.languageViews()
		}
	}
}

// sortedBy returns a copy of some hits in an order, which leaves ties as they are.
func (s *Search) sortedBy(order Order, hits []Hit) []Hit {
	s.Charge((keyBytes + refBytes) * len(hits))
	keys := Fetch(s, hits, func(own []Hit) Question[[]fields.Value] { return keysOf{order, own} })
	places := make([]int, len(hits))
	for i := range places {
		places[i] = i
	}
	Sort(s.ctx, places, func(a, b int) int { return cmp.Or(order.compare(&keys[a], &keys[b]), a-b) })
	sorted := make([]Hit, 0, len(hits))
	for _, place := range places {
		sorted = append(sorted, hits[place])
	}
	return sorted
}

// keysOf asks for the key of each hit.
type keysOf struct {
	Order Order
	Hits  []Hit
}

func (q keysOf) Answer(s *Searcher) []fields.Value {
	column, keys := s.segment.Fields().Column(q.Order.Field), make([]fields.Value, len(q.Hits))
	for i, hit := range q.Hits {
		keys[i] = *q.Order.key(column, column.Of(hit.Number))
	}
	return keys
}
