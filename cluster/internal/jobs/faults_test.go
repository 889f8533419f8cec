package jobs

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/cluster/internal/bustest"
	"github.com/ctsearch/ctsearch/index"
)

// impostor runs a node that takes a job and never ends it.
func (r *rig) impostor(release string) (link *bustest.Link, taken chan struct{}) {
	link, taken = bustest.Throttle(r.T, r.nats, 1<<30), make(chan struct{}, 100)
	b, err := bus.Connect(r.Context(), bus.Options{URL: link.URL, Release: release}, r.ledger.ID())
	must(r.T, err)
	var running sync.WaitGroup
	r.Cleanup(func() { running.Wait(); b.Close() })
	running.Go(func() { _ = b.Announce(r.Context(), func() bus.Node { return bus.Node{ID: "impostor"} }) })
	running.Go(func() {
		_ = service.Serve(r.Context(), b, "impostor", func(ctx context.Context, _ *job) outcome {
			taken <- struct{}{}
			<-ctx.Done()
			return outcome{}
		})
	})
	return link, taken
}

// hang takes a job as a node would, and then says no more.
func (r *rig) hang() {
	link, taken := r.impostor("")
	<-taken
	link.Stall.Lock()
	r.Cleanup(link.Stall.Unlock)
}

func TestRunOutlasts(t *testing.T) {
	for name, fault := range map[string]func(*rig){
		"a silent node": func(r *rig) {
			if waiting, running, err := Count(r.Context(), r.bus); waiting < 2 || running != 1 || err != nil {
				r.Errorf("got %d jobs waiting, %d running and %v, want 1 running", waiting, running, err)
			}
			r.startNode()
		},
		"a restart of NATS": func(r *rig) {
			r.startNode()
			port := r.nats.Addr().(*net.TCPAddr).Port
			r.nats.Shutdown()
			r.nats.WaitForShutdown()
			bustest.Start(r.T, fmt.Sprint(smallMessages, "port: ", port))
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r, path := newRig(t, 0), writeFile(t, filepath.Join(t.TempDir(), "all.jsonl"), records(600))
			w, ended := r.writer(index.Options{}), make(chan error)
			go func() {
				_, err := w.AddFiles(t.Context(), []string{path}, index.FileOptions{})
				ended <- errors.Join(err, w.Commit(t.Context()))
			}()
			r.hang()
			fault(r)
			must(t, <-ended)
			store := filepath.Join(t.TempDir(), "store")
			_, err := index.Build(t.Context(), store, path)
			must(t, err)
			sameLines(t, "the contents", contents(t, r.pulled()), contents(t, store))
		})
	}
}

func TestNodeOfAnotherReleaseGetsNoJob(t *testing.T) {
	t.Parallel()
	r, path := newRig(t, 0), writeFile(t, filepath.Join(t.TempDir(), "a.txt"), "mar")
	_, taken := r.impostor("another")
	if _, err := r.index(index.FileOptions{}, path); !errors.Is(err, ErrNoNode) || !strings.Contains(err.Error(), "node impostor: it runs another release") {
		t.Errorf("got %v", err)
	}
	r.startNode()
	if _, err := r.index(index.FileOptions{}, path); err != nil || len(taken) > 0 {
		t.Errorf("got %v, and the other release took %d jobs", err, len(taken))
	}
}

func TestOvertakenWriterChangesNothing(t *testing.T) {
	t.Parallel()
	r, dir := newRig(t, 1), t.TempDir()
	slow := r.writer(index.Options{})
	_, err := slow.AddFiles(t.Context(), []string{writeFile(t, filepath.Join(dir, "slow.txt"), "mar")}, index.FileOptions{})
	must(t, err)
	_, err = r.index(index.FileOptions{}, writeFile(t, filepath.Join(dir, "quick.txt"), "faro"))
	must(t, err)
	before := contents(t, r.pulled())
	if err := slow.Commit(t.Context()); !errors.Is(err, ErrOvertaken) {
		t.Fatalf("got %v, want %v", err, ErrOvertaken)
	}
	sameLines(t, "the contents", contents(t, r.pulled()), before)
	if summary, err := r.index(index.FileOptions{}, dir); err != nil || summary.Added != 1 || summary.Unchanged != 1 {
		t.Errorf("the second try gave %+v and %v", summary, err)
	}
}

func TestRunFailsClearly(t *testing.T) {
	t.Parallel()
	r, path := newRig(t, 0), writeFile(t, filepath.Join(t.TempDir(), "a.txt"), "mar")
	if _, err := r.index(index.FileOptions{}, "-"); err == nil || !strings.Contains(err.Error(), "standard input") {
		t.Errorf("standard input gave %v", err)
	}
	if err := r.writer(index.Options{}).AddText(t.Context(), "id", "mar"); err == nil {
		t.Error("text was taken from a program")
	}
	if _, err := r.index(index.FileOptions{}, path); !errors.Is(err, ErrNoNode) {
		t.Errorf("got %v, want %v", err, ErrNoNode)
	}

	r = newRig(t, 0)
	w, ended := r.writer(index.Options{}), make(chan error)
	go func() {
		_, err := w.AddFiles(t.Context(), []string{path}, index.FileOptions{})
		ended <- err
	}()
	r.hang()
	must(t, os.Remove(path))
	r.startNode()
	if err := <-ended; err == nil || !strings.Contains(err.Error(), "every node must see") {
		t.Errorf("a file that the node lacks gave %v", err)
	}
}

func TestShare(t *testing.T) {
	const mib = 1 << 20
	for _, c := range []struct{ total, nodes, jobs int64 }{
		{1, 4, 1}, {200 * mib, 1, 1}, {200 * mib, 2, 2}, {200 * mib, 16, 3}, {700 * mib, 2, 4}, {1 << 40, 10, 3500},
	} {
		if size := share(c.total, c.nodes); (c.total+size-1)/size != c.jobs {
			t.Errorf("%d bytes on %d nodes: got jobs of %d bytes, want %d jobs", c.total, c.nodes, size, c.jobs)
		}
	}
}
