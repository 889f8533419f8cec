package jobs

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/cluster/internal/bucket"
	"github.com/ctsearch/ctsearch/cluster/internal/buckettest"
	"github.com/ctsearch/ctsearch/corpus"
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
	expect(index.FileOptions{Forget: []string{"exclude"}}, "s3://tests", "+2 ~0 =2002 -0") // less the cluster's own objects
	put("in/r.jsonl", records(2001))
	put("in/a.txt", "el sol") // of the same size, and perhaps in the same second
	must(t, in.Delete(t.Context(), "in/a/z.txt"))
	must(t, in.Delete(t.Context(), "input.txt"))
	expect(index.FileOptions{Prune: true, Exclude: []string{"drafts"}}, "s3://tests/in/", "+1 ~1 =2000 -1")
	if removed, err := r.writer(index.Options{}).RemoveBelow("s3://tests/in/drafts/"); removed != 1 || err != nil {
		t.Errorf("removing a prefix gave %d and %v", removed, err)
	}
	if _, err := r.index(index.FileOptions{}, "s3://tests/none"); err == nil {
		t.Error("an empty prefix was taken")
	}
}

// newShelf returns a cluster, and a prefix with some texts for it to read.
func newShelf(t *testing.T, texts map[string]string) (*rig, *buckettest.Server, bucket.Bucket) {
	server := buckettest.Serve(t)
	books, err := bucket.Open(t.Context(), "s3://tests/books")
	must(t, err)
	for key, text := range texts {
		must(t, books.Put(t.Context(), key, strings.NewReader(text), int64(len(text))))
	}
	return newRigAt(t, server.Location, 2), server, books
}

func TestUnreadableObjectIsSkippedAndTriedAgain(t *testing.T) {
	r, server, books := newShelf(t, map[string]string{"a.txt": "el mar", "x-old.txt": "el faro", "x.jsonl": records(900)})
	refuse := func(status int, code string) {
		server.Inject(func(w http.ResponseWriter, request *http.Request, sound http.Handler) {
			if strings.Contains(request.URL.Path, "/books/x") {
				buckettest.Refuse(w, status, code)
			} else {
				sound.ServeHTTP(w, request)
			}
		})
	}
	for code, status := range map[string]int{"InvalidObjectState": 403, "AccessDenied": 403, "KMS.DisabledException": 400, "NoSuchKey": 404} {
		refuse(status, code)
		var skips []string
		s, err := r.index(index.FileOptions{Skipped: func(skip corpus.Skip) { skips = append(skips, skip.String()) }}, "s3://tests/books/")
		if err != nil || s.Added+s.Unchanged != 1 || len(skips) != 2 || !strings.HasPrefix(skips[1], "s3://tests/books/x.jsonl: ") ||
			status != 404 && !strings.Contains(skips[1], code) {
			t.Errorf("%s: got %+v, %q and %v", code, s, skips, err)
		}
	}
	if _, err := r.index(index.FileOptions{Strict: true}, "s3://tests/books/"); err == nil || !strings.Contains(err.Error(), "x-old.txt") {
		t.Errorf("a strict run gave %v", err)
	}
	refuse(403, "InvalidAccessKeyId")
	if _, err := r.index(index.FileOptions{}, "s3://tests/books/"); err == nil || !strings.Contains(err.Error(), "InvalidAccessKeyId") {
		t.Errorf("bad credentials gave %v", err)
	}
	server.Inject(nil)
	if s, err := r.index(index.FileOptions{}, "s3://tests/books/"); err != nil || s.Added != 901 {
		t.Errorf("once they can be read: %+v and %v", s, err)
	}
	must(t, books.Put(t.Context(), "x-old.txt", strings.NewReader("sal"), 3))
	refuse(403, "InvalidObjectState")
	before := contents(t, r.pulled())
	if s, err := r.index(index.FileOptions{Prune: true}, "s3://tests/books/"); err != nil || s.Skipped != 1 {
		t.Errorf("pruning gave %+v and %v", s, err)
	}
	sameLines(t, "after pruning", contents(t, r.pulled()), before)
}

func TestRefusedDeletesAreReported(t *testing.T) {
	r, server, _ := newShelf(t, map[string]string{"a.txt": "el mar"})
	server.Inject(func(w http.ResponseWriter, request *http.Request, sound http.Handler) {
		switch {
		case request.Method == http.MethodDelete:
			buckettest.Refuse(w, 403, "AccessDenied")
		case request.URL.Query().Get("prefix") == "a/prefix/":
			fmt.Fprint(w, "<ListBucketResult><IsTruncated>false</IsTruncated><Contents><Key>a/prefix/"+bucket.Scratch+
				"old</Key><LastModified>2020-01-01T00:00:00Z</LastModified></Contents></ListBucketResult>")
		default:
			sound.ServeHTTP(w, request)
		}
	})
	if s, err := r.index(index.FileOptions{}, "s3://tests/books/"); err != nil || s.Added != 1 || !strings.Contains(fmt.Sprint(r.troubles), "old: DeleteObject") {
		t.Errorf("got %+v and %v, and was told %v", s, err, r.troubles)
	}
}
