package search

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"sync"
	"time"

	"github.com/ctsearch/ctsearch/cluster/internal/wire"
	"github.com/ctsearch/ctsearch/internal/search/eval"
)

const (
	// A node that is silent for silence is given up on, if another could answer. If none
	// could, it has until lastSilence, since it may only be short of time or of bandwidth.
	silence, lastSilence = time.Second, 5 * time.Second
	// patience is how long a search goes on trying after every node has failed it, which
	// lets it outlast a restart of NATS. It rests between the tries.
	patience = 3 * time.Second
	rest     = 100 * time.Millisecond
	// shortDeletions is the size up to which a segment's deletions go with every task.
	shortDeletions = 64
)

// session asks the nodes the questions of one search.
type session struct {
	*commit
	name  string
	asked map[string]bool // the nodes
}

// errand is a task on its way from node to node.
type errand struct {
	task
	partial      any
	cold, failed []string // the nodes that lacked the segment, and those that could not answer
	cause        error    // of the latest failure
	size         int      // of the partial result
	done         bool
	fatal        error // any node would say the same
}

// Ask goes round the nodes until each task has its answer.
func (s *session) Ask(ctx context.Context, brief *eval.Brief, tasks []eval.Task) (bytes int, err error) {
	pending := make([]*errand, len(tasks))
	for i, t := range tasks {
		if pending[i], err = s.newErrand(t); err != nil {
			return 0, err
		}
	}
	var exhausted time.Time // when some task first had no node left
	for len(pending) > 0 {
		shares, stranded := s.share(pending)
		if len(stranded) > 0 {
			if exhausted = cmp.Or(exhausted, time.Now()); time.Since(exhausted) > patience {
				return 0, s.outOfReach(stranded)
			}
			select {
			case <-ctx.Done():
			case <-time.After(rest):
			}
		}
		var calls sync.WaitGroup
		for node, errands := range shares {
			s.asked[node] = true
			calls.Go(func() { s.send(ctx, node, brief, errands) })
		}
		calls.Wait()
		for _, e := range pending {
			if bytes += e.size; e.fatal != nil {
				return 0, e.fatal
			}
		}
		pending = slices.DeleteFunc(pending, func(e *errand) bool { return e.done })
		if err := ctx.Err(); err != nil && len(pending) > 0 {
			pending = slices.DeleteFunc(pending, func(e *errand) bool { return e.cause == nil })
			if len(pending) > 0 && errors.Is(err, context.DeadlineExceeded) {
				return 0, s.outOfReach(pending)
			}
			return 0, err
		}
	}
	return bytes, nil
}

func (s *session) newErrand(t eval.Task) (e *errand, err error) {
	e = &errand{task: task{Number: t.Segment, Segment: s.segments[t.Segment], Deletions: s.deletions[t.Segment]}, partial: t.Partial}
	if e.Segment.Stripes = nil; len(e.Segment.Deleted) > shortDeletions {
		e.Segment.Deleted = nil
	}
	if e.Kind = slices.IndexFunc(kinds(), func(k eval.Kind) bool { return k.Question == reflect.TypeOf(t.Question) }); e.Kind < 0 {
		return nil, fmt.Errorf("the question %T is not registered", t.Question)
	}
	e.Question, err = wire.Append(nil, t.Question)
	return e, err
}

// share gives each errand to its next node. Those that have none left will start over.
func (s *session) share(errands []*errand) (shares map[string][]*errand, stranded []*errand) {
	shares, places := make(map[string][]*errand), s.places()
	for _, e := range errands {
		if node := s.choose(e, places[e.Number]); node != "" {
			shares[node] = append(shares[node], e)
		} else {
			e.failed, stranded = nil, append(stranded, e)
			e.cause = cmp.Or(e.cause, errNoNode)
		}
	}
	return shares, stranded
}

var errNoNode = errors.New("no node is alive")

// choose prefers a node that has the segment at hand, so that one which has just joined
// slows no search while it fills its cache.
func (s *session) choose(e *errand, nodes []string) string {
	var sound, suspect string
	tried := 0
	for _, node := range nodes {
		switch {
		case slices.Contains(e.failed, node):
		case s.isSuspect(node):
			suspect = cmp.Or(suspect, node)
		case tried < Copies && !slices.Contains(e.cold, node):
			e.IfCached = true
			return node
		default:
			sound, tried = cmp.Or(sound, node), tried+1
		}
	}
	e.IfCached = false
	return cmp.Or(sound, suspect)
}

// send calls one node, and notes in each errand how it went.
func (s *session) send(ctx context.Context, node string, brief *eval.Brief, errands []*errand) {
	r := request{Search: s.name, Brief: brief, Tasks: make([]task, len(errands))}
	for i, e := range errands {
		r.Tasks[i] = e.task
	}
	answers, err := s.client.Call(ctx, node, r, s.silenceOf(node, errands))
	if err != nil && ctx.Err() == nil {
		s.suspects.Store(node, time.Now())
	}
	for i, e := range errands {
		failure := err
		if err == nil {
			failure = s.take(e, node, answers[i])
		}
		if failure != nil && ctx.Err() == nil {
			e.failed, e.cause = append(e.failed, node), fmt.Errorf("node %s: %w", node, failure)
		}
	}
}

// silenceOf returns how long to bear with a node.
func (s *session) silenceOf(node string, errands []*errand) time.Duration {
	places := s.places()
	for _, e := range errands {
		if slices.ContainsFunc(places[e.Number], func(other string) bool {
			return other != node && !slices.Contains(e.failed, other) && !s.isSuspect(other)
		}) {
			return silence
		}
	}
	return lastSilence
}

func (s *session) take(e *errand, node string, a answer) (failure error) {
	switch a.Outcome {
	case answered:
		e.fatal, e.size, e.done = wire.Decode(a.Partial, e.partial), len(a.Partial), true
	case notCached:
		e.cold = append(e.cold, node)
	case needsDeletions:
		e.Segment.Deleted = s.segments[e.Number].Deleted
	case badQuery:
		e.fatal = a.Query
	case tooLarge:
		e.fatal = a.Excess.Under(eval.ErrMemory)
	default:
		return errors.New(a.Cause)
	}
	return nil
}

// End lets the nodes drop what they have worked out.
func (s *session) End() {
	for node := range s.asked {
		s.client.Tell(node, request{Search: s.name})
	}
}

func (s *session) outOfReach(errands []*errand) error {
	u := &unreachable{why: "no node could answer", cause: errands[0].cause}
	for _, e := range errands {
		u.segments = append(u.segments, e.Segment.Number)
	}
	return u
}
