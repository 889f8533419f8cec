package jobs

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/ctsearch/ctsearch/index"
)

// hang takes a job as a node would, and then says no more.
func (r *rig) hang() {
	js, err := jetstream.New(r.bus.Conn)
	must(r.T, err)
	consumer, err := openConsumer(r.Context(), r.bus, js)
	must(r.T, err)
	message, err := consumer.Next()
	must(r.T, err)
	var t ticket
	must(r.T, decode(message.Data(), &t))
	_, err = attempt{r.bus, t, "hung"}.fetch(r.Context())
	must(r.T, err)
}

func TestRunOutlasts(t *testing.T) {
	for name, fault := range map[string]func(*rig){
		"a silent node": func(r *rig) {
			if _, running, err := Count(r.Context(), r.bus); running != 1 || err != nil {
				r.Errorf("got %d jobs running and %v, want 1", running, err)
			}
			r.startNode()
		},
		"NATS losing its state": func(r *rig) {
			r.startNode()
			r.nats.Shutdown()
			r.nats.WaitForShutdown()
			r.startNATS()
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

func TestDeadWritersJobsAreDropped(t *testing.T) {
	t.Parallel()
	r := newRig(t, 0)
	js, err := jetstream.New(r.bus.Conn)
	must(t, err)
	dead := &dispatch{bus: r.bus, js: js, name: "DEAD", open: map[int]*task{0: {}, 1: {}}}
	must(t, errors.Join(dead.issue(t.Context()), dead.issue(t.Context())))
	if waiting, _, err := Count(t.Context(), r.bus); waiting != 2 || err != nil {
		t.Fatalf("got %d jobs waiting and %v, want 2", waiting, err)
	}
	r.startNode()
	_, err = r.index(index.FileOptions{}, writeFile(t, filepath.Join(t.TempDir(), "a.txt"), "mar"))
	must(t, err)
	if waiting, _, err := Count(t.Context(), r.bus); waiting != 0 || err != nil {
		t.Errorf("got %d jobs waiting and %v, want none", waiting, err)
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
