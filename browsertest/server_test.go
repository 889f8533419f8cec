package browsertest

import (
	"context"
	"errors"
	"net"
	"path/filepath"
	"sync"
	"testing"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/web"
)

// server can be stopped and started again at one address.
type server struct {
	t                 *testing.T
	site              web.Options
	dir, address, url string
	stopServer        func()
}

func serve(t *testing.T, site web.Options, fill func(*index.Writer)) *server {
	t.Helper()
	s := &server{t: t, site: site, dir: filepath.Join(t.TempDir(), "s.cts"), address: "127.0.0.1:0"}
	s.write(fill)
	s.startServer()
	return s
}

func (s *server) write(change func(*index.Writer)) {
	s.t.Helper()
	w, err := index.OpenWriter(s.dir, index.Options{Language: "es"})
	must(s.t, err)
	change(w)
	must(s.t, errors.Join(w.Commit(s.t.Context()), w.Close()))
}

func (s *server) startServer() {
	s.t.Helper()
	ix, err := index.Open(s.dir)
	must(s.t, err)
	listener, err := net.Listen("tcp", s.address)
	must(s.t, err)
	s.address = listener.Addr().String()
	s.url = "http://" + s.address + "/"
	ctx, cancel := context.WithCancel(context.Background())
	served := make(chan error)
	go func() { served <- web.Serve(ctx, listener, ix, s.site) }()
	s.stopServer = sync.OnceFunc(func() {
		cancel()
		must(s.t, errors.Join(<-served, ix.Close()))
	})
	s.t.Cleanup(s.stopServer)
}

// update changes the store. The restart makes it known at once.
func (s *server) update(change func(*index.Writer)) {
	s.t.Helper()
	s.stopServer()
	s.write(change)
	s.startServer()
}
