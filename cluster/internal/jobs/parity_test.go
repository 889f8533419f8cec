package jobs

import (
	"archive/zip"
	"bytes"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ctsearch/ctsearch/corpus"
	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/store"
)

// twins are a cluster and a store on one machine, which are given the same changes.
type twins struct {
	*rig
	store string
}

func newTwins(t *testing.T) twins {
	t.Chdir(t.TempDir())
	return twins{newRig(t, 2), filepath.Join(t.TempDir(), "store")}
}

// change fails unless both say the same and then hold the same. It returns what they said.
func (tw twins) change(what string, options index.Options, change func(w *index.Writer, say func(...any)) error) string {
	local, err := index.OpenWriter(tw.store, options)
	must(tw.T, err)
	var said [2][]string
	for i, w := range []*index.Writer{tw.writer(options), local} {
		say := func(values ...any) { said[i] = append(said[i], fmt.Sprintf("%+v", values)) }
		if err := change(w, say); err != nil {
			say(strings.NewReplacer(tw.store, "STORE", tw.ledger.String(), "STORE").Replace(err.Error()))
		}
		must(tw.T, w.Close())
	}
	sameLines(tw.T, what+": what was said", said[0], said[1])
	if _, err := os.Stat(tw.store); err == nil {
		sameLines(tw.T, what+": the contents", contents(tw.T, tw.pulled()), contents(tw.T, tw.store))
	}
	return strings.Join(said[0], "\n")
}

func (tw twins) index(what string, options index.FileOptions, catalogue string, paths ...string) string {
	return tw.change(what, index.Options{}, func(w *index.Writer, say func(...any)) error {
		var warnings []string // those of a file in parts may come before its last skips
		options.Skipped = func(skip corpus.Skip) { say(skip) }
		options.Warned = func(warning corpus.Warning) { warnings = append(warnings, warning.String()) }
		summary, err := w.AddFiles(tw.Context(), paths, options)
		if err != nil {
			return err
		}
		if say(summary, slices.Sorted(slices.Values(warnings))); catalogue == "" {
			return w.Commit(tw.Context())
		}
		rows, err := index.ReadCatalogue(tw.Context(), strings.NewReader(catalogue), "rows.csv", corpus.CatalogueOptions{})
		must(tw.T, err)
		paired, err := w.CommitCatalogue(tw.Context(), rows)
		say(paired.Matched, paired.Changed, paired.Rows, paired.Documents.Count, paired.Cleared.Count)
		return err
	})
}

// library is a folder of files that change at random.
type library struct {
	*testing.T
	*rand.Rand
	lines map[string][]string // of the files of records
	clock int64
}

func (l *library) text() string {
	words := strings.Fields("el mar la casa faro niño de que y en un the of and a não uma")
	text := make([]string, 1+l.IntN(30))
	for i := range text {
		text[i] = words[l.IntN(len(words))]
	}
	return strings.Join(text, " ")
}

func (l *library) record() string {
	switch l.IntN(12) {
	case 0:
		return ""
	case 1:
		return "{broken"
	case 2, 3, 4:
		return fmt.Sprintf(`{"text": %q}`, l.text())
	}
	return fmt.Sprintf(`{"id": "r%d", "text": %q, "year": %d}`, l.IntN(400), l.text(), 1880+l.IntN(3))
}

func (l *library) write(path, content string) {
	l.clock++
	must(l.T, os.Chtimes(writeFile(l.T, path, content), time.Time{}, time.Unix(1e9+l.clock, 0)))
}

