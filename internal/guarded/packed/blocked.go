package packed

import (
	"math/bits"
	"slices"

	"github.com/ctsearch/ctsearch/store"
)

const (
	blockLength = 64
	// The sections beside that of the differences. A block's width is the step between two sums.
	leastSuffix, widthSumsSuffix = "-least", "-widths"
)

// Blocked is a column whose neighbours are alike. Each block has its least value, and
// the differences from it in as few bits as they need.
type Blocked struct {
	least, widthSums Column
	differences      Bytes
	plain            bool // an earlier format's column, which is in least
}

// EncodeBlocked returns the sections of a Blocked. No value is negative.
func EncodeBlocked(name string, values []int) []store.Content {
	var leasts []int
	var data []byte
	widthSums := []int{0}
	for block := range slices.Chunk(values, blockLength) {
		least, sum := slices.Min(block), widthSums[len(leasts)]
		width := bits.Len(uint(slices.Max(block) - least))
		leasts, widthSums = append(leasts, least), append(widthSums, sum+width)
		if width > 0 {
			data = append(data, make([]byte, (sum*blockLength+len(block)*width)/8+Padding-len(data))...)
			for i, value := range block {
				Or(data, sum*blockLength+i*width, uint64(value-least))
			}
		}
	}
	return []store.Content{
		{Name: name + leastSuffix, Data: AppendColumn(nil, leasts)},
		{Name: name + widthSumsSuffix, Data: AppendColumn(nil, widthSums)},
		{Name: name, Data: data},
	}
}

// OpenBlocked finds the count values that EncodeBlocked or AppendColumn stored.
func OpenBlocked(group *store.Group, name string, count int) Blocked {
	if !Has(group, name+leastSuffix) {
		return Blocked{least: OpenColumn(group, name, count), plain: true}
	}
	blocks := (count + blockLength - 1) / blockLength
	return Blocked{OpenColumn(group, name+leastSuffix, blocks), OpenColumn(group, name+widthSumsSuffix, blocks+1), OpenBytes(group, name), false}
}

// Get returns value i.
func (b *Blocked) Get(i int) int {
	if b.plain {
		return b.least.Get(i)
	}
	block := i / blockLength
	value, sum := b.least.Get(block), b.widthSums.Get(block)
	if width := b.widthSums.Get(block+1) - sum; width > 0 {
		bit := sum*blockLength + i%blockLength*width
		value += int(Load(b.differences.Check(bit/8, bit/8+8), bit) & (1<<width - 1))
	}
	return value
}
