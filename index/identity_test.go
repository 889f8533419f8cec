package index

import (
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/write"
	"github.com/ctsearch/ctsearch/store"
)

// desk is a folder in which a test moves files and stores about. Its paths are
// relative to that folder, wherever the test has gone.
type desk struct {
	*testing.T
	top, store string
	clock      time.Time
}

func newDesk(t *testing.T, store string, files texts) *desk {
	top, err := filepath.EvalSymlinks(t.TempDir())
	must(t, err)
	d := &desk{T: t, top: top, store: store, clock: time.Now()}
	t.Chdir(top)
	d.put(files)
	return d
}

func (d *desk) at(path string) string { return filepath.Join(d.top, path) }

// put gives each file a time of its own, however coarse the system's clock is.
func (d *desk) put(files texts) {
	for name, text := range files {
		d.clock = d.clock.Add(time.Second)
		must(d, os.MkdirAll(filepath.Dir(d.at(name)), 0o777))
		must(d, errors.Join(os.WriteFile(d.at(name), []byte(text), 0o666), os.Chtimes(d.at(name), d.clock, d.clock)))
	}
}

func (d *desk) move(from, to string) {
	must(d, errors.Join(os.MkdirAll(filepath.Dir(d.at(to)), 0o777), os.Rename(d.at(from), d.at(to))))
	if input.Within(d.store, from) {
		d.store = to + strings.TrimPrefix(d.store, from)
	}
}

func (d *desk) remove(path string) { must(d, os.RemoveAll(d.at(path))) }

func (d *desk) link(target, name string) {
	if err := os.Symlink(d.at(target), d.at(name)); err != nil {
		d.Skip(err)
	}
}

// change updates the store from a working folder.
func (d *desk) change(working string, work func(*Writer) error) error {
	must(d, os.Chdir(d.at(working)))
	defer func() { must(d, os.Chdir(d.top)) }()
	return update(d.at(d.store), work)
}

func (d *desk) try(working string, options FileOptions, paths ...string) (summary Summary, err error) {
	err = d.change(working, func(w *Writer) (err error) {
		if len(paths) == 0 {
			summary, err = w.Update(d.Context(), options)
		} else {
			summary, err = w.AddFiles(d.Context(), paths, options)
		}
		return err
	})
	summary.Bytes, summary.TextOnly = 0, 0
	return summary, err
}

// index indexes with Prune, which must be harmless wherever it has nothing to remove.
func (d *desk) index(want Summary, working string, paths ...string) {
	d.Helper()
	if got, err := d.try(working, FileOptions{Prune: true}, paths...); err != nil || got != want {
		d.Fatalf("indexing %q from %s: %+v, %v; want %+v", paths, working, got, err, want)
	}
}

func (d *desk) clashes(working string, paths ...string) {
	d.Helper()
	before := contentsOf(d.T, d.at(d.store))
	if _, err := d.try(working, FileOptions{Prune: true}, paths...); !errors.Is(err, ErrClash) {
		d.Fatalf("indexing %q from %s: %v", paths, working, err)
	}
	d.holds(before)
}

func (d *desk) holds(want texts) {
	d.Helper()
	if got := contentsOf(d.T, d.at(d.store)); !maps.Equal(got, want) {
		d.Fatalf("the store holds %q, want %q", got, want)
	}
}

func (d *desk) unpackTo(store string) {
	must(d, os.MkdirAll(filepath.Dir(d.at(store)), 0o777))
	_, err := Unpack(d.Context(), packed(d.T, d.at(d.store)), d.at(store), UnpackOptions{})
	must(d, err)
	d.store = store
}

