package index

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/rand"
	"os"
	"path"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/input"
	"github.com/ctsearch/ctsearch/internal/write"
)

func (d *desk) must(options FileOptions, paths ...string) Summary {
	d.Helper()
	summary, err := d.try(".", options, paths...)
	must(d, err)
	return summary
}

func (d *desk) refuses(want error, options FileOptions, paths ...string) {
	d.Helper()
	before := contentsOf(d.T, d.at(d.store))
	if _, err := d.try(".", options, paths...); !errors.Is(err, want) {
		d.Fatalf("indexing %q: %v, want %v", paths, err, want)
	}
	d.holds(before)
}

func TestOptionsAndCataloguesOutliveCompactingAndPacking(t *testing.T) {
	d := newDesk(t, "s.cts", texts{"d/a.csv": "id,body,autor,correo\n1,mar,Ruiz,secreto", "d/privado/b.txt": "diario", "c.csv": "clave,acceso\n1,sí\n2,no"})
	d.must(FileOptions{
		TextField: "body", Fields: []string{"autor"}, Exclude: []string{"privado"},
		Catalogues: []string{"c.csv"}, CatalogueOptions: corpus.CatalogueOptions{Key: "clave"},
	}, "d")
	must(t, d.change(".", func(w *Writer) error { return w.Compact(t.Context()) }))
	d.unpackTo("otra/u.cts")
	d.put(texts{"d/a.csv": "id,body,autor,correo\n1,mar,Ruiz,secreto\n2,luna,Gil,secreto"})
	d.must(FileOptions{Prune: true})
	d.hasFields(texts{"1": "acceso=sí autor=Ruiz clave=1", "2": "acceso=no autor=Gil clave=2"})

	d.put(texts{"c.csv": "clave,acceso\n1,no"})
	d.must(FileOptions{}, "d")
	d.hasFields(texts{"1": "acceso=no autor=Ruiz clave=1", "2": "autor=Gil"})
	d.put(texts{"c.csv": "clave,acceso\nx,no"})
	d.refuses(ErrNoPartner, FileOptions{})
	d.remove("c.csv")
	if _, err := d.try(".", FileOptions{}); err == nil || !strings.Contains(err.Error(), "--forget metadata") {
		t.Errorf("without its catalogue: %v", err)
	}
	d.must(FileOptions{Forget: []string{"metadata"}})
	d.must(FileOptions{})
	d.hasFields(texts{"1": "acceso=no autor=Ruiz clave=1", "2": "autor=Gil"})
}

func TestWhatAnEarlierReleaseLeftOutStaysOut(t *testing.T) {
	for _, globs := range []FileOptions{{Exclude: []string{"privado"}}, {Include: []string{"a.*"}}} {
		d := newDesk(t, "s.cts", nil)
		d.clock = d.clock.Add(-time.Hour)
		d.put(texts{"d/a.txt": "mar", "d/privado/b.txt": "diario", "d/fotos/x.bin": "\x00\x00\x00\x01"})
		d.must(globs, "d")
		d.age(2)
		d.refuses(ErrOptionsUnknown, FileOptions{}, "d")
		d.must(globs, "d")
		d.put(texts{"d/nuevo/a.txt": "sol"})
		d.must(FileOptions{}, "d")
		d.holds(texts{"d/a.txt": "mar", "d/nuevo/a.txt": "sol"})
	}
}

func TestEachFolderKeepsItsCatalogue(t *testing.T) {
	d := newDesk(t, "s.cts", texts{"es/a.txt": "mar", "es/b.txt": "sol", "fr/a.txt": "mer", "es.csv": "id,x\na,1\nb,2", "fr.csv": "id,x\na,3", "y.csv": "id,y\na,4"})
	d.must(FileOptions{Catalogues: []string{"es.csv"}}, "es")
	d.must(FileOptions{Catalogues: []string{"fr.csv", "y.csv"}}, "fr")
	d.must(FileOptions{})
	d.hasFields(texts{"es/a.txt": "x=1", "es/b.txt": "x=2", "fr/a.txt": "x=3 y=4"})
	d.remove("es/b.txt") // its document must lose the old catalogue's fields all the same
	d.must(FileOptions{Catalogues: []string{"y.csv"}}, "es")
	d.hasFields(texts{"es/a.txt": "y=4", "es/b.txt": "", "fr/a.txt": "x=3 y=4"})
}

func TestARecordNeverReplacesOneThatAnotherFileStillHas(t *testing.T) {
	d := newDesk(t, "s.cts", texts{"d/ene.jsonl": jsonLines("1", "puente", "2", "río"), "feb.jsonl": jsonLines("1", "escuela")})
	d.must(FileOptions{}, "d")
	d.refuses(ErrClash, FileOptions{}, "feb.jsonl")
	d.put(texts{"d/ene.jsonl": jsonLines("1", "puente", "2", "arroyo")})
	d.refuses(ErrClash, FileOptions{}, "feb.jsonl")
	d.refuses(ErrClash, FileOptions{}, "feb.jsonl", "d")
	d.must(FileOptions{}, "d")
	d.must(FileOptions{Replace: true}, "feb.jsonl")
	for range 2 {
		d.must(FileOptions{Replace: true})
		d.holds(texts{"1": "escuela", "2": "arroyo"})
	}
	// A record that has moved to another file takes its id along, and so does standard input.
	d.put(texts{"d/ene.jsonl": jsonLines("3", "monte"), "mar.jsonl": jsonLines("2", "fuente")})
	d.must(FileOptions{}, "mar.jsonl")
	d.must(FileOptions{Stdin: strings.NewReader(jsonLines("1", "plaza"))}, "-")
	d.holds(texts{"1": "plaza", "2": "fuente"})
}

