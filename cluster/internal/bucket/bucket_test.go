package bucket

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ctsearch/ctsearch/cluster/internal/buckettest"
)

var must = buckettest.Must

func open(t *testing.T, location string) Bucket {
	b, err := Open(t.Context(), location)
	must(t, err)
	if s, ok := b.(*s3); ok {
		s.patience.pause = time.Millisecond
	}
	return b
}

func get(t *testing.T, b Bucket, key string, offset int64) (string, error) {
	from, err := b.Get(t.Context(), key, offset)
	if err != nil {
		return "", err
	}
	data, err := io.ReadAll(from)
	return string(data), errors.Join(err, from.Close())
}

func put(t *testing.T, b Bucket, key, text string) {
	must(t, b.Put(t.Context(), key, strings.NewReader(text), int64(len(text))))
}

func TestObjects(t *testing.T) {
	buckettest.Each(t, func(t *testing.T, location string) {
		b, ctx := open(t, location), t.Context()
		list := func(prefix string) (found []string) {
			for object, err := range b.List(ctx, prefix) {
				must(t, err)
				found = append(found, fmt.Sprint(object.Key, "=", object.Size))
			}
			return slices.Sorted(slices.Values(found))
		}
		if found := list(""); found != nil {
			t.Errorf("a new bucket has %q", found)
		}
		put(t, b, "a/año 1", "old")
		put(t, b, "a/año 1", "marea")
		put(t, b, "a/b/empty", "")
		put(t, b, "ab", "x")
		for offset, want := range map[int64]string{0: "marea", 2: "rea", 5: ""} {
			if got, err := get(t, b, "a/año 1", offset); got != want || err != nil {
				t.Errorf("from %d: %q, %v", offset, got, err)
			}
		}
		if got := fmt.Sprint(list("a/"), list("a"), list("c/")); got != "[a/año 1=5 a/b/empty=0] [a/año 1=5 a/b/empty=0 ab=1] []" {
			t.Errorf("listed %s", got)
		}
		if object, err := b.Stat(ctx, "ab"); object.Size != 1 || object.Time.IsZero() || err != nil {
			t.Errorf("%+v, %v", object, err)
		}
		must(t, errors.Join(b.Delete(ctx, "ab"), b.Delete(ctx, "ab")))
		_, getErr := get(t, b, "ab", 0)
		_, statErr := b.Stat(ctx, "ab")
		_, _, loadErr := b.Load(ctx, "ab", "")
		for _, err := range []error{getErr, statErr, loadErr} {
			if !errors.Is(err, ErrNotFound) || !strings.Contains(err.Error(), location+"/ab") {
				t.Errorf("a deleted object: %v", err)
			}
		}
	})
}

func TestConditions(t *testing.T) {
	buckettest.Each(t, func(t *testing.T, location string) {
		b, ctx := open(t, location), t.Context()
		first, err := b.Replace(ctx, "key", []byte("1"), "")
		must(t, err)
		second, err := b.Replace(ctx, "key", []byte("2"), first)
		must(t, err)
		for _, stale := range []Version{"", first} {
			if _, err := b.Replace(ctx, "key", []byte("3"), stale); !errors.Is(err, ErrConflict) {
				t.Errorf("replacing %q: %v", stale, err)
			}
		}
		if data, version, err := b.Load(ctx, "key", first); string(data) != "2" || version != second || err != nil {
			t.Errorf("%q, %q, %v", data, version, err)
		}
		if _, _, err := b.Load(ctx, "key", second); !errors.Is(err, ErrUnchanged) {
			t.Errorf("loading again: %v", err)
		}
	})
}

func TestProcessesLoseNoWrite(t *testing.T) {
	const processes, each, variable = 3, 25, "CTSEARCH_TEST_COUNTER"
	if location := os.Getenv(variable); location != "" {
		b := open(t, location)
		for done := 0; done < each; {
			data, version, err := b.Load(t.Context(), "counter", "")
			must(t, err)
			count, err := strconv.Atoi(string(data))
			must(t, err)
			if _, err = b.Replace(t.Context(), "counter", fmt.Append(nil, count+1), version); !errors.Is(err, ErrConflict) {
				must(t, err)
				done++
			}
		}
		return
	}
	buckettest.Each(t, func(t *testing.T, location string) {
		b := open(t, location)
		put(t, b, "counter", "0")
		var children errgroup.Group
		for range processes {
			child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestProcessesLoseNoWrite$")
			child.Env, child.Stderr = append(os.Environ(), variable+"="+location), t.Output()
			children.Go(child.Run)
		}
		must(t, children.Wait())
		if got, err := get(t, b, "counter", 0); got != strconv.Itoa(processes*each) {
			t.Errorf("counted to %s, %v", got, err)
		}
	})
}

