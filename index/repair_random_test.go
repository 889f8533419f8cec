package index

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/rand"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/store"
)

var repairTrials = flag.Int("repair-trials", 2, "how often to damage each store at random")

// mixedStore has one segment with fields, pages, annotation and deleted documents. Its
// annotated documents are so short that one ends next to every checked chunk of codes.
func mixedStore(t *testing.T, random *rand.Rand, options Options) (dir, name string) {
	var tagged, records, paged strings.Builder
	for i := range 1500 {
		fmt.Fprintf(&tagged, "# newdoc id = t%d\n", i)
		for id := range 1 + random.Intn(3) {
			fmt.Fprintf(&tagged, "%d\tw%d\tl%d\tNOUN\t_\t_\t_\t_\t_\t_\n", id+1, random.Intn(900), random.Intn(3))
		}
		tagged.WriteString("\n")
	}
	for i := range 300 {
		fmt.Fprintf(&records, `{"id":"%x","text":%q,"url":"%x"}`+"\n", random.Uint64(), plainText(random, 40), random.Uint64())
		fmt.Fprintf(&paged, `<pb n="%x"/><p>%d</p>`, random.Uint64(), i)
	}
	folder := t.TempDir()
	for name, content := range map[string]string{"a.conllu": tagged.String(), "b.jsonl": records.String(), "c.xml": "<TEI><text>" + paged.String() + "</text></TEI>"} {
		must(t, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600))
	}
	dir = t.TempDir()
	w, err := OpenWriter(dir, options)
	must(t, err)
	_, err = w.AddFiles(t.Context(), []string{folder}, FileOptions{Strict: true})
	must(t, errors.Join(err, w.Compact(t.Context())))
	ids, err := idsOf(dir)
	must(t, errors.Join(err, w.Remove(ids[3]), w.Remove(ids[1600]), w.Commit(t.Context()), w.Close()))
	files, _ := filepath.Glob(filepath.Join(dir, "*.segment"))
	if len(files) != 1 {
		t.Fatalf("the segments are %q", files)
	}
	return dir, filepath.Base(files[0])
}

func idsOf(dir string) (ids []string, err error) {
	ix, err := Open(dir)
	if err != nil {
		return nil, err
	}
	err = ix.Documents(context.Background(), func(d Document) error {
		ids = append(ids, d.ID)
		return nil
	})
	return ids, errors.Join(err, ix.Close())
}

// Whatever the damage, a repair ends in a sound store with each document that Verify found whole.
func TestRepairKeepsEveryWholeDocument(t *testing.T) {
	for seed, options := range []Options{{}, {Codec: "plain"}, {Codec: "tagged", Model: "segmented"}} {
		random := rand.New(rand.NewSource(int64(seed)))
		options.Language = "es"
		sound, name := mixedStore(t, random, options)
		model, pages, partial := contentsOf(t, sound), pagesOf(t, sound, name), 0
		try := func(numbers ...int) {
			dir := spoiled(t, sound, name, func(data []byte) {
				for _, number := range numbers {
					_, _ = random.Read(data[number*page : (number+1)*page])
				}
			})
			ix, err := Open(dir)
			before := &Report{}
			if err == nil {
				before, err = ix.Verify(t.Context())
				must(t, errors.Join(err, ix.Close()))
			}
			defer func() {
				if t.Failed() {
					t.Logf("%+v, pages %v of %d", options, numbers, pages)
				}
			}()
			_, got := repaired(t, dir)
			if len(got) < before.Documents {
				t.Fatalf("%d documents are left of %d whole ones", len(got), before.Documents)
			}
			for id, text := range got {
				if want, found := model[id]; !found || text != want {
					t.Fatalf("%s is wrong", id)
				}
			}
			if len(got) > 0 && len(got) < len(model) {
				partial++
			}
			must(t, os.RemoveAll(dir))
		}
		if seed == 0 {
			for number := range pages - 1 {
				try(number, pages-1) // the last page is the parity
			}
			if partial < 5 {
				t.Errorf("only %d repairs saved a part of the store", partial)
			}
		}
		for range *repairTrials {
			try(random.Perm(pages)[:2+random.Intn(3)]...)
		}
	}
}