func TestAnIdThatWasSkippedAtFirstIsSkippedAgain(t *testing.T) {
	d := newDesk(t, "s.cts", texts{"d/a.jsonl": jsonLines("1", "uno"), "d/b.jsonl": jsonLines("1", "otro")})
	d.index(Summary{Added: 1, Skipped: 1}, ".", "d")
	d.index(Summary{Unchanged: 1, Skipped: 1}, ".", "d")
	d.holds(texts{"1": "uno"})
}

func TestPruneNeverEmptiesAPath(t *testing.T) {
	prune := FileOptions{Prune: true}
	d := newDesk(t, "s.cts", texts{"d/a.txt": "mar", "r/2024.jsonl": jsonLines("1", "uno", "2", "dos")})
	d.must(FileOptions{}, "d", "r")
	d.move("r/2024.jsonl", "r/2025.jsonl")
	d.index(Summary{Replaced: 2}, ".", "r")
	d.put(texts{"r/2025.jsonl": ""})
	d.refuses(ErrEmptied, prune, "r")
	d.remove("d/a.txt")
	d.put(texts{"d/NOT-MOUNTED.txt": "nada"})
	d.refuses(ErrEmptied, prune, "d")
	must(t, d.change(".", func(w *Writer) error { _, err := w.RemoveBelow("d", "r"); return err }))
	d.refuses(ErrNoPaths, prune)
}

func TestALongFileThatOnlySeemsChangedStaysWhereItIs(t *testing.T) {
	long := strings.Repeat("la casa\n", write.HeadSize/6)
	d := newDesk(t, "s.cts", texts{"a.txt": long})
	d.index(Summary{Added: 1}, ".", ".")
	d.put(texts{"a.txt": long})
	d.index(Summary{Unchanged: 1}, ".", ".")
	for _, text := range []string{long + "mar", long[:len(long)-9] + "X", long[:len(long)-20]} {
		d.put(texts{"a.txt": text})
		if d.index(Summary{Replaced: 1}, ".", "."); contentsOf(t, d.store)["a.txt"] != text {
			t.Fatal("the texts differ")
		}
	}
	if runtime.GOOS != "windows" {
		must(t, errors.Join(os.WriteFile("a.txt", []byte("X"+long[1:len(long)-20]), 0o666), os.Chtimes("a.txt", d.clock, d.clock)))
		d.index(Summary{Replaced: 1}, ".", ".")
	}
}

func TestAPrivateFileClosesTheStore(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("it has no such modes")
	}
	for _, c := range []struct {
		path       string
		mode, want os.FileMode
	}{{"d/a.txt", 0o644, 0o755}, {"d/a.txt", 0o600, 0o700}, {"d/a.txt", 0o640, 0o750}, {"d", 0o700, 0o700}, {"c.csv", 0o600, 0o700}, {"d/x.bin", 0o600, 0o755}} {
		d := newDesk(t, "s.cts", texts{"d/a.txt": "diario", "d/x.bin": "\x00\x00\x00\x01", "c.csv": "id,x\na,1", "b.txt": "mar"})
		d.must(FileOptions{}, "b.txt")
		for name, mode := range map[string]os.FileMode{"s.cts": 0o755, "d": 0o755, "d/a.txt": 0o644, "c.csv": 0o644} {
			must(t, os.Chmod(name, mode))
		}
		must(t, os.Chmod(c.path, c.mode))
		hasMode := func(want os.FileMode) {
			if info, err := os.Stat("s.cts"); err != nil || info.Mode().Perm() != want {
				t.Errorf("%+v: %v, %v", c, info.Mode(), err)
			}
		}
		if _, err := d.try(".", FileOptions{Strict: true}, "d"); err == nil {
			t.Fatal("nothing was skipped")
		}
		hasMode(0o755)
		said := false
		d.must(FileOptions{Catalogues: []string{"c.csv"}, Noted: func(corpus.Warning) { said = true }}, "d")
		if hasMode(c.want); said != (c.want != 0o755) {
			t.Errorf("%+v: said so: %v", c, said)
		}
	}
}

// cancelling ends a context as it is read.
type cancelling struct{ cancel func() }

func (c cancelling) Read(buffer []byte) (int, error) {
	c.cancel()
	return copy(buffer, strings.Repeat("el ", len(buffer)/3+1)), nil
}

