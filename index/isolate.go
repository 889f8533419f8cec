package index

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/door"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/query"
)

// Isolate returns a [Index.Subcorpus] as a store of its own, for someone who must learn
// nothing of the other documents. Scores, the names of fields and attributes, hints and
// errors are those of a store with only its documents. What describes the whole store's
// files is left empty: the sizes on disk in [Stats], the figures of the code in
// [TextStats], and the plan of an [Explanation].
//
// It chooses the documents once for each commit, so keep it. While one of the subcorpus's
// filters is bad, its methods fail, and with no [*QueryError], which would list the whole
// store's fields. An Index that is no subcorpus is returned as it is.
func (ix *Index) Isolate() *Index {
	filters := ix.filtersAnd("")
	if len(filters) == 0 {
		return ix
	}
	return &Index{dir: ix.dir, isolation: &isolation{view: view{ix.root(), filters}, turn: make(chan struct{}, 1)}}
}

// Isolated reports whether ix is from [Index.Isolate], or is a subcorpus of one that is.
func (ix *Index) Isolated() bool { return ix.root().isolation != nil }

// isolation makes of each commit one in which the documents outside a view are deleted.
// A deleted document leaves no trace in any answer, so no question need know of it.
type isolation struct {
	view
	turn       chan struct{} // guards the rest, and can be waited for with a deadline
	from, made *snapshot
}

// opener returns the Index that has the store open.
func (ix *Index) opener() *Index {
	for ix = ix.root(); ix.isolation != nil; {
		ix = ix.isolation.of
	}
	return ix
}

// isolate returns the opener's snapshot as the root of ix has it. It lasts as long as s.
func (ix *Index) isolate(ctx context.Context, s *snapshot) *snapshot {
	i := ix.root().isolation
	if i == nil {
		return s
	}
	s = i.of.isolate(ctx, s)
	select {
	case i.turn <- struct{}{}:
		defer func() { <-i.turn }()
	case <-ctx.Done():
		guard.Alive(ctx)
	}
	if i.from != s {
		i.made, i.from = s.isolated(ctx, i.filters, ix.opener()), s
	}
	i.made.Inherit(s.Collection)
	return i.made
}

func (s *snapshot) isolated(ctx context.Context, filters []string, opener *Index) *snapshot {
	made := &snapshot{commit: s.commit}
	err := guard.Run(s.Dir, func() {
		if s.ChoosesStretches(ctx, filters) {
			guard.Must(option.Refuse(message.HidingParts))
		}
		made.Collection = s.Isolate(ctx, filters)
	})
	if fault, bad := errors.AsType[*query.Error](err); bad {
		guard.Must(s.commit.Whole()) // the field may be in a segment that did not open
		err = fmt.Errorf("%s: the filter that isolates its documents is bad: %s", s.Dir, fault.Cause)
	}
	guard.Must(err)
	if nodes, ok := opener.source.(door.Nodes); ok {
		infos := slices.Clone(s.commit.Infos)
		for i, in := range made.Segments {
			infos[i].Deleted = in.Deleted()
		}
		made.Remote = nodes.Holding(infos)
	}
	return made
}
