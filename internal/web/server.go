// Package web serves a store, read-only: a JSON API, and the page that uses it.
package web

import (
	"cmp"
	"context"
	"embed"
	"errors"
	"io/fs"
	"log"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/web/picture"
)

const (
	// DefaultTimeout is the longest that a request may wait and work.
	DefaultTimeout = 30 * time.Second
	// refreshInterval is how often the manifest is looked at for a new commit.
	refreshInterval = 250 * time.Millisecond
	// shutdownGrace is how long the requests under way get to finish.
	shutdownGrace = 5 * time.Second
	// clientTimeout is how long a client may take to send a request or read an answer.
	clientTimeout = 10 * time.Second
	idleTimeout   = 2 * time.Minute
	maxHeaderSize = 64 << 10
)

// contentPolicy allows only the page's own files. Its trusted types make the browser
// refuse to parse any string as markup.
const contentPolicy = "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'; " +
	"require-trusted-types-for 'script'; trusted-types 'none'"

//go:embed page
var files embed.FS

// Options adjust a server. The zero value suits most uses.
type Options struct {
	// Title names the site. It is "ctsearch" if empty.
	Title string
	// Hosts are names that a server on loopback answers to, beside loopback's own.
	// A server on another address answers to any name, unless some are given.
	Hosts []string
	// URL, unless nil, is the page's as visitors know it, for the links of IIIF. Its host is answered to.
	URL *url.URL
	// Origins are the other sites whose pages may use IIIF, as [ParseOrigin] gives them.
	Origins []string
	// Images, unless nil, has the page images to serve.
	Images *picture.Folder
	// Token, unless empty, is needed for everything but /healthz.
	Token string
	// Log, unless nil, is given a line as each request ends. Calls may overlap.
	Log func(line string)
	// Fixed says that the store gets no further commit, and may have lost its folder.
	Fixed bool
	// Timeout is DefaultTimeout if 0.
	Timeout time.Duration
	// Trouble, unless nil, hears of the failures that are not a client's fault.
	Trouble func(error)
}

type server struct {
	Options
	index     *index.Index
	answers   map[string]answer // by path
	checkHost bool
	grace     time.Duration
	turns     *turns
	unsent    atomic.Int64 // the bytes of the large answers that clients have yet to read

	imagesRefused atomic.Int64

	metrics metrics
	// These tell how the last look at the manifest and at the segments went.
	refreshFailed, probeFailed atomic.Bool

	commits    atomic.Int64 // counts those seen
	sizes      cached[*index.Stats]
	textStats  cached[*index.TextStats]
	imageSites cached[[]string]
	allFields  cached[[]index.FieldSummary]
	firstWords map[string]*cached[wordList] // by grouping
}

// Serve answers on a listener until ctx ends, and follows the store's commits. A
// subcorpus is isolated, so that no visitor learns anything of the other documents.
func Serve(ctx context.Context, listener net.Listener, ix *index.Index, options Options) error {
	return newServer(ix, listener.Addr().String(), options).serve(ctx, listener)
}

func (s *server) serve(ctx context.Context, listener net.Listener) error {
	requests, stopRequests := context.WithCancel(context.WithoutCancel(ctx))
	defer stopRequests()
	httpServer := &http.Server{
		Handler: s.handler(), BaseContext: func(net.Listener) context.Context { return requests },
		ReadTimeout: clientTimeout, WriteTimeout: s.Timeout + clientTimeout, IdleTimeout: idleTimeout,
		MaxHeaderBytes: maxHeaderSize, ErrorLog: log.New(troubleWriter(s.Trouble), "", 0),
	}
	failed := make(chan error, 1)
	go func() { failed <- httpServer.Serve(listener) }()
	if err := s.follow(ctx, failed); err != nil {
		return err
	}
	grace, cancel := context.WithTimeout(requests, s.grace)
	defer cancel()
	if httpServer.Shutdown(grace) != nil {
		return httpServer.Close()
	}
	return nil
}

