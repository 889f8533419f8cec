package doctable

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/internal/guarded/packed/packedtest"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/stem"
)

func randomRecords(random *rand.Rand, count int) (records []*Record, codeSize int) {
	shared := &Origin{Path: "all.jsonl", Size: 1 << 40, ModTime: -5, Changed: 1 << 61, Form: Form{"jsonl", "utf-8", true, 1<<32 - 1, true, true}}
	sequence := uint64(1 << 33)
	for i := range count {
		id := fmt.Sprint(strings.Repeat("folder/", random.IntN(3)*10), random.IntN(count)) // some repeat
		if run := i / 23; run%2 == 1 {                                                     // others count up, through carries
			id = fmt.Sprintf([]string{"%d", "n%03d", "9/%d", "%d.txt", "x%.0d"}[run/2%5], []int{0, 95, 990}[run%3]+i%23)
		}
		file := &Origin{Path: id, Size: 7, ModTime: 1 << 60, Form: Form{Format: "text", Encoding: "windows-1252"}}
		sequence += uint64(1 + random.IntN(3))
		records = append(records, &Record{
			ID: id, Origin: []*Origin{shared, shared, file, {}}[random.IntN(4)], Sequence: sequence,
			Language: stem.Language(random.IntN(4)), Returns: random.IntN(4) == 0,
			Start: codeSize, Words: random.IntN(100), Bytes: random.IntN(1000),
		})
		codeSize += random.IntN(3) * 100
	}
	return records, codeSize
}

func TestRecordsComeBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, count := range []int{1, idPage, idPage + 1, 800} {
		records, codeSize := randomRecords(random, count)
		table := Open(packedtest.Group(t, Sections(records, codeSize)...))
		latest, words, size := make(map[string]int), 0, 0
		for i, want := range records {
			got := Record{
				table.ID(i), want.Origin, table.Sequence(i), table.Language(i), table.LineEnd(i) == '\r', fields.Layers{}, "", "", "", nil, false, nil,
				table.Starts.Get(i), table.Words.Get(i), table.Bytes.Get(i),
			}
			if !reflect.DeepEqual(got, *want) || table.Origin(i) != *want.Origin {
				t.Fatalf("record %d is %+v from %+v, want %+v from %+v", i, got, table.Origin(i), *want, *want.Origin)
			}
			latest[want.ID], words, size = i, words+want.Words, size+want.Bytes
		}
		if table.Count != count || table.TotalWords != words || table.TotalBytes != size || table.Starts.Get(count) != codeSize {
			t.Errorf("wrong totals for %d records", count)
		}
		all := func(int) bool { return true }
		for id, want := range latest {
			if got, found := table.Find(id, all); !found || got != want {
				t.Errorf("%q is at %d (%v), want %d", id, got, found, want)
			}
			if _, found := table.Find(id+"~", all); found {
				t.Errorf("found %q, which was not added", id+"~")
			}
		}
	}
}

func TestIDsThatCountUpTakeLittleRoom(t *testing.T) {
	records := make([]*Record, 100*idPage)
	for i := range records {
		records[i] = &Record{ID: fmt.Sprint("p", i)}
	}
	if data, _ := encodeIDs(records); len(data) > len(records)/2 {
		t.Errorf("%d ids take %d bytes", len(records), len(data))
	}
}
