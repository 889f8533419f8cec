package packed

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/internal/guarded/packed/packedtest"
	"github.com/ctsearch/ctsearch/store"
)

func TestColumnsOfEveryWidth(t *testing.T) {
	const widest = 57
	random := rand.New(rand.NewPCG(1, 1))
	columns := make(map[string][]int)
	var sections []store.Content
	for width := range widest + 1 {
		for _, count := range []int{0, 1, 7, 8, 9, 1000} {
			values := make([]int, count)
			for i := range values {
				values[i] = min(random.IntN(3<<width)/2, 1<<width-1)
			}
			slices.Sort(values)
			name := fmt.Sprintf("%d of %d bits", count, width)
			columns[name], sections = values, append(sections, store.Content{Name: name, Data: AppendColumn(nil, values)})
		}
	}
	group := packedtest.Group(t, sections...)
	for name, values := range columns {
		column := OpenColumn(group, name, len(values))
		array := column.Array()
		for i, want := range values {
			if column.Get(i) != want || array.Get(i) != want {
				t.Fatalf("%s: value %d is %d and %d, want %d", name, i, column.Get(i), array.Get(i), want)
			}
			if got, above := column.Search(0, len(values), want), sort.SearchInts(values, want+1); got != above {
				t.Fatalf("%s: the first above %d is at %d, want %d", name, want, got, above)
			}
		}
	}
}

func TestBlockedColumns(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, count := range []int{0, 1, blockLength - 1, blockLength, blockLength + 1, 5000} {
		values := make([]int, count)
		for block := range slices.Chunk(values, 100) {
			least, spread := random.IntN(1<<56), 1<<max(0, random.IntN(90)-33)
			for i := range block {
				block[i] = least + random.IntN(spread)
			}
		}
		group := packedtest.Group(t, append(EncodeBlocked("blocked", values), store.Content{Name: "plain", Data: AppendColumn(nil, values)})...)
		for _, name := range []string{"blocked", "plain"} {
			column := OpenBlocked(group, name, count)
			for i, want := range values {
				if got := column.Get(i); got != want {
					t.Fatalf("%s: value %d of %d is %d, want %d", name, i, count, got, want)
				}
			}
		}
	}
}

func TestFieldsRoundTrip(t *testing.T) {
	numbers := []int{0, 127, 128, 1 << 32, math.MaxInt, -1, math.MinInt} // a file's time may be negative
	texts := []string{"", "a", strings.Repeat("\xff", 300)}
	data := AppendInts(nil, numbers...)
	for _, text := range texts {
		data = AppendString(data, text)
	}
	fields := Fields(data)
	for _, want := range numbers {
		if got := fields.Int(); got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	}
	for _, want := range texts {
		if got := string(fields.Bytes()); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if len(fields) != 0 {
		t.Errorf("%d bytes are left", len(fields))
	}
}
