package bigslice

import (
	"slices"
	"testing"
)

func TestMakeGivesZerosOfThatLength(t *testing.T) {
	type odd [3]uint32 // its size does not divide a page
	for _, length := range []int{0, 1, hugePage / 24, hugePage / 12, hugePage/12 + 1, hugePage / 2} {
		items := Make[odd](length)
		if len(items) != length || cap(items) != length || slices.ContainsFunc(items, func(o odd) bool { return o != odd{} }) {
			t.Errorf("%d: got %d of %d, or not zeros", length, len(items), cap(items))
		}
	}
}
