package index

import (
	"context"
	"fmt"
	"unicode"

	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/store"
)

// NeedsCompact says why some of the store's words may not be found until
// [Writer.Compact] has rewritten it, or returns "" if nothing calls for that.
func (ix *Index) NeedsCompact() (reason string, err error) {
	err = ix.inspect(context.Background(), func(s *snapshot) { reason = outdated(s.commit.Manifest) })
	return reason, err
}

func outdated(manifest *store.Manifest) string {
	for _, info := range manifest.Segments {
		switch {
		case info.WordRules != segment.WordRules:
			return "it was built under other rules for words, so those cut at a line end, among others, may not be found"
		case info.Unicode != unicode.Version:
			return fmt.Sprintf("it was built with Unicode %s and this program has %s, so words with the letters that differ may not be found",
				info.Unicode, unicode.Version)
		}
	}
	return ""
}
