package index

import (
	"context"
	"fmt"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
)

// Subcorpus returns a view of the documents that pass a filter, such as
// `author:galdos year>=1880`. Every method answers as a store of those documents
// alone would, except that scores keep the whole store's statistics, and all its fields
// and attributes stay known. To keep the other documents secret, use [Index.Isolate] on
// it. A bad filter makes them return a [*QueryError], and "" lets every document pass.
//
// A view costs nothing to make, follows ix from commit to commit, and ends when ix is
// closed. Closing the view does nothing.
func (ix *Index) Subcorpus(filter string) *Index {
	return &Index{dir: ix.dir, view: &view{ix.root(), ix.filtersAnd(filter)}}
}

// view is what makes an Index a subcorpus of another.
type view struct {
	of      *Index
	filters []string
}

// root returns the Index that ix is a subcorpus of, or else ix.
func (ix *Index) root() *Index {
	if ix.view != nil {
		return ix.view.of
	}
	return ix
}

// filtersAnd returns those of the view, if it is one, and another unless that is "".
func (ix *Index) filtersAnd(filter string) (filters []string) {
	if ix.view != nil {
		filters = slices.Clip(ix.view.filters)
	}
	if filter != "" {
		filters = append(filters, filter)
	}
	return filters
}

// within returns the snapshot with only some documents live. It lasts as long as s.
func (s *snapshot) within(ctx context.Context, filters []string) *snapshot {
	if len(filters) == 0 {
		return s
	}
	return &snapshot{Collection: s.Within(ctx, filters), commit: s.commit}
}

// mustBeWhole refuses work on whole documents in a subcorpus that has only parts of them.
func (ix *Index) mustBeWhole(ctx context.Context, s *snapshot, refusal message.Code) {
	if s.ChoosesStretches(ctx, ix.filtersAnd("")) {
		guard.Must(option.Refuse(refusal))
	}
}

// Quote returns a field's name or value as a filter must write it, so that it stays
// one name or value whatever it holds: "author=" + Quote(typed).
func Quote(text string) string { return query.Quote(text) }

// FieldNames returns those of the fields that the whole store has or has had, in order.
func (ix *Index) FieldNames() (names []string, err error) {
	err = ix.root().read(context.Background(), func(s *snapshot) {
		if names = slices.Clone(s.FieldNames()); names == nil {
			names = []string{fields.Language}
		}
	})
	return names, err
}

// FieldName returns the name of the field that someone means, who may have left out its
// capitals and accents. If there is none, the [ErrOption] lists those that there are.
func (ix *Index) FieldName(typed string) (name string, err error) {
	err = ix.root().read(context.Background(), func(s *snapshot) { name = mustResolve(s.FieldNames(), typed) })
	return name, err
}

// mustResolveColumn is mustResolve where alternatives may stand for a field.
func mustResolveColumn(names []string, typed string) string {
	if name, found := fields.ResolveAlternatives(names, typed); found {
		return name
	}
	return mustResolve(names, typed)
}

// mustResolve is FieldName under a guard.
func mustResolve(names []string, typed string) string {
	name, found := fields.Resolve(names, typed)
	if !found {
		guard.Must(option.Refuse(message.NoField, fmt.Sprintf("%.60q", typed), fields.Known(names)))
	}
	return name
}
