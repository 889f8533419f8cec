package main

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/ctsearch/ctsearch/index"
)

var (
	faultCount = flag.Int("faults", len(faults), "how many faults TestFaults causes; each round has every kind once")
	faultSeed  = flag.Uint64("seed", 1, "the seed of their order and details")
)

// trial is a cluster that is written to and searched while things go wrong.
type trial struct {
	*rig
	random    *rand.Rand
	site      string
	committed model
	editions  int
	runs      []*run // since the fault began

	right, refused, failedRuns int
	slowestRecovery            time.Duration
}

// run is one index or rm.
type run struct {
	*process
	change change
	// ending is set by a fault that knows whether the run commits. Otherwise its status tells.
	ending ending
}

type ending int

const (
	byStatus ending = iota
	isCommitted
	isNotCommitted
)

// observation is a reply that came during a fault.
type observation struct {
	question int
	reply
}

func TestFaults(t *testing.T) {
	tr := &trial{rig: newRig(t, 3), random: rand.New(rand.NewPCG(*faultSeed, 0)), committed: model{}}
	first := tr.index("first")
	first.exits(0)
	tr.committed = tr.committed.after(first.change)
	tr.site = tr.cluster(serving(tr.bucket)...).site()
	var round []int
	for number := range *faultCount {
		if len(round) == 0 {
			round = tr.random.Perm(len(faults))
		}
		fault, start := faults[round[0]], time.Now()
		round = round[1:]
		t.Logf("fault %d of seed %d: %s", number+1, *faultSeed, fault.name)
		if tr.suffer(fault.cause); t.Failed() {
			return
		}
		t.Logf("  over after %v", time.Since(start).Round(time.Millisecond))
	}
	tr.single("verify", "pulled.cts").exits(0)
	t.Logf("%d faults: %d right answers, %d errors, %d runs that did not succeed; right again within %v of a fault's end",
		*faultCount, tr.right, tr.refused, tr.failedRuns, tr.slowestRecovery.Round(time.Millisecond))
}

// suffer causes a fault, and checks the bucket and every answer given meanwhile.
func (tr *trial) suffer(cause func(*trial)) {
	t, asked := tr.t, questions()
	tr.runs = nil
	stopWatching := tr.watch(asked)
	defer stopWatching()
	cause(tr)
	for _, r := range tr.runs {
		r.status()
	}
	tr.s3.heal()
	healed := time.Now()

	states := tr.settle()
	await(t, "a right answer", func() bool { return asked[0].isAnswered(get(t, tr.site+asked[0].path).body, tr.committed) })
	tr.slowestRecovery = max(tr.slowestRecovery, time.Since(healed))
	for seen, times := range stopWatching() {
		q := asked[seen.question]
		switch {
		case seen.status >= http.StatusInternalServerError && strings.HasPrefix(seen.body, `{"error":`):
			tr.refused += times
		case seen.status == http.StatusOK && slices.ContainsFunc(states, func(m model) bool { return q.isAnswered(seen.body, m) }):
			tr.right += times
		default:
			t.Errorf("%s gave %d %s\nwhile the store went through %v", q.path, seen.status, seen.body, states)
		}
	}
	for _, p := range tr.nodes {
		if p.hasEnded() {
			t.Errorf("a node gave up: %s", &p.messages)
		}
	}
}

// watch asks round and round. The function that it returns stops it, and counts the replies.
func (tr *trial) watch(asked []question) func() map[observation]int {
	ctx, stop := context.WithCancel(tr.t.Context())
	var mutex sync.Mutex
	var askers sync.WaitGroup
	seen := map[observation]int{}
	for first := range 2 {
		askers.Go(func() {
			for i := first; ctx.Err() == nil; i = (i + 1) % len(asked) {
				got, err := fetch(tr.site + asked[i].path)
				if err != nil {
					got.body = err.Error()
				}
				mutex.Lock()
				seen[observation{i, got}]++
				mutex.Unlock()
				time.Sleep(10 * time.Millisecond)
			}
		})
	}
	return func() map[observation]int {
		stop()
		askers.Wait()
		return seen
	}
}

