package builder

import (
	"github.com/ctsearch/ctsearch/internal/base/bigslice"
	"github.com/ctsearch/ctsearch/internal/segment/postings"
)

// While a segment is inverted a posting is 32 bits: the document, then the
// frequency. A frequency that overflows goes on in the next posting.
const (
	frequencyBits = 12
	maxFrequency  = 1<<frequencyBits - 1
)

// documentLists collects the postings of all terms in one array, each in a
// stretch sized by the first pass.
type documentLists struct {
	starts  []int // by term number
	states  []listState
	entries []uint32
}

// listState keeps a copy of a term's latest posting, so that adding an
// occurrence only writes to the large array and never waits for it.
type listState struct{ at, latest uint32 }

func newDocumentLists(terms []term, documents int) *documentLists {
	l := &documentLists{starts: make([]int, len(terms)+1), states: bigslice.Make[listState](len(terms) + 1)}
	size := 1 // separators all write to entry 0
	for i, t := range terms {
		// A full frequency makes the first occurrence start a posting.
		l.starts[i+1], l.states[i+1] = size, listState{uint32(size - 1), maxFrequency}
		size += min(t.documents, documents) + t.count/maxFrequency
	}
	l.entries = bigslice.Make[uint32](size)
	return l
}

func (l *documentLists) add(document int, p *piece, tokens []uint32) {
	terms, states, entries := p.batch.shard.terms, l.states, l.entries
	first := uint32(document) << frequencyBits
	for _, token := range tokens {
		number := terms[token]
		state := &states[number]
		// Whether the term is new in the document is as good as random, so this
		// is written for conditional moves instead of branches.
		at, latest := state.at, state.latest
		next := at + 1
		if latest-first >= maxFrequency {
			at, latest = next, first
		}
		if number == noTerm {
			at = 0
		}
		*state = listState{at, latest + 1}
		entries[at] = latest + 1
	}
}

// appendList appends the postings of a term, numbered from 1.
func (l *documentLists) appendList(dst []postings.Posting, number int) []postings.Posting {
	for _, entry := range l.entries[l.starts[number] : l.states[number].at+1] {
		posting := postings.Posting{Document: entry >> frequencyBits, Frequency: entry & maxFrequency}
		if last := len(dst) - 1; last >= 0 && dst[last].Document == posting.Document {
			dst[last].Frequency += posting.Frequency
		} else {
			dst = append(dst, posting)
		}
	}
	return dst
}

// documents returns the number of documents that hold a term.
func (l *documentLists) documents(number, count int) int {
	entries := l.entries[l.starts[number] : l.states[number].at+1]
	documents := len(entries)
	if count > maxFrequency {
		for i := 1; i < len(entries); i++ {
			if entries[i]>>frequencyBits == entries[i-1]>>frequencyBits {
				documents--
			}
		}
	}
	return documents
}
