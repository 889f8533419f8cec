package cli

import (
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func holds(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s has %q (%v), want %q", path, got, err, want)
	}
}

func TestExtractNeverWritesATextOverItsOriginal(t *testing.T) {
	var compressed strings.Builder
	w := gzip.NewWriter(&compressed)
	_, err := io.WriteString(w, "comprimido\n")
	must(t, errors.Join(err, w.Close()))
	originals := map[string]string{
		"d/a.html":     "<html><p>el mar</p></html>",
		"d/a.html.txt": "unas notas",
		"d/b.txt.gz":   compressed.String(),
		"d/c.eml":      "From: ana@example.org\nSubject: hola\n\nla carta\n",
		"d/e.conllu":   "1\tluna\tluna\tNOUN\t_\t_\t_\t_\t_\t_\n",
		"d/f.jsonl":    `{"id":"d/f.jsonl","text":"uno"}` + "\n" + `{"id":"d/g","text":"dos"}` + "\n",
		"d/g.txt":      compressed.String(),
	}
	inFolder(t, originals)
	ctsearch(t, "index", "s.cts", "d").succeeds()
	ctsearch(t, "extract", "s.cts", ".", "--force").succeeds().says("8 documents written").says(`"d/g" is written as "d/g.txt~2"`)
	for path, want := range originals {
		holds(t, path, want)
	}
	for id, path := range map[string]string{
		"d/a.html": "d/a.html.txt~2", "d/b.txt.gz": "d/b.txt.gz.txt", "d/c.eml": "d/c.eml.txt", "d/e.conllu": "d/e.conllu.txt",
		"d/f.jsonl": "d/f.jsonl.txt", "d/g": "d/g.txt~2", "d/g.txt": "d/g.txt.txt",
	} {
		holds(t, path, ctsearch(t, "cat", "s.cts", id).succeeds().out)
	}
}

// openToOthers counts the files and folders from path down that the group or others may use.
func openToOthers(t *testing.T, path string) (open int) {
	t.Helper()
	must(t, filepath.Walk(path, func(_ string, info fs.FileInfo, err error) error {
		if err == nil && info.Mode()&0o077 != 0 {
			open++
		}
		return err
	}))
	return open
}

func TestCopiesOfAPrivateStoreArePrivate(t *testing.T) {
	inLibrary(t)
	must(t, os.Mkdir("usual", 0o777))
	if runtime.GOOS == "windows" || openToOthers(t, "usual") == 0 {
		t.Skip("new files are private anyway, or have no modes")
	}
	must(t, os.RemoveAll("s.cts"))
	for name := range library {
		must(t, os.Chmod(name, 0o644))
	}
	must(t, errors.Join(os.Chmod("docs", 0o755), os.Chmod(".", 0o755)))
	ctsearch(t, "index", "s.cts", "docs").succeeds()
	ctsearch(t, "extract", "s.cts", "public").succeeds()
	must(t, os.Chmod("public/docs/a.txt", 0o600))
	ctsearch(t, "extract", "s.cts", "public", "--force").succeeds()
	if open := openToOthers(t, "public"); open != 4 {
		t.Errorf("%d are open, want two folders and the two files that were", open)
	}

	must(t, os.Chmod("s.cts", 0o700))
	ctsearch(t, "extract", "s.cts", "private/all").succeeds()
	ctsearch(t, "extract", "s.cts", "private/some", "--where", "path:a.txt").succeeds()
	ctsearch(t, "extract", "s.cts", "public", "--force").succeeds()
	ctsearch(t, "pack", "s.cts", "private/s.cta").succeeds()
	ctsearch(t, "compress", "private/all/docs/a.txt", "--keep").succeeds()
	ctsearch(t, "decompress", "private/all/docs/a.txt.ctz", "--keep", "--force").succeeds()
	if private, public := openToOthers(t, "private"), openToOthers(t, "public"); private != 0 || public != 2 {
		t.Errorf("%d new ones are open, and %d where there were two open folders", private, public)
	}
}
