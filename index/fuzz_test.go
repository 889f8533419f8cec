package index

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/store"
)

type storedGroup struct {
	name     string
	sections []store.Content
}

func groupsOf(t testing.TB, options Options) []storedGroup {
	dir := t.TempDir()
	w, err := OpenWriter(dir, options)
	must(t, err)
	w.session.Config.LongDocument, w.session.Config.WindowShift = 600, 0
	model := edition(0)
	model["x"] = "¡La CANCIÓN, la canción!\r\n\r\nΑθήνα anticonstitucionalmente"
	must(t, errors.Join(model.addTo(w), w.Commit(context.Background())))
	defer func() { must(t, w.Close()) }()
	var groups []storedGroup
	for _, name := range []string{"documents", "vocabulary", "text-0", "postings"} {
		group := storedGroup{name: name}
		for name, section := range w.session.Base.Segments[0].Group(name).Sections() {
			group.sections = append(group.sections, store.Content{Name: name, Data: slices.Clone(section.Unchecked())})
		}
		groups = append(groups, group)
	}
	return groups
}

// FuzzSegment changes a segment's sections and gives them valid checksums, so that
// nonsense reaches the readers. Any answer will do, but no panic and no hang.
func FuzzSegment(f *testing.F) {
	originals := [][]storedGroup{groupsOf(f, Options{}), groupsOf(f, Options{Codec: "plain", Model: "segmented"})}
	var sectionCounts [2]int
	for i, groups := range originals {
		for _, group := range groups {
			sectionCounts[i] += len(group.sections)
		}
	}
	for section := range 2 * slices.Max(sectionCounts[:]) {
		f.Add(uint8(section), uint16(section/3), []byte{0xff, byte(section)})
	}
	f.Fuzz(func(t *testing.T, choice uint8, at uint16, patch []byte) {
		dir := filepath.Join(t.TempDir(), "s.cts")
		files, err := store.OpenWriter(dir)
		must(t, err)
		file, err := files.CreateSegment()
		must(t, err)
		victim := int(choice/2) % sectionCounts[choice%2]
		for _, group := range originals[choice%2] {
			sections := slices.Clone(group.sections)
			if victim >= 0 && victim < len(sections) {
				data := slices.Clone(sections[victim].Data)
				start := int(at) % (len(data) + 1)
				if copied := copy(data[start:], patch); copied < len(patch) || copied == 0 {
					data = append(data[:start], patch...)
				}
				sections[victim].Data = data
			}
			victim -= len(sections)
			must(t, file.Put(group.name, sections...))
		}
		info, err := file.Finish()
		must(t, errors.Join(err, files.Commit(store.Manifest{Segments: []store.SegmentInfo{info}}), files.Close()))
		useEverything(t, dir)
	})
}

// FuzzSegmentFile changes the file itself, which tries bbolt and the checksums.
func FuzzSegmentFile(f *testing.F) {
	dir := f.TempDir()
	must(f, update(dir, func(w *Writer) error { w.session.Options.Language = "es"; return edition(0).addTo(w) }))
	sound, err := os.ReadFile(filepath.Join(dir, "000001.segment"))
	must(f, err)
	for page := range uint32(len(sound) / 4096) {
		f.Add(page*4096+8, []byte{1, 0, 0xff})
	}
	f.Fuzz(func(t *testing.T, at uint32, patch []byte) {
		data, clone := slices.Clone(sound), copyOfStore(t, dir)
		if copy(data[int(at)%len(data):], patch); slices.Equal(data, sound) {
			return
		}
		path := filepath.Join(clone, "000001.segment")
		must(t, os.WriteFile(path, data, 0o666))
		checkDamaged(t, clone, path, edition(0), false)
	})
}

func useEverything(t *testing.T, dir string) {
	ctx := context.Background()
	check := func(err error) {
		t.Helper()
		if err != nil && !errors.Is(err, ErrNoDocument) && (!errors.Is(err, ErrDamaged) || !strings.Contains(err.Error(), dir)) {
			t.Fatalf("an error that does not name the store as damaged: %v", err)
		}
	}
	ix, err := Open(dir)
	must(t, err)
	for _, query := range []string{"el", "=canción OR w1* -puerta", `"la casa"`, "mar NEAR/3 luz", "stem:casas *o", "cosa~1 path:d*"} {
		_, err := ix.Search(ctx, query, SearchOptions{})
		check(err)
		_, err = ix.CountMatches(ctx, query, QueryOptions{})
		check(err)
		check(ix.Grep(ctx, query, GrepOptions{Before: 1, After: 1, Marks: true}, func(*Line) error { return nil }))
	}
	_, err = ix.Concordance(ctx, "la", ConcordanceOptions{Sort: "left,match"}, func(ConcordanceLine) error { return nil })
	check(err)
	_, err = ix.Collocates(ctx, "la", CollocateOptions{})
	check(err)
	_, err = ix.Excerpt(ctx, "d2", ExcerptOptions{Offset: 900, Length: 300, Query: "el"})
	check(err)
	_, err = ix.TextStats(ctx)
	check(err)
	_, err = ix.Words(ctx, "", WordOptions{})
	check(err)
	_, err = ix.Stats(ctx)
	check(err)
	_, err = ix.Verify(ctx)
	check(err)
	check(ix.WriteAll(ctx, io.Discard))
	check(ix.WriteBytes(ctx, io.Discard, "d2", 1000, 100))
	check(ix.WriteLines(ctx, io.Discard, "d2", 20, 30))
	must(t, ix.Close())
}
