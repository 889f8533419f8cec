package index

import (
	"context"
	"fmt"
	"maps"
	"math/rand"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/internal/write"
	"github.com/ctsearch/ctsearch/store"
)

// jsonLines takes an id and a text for each record.
func jsonLines(pairs ...string) string {
	var file strings.Builder
	for pair := range slices.Chunk(pairs, 2) {
		fmt.Fprintf(&file, `{"id":%q,"text":%q}`+"\n", pair[0], pair[1])
	}
	return file.String()
}

func (d *desk) manifest() *store.Manifest {
	manifest, err := store.ReadManifest(d.at(d.store))
	must(d, err)
	return manifest
}

func TestOnlyChangedRecordsAreWritten(t *testing.T) {
	random, d := rand.New(rand.NewSource(6)), newDesk(t, "s.cts", nil)
	stored, files := texts{}, map[string]texts{"a.jsonl": {}, "b.jsonl": {}}
	d.index(Summary{}, ".", ".")
	for round := range 40 {
		name, model := []string{"a.jsonl", "b.jsonl"}[random.Intn(2)], texts{}
		for range 1 + random.Intn(6) {
			switch id := fmt.Sprint(name[:1], random.Intn(12)); random.Intn(4) {
			case 0:
				delete(files[name], id)
			case 1:
				files[name][id] = strings.ToUpper(files[name][id]) // the same size
			default:
				files[name][id] = plainText(random, random.Intn(60))
			}
		}
		files[name][name] = "never empty"
		var pairs []string
		ids := slices.Sorted(maps.Keys(files[name]))
		for _, i := range random.Perm(len(ids)) {
			pairs = append(pairs, ids[i], files[name][ids[i]])
		}
		d.put(texts{name: jsonLines(pairs...)})
		maps.Copy(model, files["a.jsonl"])
		maps.Copy(model, files["b.jsonl"])

		var want Summary
		for id, text := range model {
			if old, found := stored[id]; !found {
				want.Added++
			} else if old != text {
				want.Replaced++
			}
		}
		want.Unchanged, want.Removed = len(model)-want.Added-want.Replaced, len(stored)+want.Added-len(model)
		before := d.manifest().NextDocument
		if round%2 == 0 {
			d.index(want, ".", ".")
		} else { // what has vanished is remembered until it is pruned
			got, err := d.try(".", FileOptions{}, ".")
			if want.Vanished, want.Removed = want.Removed, 0; err != nil || got != want {
				t.Fatalf("round %d: %+v, %v; want %+v", round, got, err, want)
			}
			d.index(Summary{Unchanged: len(model), Removed: want.Vanished}, ".", ".")
		}
		if written := int(d.manifest().NextDocument - before); written != want.Added+want.Replaced {
			t.Fatalf("round %d: %d documents were written for %+v", round, written, want)
		}
		switch stored = model; round % 10 {
		case 4:
			must(t, d.change(".", func(w *Writer) error { return w.Compact(t.Context()) }))
		case 9:
			d.unpackTo(fmt.Sprint(round, ".cts"))
		}
		d.holds(model)
		if got, err := d.try(".", FileOptions{}, "."); err != nil {
			t.Fatal(err)
		} else if got != (Summary{Unchanged: len(model)}) {
			t.Fatalf("round %d: afterwards %+v", round, got)
		}
	}
}

func TestAFileIsReadAgainOnlyByForceOrForOtherOptions(t *testing.T) {
	d := newDesk(t, "s.cts", texts{"r.jsonl": jsonLines("1", "uno", "2", "dos")})
	d.index(Summary{Added: 2}, ".", ".")
	d.put(texts{"r.jsonl": jsonLines("1", "uno", "2", "dos")})
	d.index(Summary{Unchanged: 2}, ".", ".")
	generation := d.manifest().Generation
	if d.index(Summary{Unchanged: 2}, ".", "."); d.manifest().Generation != generation {
		t.Error("the records stayed, and the store lacks the file's new time")
	}
	d.put(texts{"r.jsonl": jsonLines("1", "uno", "2", "DOS")})
	if got, err := d.try(".", FileOptions{Force: true}, "."); err != nil || got != (Summary{Replaced: 2}) {
		t.Fatalf("by force: %+v, %v", got, err)
	}
	d.holds(texts{"1": "uno", "2": "DOS"})

	w, err := OpenWriter(d.store, Options{Language: "ro"})
	must(t, err)
	got, err := w.AddFiles(t.Context(), []string{"."}, FileOptions{})
	if must(t, w.Close()); err != nil || got.Replaced != 2 {
		t.Errorf("in another language: %+v, %v", got, err)
	}
}

func TestALongRecordIsComparedToItsEnd(t *testing.T) {
	long := strings.Repeat("la casa ", write.HeadSize/4)
	d := newDesk(t, "s.cts", texts{"r.jsonl": jsonLines("1", long+"a", "2", long+"a")})
	d.index(Summary{Added: 2}, ".", ".")
	d.put(texts{"r.jsonl": jsonLines("1", long+"a", "2", long+"b")})
	d.index(Summary{Unchanged: 1, Replaced: 1}, ".", ".")
	if got := contentsOf(t, d.store); got["1"] != long+"a" || got["2"] != long+"b" {
		t.Error("the texts differ")
	}
}

// cancelledBy is a context that ends once something is so.
type cancelledBy struct {
	context.Context
	condition func() bool
}

func (c cancelledBy) Err() error {
	if c.condition() {
		return context.Canceled
	}
	return nil
}

func TestAFailedCodecChangeIsNotRecorded(t *testing.T) {
	d := newDesk(t, "s.cts", texts{"a.txt": "la casa"})
	d.index(Summary{Added: 1}, ".", ".")
	first := d.manifest().Generation
	w, err := OpenWriter(d.store, Options{Codec: "plain", Model: "segmented"})
	must(t, err)
	must(t, w.AddText(t.Context(), "b", "el mar"))
	err = w.Commit(cancelledBy{t.Context(), func() bool { return d.manifest().Generation > first }})
	if must(t, w.Close()); err == nil || d.manifest().Codec != "scdc" || d.manifest().Model != "joined" {
		t.Errorf("%v left %+v", err, d.manifest())
	}
	d.holds(texts{"a.txt": "la casa", "b": "el mar"})
}