// settle checks that the bucket has all of each run that committed, and nothing of any other.
// It returns the states that the store may have gone through.
func (tr *trial) settle() []model {
	stored, states := tr.stored(), []model{tr.committed}
	for _, r := range tr.runs {
		said, committed := r.messages.String(), r.status() == 0
		if !committed {
			tr.failedRuns++
			tr.t.Logf("  status %d: %s", r.status(), strings.TrimSpace(said))
		}
		switch {
		case r.ending != byStatus:
			committed = r.ending == isCommitted
		case strings.Contains(said, "the changes are committed, but"):
			committed = true
		case !committed && strings.Contains(said, "may or may not have been made"):
			committed = maps.Equal(stored, tr.committed.after(r.change))
		}
		if committed {
			for _, state := range states { // runs at once change different documents, in either order
				states = append(states, state.after(r.change))
			}
			tr.committed = tr.committed.after(r.change)
		}
	}
	if !maps.Equal(stored, tr.committed) {
		tr.t.Fatalf("the bucket holds\n%v\nand should hold\n%v", stored, tr.committed)
	}
	return states
}

// stored reads the bucket without the nodes.
func (tr *trial) stored() model {
	t, found := tr.t, model{}
	must(t, os.RemoveAll(tr.path("pulled.cts")))
	tr.cluster("pull", tr.bucket, "pulled.cts").exits(0)
	ix, err := index.Open(tr.path("pulled.cts"))
	must(t, err)
	defer func() { must(t, ix.Close()) }()
	must(t, ix.Documents(t.Context(), func(d index.Document) error {
		if _, doubled := found[d.ID]; doubled {
			return fmt.Errorf("%s is stored twice", d.ID)
		}
		excerpt, err := ix.Excerpt(t.Context(), d.ID, index.ExcerptOptions{Length: d.Bytes})
		if err == nil {
			found[d.ID] = excerpt.Text
		}
		return err
	}))
	return found
}

// index starts a run that adds or replaces a few files and records. Runs of different writers share no id.
func (tr *trial) index(writer string) *run {
	const files, records = 12, 3
	c, args := change{}, []string{"index", tr.bucket}
	write := func(id string) string {
		tr.editions++
		c[id] = newText(tr.random, tr.editions)
		return c[id]
	}
	for _, number := range tr.random.Perm(files)[:2+tr.random.IntN(3)] {
		name := fmt.Sprintf("%s/%d.txt", writer, number)
		tr.write(name, write(name))
		args = append(args, name)
	}
	if tr.random.IntN(2) == 0 {
		var lines strings.Builder
		for number := range records {
			id := fmt.Sprint(writer, "-record", number)
			fmt.Fprintf(&lines, "{\"id\":%q,\"text\":%q}\n", id, write(id))
		}
		tr.write(writer+".jsonl", lines.String())
		args = append(args, writer+".jsonl")
	}
	return tr.begin(writer, c, args)
}

// update is index, or now and then rm.
func (tr *trial) update(writer string) *run {
	ids := slices.DeleteFunc(slices.Sorted(maps.Keys(tr.committed)), func(id string) bool { return !strings.HasPrefix(id, writer) })
	if tr.random.IntN(4) > 0 || len(ids) < 4 {
		return tr.index(writer)
	}
	order := tr.random.Perm(len(ids))
	a, b := ids[order[0]], ids[order[1]]
	return tr.begin(writer, change{a: "", b: ""}, []string{"rm", tr.bucket, a, b})
}

func (tr *trial) begin(writer string, c change, args []string) *run {
	r := &run{process: tr.as(writer, args...), change: c}
	tr.runs = append(tr.runs, r)
	return r
}
