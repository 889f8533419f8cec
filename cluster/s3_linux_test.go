package main

import (
	"bytes"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/johannesboyne/gofakes3"
	"github.com/johannesboyne/gofakes3/backend/s3mem"
)

const bucketName = "library"

// exchange is a request to the bucket, as a fault sees it.
type exchange struct {
	// sender is the access key, which is each process's name.
	sender, method, path string
	// prefix is that of a listing.
	prefix string
	// perform has the bucket act on the request.
	perform func() *httptest.ResponseRecorder
}

func (e exchange) isCommit() bool {
	return e.method == http.MethodPut && strings.HasSuffix(e.path, "/manifest")
}

func (e exchange) isUpload() bool {
	return e.method == http.MethodPut && strings.HasSuffix(e.path, ".segment")
}

// interference returns the reply to a request, or nil to hang up.
type interference func(exchange) *httptest.ResponseRecorder

// fakeS3 is gofakes3, behind whatever interference is set.
type fakeS3 struct {
	url       string
	bucket    http.Handler
	interfere atomic.Pointer[interference]
	// writing is held for reading by each write that is being interfered with.
	writing sync.RWMutex
}

func startS3(t testing.TB) *fakeS3 {
	backend := s3mem.New()
	must(t, backend.CreateBucket(bucketName))
	s := &fakeS3{bucket: gofakes3.New(backend).Server()}
	listener := httptest.NewServer(s)
	t.Cleanup(listener.Close)
	s.url = listener.URL
	return s
}

var accessKey = regexp.MustCompile(`Credential=([^/]*)|$`)

func (s *fakeS3) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	body, err := io.ReadAll(r.Body) // first, so that a sender may be killed with its request delivered
	if err != nil {
		panic(http.ErrAbortHandler)
	}
	r.Body = io.NopCloser(bytes.NewReader(body))
	if r.Method == http.MethodPut {
		s.writing.RLock()
		defer s.writing.RUnlock()
	}
	interfere := s.interfere.Load()
	if interfere == nil {
		s.bucket.ServeHTTP(w, r)
		return
	}
	reply := (*interfere)(exchange{accessKey.FindStringSubmatch(r.Header.Get("Authorization"))[1], r.Method, r.URL.Path, r.URL.Query().Get("prefix"),
		func() *httptest.ResponseRecorder {
			reply := httptest.NewRecorder()
			s.bucket.ServeHTTP(reply, r)
			return reply
		}})
	if reply == nil {
		panic(http.ErrAbortHandler)
	}
	maps.Copy(w.Header(), reply.Header())
	w.WriteHeader(reply.Code)
	_, _ = w.Write(reply.Body.Bytes()) // the sender may be gone
}

func (s *fakeS3) set(i interference) { s.interfere.Store(&i) }

// once interferes with the first request of a kind.
func (s *fakeS3) once(wanted func(exchange) bool, interfere interference) {
	var taken atomic.Bool
	s.set(func(e exchange) *httptest.ResponseRecorder {
		if !wanted(e) || taken.Swap(true) {
			return e.perform()
		}
		return interfere(e)
	})
}

// heal ends the interference, and waits for the writes that it has delayed.
func (s *fakeS3) heal() {
	s.interfere.Store(nil)
	s.writing.Lock()
	defer s.writing.Unlock()
}

// put adds an object.
func (s *fakeS3) put(t testing.TB, key, text string) {
	request, err := http.NewRequest(http.MethodPut, s.url+"/"+bucketName+"/"+key, strings.NewReader(text))
	must(t, err)
	response, err := http.DefaultClient.Do(request)
	must(t, err)
	must(t, response.Body.Close())
}
