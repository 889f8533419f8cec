package web

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"net"
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/ctsearch/ctsearch/index"
)

// library is small enough to work out every answer by eye.
var library = map[string]string{
	"a.txt": "El mar, la mar.\nUna canción\nsin mar azul\n",
	"b.txt": "él comió junto al mar azul",
	"c.txt": "Cantaban y cantaba en la casa\n",
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// commit adds documents to the store in dir, in the order of their ids.
func commit(t *testing.T, dir string, documents map[string]string) {
	t.Helper()
	w, err := index.OpenWriter(dir, index.Options{Language: "es"})
	must(t, err)
	for _, id := range slices.Sorted(maps.Keys(documents)) {
		must(t, w.AddText(t.Context(), id, documents[id]))
	}
	must(t, errors.Join(w.Commit(t.Context()), w.Close()))
}

func newStore(t *testing.T, documents map[string]string) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "s.cts")
	commit(t, dir, documents)
	return dir
}

// site is a server that runs on a port of loopback until the test ends.
type site struct {
	*server
	t        *testing.T
	url      string
	troubles chan error
	// stop returns what Serve does.
	stop func() error
}

// start serves the store in dir. Each adjustment is made before the first request.
func start(t *testing.T, dir string, options Options, adjustments ...func(*server)) *site {
	t.Helper()
	ix, err := index.Open(dir)
	must(t, err)
	t.Cleanup(func() { must(t, ix.Close()) })
	return serveIndex(t, ix, options, adjustments...)
}

func serveIndex(t *testing.T, ix *index.Index, options Options, adjustments ...func(*server)) *site {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	troubles := make(chan error, 100)
	options.Trouble = func(err error) { troubles <- err }
	s := newServer(ix, listener.Addr().String(), options)
	for _, adjust := range adjustments {
		adjust(s)
	}
	ctx, cancel := context.WithCancel(t.Context())
	served := make(chan error, 1)
	go func() { served <- s.serve(ctx, listener) }()
	stop := sync.OnceValue(func() error {
		cancel()
		return <-served
	})
	t.Cleanup(func() { must(t, stop()) })
	return &site{s, t, "http://" + listener.Addr().String(), troubles, stop}
}

func startWith(t *testing.T, documents map[string]string) *site {
	t.Helper()
	return start(t, newStore(t, documents), Options{})
}

type reply struct {
	t      *testing.T
	path   string
	status int
	header http.Header
	body   string
}

func (s *site) request(ctx context.Context, method, host, path string) (reply, error) {
	request, err := http.NewRequestWithContext(ctx, method, s.url+path, nil)
	if err != nil {
		return reply{}, err
	}
	request.Host = host
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return reply{}, err
	}
	body, err := io.ReadAll(response.Body)
	return reply{s.t, path, response.StatusCode, response.Header, string(body)}, errors.Join(err, response.Body.Close())
}

func (s *site) send(method, host, path string) reply {
	s.t.Helper()
	r, err := s.request(s.t.Context(), method, host, path)
	must(s.t, err)
	return r
}

func (s *site) get(path string) reply {
	s.t.Helper()
	return s.send(http.MethodGet, "", path)
}

// awaits asks until the answer has a part. A server that never gives it fails the
// test by the time limit of go test.
func (s *site) awaits(path, part string) {
	s.t.Helper()
	for !s.t.Failed() && !strings.Contains(s.get(path).body, part) {
		time.Sleep(10 * time.Millisecond)
	}
}

func (r reply) has(status int, parts ...string) reply {
	r.t.Helper()
	if r.status != status {
		r.t.Errorf("%.100s: status %d, want %d: %.300s", r.path, r.status, status, r.body)
	}
	for _, part := range parts {
		if !strings.Contains(r.body, part) {
			r.t.Errorf("%.100s: %.600s lacks %s", r.path, r.body, part)
		}
	}
	return r
}

func (r reply) is(body string) {
	r.t.Helper()
	if got := strings.TrimSpace(r.has(http.StatusOK).body); got != body {
		r.t.Errorf("%s:\n got %s\nwant %s", r.path, got, body)
	}
}

func decode[T any](r reply) (value T) {
	r.t.Helper()
	must(r.t, json.Unmarshal([]byte(r.body), &value))
	return value
}
