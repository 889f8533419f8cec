package index_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/segment/builder"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/store"
)

var freeze = flag.Bool("freeze", false, "write the frozen stores of a format version that has none yet")

const (
	// These count the frozen files of all formats. A format is frozen when it is released.
	frozenStores, frozenArchives = 12, 4

	frozenFolder = "../testdata/frozen"
	legacyInput  = "es-latin-1.txt"
	// Each frozen store had these removed.
	removedFile, removedRecord = "es-el-horno.txt", "note-77"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// frozenInput moves to the files that were frozen, which are named by language.
func frozenInput(t *testing.T) (names []string, languages []stem.Language) {
	t.Chdir(filepath.Join(frozenFolder, "input"))
	names, err := filepath.Glob("*")
	if err != nil || len(names) != 10 {
		t.Fatal(names, err)
	}
	for _, name := range names {
		language, err := stem.ParseLanguage(name[:2])
		check(t, err)
		languages = append(languages, language)
	}
	return names, languages
}

func frozenScenario(t *testing.T) *scenario {
	s := newScenario()
	names, languages := frozenInput(t)
	for i, name := range names {
		text, err := os.ReadFile(name)
		if check(t, err); name == legacyInput {
			text, err = charmap.ISO8859_1.NewDecoder().Bytes(text)
			check(t, err)
		}
		if !strings.HasSuffix(name, ".jsonl") {
			s.put(name, string(text), languages[i])
			continue
		}
		for line := range bytes.Lines(text) {
			var record struct{ ID, Text string }
			check(t, json.Unmarshal(line, &record))
			s.put(record.ID, record.Text, languages[i])
		}
	}
	s.remove(removedFile)
	s.remove(removedRecord)
	return s
}

// TestFrozenStoresAndArchives keeps the promise that what one release wrote, every
// later one reads. Mend the reader if it fails, and never the files.
func TestFrozenStoresAndArchives(t *testing.T) {
	s := frozenScenario(t)
	stores, _ := filepath.Glob("../v*/*.cts")
	archives, _ := filepath.Glob("../v*/*.cta")
	if len(stores) != frozenStores || len(archives) != frozenArchives {
		t.Fatalf("found %q and %q", stores, archives)
	}
	refereeFor := func(encoding string) *referee {
		r := newReferee(t, s.random, &s.model)
		r.addOrigin = func(d *index.Document) {
			if d.Source = d.ID; d.ID == legacyInput {
				d.Encoding = encoding
			} else if strings.HasPrefix(d.ID, "note-") {
				d.Source, d.Format, d.Extracted = "es-notes.jsonl", "jsonl", true
			}
		}
		return r
	}
	older, later := refereeFor("iso-8859-1"), refereeFor("windows-1252") // as Latin-1 is listed from format 3 on
	for _, path := range append(stores, archives...) {
		dir := filepath.Join(t.TempDir(), "copy.cts")
		if strings.HasSuffix(path, ".cts") {
			check(t, os.CopyFS(dir, os.DirFS(path)))
		} else {
			data, err := os.ReadFile(path)
			check(t, err)
			_, err = index.Unpack(t.Context(), bytes.NewReader(data), dir, index.UnpackOptions{})
			check(t, err)
		}
		ix, err := index.Open(dir)
		check(t, err)
		t.Cleanup(func() { _ = ix.Close() })
		if version := filepath.Base(filepath.Dir(path)); version == "v1" || version == "v2" {
			older.watch(path, ix)
		} else {
			later.watch(path, ix)
		}
		checkFrozen(t, path, dir, ix)
	}
	for _, r := range []*referee{older, later} {
		r.checkText()
		r.checkQueries(100)
		r.checkWords(20)
	}
}

// checkFrozen checks what the referee does not know of: settings, files and updates.
func checkFrozen(t *testing.T, path, dir string, ix *index.Index) {
	report, err := ix.Verify(t.Context())
	if check(t, err); len(report.Problems) > 0 || report.Documents != 147 {
		t.Errorf("%s: %+v", path, report)
	}
	stats, err := ix.Stats(t.Context())
	if check(t, err); !strings.HasPrefix(filepath.Base(path), stats.Codec+"-"+stats.Model+".") {
		t.Errorf("%s has %s and %s", path, stats.Codec, stats.Model)
	}
	restored := t.TempDir()
	_, err = ix.Extract(t.Context(), restored, index.ExtractOptions{})
	got, gotErr := os.ReadFile(filepath.Join(restored, legacyInput))
	want, wantErr := os.ReadFile(legacyInput)
	if check(t, errors.Join(err, gotErr, wantErr)); !bytes.Equal(got, want) {
		t.Errorf("%s gives back %q", path, got)
	}
	// It can still be updated, which leaves ix on its own commit.
	summary, err := index.Build(t.Context(), dir, "es-notes.jsonl")
	if check(t, err); summary.Added != 1 {
		t.Errorf("%s: indexing again did %+v", path, summary)
	}
}

func TestFreeze(t *testing.T) {
	if !*freeze {
		t.Skip("only with -freeze")
	}
	names, languages := frozenInput(t)
	folder := fmt.Sprint("../v", store.FormatVersion)
	check(t, os.Mkdir(folder, 0o777))
	for _, name := range []string{"scdc-joined", "plain-segmented"} {
		codec, model, _ := strings.Cut(name, "-")
		dir := filepath.Join(folder, name+".cts")
		w, err := index.OpenWriter(dir, index.Options{Codec: codec, Model: model})
		check(t, err)
		// So small a text has several segments, parts and windows only at these limits.
		w.SetLimits(builder.Limits{SegmentLoad: 1 << 20, OwnSegment: 2000, BatchSize: 1 << 10, PartShift: 1, LongDocument: 100})
		for i, name := range names {
			w.SetLanguage(languages[i])
			_, err := w.AddFiles(t.Context(), []string{name}, index.FileOptions{Strict: true})
			check(t, err)
		}
		check(t, errors.Join(w.Remove(removedFile), w.Remove(removedRecord), w.Commit(t.Context()), w.Close()))
		if name == "scdc-joined" {
			ix, err := index.Open(dir)
			check(t, err)
			var archive bytes.Buffer
			_, err = ix.Pack(t.Context(), &archive, index.PackOptions{})
			check(t, errors.Join(err, ix.Close(), os.WriteFile(filepath.Join(folder, name+".cta"), archive.Bytes(), 0o666)))
		}
	}
}
