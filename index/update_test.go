package index

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/rand"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/internal/write"
)

// texts is the model of a store: what each id should give back.
type texts map[string]string

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// tinyWriter opens a writer that spills, and cuts parts and segments, on little text.
func tinyWriter(dir string, options Options) (*Writer, error) {
	w, err := OpenWriter(dir, options)
	if err == nil {
		w.session.Config.SegmentLoad, w.session.Config.OwnSegment, w.session.Config.BatchSize = 64<<10, 2<<10, 1<<10
		w.session.Config.TokenMemory, w.session.Config.PartShift = 2<<10, 2
	}
	return w, err
}

func update(dir string, work func(*Writer) error) error {
	w, err := tinyWriter(dir, Options{})
	if err != nil {
		return err
	}
	if err = work(w); err == nil {
		err = w.Commit(context.Background())
	}
	return errors.Join(err, w.Close())
}

func (model texts) addTo(w *Writer) error {
	for _, id := range slices.Sorted(maps.Keys(model)) {
		if err := w.AddText(context.Background(), id, model[id]); err != nil {
			return err
		}
	}
	return nil
}

func readBack(ix *Index) (texts, error) {
	found := texts{}
	return found, ix.Documents(context.Background(), func(d Document) (err error) {
		found[d.ID], err = ix.Text(context.Background(), d.ID)
		return err
	})
}

func contentsOf(t *testing.T, dir string) texts {
	t.Helper()
	ix, err := Open(dir)
	must(t, err)
	found, err := readBack(ix)
	must(t, errors.Join(err, ix.Close()))
	return found
}

var plainWords = strings.Fields("el la de que y en un casa mar viento molino camino noche agua luz puerta")

// plainText is lower-case ASCII words between white space, so strings.Fields is its tokenizer.
func plainText(random *rand.Rand, words int) string {
	var text strings.Builder
	for range words {
		if random.Intn(8) == 0 {
			fmt.Fprintf(&text, "w%d", random.Intn(400))
		} else {
			text.WriteString(plainWords[random.Intn(1+random.Intn(len(plainWords)))])
		}
		text.WriteByte(" \n"[random.Intn(10)/9])
	}
	return text.String()
}

func (model texts) count(phrase string) (documents, matches int) {
	want := strings.Fields(phrase)
	for _, text := range model {
		words, before := strings.Fields(text), matches
		for i := 0; i+len(want) <= len(words); i++ {
			if slices.Equal(words[i:i+len(want)], want) {
				matches++
			}
		}
		documents += min(matches-before, 1)
	}
	return documents, matches
}

var probePhrases = []string{"el", "puerta", "w7", "la casa", "el el de"}

// compare returns how the store differs from the model, or its first error.
func (model texts) compare(ix *Index) (difference string, err error) {
	ctx := context.Background()
	// Grep comes first, because it has its own way to text that is still unread.
	var got, want []string
	err = ix.Grep(ctx, "casa", GrepOptions{}, func(line *Line) error {
		got = append(got, fmt.Sprint(line.ID, ":", line.Number, ":", string(line.Text)))
		return nil
	})
	if err != nil {
		return "", err
	}
	for id, text := range model {
		for i, line := range strings.Split(text, "\n") {
			if slices.Contains(strings.Fields(line), "casa") {
				want = append(want, fmt.Sprint(id, ":", i+1, ":", line))
			}
		}
	}
	if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		return fmt.Sprintf("grep finds other lines: %d, and the model %d", len(got), len(want)), nil
	}
	for _, phrase := range probePhrases {
		wantDocuments, wantMatches := model.count(phrase)
		result, err := ix.Search(ctx, `"`+phrase+`"`, SearchOptions{})
		if err != nil {
			return "", err
		}
		for _, hit := range result.Hits {
			if s, text := hit.Snippets[0], model[hit.ID]; !strings.HasPrefix(text[min(s.Offset, len(text)):], s.Text) {
				return fmt.Sprintf("%s: the snippet %q is not in %s", phrase, s.Text, hit.ID), nil
			}
		}
		matches, err := ix.CountMatches(ctx, `"`+phrase+`"`, QueryOptions{})
		if err != nil {
			return "", err
		}
		if result.Total != wantDocuments || matches != wantMatches {
			return fmt.Sprintf("%s: %d documents and %d matches, want %d and %d", phrase, result.Total, matches, wantDocuments, wantMatches), nil
		}
	}
	found, err := readBack(ix)
	if err == nil && !maps.Equal(found, model) {
		return fmt.Sprintf("it holds other texts: %d, and the model %d", len(found), len(model)), nil
	}
	return "", err
}

