// Package failpoint lets tests fail each step of writing a store, and count the
// steps of reading one.
package failpoint

import "sync/atomic"

var hook atomic.Pointer[func(step string) error]

// Reach is called before a step that can fail, which an error then replaces.
func Reach(step string) error {
	if decide := hook.Load(); decide != nil {
		return (*decide)(step)
	}
	return nil
}

// Set has decide called at every step until the returned function is.
func Set(decide func(step string) error) (clear func()) {
	hook.Store(&decide)
	return func() { hook.Store(nil) }
}

var meter atomic.Pointer[atomic.Int64]

// Work notes steps of reading, each about as costly as decoding a word.
func Work(steps int) {
	if total := meter.Load(); total != nil {
		total.Add(int64(steps))
	}
}

// Meter has all steps added to total, or to nothing if it is nil.
func Meter(total *atomic.Int64) { meter.Store(total) }
