package call

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ctsearch/ctsearch/cluster/internal/bus"
	"github.com/ctsearch/ctsearch/cluster/internal/bustest"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

var mirror = Service[[]byte, []byte]{Name: "mirror"}

func reversed(_ context.Context, data *[]byte) []byte {
	out := slices.Clone(*data)
	slices.Reverse(out)
	return out
}

func connect(t *testing.T, url, release string) *bus.Bus {
	b, err := bus.Connect(t.Context(), bus.Options{URL: url, Release: release}, "c")
	must(t, err)
	t.Cleanup(b.Close)
	return b
}

// startNode returns once the node n listens.
func startNode(t *testing.T, url string, answer func(context.Context, *[]byte) []byte) {
	b := connect(t, url, "1")
	var serving sync.WaitGroup
	serving.Go(func() {
		if err := mirror.Serve(t.Context(), b, "n", answer); err != nil {
			t.Error(err)
		}
	})
	t.Cleanup(serving.Wait)
	for b.Conn.NumSubscriptions() == 0 {
		time.Sleep(time.Millisecond)
	}
	must(t, b.Conn.Flush())
}

func dial(t *testing.T, url string) Client[[]byte, []byte] {
	c, err := mirror.Dial(t.Context(), connect(t, url, "1"))
	must(t, err)
	return c
}

func mirrors(t *testing.T, c Client[[]byte, []byte], size int, patience time.Duration) {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	if got, err := c.Call(t.Context(), "n", data, patience); err != nil || !bytes.Equal(got, reversed(t.Context(), &data)) {
		t.Errorf("%d bytes: got %d and %v", size, len(got), err)
	}
}

func TestMessagesOfEverySizeArrive(t *testing.T) {
	t.Parallel()
	for config, page := range map[string]int{"": firstPage, "max_payload: 1024": 1024 - frameRoom} {
		url := bustest.Start(t, config).ClientURL()
		startNode(t, url, reversed)
		c := dial(t, url)
		for size := page - 6; size < page+2; size++ {
			mirrors(t, c, size, time.Minute)
		}
		mirrors(t, c, 0, time.Minute)
		mirrors(t, c, 100*page, time.Minute)
	}
}

// Sent at once, the large messages would fill the link for four times the patience.
func TestSmallCallsPassLargeOnesOnASlowLink(t *testing.T) {
	t.Parallel()
	const rate, patience = 1 << 20, time.Second
	for _, slow := range []string{"caller", "node"} {
		t.Run(slow, func(t *testing.T) {
			t.Parallel()
			s := bustest.Start(t, "max_pending: 2MB")
			urls := map[string]string{"caller": s.ClientURL(), "node": s.ClientURL()}
			urls[slow] = bustest.Throttle(t, s, rate).URL
			startNode(t, urls["node"], reversed)
			c := dial(t, urls["caller"])
			var large atomic.Int32
			large.Store(4)
			for range 4 {
				go func() {
					defer large.Add(-1)
					mirrors(t, c, rate, patience)
				}()
			}
			passed := 0
			for ; large.Load() > 0; passed++ {
				mirrors(t, c, 10, patience)
				time.Sleep(20 * time.Millisecond)
			}
			if passed < 10 || s.NumSlowConsumers() > 0 {
				t.Errorf("%d small calls passed, and the server dropped %d clients", passed, s.NumSlowConsumers())
			}
		})
	}
}

func TestWorkMayTakeLongerThanSilence(t *testing.T) {
	t.Parallel()
	s := bustest.Start(t, "")
	link := bustest.Throttle(t, s, 1<<30)
	var calls atomic.Int32
	startNode(t, link.URL, func(ctx context.Context, data *[]byte) []byte {
		calls.Add(1)
		time.Sleep(1500 * time.Millisecond)
		return reversed(ctx, data)
	})
	c := dial(t, s.ClientURL())
	mirrors(t, c, 10, time.Second)

	link.Stall.Lock()
	time.AfterFunc(1500*time.Millisecond, link.Stall.Unlock)
	if mirrors(t, c, 10, time.Minute); calls.Load() != 2 {
		t.Errorf("with a frame repeated, two calls were answered %d times", calls.Load())
	}

	link.Stall.Lock()
	defer link.Stall.Unlock()
	if _, err := c.Call(t.Context(), "n", nil, time.Second); err == nil {
		t.Error("a silent node answered")
	}
}

