package notes

import (
	"encoding/binary"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/store"
)

// A head is nearly unique to its token, so it is kept beside the text and not in a note.
const (
	sectionHeads      = "heads"
	sectionHeadStarts = "head-starts"
)

// MaxHead is the most tokens that a head is away. One that is farther is not kept.
const MaxHead = 1 << 12

// HeadList gathers the heads of one document's tokens, up to the last that has one.
type HeadList struct {
	codes   []byte // varints
	waiting int    // tokens without one since
}

// With adds the tokens that start from an offset on. The list may be nil.
func (l *HeadList) With(tokens []Token, offset int) *HeadList {
	if l == nil {
		l = new(HeadList)
	}
	for i := range tokens {
		switch t := &tokens[i]; {
		case t.Start < offset:
		case t.Head == 0 || max(t.Head, -t.Head) > MaxHead:
			l.waiting++
		default:
			l.codes, l.waiting = binary.AppendVarint(append(l.codes, make([]byte, l.waiting)...), int64(t.Head)), 0
		}
	}
	return l
}

// HeadSections encodes each document's list, or returns nil if no token has a head.
func HeadSections(lists []*HeadList) []store.Content {
	var codes []int
	starts := make([]int, len(lists)+1)
	for i, l := range lists {
		if l != nil {
			for rest := packed.Fields(l.codes); len(rest) > 0; {
				codes = append(codes, rest.Int())
			}
		}
		starts[i+1] = len(codes)
	}
	if len(codes) == 0 {
		return nil
	}
	return append(packed.EncodeBlocked(sectionHeads, codes), store.Content{Name: sectionHeadStarts, Data: packed.AppendColumn(nil, starts)})
}

type headTable struct {
	documents, count int
	starts           packed.Column
	codes            packed.Blocked
}

func openHeads(group *store.Group, documents int) *headTable {
	if !packed.Has(group, sectionHeadStarts) {
		return nil
	}
	t := &headTable{documents: documents, starts: packed.OpenColumn(group, sectionHeadStarts, documents+1)}
	t.count = t.starts.Get(documents)
	t.codes = packed.OpenBlocked(group, sectionHeads, t.count)
	return t
}

func (t *headTable) of(document int) Heads {
	first, end := t.starts.Get(document), t.starts.Get(document+1)
	guard.Expect(first <= end && end <= t.count, "a document's heads are invalid")
	return Heads{t, first, end - first}
}

func (t *headTable) check() {
	for document := range t.documents {
		heads := t.of(document)
		for ordinal := range heads.count {
			heads.Of(ordinal)
		}
	}
}

// Heads are those of one document.
type Heads struct {
	table        *headTable
	first, count int
}

// Heads returns those of a document.
func (t *Table) Heads(document int) Heads {
	if t.heads == nil {
		return Heads{}
	}
	return t.heads.of(document)
}

// HasHeads reports whether any token has one.
func (t *Table) HasHeads() bool { return t.heads != nil }

// Any reports whether some token has one.
func (h Heads) Any() bool { return h.count > 0 }

// Of returns Token.Head, given how many annotated tokens come before in the document.
func (h Heads) Of(ordinal int) int {
	if ordinal >= h.count {
		return 0
	}
	code := h.table.codes.Get(h.first + ordinal)
	guard.Expect(code <= 2*MaxHead, "a head is too far from its token")
	return code>>1 ^ -(code & 1)
}
