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
	ends     []int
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
func (k *Keys) Runs(d eval.Document, start, size int, key string) iter.Seq[segment.Span] {
	return func(yield func(segment.Span) bool) {
		r, limit, starts := d.Reader(), d.Around(segment.Span{Start: start, End: start + 1}).End, 0
		k.items, k.ends = k.items[:0], k.ends[:0]
		for pos := start; pos < limit && (pos == start || starts > 0 && len(k.items) < starts+size-1); {
			symbol, next := r.Next(pos)
			if k.Steps(symbol) {
				k.items = k.AppendItems(k.items, symbol)
			}
			for len(k.ends) < len(k.items) {
				k.ends = append(k.ends, next)
			}
			if pos == start {
				starts = len(k.items)
			}
			pos = next
		}
		for first := range min(starts, len(k.items)-size+1) {
			if k.spell(k.items[first:][:size], key) && !yield(segment.Span{Start: start, End: k.ends[first+size-1]}) {
				return
			}
		}
	}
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
