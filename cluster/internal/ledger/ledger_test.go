package ledger

import (
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/ctsearch/ctsearch/cluster/internal/bucket"
	"github.com/ctsearch/ctsearch/cluster/internal/buckettest"
	"github.com/ctsearch/ctsearch/internal/base/crc"
	"github.com/ctsearch/ctsearch/store"
)

func TestWritersAtOnce(t *testing.T) {
	buckettest.Each(t, func(t *testing.T, location string) {
		const writers, each = 4, 8
		var group errgroup.Group
		var ids [writers]string
		for i := range writers {
			group.Go(func() error {
				l, err := Open(t.Context(), location)
				if err != nil {
					return err
				}
				ids[i] = l.ID()
				for done := 0; done < each; {
					base, err := l.Read(t.Context())
					if err == nil {
						_, err = l.Commit(t.Context(), base, store.Manifest{NextDocument: base.Manifest.NextDocument + 1})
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
		must(t, group.Wait())
		l := opened(t, location)
		if m := last(t, l).Manifest; m.NextDocument != writers*each || m.Generation != writers*each {
			t.Errorf("%+v", m)
		}
		if ids != [writers]string{l.ID(), l.ID(), l.ID(), l.ID()} {
			t.Errorf("ids %q", ids)
		}
		if made := commit(t, l); last(t, l) != made {
			t.Error("an unchanged commit was read anew")
		}
	})
}

func TestOpenRefuses(t *testing.T) {
	buckettest.Each(t, func(t *testing.T, location string) {
		ctx := t.Context()
		_, err := OpenExisting(ctx, location)
		expectError(t, err, ErrNoLedger, location)
		b, err := bucket.Open(ctx, location)
		must(t, err)
		newer := "ctsearch-bucket 2 anything"
		for _, c := range []struct {
			key, content string
			want         error
		}{
			{"notes/mine.txt", "mine", ErrNoLedger},
			{segmentKey(Key(store.SegmentInfo{})), "orphan", store.ErrDamaged},
			{manifestKey, "a cargo of salt", store.ErrDamaged},
			{manifestKey, fmt.Sprintf("%08x %s", crc.Update(0, []byte(newer)), newer), store.ErrNewerFormat},
		} {
			must(t, b.Put(ctx, c.key, strings.NewReader(c.content), int64(len(c.content))))
			_, err := Open(ctx, location)
			expectError(t, err, c.want, location)
			for object, err := range b.List(ctx, "") {
				if must(t, err); object.Key != c.key || object.Size != int64(len(c.content)) {
					t.Errorf("beside %s it wrote %+v", c.key, object)
				}
			}
			must(t, b.Delete(ctx, c.key))
		}
	})
}

func TestServerThatIgnoresConditions(t *testing.T) {
	server := buckettest.Serve(t)
	for _, header := range []string{"If-Match", "If-None-Match"} {
		server.Inject(func(w http.ResponseWriter, r *http.Request, sound http.Handler) {
			r.Header.Del(header)
			sound.ServeHTTP(w, r)
		})
		_, err := Open(t.Context(), server.Location)
		expectError(t, err, nil, "does not honour conditional writes")
	}
}

// atManifestWrite passes the next write of the manifest through fault.
func atManifestWrite(server *buckettest.Server, fault buckettest.Fault) {
	var done atomic.Bool
	server.Inject(func(w http.ResponseWriter, r *http.Request, sound http.Handler) {
		if r.Method == http.MethodPut && strings.HasSuffix(r.URL.Path, manifestKey) && !done.Swap(true) {
			fault(w, r, sound)
		} else {
			sound.ServeHTTP(w, r)
		}
	})
}

func TestLostReplies(t *testing.T) {
	server := buckettest.Serve(t)
	l, rival := opened(t, server.Location), opened(t, server.Location)
	for _, c := range []struct {
		made, overtaken bool
		want            error
		commits         uint64
	}{{true, false, nil, 1}, {true, true, nil, 2}, {false, false, nil, 1}, {false, true, ErrConflict, 1}} {
		atManifestWrite(server, func(_ http.ResponseWriter, r *http.Request, sound http.Handler) {
			if c.made {
				sound.ServeHTTP(httptest.NewRecorder(), r)
			}
			if c.overtaken {
				commit(t, rival)
			}
			panic(http.ErrAbortHandler)
		})
		base := last(t, l)
		_, err := l.Commit(t.Context(), base, listing())
		if commits := last(t, l).Manifest.Generation - base.Manifest.Generation; !errors.Is(err, c.want) || commits != c.commits {
			t.Errorf("%+v: %v after %d commits", c, err, commits)
		}
	}

	atManifestWrite(server, func(_ http.ResponseWriter, r *http.Request, sound http.Handler) {
		sound.ServeHTTP(httptest.NewRecorder(), r)
		server.Inject(func(w http.ResponseWriter, _ *http.Request, _ http.Handler) { w.WriteHeader(http.StatusForbidden) })
		panic(http.ErrAbortHandler)
	})
	_, err := l.Commit(t.Context(), last(t, l), listing())
	expectError(t, err, nil, "may or may not have been made")
}

func TestDamageOnTheWay(t *testing.T) {
	server := buckettest.Serve(t)
	info := uploaded(t, opened(t, server.Location))
	var reads atomic.Int32
	server.Inject(func(w http.ResponseWriter, r *http.Request, sound http.Handler) {
		reply := httptest.NewRecorder()
		sound.ServeHTTP(reply, r)
		if data := reply.Body.Bytes(); len(data) > 0 && reads.Add(1)%3 != 0 {
			data[len(data)/2]++
		}
		maps.Copy(w.Header(), reply.Header())
		w.WriteHeader(reply.Code)
		_, _ = w.Write(reply.Body.Bytes())
	})
	l, dir := opened(t, server.Location), t.TempDir()
	must(t, l.Download(t.Context(), info, filepath.Join(dir, "whole"), 0o600))
	whole, err := store.OpenSegmentFile(filepath.Join(dir, "whole"), info)
	must(t, err)
	outline, err := l.Outlines(t.Context(), dir).Open(info)
	must(t, err)
	must(t, errors.Join(whole.Verify(), whole.Close(), outline.File.Close()))
	if files := filesIn(t, dir); len(files) != 2 {
		t.Errorf("%d files", len(files))
	}
}

func TestDamageThatStays(t *testing.T) {
	buckettest.Each(t, func(t *testing.T, location string) {
		l, dir := opened(t, location), t.TempDir()
		info := uploaded(t, l)
		whole, outline := segmentKey(Key(info)), outlineKey(Key(info))
		for _, key := range []string{whole, outline, manifestKey} {
			spoil(t, l, key)
		}
		expectError(t, l.Download(t.Context(), info, filepath.Join(dir, "whole"), 0o600), store.ErrDamaged, whole)
		_, err := l.Outlines(t.Context(), dir).Open(info)
		expectError(t, err, store.ErrDamaged, outline)
		_, err = l.Read(t.Context())
		expectError(t, err, store.ErrDamaged, manifestKey)
		if files := filesIn(t, dir); len(files) > 0 {
			t.Errorf("%d files were left", len(files))
		}
	})
}

func TestOutlinesFollowTheCommits(t *testing.T) {
	l, dir := opened(t, t.TempDir()), t.TempDir()
	first, second := uploaded(t, l), uploaded(t, l)
	outlines := l.Outlines(t.Context(), dir)
	must(t, os.WriteFile(outlines.path(Key(first)), []byte("left by a crash"), 0o666))
	for _, info := range []store.SegmentInfo{first, second} {
		commit(t, l, info)
		manifest, err := outlines.Manifest()
		must(t, err)
		must(t, l.bucket.Delete(t.Context(), outlineKey(Key(info))))
		outline, err := outlines.Open(manifest.Segments[0])
		must(t, err)
		if files := filesIn(t, dir); len(files) != 1 || outline.Documents.TotalBytes != len("a marea sobe") {
			t.Errorf("%d files, and %d bytes of text", len(files), outline.Documents.TotalBytes)
		}
		must(t, outline.File.Close())
	}
}