func (model texts) check(t *testing.T, dir string) *Stats {
	t.Helper()
	ix, err := Open(dir)
	must(t, err)
	defer func() { must(t, ix.Close()) }()
	difference, err := model.compare(ix)
	if must(t, err); difference != "" {
		t.Fatal(difference)
	}
	stats, err := ix.Stats(context.Background())
	must(t, err)
	if stats.Documents != len(model) {
		t.Fatalf("stats has %d documents, want %d", stats.Documents, len(model))
	}
	return stats
}

func folderSize(t *testing.T, dir string) (size int64) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	for _, entry := range entries {
		info, err := entry.Info()
		must(t, err)
		size += info.Size()
	}
	return size
}

func TestRandomChangesAgreeWithAModel(t *testing.T) {
	ctx, random, dir, model := context.Background(), rand.New(rand.NewSource(4)), filepath.Join(t.TempDir(), "s.cts"), texts{}
	must(t, update(dir, model.addTo))
	for round := range 60 {
		options := Options{}
		if round%15 == 14 {
			options = Options{Codec: []string{"etdc", "tagged", "plain", "scdc"}[round/15], Model: []string{"segmented", "spaceless", "joined"}[round/15%3]}
		}
		w, err := tinyWriter(dir, options)
		must(t, err)
		next := maps.Clone(model)
		for range random.Intn(8) {
			id := fmt.Sprint("d", random.Intn(40))
			if _, present := next[id]; random.Intn(3) > 0 {
				next[id] = plainText(random, random.Intn(1<<random.Intn(12)))
				must(t, w.AddText(ctx, id, next[id]))
			} else if err := w.Remove(id); present != (err == nil) || !present && !errors.Is(err, ErrNoDocument) {
				t.Fatalf("removing %s, present %v: %v", id, present, err)
			} else {
				delete(next, id)
			}
		}
		switch random.Intn(10) {
		case 0:
			next = model // closing without a commit
		case 1:
			must(t, w.Compact(ctx))
		default:
			must(t, w.Commit(ctx))
		}
		must(t, w.Close())
		model = next
		if stats := model.check(t, dir); stats.Segments > 12 || stats.StoreBytes != folderSize(t, dir) {
			t.Fatalf("round %d: %d segments and %d bytes, in a folder of %d", round, stats.Segments, stats.StoreBytes, folderSize(t, dir))
		}
	}
}

func TestCompactGivesAFreshBuild(t *testing.T) {
	random, lived, fresh, model := rand.New(rand.NewSource(5)), t.TempDir(), t.TempDir(), texts{}
	for round := range 3 {
		for i := range 10 {
			model[fmt.Sprint(round*9+i+10)] = plainText(random, 150)
		}
		must(t, update(lived, model.addTo))
	}
	delete(model, "15")
	must(t, update(lived, func(w *Writer) error { return errors.Join(w.Remove("15"), w.Compact(context.Background())) }))
	must(t, update(fresh, model.addTo))
	got, want := model.check(t, lived), model.check(t, fresh)
	if got.Deleted != 0 || got.Segments != want.Segments || got.CodeBytes != want.CodeBytes || got.PostingsBytes != want.PostingsBytes {
		t.Errorf("compacted: %+v\nfresh: %+v", got, want)
	}
}

func TestAReaderKeepsItsCommitUntilRefresh(t *testing.T) {
	dir, old, fresh := t.TempDir(), texts{"a": "la casa"}, texts{"a": "el mar", "b": "la casa la casa"}
	must(t, update(dir, old.addTo))
	ix, err := Open(dir)
	must(t, err)
	must(t, update(dir, func(w *Writer) error {
		if _, err := OpenWriter(dir, Options{}); !errors.Is(err, ErrLocked) {
			t.Errorf("a second writer got %v", err)
		}
		return errors.Join(fresh.addTo(w), w.Compact(context.Background()))
	}))
	for step, model := range []texts{old, fresh} {
		if difference, err := model.compare(ix); difference != "" || err != nil {
			t.Fatalf("step %d: %s %v", step, difference, err)
		}
		if report, err := ix.Verify(context.Background()); err != nil || len(report.Problems) > 0 {
			t.Fatalf("step %d: %+v %v", step, report, err)
		}
		if changed, err := ix.Refresh(); changed != (step == 0) || err != nil {
			t.Fatalf("step %d: changed %v, %v", step, changed, err)
		}
	}
	must(t, ix.Close())
	if _, err := ix.Text(context.Background(), "a"); !errors.Is(err, ErrClosed) {
		t.Errorf("after Close: %v", err)
	}
}

