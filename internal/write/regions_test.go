package write

import (
	"fmt"
	"math/rand"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/internal/segment/regions"
	"github.com/ctsearch/ctsearch/store"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Regions may start and end at any byte, and must come back as they were under every model.
func TestRegionsComeBack(t *testing.T) {
	random := rand.New(rand.NewSource(1))
	parts := []string{"la ", "casa, ", "¿Año", "? ", ".\n", "mar", " ", "de-\nsierto ", "—"}
	for _, options := range []Options{{}, {Codec: "plain", Model: "segmented"}, {Codec: "tagged", Model: "spaceless"}} {
		local, err := OpenLocal(t.TempDir())
		must(t, err)
		config, err := options.Config(&store.Manifest{})
		must(t, err)
		config.BatchSize, config.PartShift = 300, 1
		local.Configure(&config)
		var want []regions.List
		for i := range 60 {
			var text strings.Builder
			for range random.Intn(1 << random.Intn(11)) {
				text.WriteString(parts[random.Intn(len(parts))])
			}
			var given []regions.Given
			for range random.Intn(1+text.Len()/8) * (i % 3) {
				start := random.Intn(text.Len())
				r := regions.Given{Kind: fmt.Sprint("k", random.Intn(3)), Start: start, End: min(start+1+random.Intn(1<<random.Intn(10)), text.Len())}
				r.Attributes = fields.Clean(map[string][]string{".n": []string{"", "1", "2"}[:random.Intn(4)]})
				given = append(given, r)
			}
			want = append(want, regions.Pack(given))
			must(t, local.Add(t.Context(), &doctable.Record{ID: fmt.Sprint(i), Origin: &givenText, Sequence: uint64(i), Regions: want[i]}, []byte(text.String()), nil))
		}
		built, compared := commit.Open(local, &store.Manifest{Segments: local.Finish(t.Context())}, nil), 0
		for d := range commit.InOrder(built.Segments) {
			d.Segment.CheckRegions()
			if compared++; d.Segment.RegionList(d.Number) != want[d.Sequence] {
				t.Fatalf("%+v: the regions of document %d differ", options, d.Sequence)
			}
		}
		if must(t, built.Release()); compared != len(want) {
			t.Errorf("compared %d documents", compared)
		}
		must(t, local.Close())
	}
}
