package index

import (
	"context"

	"github.com/ctsearch/ctsearch/internal/guarded/progress"
)

// WithProgress returns a context under which long work tells report how many bytes it has done, and of
// how many. AddFiles and Update count those of the files that they read, with a total of 0 if one is a pipe.
// Compact, Verify, Repair, Extract, Pack, Unpack, Salvage and VerifyArchive count those of the text.
// It is called often, by one goroutine at a time.
func WithProgress(ctx context.Context, report func(done, total int64)) context.Context {
	return progress.With(ctx, report)
}