func newServer(ix *index.Index, address string, options Options) *server {
	cores := max(runtime.GOMAXPROCS(0), 2) // with fewer turns a burst would take too long to sort out
	options.Title = cmp.Or(options.Title, defaultTitle)
	if options.Timeout == 0 {
		options.Timeout = DefaultTimeout
	}
	if options.Trouble == nil {
		options.Trouble = func(error) {}
	}
	s := &server{
		Options: options, index: ix.Isolate(), checkHost: len(options.Hosts) > 0 || isLoopback(address), grace: shutdownGrace,
		turns:      newTurns(quickTurnsPerCore*cores, slowTurnsPerCore*cores),
		metrics:    newMetrics(),
		firstWords: map[string]*cached[wordList]{"word": {}, "stem": {}, "suffix": {}},
	}
	s.answers = map[string]answer{}
	for path, route := range s.routes() {
		s.answers[path] = route.answer
	}
	return s
}

// follow moves to each new commit. While the store cannot be read, the last good
// one goes on answering.
func (s *server) follow(ctx context.Context, failed <-chan error) error {
	ticker := time.NewTicker(refreshInterval)
	defer ticker.Stop()
	if s.Fixed {
		ticker.Stop()
	}
	for {
		select {
		case <-ctx.Done():
			return nil
		case err := <-failed:
			return err
		case <-ticker.C:
		}
		changed, err := s.index.Refresh()
		if changed {
			s.commits.Add(1)
		}
		if failedBefore := s.refreshFailed.Swap(err != nil); err != nil && !failedBefore {
			s.Trouble(err)
		}
	}
}

type troubleWriter func(error)

func (w troubleWriter) Write(message []byte) (int, error) {
	w(errors.New(strings.TrimSpace(string(message))))
	return len(message), nil
}

func (s *server) handler() http.Handler {
	page, _ := fs.Sub(files, "page") // fails only for an invalid name
	mux := http.NewServeMux()
	mux.Handle("/", http.FileServerFS(page))
	mux.Handle("/{$}", s.frontPage())
	mux.HandleFunc(sitePath, s.describeSite)
	mux.HandleFunc(metricsPath, s.measure)
	description := sync.OnceValue(func() *download { return encode(describeAPI(s.routes())) })
	mux.HandleFunc(descriptionPath, func(w http.ResponseWriter, _ *http.Request) { description().send(w, http.StatusOK) })
	for _, path := range []string{"/api/", "/api"} { // mux would redirect the second out of a proxy's prefix
		mux.HandleFunc(path, func(w http.ResponseWriter, _ *http.Request) {
			writeProblem(w, http.StatusNotFound, message.NoRoute)
		})
	}
	for path, answer := range s.answers {
		mux.Handle(path, s.endpoint(answer))
	}
	return s.observed(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", contentPolicy)
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "no-referrer")
		header.Set("Cache-Control", "no-cache")
		reads := r.Method == http.MethodGet || r.Method == http.MethodHead
		isPreflight := s.share(header, r)
		switch {
		case r.URL.Path == healthPath && (reads || r.Method == http.MethodOptions): // some proxies probe with OPTIONS
			s.health(w, r)
		case !s.answersTo(r.Host) && (r.URL.Path != metricsPath || !isAddress(r.Host)): // scrapers find servers by address
			refuse(w, r, http.StatusForbidden, message.ForeignHost)
		case isPreflight:
			w.WriteHeader(http.StatusNoContent)
		case !reads:
			header.Set("Allow", "GET, HEAD")
			writeProblem(w, http.StatusMethodNotAllowed, message.ReadOnly)
		case !s.admits(r):
			askForToken(w, r)
		case strings.HasPrefix(r.URL.Path, iiifPath): // mux would tidy the path of an id
			s.serveIIIF(w, r)
		default:
			mux.ServeHTTP(w, r)
		}
	})
}

// answersTo keeps a web site from reading the store by pointing a name of its own
// at this machine. The port may differ, as it does through a tunnel.
func (s *server) answersTo(host string) bool {
	return !s.checkHost || isLoopback(host) || s.URL != nil && hostName(s.URL.Host) == hostName(host) ||
		slices.ContainsFunc(s.Hosts, func(allowed string) bool { return hostName(allowed) == hostName(host) })
}

func hostName(address string) string {
	if host, _, err := net.SplitHostPort(address); err == nil {
		address = host
	}
	return strings.ToLower(strings.TrimSuffix(strings.Trim(address, "[]"), "."))
}

func isAddress(host string) bool {
	_, err := netip.ParseAddr(hostName(host))
	return err == nil
}

func isLoopback(address string) bool {
	ip, err := netip.ParseAddr(hostName(address))
	return err == nil && ip.IsLoopback() || hostName(address) == "localhost"
}
