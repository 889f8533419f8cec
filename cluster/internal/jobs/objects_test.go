package jobs

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/cluster/internal/bucket"
	"github.com/ctsearch/ctsearch/cluster/internal/buckettest"
	"github.com/ctsearch/ctsearch/index"
)

func TestObjectsAreIndexedAsFilesAre(t *testing.T) {
	server := buckettest.Serve(t)
	r := newRigAt(t, server.Location, 2)
	in, err := bucket.Open(t.Context(), "s3://tests")
	must(t, err)
	put := func(key, content string) {
		must(t, in.Put(t.Context(), key, strings.NewReader(content), int64(len(content))))
	}
	expect := func(options index.FileOptions, url, want string) {
		t.Helper()
		t.Chdir(t.TempDir()) // a URL means the same from any folder
		s, err := r.index(options, url)
		if got := fmt.Sprintf("+%d ~%d =%d -%d", s.Added, s.Replaced, s.Unchanged, s.Removed); got != want || err != nil {
			t.Fatalf("%s: got %s and %v, want %s", url, got, err, want)
		}
	}
	for _, key := range []string{"in/a.txt", "in/a/z.txt", "in/drafts/b.txt", "input.txt"} {
		put(key, "el mar")
	}
	put("in/r.jsonl", records(2000))
	expect(index.FileOptions{Exclude: []string{"drafts"}}, "s3://tests/in", "+2002 ~0 =0 -0")
	all := contents(t, r.pulled())
	for line, id := range map[int]string{0: "a/z.txt", 1: "a.txt", 2001: "r.jsonl:2000"} {
		if !strings.Contains(all[line], `ID:"s3://tests/in/`+id+`"`) {
			t.Errorf("document %d is %s, want %s", line, all[line], id)
		}
	}
	expect(index.FileOptions{}, "s3://tests", "+2 ~0 =2002 -0") // less the cluster's own objects
	put("in/r.jsonl", records(2001))
	put("in/a.txt", "el faro")
	must(t, in.Delete(t.Context(), "in/a/z.txt"))
	must(t, in.Delete(t.Context(), "input.txt"))
	expect(index.FileOptions{Prune: true, Exclude: []string{"drafts"}}, "s3://tests/in/", "+1 ~1 =2000 -1")
	if removed, err := r.writer(index.Options{}).RemoveBelow("s3://tests/in/drafts/"); removed != 1 || err != nil {
		t.Errorf("removing a prefix gave %d and %v", removed, err)
	}
	if _, err := r.index(index.FileOptions{}, "s3://tests/none"); err == nil {
		t.Error("an empty prefix was taken")
	}

	put("in/new.txt", "la casa")
	server.Inject(func(w http.ResponseWriter, request *http.Request, sound http.Handler) {
		if strings.HasSuffix(request.URL.Path, "new.txt") {
			w.WriteHeader(http.StatusForbidden)
		} else {
			sound.ServeHTTP(w, request)
		}
	})
	if _, err := r.index(index.FileOptions{}, "s3://tests/in"); err == nil || !strings.Contains(err.Error(), "in/new.txt") {
		t.Errorf("an object that cannot be read gave %v", err)
	}
}
