// Package search carries the questions of the main module's evaluator to the nodes, and
// their partial results back. It evaluates and merges nothing itself.
package search

import (
	"cmp"
	"slices"
	"sync"

	"github.com/ctsearch/ctsearch/cluster/internal/call"
	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/store"
)

// service has an answer for each task of a request.
func service() call.Service[request, []answer] {
	s := call.Service[request, []answer]{Name: "search"}
	for _, kind := range kinds() {
		s.Nested = append(s.Nested, kind.Question, kind.Partial)
	}
	return s
}

// request is a call to one node.
type request struct {
	Search string      // names the search, whose calls share what they work out
	Brief  *eval.Brief // nil to say that the search has ended
	Tasks  []task
}

type task struct {
	Number  int // in the commit
	Segment store.SegmentInfo
	// Deletions is a hash of the segment's Deleted, which if it is long is sent only on demand.
	Deletions [16]byte
	// IfCached declines a segment that would have to be fetched.
	IfCached bool
	Kind     int
	Question []byte
}

type answer struct {
	Outcome outcome
	Partial []byte
	Cause   string
	Query   *query.Error
	Excess  message.Message // of one that is tooLarge
}

type outcome uint8

const (
	answered outcome = iota
	notCached
	needsDeletions
	failed // on this node, and another may do better
	badQuery
	tooLarge
)

// kinds has the questions in an order that does not depend on the linker.
var kinds = sync.OnceValue(func() []eval.Kind {
	return slices.SortedFunc(slices.Values(eval.Kinds()), func(a, b eval.Kind) int { return cmp.Compare(a.Question.String(), b.Question.String()) })
})
