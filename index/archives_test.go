package index_test

import (
	"archive/zip"
	"bytes"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/index"
)

// putZip writes a.zip from names and contents in turn.
func putZip(t *testing.T, members ...string) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for member := range slices.Chunk(members, 2) {
		w, err := archive.Create(member[0])
		succeed(t, err)
		_, err = w.Write([]byte(member[1]))
		succeed(t, err)
	}
	succeed(t, archive.Close())
	succeed(t, os.WriteFile("a.zip", out.Bytes(), 0o644))
}

// reindex indexes the working folder, and checks the summary and the members kept.
func reindex(t *testing.T, options index.FileOptions, want index.Summary, members ...string) {
	t.Helper()
	w, err := index.OpenWriter("store.cts", index.Options{})
	succeed(t, err)
	got, err := w.AddFiles(t.Context(), []string{"."}, options)
	succeed(t, err)
	succeed(t, w.Commit(t.Context()))
	succeed(t, w.Close())

	ix, err := index.Open("store.cts")
	succeed(t, err)
	var kept []string
	succeed(t, ix.Documents(t.Context(), func(d index.Document) error {
		kept = append(kept, strings.TrimPrefix(d.ID, "a.zip/"))
		return nil
	}))
	succeed(t, ix.Close())
	slices.Sort(kept)
	if got.Bytes = 0; got != want || !slices.Equal(kept, members) {
		t.Fatalf("got %+v and %q, want %+v and %q", got, kept, want, members)
	}
}

func TestVanishedMembers(t *testing.T) {
	t.Chdir(t.TempDir())
	plain, prune := index.FileOptions{}, index.FileOptions{Prune: true}
	putZip(t, "a", "uno", "b", "dos", "c", "tres")
	reindex(t, plain, index.Summary{Added: 3}, "a", "b", "c")
	reindex(t, prune, index.Summary{Unchanged: 3}, "a", "b", "c")

	putZip(t, "a", "uno", "b", "dos")
	reindex(t, plain, index.Summary{Unchanged: 2, Vanished: 1}, "a", "b", "c")
	reindex(t, prune, index.Summary{Unchanged: 2, Removed: 1}, "a", "b")

	// A member that has turned unreadable has not vanished, however often that is asked.
	putZip(t, "a", "uno", "b", "\x00\x00\x00\x00\x00")
	reindex(t, prune, index.Summary{Unchanged: 1, Skipped: 1}, "a", "b")
	reindex(t, prune, index.Summary{Unchanged: 1, Skipped: 1}, "a", "b")
}

func TestGlobsAndUnchangedArchives(t *testing.T) {
	t.Chdir(t.TempDir())
	onlyText := index.FileOptions{Include: []string{"*.txt"}, Prune: true}
	putZip(t, "a.txt", "uno", "b.md", "dos")
	reindex(t, onlyText, index.Summary{Added: 1}, "a.txt")
	reindex(t, onlyText, index.Summary{Unchanged: 1}, "a.txt")
	reindex(t, index.FileOptions{}, index.Summary{Unchanged: 1}, "a.txt")
	reindex(t, index.FileOptions{Forget: []string{"include"}}, index.Summary{Added: 1, Replaced: 1}, "a.txt", "b.md")
	reindex(t, onlyText, index.Summary{Replaced: 1}, "a.txt", "b.md")

	putZip(t, "a.txt", "uno y otro más", "b.md", "dos")
	reindex(t, onlyText, index.Summary{Replaced: 1}, "a.txt", "b.md")
	reindex(t, onlyText, index.Summary{Unchanged: 2}, "a.txt", "b.md")
}

func TestHiddenMembersStayOut(t *testing.T) {
	t.Chdir(t.TempDir())
	putZip(t, "a", "uno", ".env", "clave", "home/.ssh/id", "clave")
	reindex(t, index.FileOptions{}, index.Summary{Added: 1, Hidden: 2}, "a")
	reindex(t, index.FileOptions{Hidden: true}, index.Summary{Added: 2, Replaced: 1}, ".env", "a", "home/.ssh/id")
	reindex(t, index.FileOptions{Forget: []string{"hidden"}, Prune: true}, index.Summary{Replaced: 1, Hidden: 2, Warnings: 2}, ".env", "a", "home/.ssh/id")
}

func TestArchiveIsReadAgainWhileAToolIsMissing(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("PATH", t.TempDir())
	putZip(t, "a", "uno", "b.pdf", "%PDF-1.4")
	reindex(t, index.FileOptions{}, index.Summary{Added: 1, Skipped: 1}, "a")
	var reason string
	reindex(t, index.FileOptions{Skipped: func(s corpus.Skip) { reason = s.Reason }}, index.Summary{Unchanged: 1, Skipped: 1}, "a")
	if !strings.Contains(reason, "pdftotext") {
		t.Errorf("the reason is %q", reason)
	}
}

func TestMembersAreExtracted(t *testing.T) {
	t.Chdir(t.TempDir())
	putZip(t, "d/a.txt", "el a\xf1o\r\n", "../b.html", "<meta charset=koi8-r><p>\xcd\xc9\xd2")
	reindex(t, index.FileOptions{}, index.Summary{Added: 2, TextOnly: 1}, "b.html", "d/a.txt")
	ix, err := index.Open("store.cts")
	succeed(t, err)
	_, err = ix.Extract(t.Context(), "out", index.ExtractOptions{})
	succeed(t, err)
	succeed(t, ix.Close())
	for name, want := range map[string]string{"out/a.zip/d/a.txt": "el a\xf1o\r\n", "out/a.zip/b.html.txt": "мир\n"} {
		if got, err := os.ReadFile(name); string(got) != want || err != nil {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, want)
		}
	}
}