func TestDamageToADeletedDocumentsSizeDoesNotCostItsSegment(t *testing.T) {
	const documents, name = 10_000, "000001.segment"
	random, sound := rand.New(rand.NewSource(3)), t.TempDir()
	w, err := OpenWriter(sound, Options{Language: "es"})
	must(t, err)
	must(t, w.AddText(t.Context(), "long", strings.Repeat("mar ", 10_000))) // each size now takes two bytes
	for i := range documents {
		must(t, w.AddText(t.Context(), fmt.Sprint(i), strings.Repeat("a", 1+random.Intn(50))))
	}
	must(t, errors.Join(w.Commit(t.Context()), w.Remove(fmt.Sprint(documents/2)), w.Commit(t.Context()), w.Close()))
	manifest, err := store.ReadManifest(sound)
	must(t, err)
	opened, err := segment.Open(sound, manifest.Segments[0])
	must(t, err)
	section, err := opened.Group(segment.GroupDocuments).Section("bytes")
	must(t, err)
	sizes := bytes.Clone(section.Unchecked())
	must(t, opened.File.Close())
	dir := spoiled(t, sound, name, func(data []byte) {
		middle := bytes.Index(data, sizes) + len(sizes)/2
		clear(data[middle : middle+8])
		clear(data[len(data)-page:]) // the parity
	})
	ix, err := Open(dir)
	must(t, err)
	if _, err := ix.Search(t.Context(), "mar", SearchOptions{}); !errors.Is(err, ErrDamaged) {
		t.Errorf("a search gave %v", err)
	}
	must(t, ix.Close())
	if done, got := repaired(t, dir); len(got) < documents*3/4 || len(got)+len(done.Lost) != documents {
		t.Errorf("%d documents are saved, and %d named as lost", len(got), len(done.Lost))
	}
}

// Only a shortcut depends on the bytes before it. These documents start with none, and one at the very start of a chunk.
func TestDamageSparesTheDocumentsAfterItsChunk(t *testing.T) {
	model := texts{}
	for i := range 2200 {
		model[fmt.Sprintf("d%04d", i)] = fmt.Sprint("w", i)
	}
	for i := range 400 {
		model["z"] += strings.Repeat(fmt.Sprint("y z", i, " "), 8) + strings.Repeat(fmt.Sprint("x", i, " "), 9) // the second lend their bytes to the first
	}
	for _, options := range []Options{{}, {Model: "spaceless"}, {Codec: "plain"}} {
		sound := t.TempDir()
		options.Language = "es"
		w, err := OpenWriter(sound, options)
		must(t, err)
		must(t, errors.Join(model.addTo(w), w.Commit(t.Context()), w.Close()))
		ix, err := Open(sound)
		must(t, err)
		var name string
		var codes []byte
		var spared []string
		must(t, errors.Join(ix.read(t.Context(), func(s *snapshot) {
			in := s.Segments[0]
			if name = filepath.Base(in.File.Path()); in.HasShortcuts != (options.Model == "" && options.Codec == "") {
				t.Errorf("%+v: shortcuts are %v", options, in.HasShortcuts)
			}
			codes = bytes.Clone(maps.Collect(in.Group(segment.TextGroup(0)).Sections())[segment.SectionCodes].Unchecked())
			for number := range in.Documents.Count {
				if in.Text(number).Start >= in.BlockStart(store.ChunkSize>>segment.BlockShift) {
					spared = append(spared, in.Documents.ID(number))
				}
			}
		}), ix.Close()))
		_, got := repaired(t, spoiled(t, sound, name, func(data []byte) {
			copy(data[bytes.Index(data, codes[:200])+100:], "overwritten")
			copy(data[len(data)-page:], bytes.Repeat([]byte("parity"), page))
		}))
		lost := slices.DeleteFunc(slices.Clone(spared), func(id string) bool { return got[id] == model[id] })
		if len(spared) == 0 || len(got) == len(model) || len(lost) > 0 {
			t.Errorf("%+v: %d documents are left, without %d of the %d after the damage", options, len(got), len(lost), len(spared))
		}
	}
}
