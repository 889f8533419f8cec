package index

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math/rand"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/internal/archive"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/store"
)

const page = 4096

// oneSegment makes a store whose text lies in several pages.
func oneSegment(t *testing.T) (dir string, model texts) {
	random, dir, model := rand.New(rand.NewSource(8)), t.TempDir(), texts{}
	for i := range 8 {
		model[fmt.Sprint("d", i)] = plainText(random, 2500)
	}
	w, err := OpenWriter(dir, Options{Language: "es"})
	must(t, err)
	must(t, errors.Join(model.addTo(w), w.Commit(t.Context()), w.Close()))
	return dir, model
}

// spoiled returns a copy of a store with one file changed.
func spoiled(t *testing.T, dir, name string, spoil func(data []byte)) string {
	t.Helper()
	dir = copyOfStore(t, dir)
	data, err := os.ReadFile(filepath.Join(dir, name))
	must(t, err)
	spoil(data)
	must(t, os.WriteFile(filepath.Join(dir, name), data, 0o666))
	return dir
}

// repaired repairs a store, which must then be sound and hold what the repair says.
func repaired(t *testing.T, dir string) (*Repaired, texts) {
	t.Helper()
	done, err := Repair(t.Context(), dir)
	must(t, err)
	ix, err := Open(dir)
	must(t, err)
	report, verifyErr := ix.Verify(t.Context())
	found, err := readBack(ix)
	must(t, errors.Join(verifyErr, err, ix.Close()))
	if len(report.Problems) > 0 || len(found) != done.Documents {
		t.Fatalf("after %+v there are %d documents, and %v", done, len(found), report.Problems)
	}
	return done, found
}

func pagesOf(t *testing.T, dir, name string) int {
	info, err := os.Stat(filepath.Join(dir, name))
	must(t, err)
	return int(info.Size()+page-1) / page
}

// Each page of each file gets a flip anywhere, and one where bbolt keeps its own fields.
// Where there is parity it is also zeroed, and overwritten.
func TestRepairRestoresAFlippedBitOrALostPage(t *testing.T) {
	random := rand.New(rand.NewSource(9))
	flip := func(data []byte) { data[random.Intn(len(data))] ^= 1 << random.Intn(8) }
	flips := []func([]byte){flip, func(data []byte) { flip(data[:80]) }}
	losses := append(flips, func(data []byte) { clear(data) }, func(data []byte) { _, _ = random.Read(data) })
	fresh, _ := oneSegment(t)
	trials := 0
	for dir, spoilers := range map[string][]func([]byte){fresh: losses, "../testdata/frozen/v1/scdc-spaceless.cts": flips} {
		random.Seed(9)
		want := contentsOf(t, dir)
		for _, name := range []string{"ctsearch.manifest", "000001.segment"} {
			for number := range pagesOf(t, dir, name) {
				for kind, spoil := range spoilers {
					changed := false
					done, got := repaired(t, spoiled(t, dir, name, func(data []byte) {
						data = data[number*page : min((number+1)*page, len(data))]
						before := slices.Clone(data)
						spoil(data)
						changed = !slices.Equal(data, before)
					}))
					if trials++; !maps.Equal(got, want) || len(done.Problems) > 0 || (len(done.Mended) == 1) != changed {
						t.Fatalf("%s of %s, page %d, damage %d: %+v", name, dir, number, kind, done)
					}
				}
			}
		}
	}
	if trials < 80 {
		t.Errorf("only %d trials", trials)
	}
}

func TestRepairKeepsAStoreInItsFormat(t *testing.T) {
	dir := spoiled(t, "../testdata/frozen/v1/scdc-spaceless.cts", "000002.segment", func(data []byte) { data[30_000] ^= 4 })
	repaired(t, dir)
	if data, err := os.ReadFile(filepath.Join(dir, "ctsearch.manifest")); err != nil || string(data[9:26]) != "ctsearch-store 1 " {
		t.Errorf("%s, %v", data, err)
	}
}

func TestRepairOfWorseDamageKeepsTheRestAndSaysWhatIsLost(t *testing.T) {
	sound, model := oneSegment(t)
	outcomes := map[string]bool{}
	for number := range pagesOf(t, sound, "000001.segment") - 1 {
		dir := spoiled(t, sound, "000001.segment", func(data []byte) {
			for at := range 2 * page {
				data[number*page+at] ^= byte(at / 7)
			}
		})
		done, got := repaired(t, dir)
		for id, text := range model {
			if saved, found := got[id]; found && saved != text || !done.Unnamed && found == slices.Contains(done.Lost, id) {
				t.Fatalf("pages from %d: %s is wrong, or not accounted for in %+v", number, id, done)
			}
		}
		kept, _ := filepath.Glob(filepath.Join(dir, "*.damaged"))
		if complete := len(got) == len(model); complete != done.Complete() || complete != (len(kept) == 0) || len(kept) != len(done.Kept) {
			t.Fatalf("pages from %d: %d documents and the files %q after %+v", number, len(got), kept, done)
		}
		if got.check(t, dir); len(got) > 0 {
			outcomes[fmt.Sprint("some, complete: ", done.Complete())] = true
		} else {
			outcomes["none"] = true
		}
	}
	if len(outcomes) != 3 {
		t.Errorf("only %v", outcomes)
	}
}

func TestRepairOfASoundStoreChangesNothing(t *testing.T) {
	dir, _ := oneSegment(t)
	before, err := store.ReadManifest(dir)
	must(t, err)
	repaired(t, dir)
	if after, err := store.ReadManifest(dir); err != nil || after.Generation != before.Generation {
		t.Errorf("%+v, %v", after, err)
	}
	if _, err := Repair(t.Context(), t.TempDir()); !errors.Is(err, ErrNotStore) {
		t.Errorf("an empty folder: %v", err)
	}
}

func TestIndexBringsBackRecordsThatWereLostUnnamed(t *testing.T) {
	d := newDesk(t, "s.cts", texts{"r.jsonl": jsonLines("1", "uno")})
	d.index(Summary{Added: 1}, ".", "r.jsonl")
	d.put(texts{"r.jsonl": jsonLines("1", "uno", "2", "dos")})
	d.index(Summary{Added: 1, Unchanged: 1}, ".", "r.jsonl")
	d.remove("s.cts/000001.segment")
	repaired(t, d.at(d.store))
	d.index(Summary{Added: 1, Unchanged: 1}, ".", "r.jsonl")

	var out bytes.Buffer
	w := archive.NewWriter(t.Context(), &out, archive.Summary{Documents: 2, TextBytes: 6000}, 2000)
	defer w.Close()
	first, second := strings.Repeat("uno ", 1400), strings.Repeat("dos ", 100)
	d.put(texts{"r.jsonl": jsonLines("1", first, "2", second)})
	info, err := os.Stat("r.jsonl")
	must(t, err)
	origin := &doctable.Origin{Path: "r.jsonl", Size: info.Size(), ModTime: info.ModTime().UnixNano(), Form: givenText.Form}
	for i, text := range []string{first, second} {
		must(t, errors.Join(w.Begin(&doctable.Record{ID: fmt.Sprint(i + 1), Origin: origin, Bytes: len(text)}), w.Text([]byte(text))))
	}
	must(t, w.Finish())
	d.store = "t.cts"
	copy(out.Bytes()[60:], "ruin") // the first piece, and with it all trace of the first record
	_, err = Salvage(t.Context(), &out, d.store, UnpackOptions{})
	must(t, err)
	d.holds(texts{"2": second})
	_, err = d.try(".", FileOptions{}, "r.jsonl")
	must(t, err)
	d.holds(texts{"1": first, "2": second})
}
