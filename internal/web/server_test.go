package web

import (
	"context"
	"errors"
	"io/fs"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/ctsearch/ctsearch/index"
)

func TestServesThePage(t *testing.T) {
	s := startWith(t, library)
	header := s.get("/?view=concordance&q=mar").has(http.StatusOK, "<!doctype html>").header
	if !strings.HasPrefix(header.Get("Content-Security-Policy"), "default-src 'self'") || header.Get("X-Content-Type-Options") != "nosniff" {
		t.Errorf("the page comes with %v", header)
	}
	kinds := map[string]string{".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
	must(t, fs.WalkDir(files, "page", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		r := s.get(strings.TrimPrefix(name, "page")).has(http.StatusOK)
		if kind, _, _ := strings.Cut(r.header.Get("Content-Type"), ";"); kind != kinds[path.Ext(name)] {
			t.Errorf("%s is sent as %s", name, kind)
		}
		return nil
	}))
	s.get("/missing.js").has(http.StatusNotFound)
}

func TestOnlyReads(t *testing.T) {
	s := startWith(t, library)
	s.send(http.MethodHead, "", "/api/search?q=mar").has(http.StatusOK)
	for _, method := range []string{http.MethodPost, http.MethodPut, http.MethodDelete} {
		if r := s.send(method, "", "/api/documents").has(http.StatusMethodNotAllowed, "read-only"); r.header.Get("Allow") != "GET, HEAD" {
			t.Errorf("%s got %v", method, r.header)
		}
	}
}

// Every request goes to the test's own port. Only its Host header changes.
func TestForeignHostsAreRefused(t *testing.T) {
	dir := newStore(t, library)
	plain, proxied := start(t, dir, Options{}), start(t, dir, Options{Hosts: []string{"Corpus.example"}})
	for _, path := range []string{"/", "/api/documents", "/api/openapi.json"} {
		for _, host := range []string{"localhost", "LOCALHOST.:9000", "127.0.0.1:1", "[::1]:8080"} {
			plain.send(http.MethodGet, host, path).has(http.StatusOK)
			proxied.send(http.MethodGet, host, path).has(http.StatusOK)
		}
		for _, host := range []string{"other.example", "localhost.example", "127.0.0.1.example:8080", "192.0.2.1"} {
			plain.send(http.MethodGet, host, path).has(http.StatusForbidden, "--allow-host")
			proxied.send(http.MethodGet, host, path).has(http.StatusForbidden, "--allow-host")
		}
		plain.send(http.MethodGet, "corpus.example", path).has(http.StatusForbidden)
		proxied.send(http.MethodGet, "corpus.example:443", path).has(http.StatusOK)
	}
}

// publicListener listens on loopback, and claims to listen everywhere.
type publicListener struct{ net.Listener }

func (publicListener) Addr() net.Addr { return &net.TCPAddr{IP: net.IPv4zero} }

func TestAPublicServerAnswersToAnyHost(t *testing.T) {
	s := startWith(t, library)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	served := make(chan error)
	go func() { served <- Serve(t.Context(), publicListener{listener}, s.index, Options{}) }()
	public := site{t: t, url: "http://" + listener.Addr().String()}
	public.send(http.MethodGet, "corpus.example", "/api/documents").has(http.StatusOK)
	must(t, listener.Close())
	if err := <-served; !errors.Is(err, net.ErrClosed) {
		t.Errorf("without its listener it returned %v", err)
	}
}

// slowRoute is at /api/slow, and works until it is released or told to stop.
type slowRoute struct {
	started, release chan struct{}
	stopped          chan error
}

func newSlowRoute() *slowRoute {
	return &slowRoute{make(chan struct{}, 1), make(chan struct{}), make(chan error, 1)}
}

func (r *slowRoute) add(s *server) {
	s.turns = newTurns(1, 0)
	s.answers["/api/slow"] = func(ctx context.Context, _ *parameters) (any, error) {
		r.started <- struct{}{}
		select {
		case <-r.release:
			return "finished", nil
		case <-ctx.Done():
			r.stopped <- ctx.Err()
			return nil, ctx.Err()
		}
	}
}

func TestWorkStopsWhenTheClientLeaves(t *testing.T) {
	slow := newSlowRoute()
	s := start(t, newStore(t, library), Options{}, slow.add)
	ctx, leave := context.WithCancel(t.Context())
	go func() {
		<-slow.started
		leave()
	}()
	if _, err := s.request(ctx, http.MethodGet, "", "/api/slow"); !errors.Is(err, context.Canceled) {
		t.Fatalf("the request ended with %v", err)
	}
	if err := <-slow.stopped; !errors.Is(err, context.Canceled) {
		t.Errorf("the work ended with %v", err)
	}
	s.get("/api/search?q=mar").has(http.StatusOK) // the only turn is free again
	if len(s.troubles) > 0 {
		t.Errorf("it reported %v", <-s.troubles)
	}
}

func TestEveryRouteHeedsItsContext(t *testing.T) {
	s := startWith(t, library)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	given := url.Values{"q": {"mar"}, "id": {"a.txt"}, "where": {"path:*.txt"}}
	for path, answer := range s.answers {
		if _, err := answer(ctx, newParameters(given, s.index)); !errors.Is(err, context.Canceled) {
			t.Errorf("%s ended with %v", path, err)
		}
	}
}