func TestADocumentThatCannotBeReadLeavesTheOldOne(t *testing.T) {
	dir, model, broken := t.TempDir(), texts{"a": "la casa"}, errors.New("broken")
	must(t, update(dir, model.addTo))
	must(t, update(dir, func(w *Writer) error {
		for _, size := range []int{10, write.HeadSize / 2} {
			text := io.MultiReader(strings.NewReader(strings.Repeat("el ", size)), iotest.ErrReader(broken))
			if err := w.Add(context.Background(), "a", text); !errors.Is(err, broken) {
				t.Errorf("got %v", err)
			}
		}
		model["b"] = "el mar"
		return w.AddText(context.Background(), "b", model["b"])
	}))
	model.check(t, dir)
}

func TestIndexingFilesAgain(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("in/sub", 0o777))
	clock := time.Now()
	put := func(name, text string) {
		clock = clock.Add(time.Second)
		must(t, errors.Join(os.WriteFile(name, []byte(text), 0o666), os.Chtimes(name, clock, clock)))
	}
	record := func(id, text string) string { return fmt.Sprintf(`{"id":%q,"text":%q}`+"\n", id, text) }
	const dir = "in/s.cts" // inside the folder that is indexed
	model := texts{}
	expect := func(want Summary, options FileOptions, paths ...string) {
		t.Helper()
		must(t, update(dir, func(w *Writer) error {
			got, err := w.AddFiles(context.Background(), paths, options)
			if got.Bytes, got.TextOnly = 0, 0; got != want {
				t.Errorf("got %+v, want %+v", got, want)
			}
			return err
		}))
		model.check(t, dir)
	}
	plain, prune := FileOptions{}, FileOptions{Prune: true}

	put("in/a.txt", "la casa")
	put("in/sub/b.txt", "el mar")
	put("in/r.jsonl", record("1", "uno")+record("2", "dos")+record("1", "otro"))
	put("inside.txt", "la puerta")
	model = texts{"in/a.txt": "la casa", "in/sub/b.txt": "el mar", "1": "uno", "2": "dos", "inside.txt": "la puerta"}
	var skips []string
	expect(Summary{Added: 5, Skipped: 1}, FileOptions{Skipped: func(s corpus.Skip) { skips = append(skips, s.String()) }}, "in", "inside.txt")
	if len(skips) != 1 || !strings.HasPrefix(skips[0], `in/r.jsonl:3: the id "1"`) {
		t.Errorf("skips: %q", skips)
	}
	expect(Summary{Unchanged: 4}, prune, "in/")

	put("in/a.txt", "la cosa")
	put("in/r.jsonl", record("1", "un"))
	must(t, errors.Join(os.Remove("in/sub/b.txt"), os.Remove("inside.txt")))
	model["in/a.txt"], model["1"] = "la cosa", "un"
	expect(Summary{Replaced: 2, Vanished: 1}, plain, "in")
	delete(model, "in/sub/b.txt")
	delete(model, "2")
	expect(Summary{Unchanged: 2, Removed: 2}, prune, "in")

	// What is excluded, or has turned unreadable, has not vanished.
	expect(Summary{Unchanged: 1}, FileOptions{Prune: true, Exclude: []string{"a.txt"}}, "in")
	put("in/a.txt", strings.Repeat("\x00\x01\x02\xff\x00\x00\x03", 100))
	put("in/r.jsonl", `{"id":"1","text":`+"\n"+record("3", "tres")+record("4", "cuatro"))
	model["3"], model["4"] = "tres", "cuatro"
	expect(Summary{Added: 2, Skipped: 2}, FileOptions{Prune: true, Forget: []string{"exclude"}}, "in")

	// A record that was removed comes back from its unchanged file.
	must(t, update(dir, func(w *Writer) error { return w.Remove("3") }))
	expect(Summary{Added: 1, Unchanged: 1, Skipped: 1}, plain, "in/r.jsonl")

	err := update(dir, func(w *Writer) error {
		put("in/0.txt", "nuevo")
		_, err := w.AddFiles(context.Background(), []string{"in"}, FileOptions{Strict: true})
		return err
	})
	if model.check(t, dir); err == nil || !strings.Contains(err.Error(), "in/a.txt") {
		t.Errorf("strict: %v", err)
	}

	delete(model, "inside.txt")
	expect(Summary{Removed: 1}, FileOptions{Prune: true, Exclude: []string{"in"}}, ".")
}
