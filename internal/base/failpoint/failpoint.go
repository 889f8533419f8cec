// Package failpoint lets tests fail each step of writing a store.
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
