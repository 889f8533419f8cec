package eval

import (
	"cmp"
	"iter"

	"github.com/ctsearch/ctsearch/internal/segment/postings"
	"github.com/ctsearch/ctsearch/internal/segment/vocab"
)

// termsPerLook is how many terms are read between two looks at the context.
const termsPerLook = 256

type term struct {
	ordinal int
	list    postings.List
	partial bool // some of its spellings may not match
}

// listedTerms returns how many terms each word may list in each segment. Listing
// spares reading them again, and is worth a small share of the budget.
func listedTerms(memory int64, words, segments int) int {
	const share = 16
	return max(2, int(min(cmp.Or(memory, leastMemory), leastMemory))/share/termBytes/max(words*segments, 1))
}

// addTerm adds the current term, in all its spellings.
func (v *view) addTerm(w *word) { v.add(w, term{ordinal: v.terms.Ordinal(), list: v.terms.List()}) }

func (v *view) add(w *word, t term) {
	w.postings, w.count = w.postings+t.list.Documents, w.count+t.list.Count
	if len(w.terms) < v.searcher.listedTerms {
		w.terms = append(w.terms, t)
		return
	}
	if len(w.further) == 0 {
		w.further = w.further.Reset(v.segment.Vocabulary().Symbols()) // there are no more terms than that
		v.hold(8 * len(w.further))
	}
	w.further.Add(t.ordinal)
}

// termsOf yields all a word's terms. It may move v.terms.
func (v *view) termsOf(w *word) iter.Seq[term] {
	return func(yield func(term) bool) {
		for i, ordinal := 0, -1; ; i++ {
			if i%termsPerLook == termsPerLook-1 {
				v.alive()
			}
			var t term
			if i < len(w.terms) {
				t = w.terms[i]
			} else if ordinal = w.further.Next(ordinal + 1); ordinal >= 0 {
				v.terms.MoveTo(ordinal)
				t = term{ordinal, v.terms.List(), w.partial}
			} else {
				return
			}
			if !yield(t) {
				return
			}
		}
	}
}

// watchedCursor looks at the context while a pattern walks it, which may take long
// and find nothing.
type watchedCursor struct {
	vocab.Cursor
	view  *view
	moves uint
}

func (c *watchedCursor) moved() {
	if c.moves++; c.moves%termsPerLook == 0 {
		c.view.alive()
	}
}

func (c *watchedCursor) Next() bool {
	c.moved()
	return c.Cursor.Next()
}

func (c *watchedCursor) Seek(key []byte) bool {
	c.moved()
	return c.Cursor.Seek(key)
}
