// Package progress carries, in a context, the function that long work reports to.
package progress

import (
	"context"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
)

type key struct{}

// With returns a context under which long work tells report how many bytes it has done, and of how many.
func With(ctx context.Context, report func(done, total int64)) context.Context {
	return context.WithValue(ctx, key{}, report)
}

// Meter counts bytes towards a total, which is 0 if unknown. It is for guarded code.
type Meter struct {
	done, total int64
	report      func(done, total int64) // nil if nobody asked
}

// Start returns a Meter that reports to the context's function.
func Start(ctx context.Context, total int64) *Meter {
	report, _ := ctx.Value(key{}).(func(done, total int64))
	return &Meter{total: total, report: report}
}

// Add counts more bytes as done.
func (m *Meter) Add(bytes int64) { m.Set(m.done + bytes) }

// Set says how many are done in all.
func (m *Meter) Set(done int64) {
	if m.done = done; m.total > 0 {
		m.done = min(done, m.total)
	}
	if m.report != nil {
		guard.Call(func(done int64) error { m.report(done, m.total); return nil }, m.done)
	}
}

// Counted returns a piece of text, once it has been added.
func (m *Meter) Counted(piece []byte) []byte {
	m.Add(int64(len(piece)))
	return piece
}
