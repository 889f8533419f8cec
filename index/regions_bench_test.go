package index_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/ctsearch/ctsearch/index"
)

// BenchmarkRegions times the same work on the plays with and without a filter on regions.
func BenchmarkRegions(b *testing.B) {
	root, dir := os.Getenv("CTSEARCH_CORPUS"), b.TempDir()
	if root == "" {
		b.Skip("CTSEARCH_CORPUS does not name a folder of test corpora")
	}
	_, err := index.Build(b.Context(), dir, filepath.Join(root, "plays"))
	check(b, err)
	whole, err := index.Open(dir)
	check(b, err)
	defer func() { check(b, whole.Close()) }()
	search := func(query string) func(*index.Index) error {
		return func(ix *index.Index) error {
			_, err := ix.Search(b.Context(), query, index.SearchOptions{})
			return err
		}
	}
	for _, work := range []struct {
		name string
		run  func(*index.Index) error
	}{
		{"rare", search("destin")}, {"medium", search("monsieur")}, {"common", search("vous")}, {"phrase", search(`"je vous"`)},
		{"near", search("amour NEAR/5 cœur")},
		{"words", func(ix *index.Index) error { _, err := ix.Words(b.Context(), "", index.WordOptions{}); return err }},
	} {
		for name, filter := range map[string]string{"all": "", "filtered": "sp.sex=FEMALE NOT in:speaker"} {
			b.Run(work.name+"/"+name, func(b *testing.B) {
				for ix := whole.Subcorpus(filter); b.Loop(); {
					check(b, work.run(ix))
				}
			})
		}
	}
}