// forge commits segments with any records, which no Writer would make.
func forge(t *testing.T, dir string, manifest store.Manifest, records []*doctable.Record, texts []string) {
	local, err := write.OpenLocal(dir)
	must(t, err)
	config, err := write.Options{}.Config(&manifest)
	must(t, err)
	config.SegmentLoad, config.LongDocument = 40<<10, 200
	local.Configure(&config)
	for i, record := range records {
		must(t, local.Add(t.Context(), record, []byte(texts[i]), nil))
	}
	manifest.Segments = local.Finish(t.Context())
	must(t, errors.Join(local.Commit(t.Context(), manifest), local.Close()))
}

var givenText = doctable.Origin{Form: doctable.Form{Format: "text", Encoding: "utf-8"}}

// age leaves the store knowing what one of format 1 or 2 knows, if it was indexed from the desk's top.
func (d *desk) age(format int, changes ...func(*doctable.Origin)) {
	last, err := commit.Last(commit.Folder(d.at(d.store)), nil)
	must(d, err)
	contents, manifest := contentsOf(d.T, d.at(d.store)), *last.Manifest
	var records []*doctable.Record
	var texts []string
	for document := range commit.InOrder(last.Segments) {
		record := new(write.Recorder).Of(document)
		record.Origin.Described, record.Origin.Remembered, record.Origin.Changed = format > 1, false, 0
		for _, change := range changes {
			change(record.Origin)
		}
		records, texts = append(records, record), append(texts, contents[record.ID])
	}
	if manifest.Inputs, manifest.Fields = nil, nil; format > 1 {
		manifest.Stretches = []store.Stretch{{Name: []byte("."), Path: []byte(d.top), Home: []byte(filepath.Dir(d.at(d.store)))}}
	}
	forge(d.T, d.at(d.store), manifest, records, texts)
	must(d, last.Release())
}

func TestPruneFromAnotherFolderKeepsFilesThatExist(t *testing.T) {
	d := newDesk(t, "s.cts", texts{"libros/a.txt": "mar", "libros/b.txt": "sol", "nuevo/n.txt": "luna"})
	d.index(Summary{Added: 2}, ".", "libros")
	d.index(Summary{Added: 1}, "nuevo", ".")
	d.remove("libros/b.txt")
	d.index(Summary{Unchanged: 1, Removed: 1}, "nuevo", "../libros")
	d.index(Summary{Unchanged: 2}, ".", ".")
	d.holds(texts{"libros/a.txt": "mar", "n.txt": "luna"})
}

func TestOneFileIsOneDocumentByAnyPath(t *testing.T) {
	d := newDesk(t, "s.cts", texts{"libros/a.txt": "mar", "otro/x.txt": "sol"})
	d.link("libros", "atajo")
	d.link("libros/a.txt", "otro/z.txt")
	d.index(Summary{Added: 2}, ".", "libros", "otro", "atajo", d.at("libros/a.txt"))
	for _, path := range []string{d.at("libros"), "../atajo", "../atajo/a.txt", "z.txt", "../libros/../libros/"} {
		d.index(Summary{Unchanged: 1}, "otro", path)
		d.put(texts{"libros/a.txt": path})
		d.index(Summary{Replaced: 1}, "otro", path)
		d.holds(texts{"libros/a.txt": path, "otro/x.txt": "sol"})
	}
}

func TestTwoFilesOfOneNameAreRefused(t *testing.T) {
	d := newDesk(t, "s.cts", texts{"enero/acta.txt": "puente", "febrero/acta.txt": "escuela"})
	d.index(Summary{Added: 1}, "enero", ".")
	d.clashes("febrero", ".")
	must(t, d.change(".", func(w *Writer) error { return w.Compact(t.Context()) }))
	d.clashes("febrero", "acta.txt")
	d.unpackTo("copia/s.cts")
	d.clashes("febrero", ".")
	d.remove("enero/acta.txt") // the store has the only copy
	d.clashes("febrero", ".")
	d.index(Summary{Added: 1}, ".", "febrero")
	d.holds(texts{"acta.txt": "puente", "febrero/acta.txt": "escuela"})
}

