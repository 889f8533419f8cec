package ledger

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"testing"
)

// TestFrozenBuckets keeps the promise that what one release wrote, every later one reads.
// Mend the reader if it fails, and never the files. Each bucket was pushed from a store
// beside it, whose contents the main module tests.
func TestFrozenBuckets(t *testing.T) {
	checkFrozenBucket(t, "v1.bucket", "v2.cts", "2WTCZ6BNZ7IUKBG5; 4 of 5 documents, 196 bytes, fields true; 1 of 1 documents, 26 bytes, fields true")
	checkFrozenBucket(t, "v1-of-3.bucket", "v3.cts", "BZO4LWR7DZT66IP2; 3 of 3 documents, 151 bytes, fields true; 1 of 1 documents, 139478 bytes, fields false")
}

func checkFrozenBucket(t *testing.T, bucket, source, want string) {
	dir, pulled := t.TempDir(), filepath.Join(t.TempDir(), "pulled.cts")
	must(t, os.CopyFS(dir, os.DirFS(frozenFolder+"/library/"+bucket)))
	l := opened(t, dir)
	must(t, l.Pull(t.Context(), pulled))
	if !maps.Equal(filesIn(t, pulled), filesIn(t, frozenFolder+"/library/"+source)) {
		t.Error("it holds another store")
	}

	outlines := l.Outlines(t.Context(), t.TempDir())
	manifest, err := outlines.Manifest()
	must(t, err)
	got := l.ID()
	for _, info := range manifest.Segments {
		outline, err := outlines.Open(info)
		must(t, err)
		outline.CheckFields()
		live := outline.Without(info.Deleted)
		got += fmt.Sprintf("; %d of %d documents, %d bytes, fields %v", live.Count, outline.Documents.Count, live.Bytes, outline.HasFields)
		must(t, outline.File.Close())
	}
	if got != want {
		t.Error(got)
	}
	if generation, next := manifest.Generation, commit(t, l, manifest.Segments[1]); next.Manifest.Generation != generation+1 {
		t.Errorf("the next commit is %+v", next.Manifest)
	}
}
