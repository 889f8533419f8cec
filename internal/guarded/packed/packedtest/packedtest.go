// Package packedtest lets tests read sections back from a real segment file.
package packedtest

import (
	"testing"

	"github.com/ctsearch/ctsearch/store"
)

// Group stores the sections, and returns them open until the test ends.
func Group(t *testing.T, sections ...store.Content) *store.Group {
	t.Helper()
	must := func(err error) {
		if t.Helper(); err != nil {
			t.Fatal(err)
		}
	}
	dir := t.TempDir()
	files, err := store.OpenWriter(dir)
	must(err)
	t.Cleanup(func() { must(files.Close()) })
	writer, err := files.CreateSegment()
	must(err)
	must(writer.Put("group", sections...))
	info, err := writer.Finish()
	must(err)
	file, err := store.OpenSegment(dir, info)
	must(err)
	t.Cleanup(func() { must(file.Close()) })
	group, err := file.Group("group")
	must(err)
	return group
}
