package ingest

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/ingest/catalogue"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/write"
	"github.com/ctsearch/ctsearch/internal/write/known"
)

// Session is a writer, with what its runs since the last commit leave for the next.
type Session struct {
	*write.Writer
	pending []uncommitted
	labels  labels
}

// Run does what a request asks. If it fails, the writer is as it was.
func (s *Session) Run(ctx context.Context, request Request, listener Listener, paired func(catalogue.Summary)) (summary Summary, err error) {
	var r *run
	err = s.Try(func() {
		for _, name := range request.Forget {
			if name != known.Language && name != CatalogueOption &&
				!slices.ContainsFunc(slices.Concat(known.Reading, known.Pairing), func(o known.Option) bool { return o.Name == name }) {
				guard.Must(fmt.Errorf("%q is no option that a store remembers", name))
			}
		}
		_, err := corpus.NewReader(ctx, request.Reading.ForCorpus(), nil) // even if there is nothing to read
		guard.Must(err)
		m := newMachine(ctx, s.Whereabouts)
		p, err := decide(survey(s.Writer, s.pending), request, m)
		guard.Must(err)
		r = &run{plan: p, Request: request, ctx: ctx, w: s.Writer, machine: m, listener: listener, first: s.NextSequence(), outcomes: make(map[*file]*outcome)}
		r.kept.kept = make(map[*segment.Live]bitset.Set)
		labels := s.labels.with(r, paired) // a flaw in a catalogue should cost no time
		r.apply()
		s.labels = labels
		for _, added := range r.spans {
			if added.first < r.first || added.file == nil {
				continue
			}
			if s.pending = append(s.pending, uncommitted{first: added.first}); known.IsFile(added.file.name) {
				s.pending[len(s.pending)-1].name = added.file.name
			}
		}
		s.pending = append(s.pending, uncommitted{first: s.NextSequence()}) // what a program adds next is from no file
	})
	if r != nil {
		summary = r.summary
	}
	return summary, err
}

// Commit commits, with the catalogues of the runs since the last commit, and then merges.
func (s *Session) Commit(ctx context.Context) error {
	if err := s.commit(ctx); err != nil {
		return err
	}
	if err := s.Conclude(func() { s.Merge(ctx) }); err != nil && !errors.Is(err, write.ErrOvertaken) { // if so, the other writer merges
		return fmt.Errorf("the changes are committed, but merging segments failed: %w", err)
	}
	return nil
}

// Compact commits, and then rewrites the store.
func (s *Session) Compact(ctx context.Context) error {
	if err := s.commit(ctx); err != nil {
		return err
	}
	return s.Conclude(func() { s.Writer.Compact(ctx) })
}

func (s *Session) commit(ctx context.Context) error {
	if err := s.Try(func() { guard.Alive(ctx) }); err != nil {
		return err
	}
	return s.Conclude(func() {
		labeller, done := s.labeller(ctx)
		s.Writer.Commit(ctx, labeller)
		s.pending, s.labels = nil, labels{}
		done()
	})
}
