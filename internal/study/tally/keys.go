package tally

import (
	"iter"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
)

// Keys finds the occurrences that a list has counted under a key.
type Keys struct {
	*Forms
	searcher *eval.Searcher
	known    map[uint32]Form // by item, and empty if it is left out
	items    []uint32
	places   []int // beside items
}

// Keys starts on a searcher's segment.
func (u Unit) Keys(s *eval.Searcher) *Keys {
	return &Keys{Forms: u.In(s), searcher: s, known: make(map[uint32]Form)}
}

// Form is [Forms.Of] with a memory. It is empty for an item that is left out.
func (k *Keys) Form(item uint32) Form {
	form, known := k.known[item]
	if !known {
		if own, counted := k.Of(item); counted {
			form = own
		}
		k.searcher.Charge(eval.EntryBytes)
		k.known[item] = form
	}
	return form
}

// Runs yields those of some size that start in the symbol at a position, and have a key, or with "" any. As in a
// list of n-grams, none leaves the text around it.
func (k *Keys) Runs(d eval.Document, start, size int, key string) iter.Seq[segment.Match] {
	return func(yield func(segment.Match) bool) {
		r, limit, starts := d.Reader(), k.Around(d, segment.Span{Start: start, End: start + 1}).End, 0
		k.items, k.places = k.items[:0], k.places[:0]
		for pos := start; pos < limit && (pos == start || starts > 0 && len(k.items) < starts+size-1); {
			symbol, next := r.Next(pos)
			if k.Steps(symbol) {
				k.items = k.AppendItems(k.items, symbol)
			}
			for len(k.places) < len(k.items) {
				k.places = append(k.places, pos)
			}
			if pos == start {
				starts = len(k.items)
			}
			pos = next
		}
		for first := range min(starts, len(k.items)-size+1) {
			if k.spell(k.items[first:][:size], key) && !yield(k.MatchOf(d, start, k.places[first+size-1])) {
				return
			}
		}
	}
}

// MatchOf returns the words or tokens from the one at a position to the one at another.
func (k *Keys) MatchOf(d eval.Document, first, last int) segment.Match {
	if k.tokens != nil {
		return d.Reader().MatchOf(segment.PlaceAt(first), segment.PlaceAt(last), d.Text().Span)
	}
	_, end := d.Reader().Next(last)
	return segment.Match{Span: segment.Span{Start: first, End: end}}
}

// spell reports whether the keys of some items join to one.
func (k *Keys) spell(items []uint32, key string) bool {
	if key == "" {
		return !slices.ContainsFunc(items, func(item uint32) bool { return k.Form(item).Key == "" })
	}
	key += " "
	for _, item := range items {
		own := k.Form(item).Key
		if own == "" || !strings.HasPrefix(key, own) || !strings.HasPrefix(key[len(own):], " ") {
			return false
		}
		key = key[len(own)+1:]
	}
	return key == ""
}
