package index

import (
	"context"
	"os"
	"path/filepath"
	"testing"
)

// BenchmarkBuild indexes the file or folder that CTSEARCH_INPUT names.
func BenchmarkBuild(b *testing.B) {
	input := os.Getenv("CTSEARCH_INPUT")
	if input == "" {
		b.Skip("set CTSEARCH_INPUT to a file or folder to index")
	}
	for b.Loop() {
		summary, err := Build(context.Background(), filepath.Join(b.TempDir(), "s.cts"), input)
		must(b, err)
		b.SetBytes(summary.Bytes)
	}
}