func TestWorkEndsWithItsCaller(t *testing.T) {
	t.Parallel()
	url, events := bustest.Start(t, "").ClientURL(), make(chan struct{})
	startNode(t, url, func(ctx context.Context, _ *[]byte) []byte {
		events <- struct{}{}
		<-ctx.Done()
		events <- struct{}{}
		return nil
	})
	for dies, within := range map[bool]time.Duration{false: abandonAfter * pulse / 2, true: time.Minute} {
		c := dial(t, url)
		ctx, cancel := context.WithCancel(t.Context())
		go func() { _, _ = c.Call(ctx, "n", nil, time.Minute) }()
		if <-events; dies {
			c.bus.Close()
		}
		cancel()
		select {
		case <-events:
		case <-time.After(within):
			t.Fatalf("the node works on (the caller died: %v)", dies)
		}
	}
}

func TestTellReachesTheNode(t *testing.T) {
	t.Parallel()
	url, told := bustest.Start(t, "").ClientURL(), make(chan string, 1)
	startNode(t, url, func(_ context.Context, data *[]byte) []byte {
		told <- string(*data)
		return nil
	})
	dial(t, url).Tell("n", []byte("mar"))
	select {
	case got := <-told:
		if got != "mar" {
			t.Errorf("got %q", got)
		}
	case <-time.After(time.Minute):
		t.Error("nothing came")
	}
}

func TestRequestWithAPageMissingIsRefused(t *testing.T) {
	t.Parallel()
	url := bustest.Start(t, "").ClientURL()
	startNode(t, url, reversed)
	if got, err := dial(t, url).open("n", time.Minute).exchange(t.Context(), startOf([]byte{1, 3, 'm', 'a', 'r'}, 3)); err == nil {
		t.Errorf("got %+v", got)
	}
}

func TestPagesOfTwoNodesWithOneNameAreNotMixed(t *testing.T) {
	t.Parallel()
	url := bustest.Start(t, "max_payload: 1024").ClientURL()
	for _, letter := range []string{"a", "b"} {
		startNode(t, url, func(context.Context, *[]byte) []byte { return bytes.Repeat([]byte(letter), 1<<20) })
	}
	got, err := dial(t, url).Call(t.Context(), "n", nil, time.Minute)
	if !errors.Is(err, errMixed) && (len(got) != 1<<20 || bytes.Count(got, got[:1]) != len(got)) {
		t.Errorf("got %d bytes and %v", len(got), err)
	}
}

func TestOtherReleasesAreRefused(t *testing.T) {
	t.Parallel()
	url := bustest.Start(t, "").ClientURL()
	startNode(t, url, reversed)
	later, err := mirror.Dial(t.Context(), connect(t, url, "2"))
	must(t, err)
	if _, err := later.Call(t.Context(), "n", nil, time.Minute); !errors.Is(err, errOtherRelease) {
		t.Errorf("another release: %v", err)
	}
	changed, err := Service[string, []byte]{Name: mirror.Name}.Dial(t.Context(), connect(t, url, "1"))
	must(t, err)
	if _, err := changed.Call(t.Context(), "n", "", time.Minute); !errors.Is(err, errOtherRelease) {
		t.Errorf("another type: %v", err)
	}
	if _, err := later.Call(t.Context(), "nobody", nil, time.Minute); !errors.Is(err, errAbsent) {
		t.Errorf("no such node: %v", err)
	}
}