func TestFolderLosesNoWriteWithoutItsLock(t *testing.T) {
	const writers, each = 4, 200
	f := folder(t.TempDir())
	put(t, f, "counter", "0")
	var all errgroup.Group
	for writer := range writers {
		all.Go(func() error {
			draft := f.path(fmt.Sprint(Scratch, writer))
			for done := 0; done < each; {
				data, version, err := f.Load(t.Context(), "counter", "")
				count, _ := strconv.Atoi(string(data))
				if err = errors.Join(err, os.WriteFile(draft, fmt.Append(nil, count+1), 0o666)); err == nil {
					err = f.swap(t.Context(), "counter", draft, version)
				}
				if err == nil {
					done++
				} else if !errors.Is(err, ErrConflict) {
					return err
				}
			}
			return nil
		})
	}
	must(t, all.Wait())
	if got, err := get(t, f, "counter", 0); got != strconv.Itoa(writers*each) {
		t.Errorf("counted to %s, %v", got, err)
	}
}

func TestFailuresThatPass(t *testing.T) {
	server := buckettest.Serve(t)
	b := open(t, server.Location)
	b.(*s3).patience.stall = 300 * time.Millisecond
	data := make([]byte, 200_000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	half := func(w http.ResponseWriter, r *http.Request, sound http.Handler) {
		reply := httptest.NewRecorder()
		sound.ServeHTTP(reply, r)
		if r.Method == http.MethodGet {
			for name, values := range reply.Header() {
				w.Header()[name] = values
			}
			_, _ = w.Write(reply.Body.Bytes()[:reply.Body.Len()/2])
			_ = http.NewResponseController(w).Flush()
		}
	}
	for name, fault := range map[string]buckettest.Fault{
		"busy": func(w http.ResponseWriter, _ *http.Request, _ http.Handler) {
			w.WriteHeader(http.StatusServiceUnavailable)
		},
		"cut": func(w http.ResponseWriter, r *http.Request, sound http.Handler) {
			half(w, r, sound)
			panic(http.ErrAbortHandler)
		},
		"stalled": func(w http.ResponseWriter, r *http.Request, sound http.Handler) {
			half(w, r, sound)
			<-r.Context().Done()
		},
		"garbled": func(w http.ResponseWriter, r *http.Request, sound http.Handler) {
			r.Body = io.NopCloser(bytes.NewReader(make([]byte, r.ContentLength)))
			sound.ServeHTTP(w, r)
		},
	} {
		var faults atomic.Int32
		server.Inject(func(w http.ResponseWriter, r *http.Request, sound http.Handler) {
			if faults.Add(-1) >= 0 {
				fault(w, r, sound)
			} else {
				sound.ServeHTTP(w, r)
			}
		})
		faults.Store(2)
		put(t, b, name, string(data))
		faults.Store(2)
		if got, err := get(t, b, name, 0); got != string(data) || err != nil {
			t.Errorf("%s: %d bytes, %v", name, len(got), err)
		}
		faults.Store(1)
		listed := false
		for object, err := range b.List(t.Context(), name) {
			must(t, err)
			listed = object.Key == name
		}
		if !listed {
			t.Errorf("%s: not listed", name)
		}
	}
}

func TestFailuresThatStay(t *testing.T) {
	server := buckettest.Serve(t)
	for status, want := range map[int]int{http.StatusInternalServerError: usualPatience.attempts, http.StatusForbidden: 1} {
		var requests atomic.Int32
		server.Inject(func(w http.ResponseWriter, _ *http.Request, _ http.Handler) {
			requests.Add(1)
			w.WriteHeader(status)
		})
		_, err := get(t, open(t, server.Location), "key", 0)
		if int(requests.Load()) != want || errors.Is(err, ErrNotFound) || !strings.Contains(fmt.Sprint(err), server.Location+"/key") {
			t.Errorf("%d: %v after %d requests", status, err, requests.Load())
		}
	}
	server.Inject(nil)
	if _, err := get(t, open(t, "s3://absent"), "key", 0); !strings.Contains(fmt.Sprint(err), `no bucket "absent"`) {
		t.Error(err)
	}
	for _, location := range []string{"", "s3://", "gs://name"} {
		if _, err := Open(t.Context(), location); err == nil {
			t.Errorf("%q is taken for a bucket", location)
		}
	}
}