func TestAFailedCallChangesNothingAndTheWriterGoesOn(t *testing.T) {
	d := newDesk(t, "s.cts", texts{"d/a.txt": "mar", "d/b.txt": "sol"})
	d.must(FileOptions{}, "d")
	d.put(texts{"d/a.txt": "cielo", "d/c.txt": "luna", "d/z.bin": "\x00\x00\x00\x01"})
	must(t, d.change(".", func(w *Writer) error {
		must(t, errors.Join(w.AddText(t.Context(), "p", "pez"), w.AddText(t.Context(), "d/c.txt", "antes")))
		ctx, cancel := context.WithCancel(t.Context())
		text := io.MultiReader(strings.NewReader(strings.Repeat("la ", write.HeadSize)), cancelling{cancel})
		for _, err := range []error{w.Add(ctx, "p", text), w.AddText(ctx, "q", "x"), w.Commit(ctx)} {
			if !errors.Is(err, context.Canceled) {
				t.Errorf("got %v", err)
			}
		}
		for _, paths := range [][]string{{"d"}, {"missing"}} {
			if _, err := w.AddFiles(t.Context(), paths, FileOptions{Strict: true, Exclude: []string{"b.txt"}}); err == nil {
				t.Errorf("%q went in", paths)
			}
		}
		return w.AddText(t.Context(), "r", "red")
	}))
	texts{"d/a.txt": "mar", "d/b.txt": "sol", "d/c.txt": "antes", "p": "pez", "r": "red"}.check(t, d.store)
	d.index(Summary{Replaced: 2, Unchanged: 1, Skipped: 1}, ".", "d")
}

func TestConcurrentCallsTakeTurns(t *testing.T) {
	dir, model := t.TempDir(), texts{}
	for i := range 200 {
		model[fmt.Sprint(i)] = fmt.Sprint("la casa w", i)
	}
	must(t, update(dir, func(w *Writer) error {
		var group sync.WaitGroup
		for id, text := range model {
			group.Go(func() {
				err := errors.Join(w.AddText(t.Context(), "x"+id, text), w.AddText(t.Context(), id, text), w.Remove("x"+id))
				if strings.HasSuffix(id, "00") {
					err = errors.Join(err, w.Commit(t.Context()))
				}
				if err != nil {
					t.Error(err)
				}
			})
		}
		group.Wait()
		return nil
	}))
	model.check(t, dir)
}

func TestSetFields(t *testing.T) {
	d := newDesk(t, "s.cts", texts{"r.jsonl": `{"id":"r","text":"mar","a":1,"b":2}`, "c.csv": "id,c\nr,3"})
	d.must(FileOptions{Catalogues: []string{"c.csv"}}, "r.jsonl")
	other := NewFields(map[string][]string{"a": {"4"}})
	must(t, d.change(".", func(w *Writer) error {
		if err := w.SetFields("nada", other); !errors.Is(err, ErrNoDocument) {
			t.Error(err)
		}
		return errors.Join(w.AddText(t.Context(), "p", "pez"), w.SetFields("p", other), w.SetFields("r", other))
	}))
	d.hasFields(texts{"r": "a=4 c=3", "p": "a=4"})
	if got := d.manifest().Fields; !slices.Equal(got, []string{"a", "b", "c", "language"}) {
		t.Errorf("the store has had %q", got)
	}
}

// After any moves and edits, indexing with Prune must leave just what the folder has.
func TestRandomHistoriesOfMovesAndEdits(t *testing.T) {
	if input.Identity(t.TempDir()) == "" {
		t.Skip("this file system does not tell when a folder was made")
	}
	for seed := range int64(20) {
		random, project, home := rand.New(rand.NewSource(seed)), "p0", "p0"
		model := texts{"libros/0.txt": "cero", "libros/sub/1.txt": "uno"}
		d := newDesk(t, "p0/s.cts", texts{"p0/libros/0.txt": "cero", "p0/libros/sub/1.txt": "uno"})
		d.index(Summary{Added: 2}, project, "libros")
		for step := 1; step <= 4; step++ {
			switch next := fmt.Sprint("p", step); random.Intn(4) {
			case 0:
				d.move(project+"/libros", next+"/libros")
				project = next
			case 1:
				d.move(project, next)
				project, home = next, path.Dir(d.store)
			case 2:
				d.move(home+"/s.cts", next+"/s.cts")
				home = next
			}
			names := slices.Sorted(maps.Keys(model))
			for i, at := range random.Perm(len(names)) {
				if name := names[at]; i > 0 && random.Intn(2) == 0 {
					delete(model, name)
					d.remove(project + "/" + name)
				} else if random.Intn(4) > 0 {
					model[name] += " más"
					d.put(texts{project + "/" + name: model[name]})
				}
			}
			name := fmt.Sprintf("libros/%d/n.txt", step)
			model[name] = "nuevo"
			d.put(texts{project + "/" + name: "nuevo"})
			if _, err := d.try(project, FileOptions{Prune: true}, [][]string{{"libros"}, nil}[random.Intn(2)]...); err != nil {
				t.Fatalf("seed %d, step %d: %v", seed, step, err)
			}
			d.holds(model)
		}
	}
}