func TestTwoFilesOfOneNameAreRefusedBeforeACommit(t *testing.T) {
	d := newDesk(t, "s.cts", texts{"enero/acta.txt": "puente", "febrero/acta.txt": "escuela"})
	err := d.change("enero", func(w *Writer) error {
		_, err := w.AddFiles(t.Context(), []string{"."}, FileOptions{})
		must(t, errors.Join(err, os.Chdir("../febrero")))
		_, err = w.AddFiles(t.Context(), []string{"."}, FileOptions{})
		return err
	})
	if !errors.Is(err, ErrClash) {
		t.Errorf("got %v", err)
	}
}

func TestAMoveOfAFolderThatIsPartOfTheNames(t *testing.T) {
	for _, store := range []string{"viejo/s.cts", "viejo/índices/s.cts"} {
		d := newDesk(t, store, texts{"viejo/libros/a.txt": "mar", "viejo/libros/b.txt": "sol", "viejo/libros/c.txt": "río", "fuera/x.txt": "luz"})
		must(t, os.MkdirAll(filepath.Dir(store), 0o777))
		d.index(Summary{Added: 4}, ".", "viejo/libros", "fuera")
		d.move("viejo", "otro/nuevo")
		d.put(texts{"otro/nuevo/libros/a.txt": "cielo"})
		d.remove("otro/nuevo/libros/b.txt")
		d.index(Summary{Replaced: 1, Unchanged: 2, Removed: 1, Moved: 3}, ".", "otro/nuevo/libros", "fuera")
		d.move("otro/nuevo", "último")
		d.index(Summary{Unchanged: 2, Moved: 2}, "último", "libros")
		d.holds(texts{"viejo/libros/a.txt": "cielo", "viejo/libros/c.txt": "río", "fuera/x.txt": "luz"})
	}
}

func TestFilesOfRecordsMayShareAName(t *testing.T) {
	d := newDesk(t, "s.cts", texts{"enero/r.jsonl": jsonLines("1", "uno"), "febrero/r.jsonl": jsonLines("2", "dos")})
	d.index(Summary{Added: 1}, "enero", ".")
	d.index(Summary{Added: 1}, "febrero", ".")
	d.put(texts{"enero/r.jsonl": jsonLines("3", "tres")})
	d.index(Summary{Added: 1, Removed: 1}, "enero", ".")
	d.put(texts{"enero/r.jsonl": jsonLines("2", "otro")})
	d.clashes("enero", ".")
	d.holds(texts{"2": "dos", "3": "tres"})
}

func TestUpdatesGoOnAfterAMove(t *testing.T) {
	for name, test := range map[string]struct {
		move   func(*desk)
		folder string // that has the files afterwards
	}{
		"store":  {func(d *desk) { d.move("old/s.cts", "new/s.cts") }, "old"},
		"files":  {func(d *desk) { d.move("old/libros", "new/libros") }, "new"},
		"both":   {func(d *desk) { d.move("old", "deep/new") }, "deep/new"},
		"apart":  {func(d *desk) { d.move("old/s.cts", "x/s.cts"); d.move("old", "new") }, "new"},
		"unpack": {func(d *desk) { d.unpackTo("new/s.cts") }, "old"},
		"unpack beside the files": {func(d *desk) {
			d.unpackTo("new/s.cts")
			d.move("old/libros", "new/libros")
		}, "new"},
		"copy": {func(d *desk) {
			must(d, os.CopyFS(d.at("new"), os.DirFS(d.at("old"))))
			d.store = "new/s.cts"
		}, "new"},
	} {
		t.Run(name, func(t *testing.T) {
			d := newDesk(t, "old/s.cts", texts{"old/libros/a.txt": "mar", "old/libros/b.txt": "sol", "old/libros/c.txt": "sal"})
			d.index(Summary{Added: 3}, "old", "libros")
			test.move(d)
			d.put(texts{test.folder + "/libros/a.txt": "cielo", test.folder + "/libros/d.txt": "luna", "otro/libros/a.txt": "ajeno"})
			d.remove(test.folder + "/libros/b.txt")
			got, err := d.try(test.folder, FileOptions{Prune: true}, "libros")
			if must(t, err); (got.Moved == 3) != (test.folder != "old") {
				t.Errorf("got %+v", got)
			}
			d.holds(texts{"libros/a.txt": "cielo", "libros/c.txt": "sal", "libros/d.txt": "luna"})
			d.index(Summary{Unchanged: 3}, ".", d.at(test.folder+"/libros"))
			d.clashes("otro", "libros")
		})
	}
}

