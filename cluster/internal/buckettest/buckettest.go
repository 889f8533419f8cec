// Package buckettest gives tests buckets, and stores to put in them.
package buckettest

import (
	"crypto/rand"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/johannesboyne/gofakes3"
	"github.com/johannesboyne/gofakes3/backend/s3mem"

	"github.com/ctsearch/ctsearch/index"
)

// Must ends the test at an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Fault stands between a client and the sound server.
type Fault func(w http.ResponseWriter, r *http.Request, sound http.Handler)

// Server is an S3 server on loopback.
type Server struct {
	Location, URL string
	fault         atomic.Pointer[Fault]
}

// Serve starts a server, and points the test's AWS_* variables at it.
func Serve(t *testing.T) *Server {
	backend := s3mem.New()
	Must(t, backend.CreateBucket("tests"))
	s, sound := &Server{Location: "s3://tests/a/prefix"}, gofakes3.New(backend).Server()
	s.Inject(nil)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if fault := *s.fault.Load(); fault != nil {
			fault(w, r, sound)
		} else {
			sound.ServeHTTP(w, r)
		}
	}))
	t.Cleanup(server.Close)
	s.URL = server.URL
	Isolate(t)
	t.Setenv("AWS_ENDPOINT_URL", server.URL)
	t.Setenv("AWS_ACCESS_KEY_ID", "test")
	t.Setenv("AWS_SECRET_ACCESS_KEY", "test")
	return s
}

// Isolate takes from a test all AWS configuration, and the instance's metadata service.
func Isolate(t *testing.T) {
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "AWS_") {
			t.Setenv(name, "") // which restores it afterwards
			Must(t, os.Unsetenv(name))
		}
	}
	t.Setenv("AWS_CONFIG_FILE", filepath.Join(t.TempDir(), "config"))
	t.Setenv("AWS_SHARED_CREDENTIALS_FILE", filepath.Join(t.TempDir(), "credentials"))
	t.Setenv("AWS_EC2_METADATA_DISABLED", "true")
}

// Refuse sends an error as S3 does.
func Refuse(w http.ResponseWriter, status int, code string) {
	w.WriteHeader(status)
	_, _ = fmt.Fprintf(w, "<Error><Code>%s</Code><Message>Not so</Message></Error>", code) // the client reports a loss
}

// Inject passes every request through fault, or through none if it is nil.
func (s *Server) Inject(fault Fault) { s.fault.Store(&fault) }

// Each runs a test on an empty location of each kind. If CTSEARCH_TEST_BUCKET is an
// s3:// location, it runs below that too, with the AWS_* variables that are set.
func Each(t *testing.T, test func(t *testing.T, location string)) {
	t.Run("folder", func(t *testing.T) { test(t, filepath.Join(t.TempDir(), "bucket")) })
	t.Run("fake", func(t *testing.T) { test(t, Serve(t).Location) })
	if location := os.Getenv("CTSEARCH_TEST_BUCKET"); location != "" {
		t.Run("real", func(t *testing.T) { test(t, location+"/"+rand.Text()) })
	}
}

// Store makes a store that has a segment for each text, of which there are at most three.
func Store(t *testing.T, texts ...string) string {
	dir := filepath.Join(t.TempDir(), "store.cts")
	w, err := index.OpenWriter(dir, index.Options{})
	Must(t, err)
	for i, text := range texts {
		Must(t, errors.Join(w.AddText(t.Context(), fmt.Sprint("d", i), text), w.Commit(t.Context())))
	}
	Must(t, w.Close())
	return dir
}
