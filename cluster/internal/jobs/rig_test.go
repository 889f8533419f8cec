package jobs

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/nats-io/nats-server/v2/server"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/cluster/internal/bustest"
	"github.com/ctsearch/ctsearch/cluster/internal/cache"
	"github.com/ctsearch/ctsearch/cluster/internal/ledger"
	"github.com/ctsearch/ctsearch/index"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// rig is a cluster within the test's process.
type rig struct {
	*testing.T
	ledger *ledger.Ledger
	nats   *server.Server
	bus    *bus.Bus
	// jobs is how many a run's input is shared out among.
	jobs int64
	// troubles are those of the writers.
	troubles []error
}

func newRig(t *testing.T, nodes int) *rig {
	return newRigAt(t, filepath.Join(t.TempDir(), "bucket"), nodes)
}

// smallMessages makes jobs and results take several.
const smallMessages = "max_payload: 4096\n"

func newRigAt(t *testing.T, location string, nodes int) *rig {
	r := newRigOn(t, location, bustest.Start(t, smallMessages))
	for range nodes {
		r.startNode()
	}
	return r
}

func newRigOn(t *testing.T, location string, nats *server.Server) *rig {
	l, err := ledger.Open(t.Context(), location)
	must(t, err)
	r := &rig{T: t, ledger: l, nats: nats, jobs: 3}
	r.bus = r.connect()
	return r
}

func (r *rig) connect() *bus.Bus {
	b, err := bus.Connect(r.Context(), bus.Options{URL: r.nats.ClientURL()}, r.ledger.ID())
	must(r.T, err)
	r.Cleanup(b.Close)
	return b
}

func (r *rig) startNode() {
	b, dir := r.connect(), r.TempDir()
	c, err := cache.Open(filepath.Join(dir, "cache"), 1<<30, r.ledger)
	must(r.T, err)
	ctx, stop := context.WithCancel(r.Context())
	var running sync.WaitGroup
	report := func(err error) {
		if err != nil {
			r.Error(err)
		}
	}
	running.Go(func() { report(b.Announce(ctx, func() bus.Node { return bus.Node{ID: filepath.Base(dir)} })) })
	running.Go(func() { report(Work(ctx, b, r.ledger, c, filepath.Base(dir), dir, func(err error) { r.Log(err) })) })
	r.Cleanup(func() { stop(); running.Wait(); report(c.Close()) })
}

func (r *rig) writer(options index.Options) *index.Writer {
	w, err := openWriter(r.Context(), r.bus, r.ledger, r.TempDir(), options, func(err error) { r.troubles = append(r.troubles, err) }, func(total, _ int64) int64 { return total/r.jobs + 1 })
	must(r.T, err)
	r.Cleanup(func() { must(r.T, w.Close()) })
	return w
}

func (r *rig) index(options index.FileOptions, paths ...string) (index.Summary, error) {
	w := r.writer(index.Options{})
	summary, err := w.AddFiles(r.Context(), paths, options)
	if err == nil {
		err = w.Commit(r.Context())
	}
	return summary, err
}

// pulled returns a store with the last commit.
func (r *rig) pulled() string {
	dir := filepath.Join(r.TempDir(), "pulled")
	must(r.T, r.ledger.Pull(r.Context(), dir))
	return dir
}

// contents describes, a line at a time, all that a store holds and some of what it answers.
func contents(t *testing.T, dir string) (lines []string) {
	ix, err := index.Open(dir)
	must(t, err)
	defer func() { must(t, ix.Close()) }()
	var text bytes.Buffer
	must(t, ix.WriteAll(t.Context(), &text))
	must(t, ix.Documents(t.Context(), func(d index.Document) error {
		lines = append(lines, fmt.Sprintf("%#v %q", d, text.Next(d.Bytes)))
		return nil
	}))
	for _, query := range []string{"mar", "faro OR niño", `"la casa"`} {
		result, err := ix.Search(t.Context(), query, index.SearchOptions{Limit: 1000})
		must(t, err)
		for _, hit := range result.Hits {
			lines = append(lines, fmt.Sprint(query, " finds ", hit.ID, " ", hit.Score))
		}
	}
	report, err := ix.Verify(t.Context())
	must(t, err)
	return append(lines, fmt.Sprint("problems: ", report.Problems))
}

func sameLines(t *testing.T, what string, got, want []string) {
	t.Helper()
	got, want = append(got, "(the end)"), append(want, "(the end)")
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			t.Fatalf("%s, line %d:\n got %s\nwant %s", what, i+1, got[i], want[i])
		}
	}
}

// records returns JSON Lines with no ids.
func records(count int) string {
	var lines strings.Builder
	for i := range count {
		fmt.Fprintf(&lines, "{\"text\": \"el niño vio la casa %d junto al mar\"}\n", i)
	}
	return lines.String()
}

func writeFile(t *testing.T, path, content string) string {
	must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	must(t, os.WriteFile(path, []byte(content), 0o666))
	return path
}
