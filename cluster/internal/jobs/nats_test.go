package jobs

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/ctsearch/ctsearch/cluster/internal/bustest"
	"github.com/ctsearch/ctsearch/index"
)

func TestRunsGoOnWithoutAnyOneOfThreeServers(t *testing.T) {
	t.Parallel()
	for down := range 3 {
		t.Run(fmt.Sprint(down), func(t *testing.T) {
			t.Parallel()
			var servers []*server.Server
			var routes []string
			for range 3 {
				s := bustest.Start(t, fmt.Sprintf(`cluster { name: three, listen: "127.0.0.1:-1", pool_size: -1, routes: [%s] }`, strings.Join(routes, ",")))
				servers, routes = append(servers, s), append(routes, fmt.Sprintf(`"nats://%s"`, s.ClusterAddr()))
			}
			for _, s := range servers {
				for s.NumRemotes() < 2 {
					time.Sleep(10 * time.Millisecond)
				}
			}
			// The writer is on the first server, and a node on each. They learn of the others from it.
			r := newRigOn(t, t.TempDir(), servers[0])
			for _, r.nats = range servers {
				r.startNode()
			}
			dir := t.TempDir()
			adds := func(name string) {
				summary, err := r.index(index.FileOptions{}, writeFile(t, filepath.Join(dir, name), records(600)))
				if err != nil || summary.Added != 600 {
					t.Fatalf("%s: got %+v and %v", name, summary, err)
				}
			}
			adds("before.jsonl")
			time.AfterFunc(160*time.Millisecond, servers[down].Shutdown) // just after the roll call
			adds("during.jsonl")
			servers[down].WaitForShutdown()
			adds("after.jsonl")
		})
	}
}

func TestRunsNeedNoStorageInNATS(t *testing.T) {
	t.Parallel()
	for name, config := range map[string]string{
		"no memory":       "jetstream { store_dir: %q, max_memory_store: 0 }",
		"a size required": "jetstream { store_dir: %q }\naccounts { a { jetstream { max_bytes_required: true }, users: [{user: u, password: p}] } }\nno_auth_user: u",
	} {
		r := newRigOn(t, t.TempDir(), bustest.Start(t, fmt.Sprintf(config, t.TempDir())))
		r.startNode()
		if summary, err := r.index(index.FileOptions{}, writeFile(t, filepath.Join(t.TempDir(), "a.txt"), "mar")); err != nil || summary.Added != 1 {
			t.Errorf("%s: got %+v and %v", name, summary, err)
		}
	}
}

func TestStreamOfAnEarlierReleaseIsNotInTheWay(t *testing.T) {
	t.Parallel()
	r := newRigOn(t, t.TempDir(), bustest.Start(t, fmt.Sprintf("jetstream { store_dir: %q }", t.TempDir())))
	js, err := jetstream.New(r.bus.Conn)
	must(t, err)
	stream, err := js.CreateStream(t.Context(), jetstream.StreamConfig{Name: "old", Subjects: []string{r.bus.Subject("jobs", ">")}})
	must(t, err)
	r.startNode()
	_, err = r.index(index.FileOptions{}, writeFile(t, filepath.Join(t.TempDir(), "a.txt"), "mar"))
	must(t, err)
	if info, err := stream.Info(t.Context()); err != nil || info.State.Msgs > 0 {
		t.Errorf("the stream is %+v, %v", info, err)
	}
}
