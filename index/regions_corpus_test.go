package index

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/segment"
)

func TestARegionOfThePlaysTakesAtMostThreeBytes(t *testing.T) {
	root, dir := os.Getenv("CTSEARCH_CORPUS"), t.TempDir()
	if root == "" {
		t.Skip("CTSEARCH_CORPUS does not name a folder of test corpora")
	}
	_, err := Build(t.Context(), dir, filepath.Join(root, "plays"))
	must(t, err)
	last, err := commit.Last(commit.Folder(dir), nil)
	must(t, err)
	count, edges, all := 0, 0, 0
	for _, in := range last.Segments {
		for _, kind := range in.Regions().Kinds {
			count += kind.Count
		}
		for name, section := range in.Group(segment.GroupRegions).Sections() {
			all += len(section.Unchecked())
			if _, own, _ := strings.Cut(name, "/"); own == "edges" || own == "blocks" || own == "firsts" || own == "reaches" {
				edges += len(section.Unchecked())
			}
		}
	}
	t.Logf("%d regions take %d bytes, and %d with their attributes", count, edges, all)
	if must(t, last.Release()); count < 50_000 || edges > 3*count {
		t.Error("that is too many bytes, or too few regions")
	}
}
