package search

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ctsearch/ctsearch/cluster/internal/cache"
	"github.com/ctsearch/ctsearch/cluster/internal/wire"
	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/search/query"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/store"
)

const (
	// fetchWait is how long a task waits for its segment before another node is tried. The
	// download goes on.
	fetchWait = 10 * time.Second
	// What is unused for this long is dropped: the work of a search that did not say that it
	// had ended, and a segment as a commit saw it.
	searchIdle, partIdle = 5 * time.Second, time.Minute
)

// searcher answers tasks on a node. All that it keeps can be worked out again, and none of
// it holds a segment in the cache.
type searcher struct {
	cache   *cache.Cache
	trouble func(error)

	mutex    sync.Mutex
	parts    map[partKey]*part
	searches map[string]*search // by name
}

// part is a segment as some commits see it.
type part struct {
	*eval.Collection
	used time.Time
}

type partKey struct {
	segment   *segment.Segment // another one, if it has left the cache and come back
	deletions [16]byte
}

// search has the deputies of one search that are not at work, by their parts.
type search struct {
	allowance *eval.Allowance
	deputies  map[*part]*eval.Deputy
	used      time.Time
}

func newSearcher(c *cache.Cache, trouble func(error)) *searcher {
	return &searcher{cache: c, trouble: trouble, parts: make(map[partKey]*part), searches: make(map[string]*search)}
}

// answerAll works on every core.
func (s *searcher) answerAll(ctx context.Context, r *request) []answer {
	answers := make([]answer, len(r.Tasks))
	var next atomic.Int64
	work := func() {
		for i := int(next.Add(1)) - 1; i < len(answers); i = int(next.Add(1)) - 1 {
			answers[i] = s.answer(ctx, r, &r.Tasks[i])
		}
	}
	var others sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(answers)) - 1 {
		others.Go(work)
	}
	work()
	others.Wait()
	return answers
}

func (s *searcher) answer(ctx context.Context, r *request, t *task) (a answer) {
	if t.IfCached && !s.cache.Has(t.Segment) {
		return answer{Outcome: notCached}
	}
	fetching, cancel := context.WithTimeout(ctx, fetchWait)
	entry, err := s.cache.Get(fetching, t.Segment)
	if cancel(); err != nil {
		return s.explain(ctx, fmt.Errorf("fetching segment %d: %w", t.Segment.Number, err))
	}
	err = guard.Run(entry.Path, func() { a = s.answerIn(ctx, r, t, entry.Segment) })
	if entry.Release(); err == nil {
		return a
	}
	if errors.Is(err, store.ErrDamaged) {
		s.cache.Drop(t.Segment) // the bucket's copy may be sound
	}
	return s.explain(ctx, err)
}

func (s *searcher) explain(ctx context.Context, err error) answer {
	if fault, ok := errors.AsType[*query.Error](err); ok {
		return answer{Outcome: badQuery, Query: fault}
	}
	if errors.Is(err, eval.ErrMemory) {
		excess, _ := message.Of(err)
		return answer{Outcome: tooLarge, Excess: excess}
	}
	if ctx.Err() == nil {
		s.trouble(err)
	}
	return answer{Outcome: failed, Cause: err.Error()}
}

// answerIn runs under a guard.
func (s *searcher) answerIn(ctx context.Context, r *request, t *task, in *segment.Segment) answer {
	p := s.partOf(in, t, r.Brief.Names)
	if p == nil {
		return answer{Outcome: needsDeletions}
	}
	kind := kinds()[t.Kind]
	question := reflect.New(kind.Question)
	guard.Must(wire.Decode(t.Question, question.Interface()))
	own, deputy := s.takeDeputy(r, p)
	if deputy == nil {
		deputy = p.Depute(ctx, r.Brief, t.Number, own.allowance)
	}
	partial, err := wire.Append(nil, deputy.Answer(ctx, r.Brief, kind, question.Elem().Interface()))
	guard.Must(err)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	own.deputies[p], own.used = deputy, time.Now()
	return answer{Partial: partial}
}

// partOf returns nil if it would need deletions that the task has left out.
func (s *searcher) partOf(in *segment.Segment, t *task, names eval.Names) *part {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	key := partKey{in, t.Deletions}
	p := s.parts[key]
	switch {
	case p != nil && p.Names().Equal(names):
	case p != nil:
		p = &part{Collection: eval.NewPart(p.Segments[0], names)}
	case hashOf(t.Segment.Deleted) == t.Deletions:
		p = &part{Collection: eval.NewPart(in.Without(t.Segment.Deleted), names)}
	default:
		return nil
	}
	s.parts[key], p.used = p, time.Now()
	return p
}

// takeDeputy returns the search of a request, and its deputy in a part if it has an idle one.
func (s *searcher) takeDeputy(r *request, p *part) (*search, *eval.Deputy) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	own := s.searches[r.Search]
	if own == nil {
		own = &search{allowance: eval.NewAllowance(r.Brief), deputies: make(map[*part]*eval.Deputy)}
		s.searches[r.Search] = own
	}
	deputy := own.deputies[p]
	delete(own.deputies, p)
	own.used = time.Now()
	return own, deputy
}

func (s *searcher) end(name string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if own := s.searches[name]; own != nil {
		for _, deputy := range own.deputies {
			deputy.Release()
		}
		clear(own.deputies)
		delete(s.searches, name)
	}
}

func (s *searcher) forgetIdle() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	now := time.Now()
	maps.DeleteFunc(s.searches, func(_ string, own *search) bool { return now.Sub(own.used) > searchIdle })
	maps.DeleteFunc(s.parts, func(key partKey, p *part) bool {
		return now.Sub(p.used) > partIdle || !s.cache.Has(key.segment.File.Info())
	})
}
