package index

import (
	"context"

	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/segment"
)

type progressKey struct{}

// WithProgress returns a context under which Verify, Repair, Extract and
// Compact tell report how many bytes of text they have done, and of how many.
// AddFiles tells it the bytes of its files, unless one is a pipe.
// It is called often, by one goroutine at a time.
func WithProgress(ctx context.Context, report func(done, total int64)) context.Context {
	return context.WithValue(ctx, progressKey{}, report)
}

func progressOf(ctx context.Context) func(done, total int64) {
	report, _ := ctx.Value(progressKey{}).(func(done, total int64))
	return report
}

// meter counts the text that has been read of some segments.
type meter struct {
	done   int64
	report func(done int64) // nil if nobody asked
}

func newMeter(ctx context.Context, segments []*segment.Live) *meter {
	var total int64
	for _, in := range segments {
		total += int64(in.Bytes)
	}
	return &meter{report: reportProgress(progressOf(ctx), total)}
}

// counted returns a piece of text, once it has been reported.
func (m *meter) counted(piece []byte) []byte {
	if m.done += int64(len(piece)); m.report != nil {
		m.report(m.done)
	}
	return piece
}

// reportProgress adapts a caller's function, which may be nil, for guarded code.
func reportProgress(progress func(done, total int64), total int64) func(int64) {
	if progress == nil {
		return nil
	}
	return func(done int64) {
		guard.Call(func(done int64) error { progress(done, total); return nil }, min(done, total))
	}
}