func (l *library) alter() {
	folder := fmt.Sprintf("in/%c/", 'a'+l.IntN(2))
	switch l.IntN(7) {
	case 0, 1:
		l.write(fmt.Sprintf("%s%d.txt", folder, l.IntN(5)), l.text())
	case 2:
		if all, _ := filepath.Glob(folder + "*"); len(all) > 0 {
			must(l.T, os.Remove(all[l.IntN(len(all))]))
		}
	case 3:
		var data bytes.Buffer
		archive := zip.NewWriter(&data)
		for range 4 {
			member, err := archive.Create(fmt.Sprintf("m%d.txt", l.IntN(5)))
			must(l.T, err)
			fmt.Fprint(member, l.text(), strings.Repeat("\x00", 99*(l.IntN(5)/4)))
		}
		must(l.T, archive.Close())
		l.write(folder+"all.zip", data.String())
	default:
		path := fmt.Sprintf("%s%d.jsonl", folder, l.IntN(2))
		lines := l.lines[path]
		for len(lines) < 60 {
			lines = append(lines, l.record())
		}
		for range 4 {
			lines[l.IntN(len(lines))] = l.record()
		}
		l.lines[path] = lines[:len(lines)-l.IntN(5)]
		l.write(path, strings.Join(l.lines[path], "\n"))
	}
}

func (l *library) catalogue() string {
	rows := map[string]int{"in/a/0.txt": 0, "in/b/all.zip": 1}
	for range 20 {
		rows[fmt.Sprint("r", l.IntN(400))] = l.IntN(3)
	}
	table := "id,year\n"
	for _, id := range slices.Sorted(maps.Keys(rows)) {
		table += fmt.Sprintf("%s,%d\n", id, 1900+rows[id])
	}
	return table
}

func TestSeriesOfChangesIsAsOnOneMachine(t *testing.T) {
	seeds := uint64(3)
	if testing.Short() {
		seeds = 1
	}
	for seed := range seeds {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			tw, l := newTwins(t), &library{T: t, Rand: rand.New(rand.NewPCG(seed, 0)), lines: make(map[string][]string)}
			l.write("in/a/0.txt", l.text())
			l.write("in/b/0.txt", l.text())
			for step := range 20 {
				for range 1 + l.IntN(5) {
					l.alter()
				}
				what, catalogue := fmt.Sprint("step ", step), ""
				options := index.FileOptions{Prune: l.IntN(2) == 0, Force: l.IntN(10) == 0, Strict: l.IntN(15) == 0}
				if l.IntN(8) == 0 {
					options.Exclude = []string{"m1.txt", "2.txt"}
				}
				if l.IntN(4) == 0 {
					catalogue = l.catalogue()
				}
				tw.jobs = 1 + l.Int64N(7)
				tw.index(what, options, catalogue, [][]string{{"in"}, {"in"}, {"in/b", "in/a"}, {"in/a"}}[l.IntN(4)]...)
				if id, below := fmt.Sprint("r", l.IntN(400)), l.IntN(4) == 0; l.IntN(3) == 0 {
					tw.change(what+", removing", index.Options{}, func(w *index.Writer, say func(...any)) error {
						if say(w.Remove(id) == nil); below {
							removed, err := w.RemoveBelow("in/b")
							say(removed, err == nil)
						}
						return w.Commit(t.Context())
					})
				}
			}
			tw.change("another codec", index.Options{Codec: "etdc"}, func(w *index.Writer, _ func(...any)) error { return w.Commit(t.Context()) })
			if last, err := tw.ledger.Read(t.Context()); err != nil || last.Manifest.Codec != "etdc" || len(last.Manifest.Segments) != 1 {
				t.Errorf("the store was not rewritten as one segment of etdc: %+v, %v", last, err)
			}
		})
	}
}

func TestLinesAreSplitAmongJobs(t *testing.T) {
	long := `{"text": "` + strings.Repeat("añá mar ", 200_000) + "\"}\n"
	for name, file := range map[string]struct {
		content  string
		segments int
	}{
		"plain":       {records(600) + "{broken\n\n" + records(600), 3},
		"marked":      {"\ufeff" + strings.ReplaceAll(records(600), "\n", "\r\n"), 3},
		"latin-1":     {strings.ReplaceAll(records(600), "ñ", "\xf1"), 3},
		"a bad byte":  {records(600) + "{\"text\": \"\xff\"}\n" + records(10), 3},
		"a long line": {records(10) + long + records(10), 2},
		"an array":    {"[" + strings.ReplaceAll(records(600), "\n", ",\n") + `{"text": "mar"}]`, 1},
	} {
		t.Run(name, func(t *testing.T) {
			tw := newTwins(t)
			tw.index("adding", index.FileOptions{Fields: []string{"absent"}}, "", writeFile(t, "all.jsonl", file.content))
			if last, err := tw.ledger.Read(t.Context()); err != nil || len(last.Manifest.Segments) != file.segments {
				t.Errorf("got %d segments and %v, want %d", len(last.Manifest.Segments), err, file.segments)
			}
			tw.index("appending", index.FileOptions{}, "", writeFile(t, "all.jsonl", file.content+records(2)))
		})
	}
}

