package corpus

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestOrderAndIDs(t *testing.T) {
	inTree(t, map[string]string{"z.txt": "", "-": "", "d/b.MD": "", "d/a/x": "", "d/.hidden": "", "d/.git/config": ""})
	r := walk(t, Options{Hidden: true}, "./z.txt", "d//", "./-", "d/.git")
	expect(t, r.ids, "z.txt", "d/.hidden", "d/a/x", "d/b.MD", "./-", "d/.git/config")
	expect(t, []string{r.documents[0].Format, r.documents[3].Format}, "text", "markdown")
	expect(t, walk(t, Options{}, ".").ids, "./-", "d/a/x", "d/b.MD", "z.txt")
}

func TestHiddenFilesAreReadOnlyIfNamed(t *testing.T) {
	inTree(t, map[string]string{"d/.env": "", "d/.ssh/id": "", "d/.ssh/.key": "", "d/~$a.docx": "", "d/.named": "", "d/a": ""})
	var passed []string
	o := Options{PassedOver: func(path string) { passed = append(passed, path) }}
	expect(t, walk(t, o, "d", "d/.named").ids, "d/.named", "d/a")
	expect(t, passed, "d/.env", "d/.ssh", "d/~$a.docx")
	expect(t, walk(t, Options{}, "d/.ssh").ids, "d/.ssh/id")
}

func TestOverlappingArgumentsReadAFileOnce(t *testing.T) {
	inTree(t, map[string]string{"d/a": "", "d/b": "", "d/e/c": ""})
	absolute, err := filepath.Abs("d")
	must(t, err)
	r := walk(t, Options{Stdin: strings.NewReader("x")}, "d/b", "d/e", "-", "d", absolute, "d/a", "./d/b", "-", ".")
	expect(t, r.ids, "d/b", "d/e/c", "-", "d/a")
}

func TestGlobs(t *testing.T) {
	inTree(t, map[string]string{"d/a.txt": "", "d/b.md": "", "d/old/c.txt": "", "d/new/old/e.txt": ""})
	for _, c := range []struct{ include, exclude, want string }{
		{"*.txt", "", "d/a.txt d/new/old/e.txt d/old/c.txt"},
		{"*.{md,rst} a.*", "", "d/a.txt d/b.md"},
		{"new/**", "", "d/new/old/e.txt"},
		{"d/*.txt", "", "d/a.txt"},
		{"", "old/", "d/a.txt d/b.md"},
		{"*.txt", "./old/** a.txt", "d/new/old/e.txt"},
	} {
		o := Options{Include: strings.Fields(c.include), Exclude: strings.Fields(c.exclude)}
		expect(t, walk(t, o, "d").ids, strings.Fields(c.want)...)
	}
	expect(t, walk(t, Options{Exclude: []string{"*.md"}}, "d/a.txt", "d/b.md").ids, "d/a.txt")
}

func TestIgnoreAndUnchanged(t *testing.T) {
	inTree(t, map[string]string{"a": "uno", "b": "\x00\x00\x00", "s.cts/manifest": ""})
	var asked []string
	r := walk(t, Options{
		Ignore: func(dir string) bool { return dir == "s.cts" },
		Unchanged: func(s Source) bool {
			asked = append(asked, s.Path)
			return s.Path == "b"
		},
	}, ".", "s.cts", "b")
	expect(t, asked, "a", "b")
	expect(t, r.ids, "a")
	expect(t, r.skips)
	info, err := os.Stat("a")
	must(t, err)
	if got := r.documents[0].Source; got != (Source{"a", 3, info.ModTime().UnixNano()}) {
		t.Errorf("source is %+v", got)
	}
}

func TestBadRequestsFailBeforeAnyVisit(t *testing.T) {
	inTree(t, map[string]string{"a": ""})
	visit := func(d *Document) error {
		t.Errorf("visited %s", d.ID)
		return nil
	}
	err := Walk(t.Context(), []string{"a", "gone"}, Options{}, visit)
	if !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), "gone: ") {
		t.Errorf("missing path: %v", err)
	}
	for want, o := range map[string]Options{"klingon": {Encoding: "klingon"}, "[a": {Exclude: []string{"[a"}}} {
		if err := Walk(t.Context(), []string{"a"}, o, visit); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", want, err)
		}
	}
}

func TestCallbacksStopTheWalk(t *testing.T) {
	inTree(t, map[string]string{"a.bin": "\x00\x01\x02", "b.jsonl": "{\"text\":\"\"}\n{\"text\":\"\"}", "c": ""})
	stop := errors.New("stop")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for _, c := range []struct {
		options Options
		visit   func() error
		visits  int
		want    error
	}{
		{Options{Skipped: func(Skip) error { return stop }}, func() error { return nil }, 0, stop},
		{Options{}, func() error { return stop }, 1, stop},
		{Options{}, func() error { cancel(); return nil }, 1, context.Canceled},
	} {
		visits := 0
		err := Walk(ctx, []string{"."}, c.options, func(*Document) error { visits++; return c.visit() })
		if !errors.Is(err, c.want) || visits != c.visits {
			t.Errorf("got %v after %d visits, want %v after %d", err, visits, c.want, c.visits)
		}
	}
}

func TestCancellingEndsAWaitForInput(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	stdin, feed := io.Pipe()
	defer feed.Close() //nolint:errcheck // never fails
	go func() {
		_, _ = feed.Write([]byte("and then nothing"))
		cancel()
	}()
	err := Walk(ctx, []string{"-"}, Options{Stdin: stdin}, func(*Document) error { return errors.New("visited") })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestSkipString(t *testing.T) {
	expect(t, []string{Skip{Path: "año", Line: 3, Reason: "bad"}.String(), Skip{Path: "\x1b[2J\xff", Line: 0, Reason: "bad"}.String()},
		"año:3: bad", `"\x1b[2J\xff": bad`)
}

func BenchmarkWalk(b *testing.B) {
	root := os.Getenv("CTSEARCH_CORPUS")
	if root == "" {
		b.Skip("CTSEARCH_CORPUS does not name a folder of test corpora")
	}
	for _, name := range []string{"passages-es.jsonl", "books"} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			var size int64
			var documents int
			o := Options{Unchanged: func(s Source) bool { size += s.Size; return false }}
			for b.Loop() {
				size, documents = 0, 0
				must(b, Walk(b.Context(), []string{filepath.Join(root, name)}, o, func(d *Document) (err error) {
					if documents++; d.Rest != nil {
						_, err = io.Copy(io.Discard, d.Rest)
					}
					return err
				}))
			}
			b.SetBytes(size)
			b.ReportMetric(float64(documents), "documents")
		})
	}
}