func TestAbsoluteNamesMoveWithTheStore(t *testing.T) {
	d := newDesk(t, "old/s.cts", texts{"old/libros/a.txt": "mar"})
	d.index(Summary{Added: 1}, ".", d.at("old/libros"))
	d.move("old", "new")
	d.put(texts{"new/libros/a.txt": "cielo"})
	d.index(Summary{Replaced: 1, Moved: 1}, ".", d.at("new/libros"))
	d.holds(texts{filepath.ToSlash(d.at("old/libros/a.txt")): "cielo"})
}

func TestAMoveWithoutEvidencePrunesNothing(t *testing.T) {
	d := newDesk(t, "s.cts", texts{"enero/a.txt": "mar", "febrero/b.txt": "sol"})
	d.index(Summary{Added: 1}, "enero", ".")
	d.remove("enero")
	d.index(Summary{Added: 1, Unplaced: 1}, "febrero", ".")
}

func TestAStoreWithoutPlacesNeverPrunesOnAGuess(t *testing.T) {
	d := newDesk(t, "s.cts", texts{
		"libros/a.txt": "mar", "libros/b.txt": "sol", "libros/c.txt": "sal", "nuevo/n.txt": "luna", "otro/libros/a.txt": "ajeno",
	})
	d.index(Summary{Added: 3}, ".", "libros")
	d.age(1)
	d.remove("libros/b.txt")
	d.clashes("otro", "libros")
	var spared []string
	_, err := d.try("nuevo", FileOptions{Prune: true, Unplaced: func(id string) { spared = append(spared, id) }}, ".")
	if must(t, err); !slices.Equal(spared, []string{"libros/b.txt"}) {
		t.Errorf("spared %q", spared)
	}
	d.remove("libros/c.txt") // its place is known by now
	d.index(Summary{Unchanged: 1, Removed: 1, Unplaced: 1}, ".", d.at("libros"))
	d.holds(texts{"libros/a.txt": "mar", "libros/b.txt": "sol", "n.txt": "luna"})
}

func TestRemoveBelow(t *testing.T) {
	d := newDesk(t, "s.cts", texts{"a/1.txt": "x", "ab/2.txt": "x", "r.jsonl": jsonLines("http://h/p/1", "x", "http://h/q", "x"), "otro/a/4.txt": "x"})
	d.index(Summary{Added: 4}, ".", "a", "ab", "r.jsonl")
	d.put(texts{"a/sub/3.txt": "x"})
	d.index(Summary{Added: 2, Unchanged: 1}, ".", d.at("a"), "otro")
	for _, test := range []struct {
		working, paths string
		want           int
	}{
		{".", "a", 2}, {".", "./a/ a/1.txt", 2}, {".", d.at("a"), 2}, {"a", ".", 2}, {".", ".", 6}, {".", "r.jsonl", 2},
		{".", "http://h/p/", 1}, {"otro", "a", 1}, {".", "a nada", 0}, {".", "a/1", 0}, {".", "", 0},
	} {
		must(t, os.Chdir(d.at(test.working)))
		w, err := OpenWriter(d.at(d.store), Options{})
		must(t, err)
		got, err := w.RemoveBelow(strings.Split(test.paths, " ")...)
		if got != test.want || errors.Is(err, ErrNoDocument) != (got == 0) {
			t.Errorf("%+v: %d, %v", test, got, err)
		}
		must(t, w.Close())
	}
}
