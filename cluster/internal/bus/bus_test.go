package bus

import (
	"context"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ctsearch/ctsearch/cluster/internal/bustest"
)

func TestWatchersSeeTheirOwnClustersNodesComeAndGo(t *testing.T) {
	url := bustest.Start(t, "").ClientURL()
	connect := func(cluster string) *Bus {
		b, err := Connect(t.Context(), Options{URL: url}, cluster)
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(b.Close)
		return b
	}
	announce := func(cluster, id string) context.CancelFunc {
		ctx, leave := context.WithCancel(t.Context())
		b := connect(cluster)
		go func() { _ = b.Announce(ctx, func() Node { return Node{ID: id} }) }()
		return leave
	}
	defer announce("other", "c")()
	defer announce("ours", "b")()
	leave := announce("ours", "a")
	roster, err := connect("ours").Watch(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	await := func(want ...Node) {
		for start := time.Now(); !slices.Equal(roster.Nodes(), want); time.Sleep(10 * time.Millisecond) {
			if time.Since(start) > time.Minute {
				t.Fatalf("nodes %v, want %v", roster.Nodes(), want)
			}
		}
	}
	await(Node{ID: "a"}, Node{ID: "b"})
	leave()
	await(Node{ID: "b"})
}

func TestRosterForgetsTheSilentAndTheLeaving(t *testing.T) {
	var r Roster
	start := time.Now()
	r.hear(heartbeat{Node: Node{ID: "silent"}}, start)
	r.hear(heartbeat{Node: Node{ID: "alive"}}, start.Add(silence))
	r.hear(heartbeat{Node: Node{ID: "leaving"}}, start.Add(silence))
	r.hear(heartbeat{Node: Node{ID: "leaving"}, Leaving: true}, start.Add(silence))
	if got := r.nodesAt(start.Add(silence + 1)); !slices.Equal(got, []Node{{ID: "alive"}}) {
		t.Errorf("nodes %v", got)
	}
}

func TestPasswordsLetInAndAreNeverPrinted(t *testing.T) {
	address, stop, err := Embed("ana", "sesame")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(stop)
	for _, o := range []Options{{URL: "nats://ana:sesame@" + address}, {URL: address, User: "ana", Password: "sesame"}} {
		b, err := Connect(t.Context(), o, "c")
		if err != nil {
			t.Fatal(err)
		}
		b.Close()
	}
	for _, user := range []string{"ana:secret", "secret", "ana:secret%zz", "ana:secret/x", "ana:1/secret", "ana:secret,x"} {
		if _, err := Connect(t.Context(), Options{URL: "nats://" + user + "@" + address}, "c"); err == nil || strings.Contains(err.Error(), "secret") {
			t.Errorf("%s: %v", user, err)
		}
	}
}