func TestARecordReplacesThatOfAnotherFileOnlyIfAsked(t *testing.T) {
	tw := newTwins(t)
	writeFile(t, "in/b.jsonl", `{"id": "x", "text": "mar"}`+"\n"+`{"id": "y", "text": "faro"}`)
	tw.index("first", index.FileOptions{}, "", "in")
	writeFile(t, "in/a.jsonl", `{"id": "x", "text": "la casa"}`)
	writeFile(t, "in/c.txt", "niño")
	tw.jobs = 1
	if said := tw.index("second", index.FileOptions{}, "", "in"); !strings.Contains(said, "--replace") {
		t.Errorf("it was not refused:\n%s", said)
	}
	tw.index("replacing", index.FileOptions{Replace: true}, "", "in")
	if said := tw.index("again", index.FileOptions{}, "", "in"); !strings.Contains(said, `b.jsonl:1: the id "x" is taken`) {
		t.Errorf("the file was not read again:\n%s", said)
	}
}

func TestNamesOfFieldsAreLimitedAcrossJobs(t *testing.T) {
	tw := newTwins(t)
	var lines strings.Builder
	for i := range 400 {
		fmt.Fprintf(&lines, "{\"text\": \"mar\", \"name%d\": \"%s\"}\n", i, strings.Repeat("v", 100))
	}
	if said := tw.index("adding", index.FileOptions{}, "", writeFile(t, "all.jsonl", lines.String())); !strings.Contains(said, "names of fields") {
		t.Errorf("no warning:\n%s", said)
	}
}

func TestChangedAnnotationReplacesARecord(t *testing.T) {
	tw := newTwins(t)
	treebank := func(lemma string) string {
		const document = "# newdoc id = %s\n# text = mares\n1\tmares\t%s\tNOUN\t_\t_\t0\troot\t_\t_\n\n"
		return writeFile(t, "all.conllu", fmt.Sprintf(document+document, "a", lemma, "b", "mar"))
	}
	tw.index("first", index.FileOptions{}, "", treebank("mare"))
	if said := tw.index("second", index.FileOptions{}, "", treebank("mar")); !strings.Contains(said, "Replaced:1 Unchanged:1") {
		t.Errorf("want one replaced and one unchanged:\n%s", said)
	}
}

func TestJobsEndWithFolders(t *testing.T) {
	tw := newTwins(t)
	for i := range 20 {
		writeFile(t, fmt.Sprintf("in/%t/%d.txt", i >= 9, i), "mar")
	}
	tw.jobs = 2
	tw.index("adding", index.FileOptions{}, "", "in")
	last, err := tw.ledger.Read(t.Context())
	must(t, err)
	first, err := tw.ledger.Outlines(t.Context(), t.TempDir()).Open(last.Manifest.Segments[0])
	must(t, err)
	defer func() { must(t, first.File.Close()) }()
	if first.Documents.Count != 9 {
		t.Errorf("the first segment has %d documents, want the 9 of the first folder", first.Documents.Count)
	}
}

func TestAPrivateFileClosesAFolderBucket(t *testing.T) {
	tw := newTwins(t)
	must(t, os.Chmod(writeFile(t, "diario.txt", "mar"), 0o600))
	if _, err := tw.rig.index(index.FileOptions{}, "diario.txt"); err != nil || !store.IsPrivate(tw.ledger.String()) {
		t.Errorf("others may read the bucket: %v", err)
	}
}