func TestTimeoutCoversWorkAndWaiting(t *testing.T) {
	slow, s := newSlowRoute(), newServer(new(index.Index), "", Options{Timeout: time.Millisecond})
	slow.add(s)
	timesOut := func() {
		t.Helper()
		w := httptest.NewRecorder()
		s.handler().ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/api/slow", nil))
		reply{t: t, status: w.Code, body: w.Body.String()}.has(http.StatusServiceUnavailable, "no answer within 1ms")
	}
	s.turns.quick <- struct{}{}
	if timesOut(); len(slow.started) > 0 {
		t.Fatal("it worked out of turn")
	}
	<-s.turns.quick
	timesOut()
}

func TestLargeAnswersDoNotPileUp(t *testing.T) {
	s := newServer(new(index.Index), "", Options{})
	s.answers["/api/sized"] = func(_ context.Context, p *parameters) (any, error) {
		size, err := strconv.Atoi(p.all("n")[0])
		return strings.Repeat("x", size), err
	}
	status := func(size int) int {
		w := httptest.NewRecorder()
		s.handler().ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/api/sized?n="+strconv.Itoa(size), nil))
		return w.Code
	}
	s.unsent.Store(maxUnsent - 2*largeAnswer)
	first, second := status(largeAnswer), status(largeAnswer) // each gives its share back
	s.unsent.Add(largeAnswer)
	if got := [...]int{first, second, status(largeAnswer), status(10)}; got != [...]int{200, 200, 503, 200} {
		t.Errorf("the statuses are %v", got)
	}
}

func TestShutdownLetsRequestsFinish(t *testing.T) {
	slow := newSlowRoute()
	s := start(t, newStore(t, library), Options{}, slow.add)
	stopped := make(chan error, 1)
	go func() {
		<-slow.started
		go func() { stopped <- s.stop() }()
		for { // until the server takes no more connections
			connection, err := net.Dial("tcp", strings.TrimPrefix(s.url, "http://"))
			if err != nil {
				break
			}
			_ = connection.Close()
			time.Sleep(time.Millisecond)
		}
		close(slow.release)
	}()
	s.get("/api/slow").is(`"finished"`)
	must(t, <-stopped)
}

func TestShutdownStopsWorkThatOutlastsTheGrace(t *testing.T) {
	slow := newSlowRoute()
	s := start(t, newStore(t, library), Options{}, slow.add, func(s *server) { s.grace = 0 })
	go func() { _, _ = s.request(t.Context(), http.MethodGet, "", "/api/slow") }()
	<-slow.started
	must(t, s.stop())
	if err := <-slow.stopped; !errors.Is(err, context.Canceled) {
		t.Errorf("the work ended with %v", err)
	}
}

func TestAQueryOverItsBudgetIsRefused(t *testing.T) {
	dir := newStore(t, library)
	s, spec := start(t, dir, Options{}), readSpecification(t)
	s.index.SetQueryMemory(100)
	commit(t, dir, map[string]string{"d.txt": "mar"})
	s.awaits("/api/documents", "d.txt") // the budget outlasts a commit
	for _, route := range []string{"/api/search", "/api/concordance", "/api/words", "/api/text"} {
		spec.check(route, s.get(route+"?q=mar&id=a.txt").has(http.StatusUnprocessableEntity, "the query needs too much memory"))
	}
}

func TestFollowsCommits(t *testing.T) {
	dir := newStore(t, library)
	s := start(t, dir, Options{})
	s.get("/api/stats").has(http.StatusOK, `"word_laws":{"distinct":15`)
	s.get("/api/words").has(http.StatusOK, `"total":15`)
	commit(t, dir, map[string]string{"d.txt": "ballena"})
	s.awaits("/api/search?q=ballena", `"id":"d.txt"`)
	s.awaits("/api/stats", `"word_laws":{"distinct":16`)
	s.awaits("/api/words", `"total":16`)
}

func TestTheLastGoodCommitGoesOnAnswering(t *testing.T) {
	dir := newStore(t, library)
	s := start(t, dir, Options{})
	manifest := filepath.Join(dir, "ctsearch.manifest")
	must(t, os.Rename(manifest, manifest+".away"))
	if err := <-s.troubles; !strings.Contains(err.Error(), dir) {
		t.Errorf("it reported %v", err)
	}
	s.get("/api/search?q=mar").has(http.StatusOK, `"total":2`)
	must(t, os.Rename(manifest+".away", manifest))
	commit(t, dir, map[string]string{"d.txt": "mar"})
	s.awaits("/api/search?q=mar", `"total":3`)
}

func TestDamageIsReported(t *testing.T) {
	dir := newStore(t, library)
	segments, err := filepath.Glob(filepath.Join(dir, "*.segment"))
	must(t, err)
	must(t, os.Truncate(segments[0], 100))
	s, spec := start(t, dir, Options{}), readSpecification(t)
	for path := range s.answers {
		r := s.get(path+"?q=mar&id=a.txt&where=path:a.txt").has(http.StatusInternalServerError, "the store cannot be read")
		spec.check(path, r)
		if err := <-s.troubles; !errors.Is(err, index.ErrDamaged) || strings.Contains(r.body, dir) {
			t.Errorf("%s reported %v, and answered %s", path, err, r.body)
		}
	}
}
