package doctable

import (
	"slices"
	"testing"
)

func TestPageList(t *testing.T) {
	pages := []Page{{0, "xii"}, {1, "1"}, {900, "2"}, {901, ""}, {5000, "007"}, {6000, "8"}}
	list := PackPages(pages)
	if got, sound := list.unpack(); !sound || !slices.Equal(got, pages) {
		t.Errorf("got %v", got)
	}
	if !list.Within(6001) || list.Within(6000) || list[:3].Within(6001) || (list + "\x80").Within(1<<30) {
		t.Error("a list is taken for sound or unsound wrongly")
	}
}
