// Package guard carries failures out of the loops that read a segment.
//
// Those loops take a few nanoseconds a step, and any step may meet damage. So
// they panic, and every way into them defers Catch, which returns an error.
// No panic crosses an exported function of the library.
package guard

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/ctsearch/ctsearch/store"
)

type failure struct{ err error }

// Must abandons the work if err is not nil.
func Must(err error) {
	if err != nil {
		panic(failure{err})
	}
}

// Expect abandons the work as damaged unless what was read makes sense.
func Expect(sound bool, otherwise string) {
	if !sound {
		panic(nonsense(otherwise))
	}
}

type nonsense string

// Alive abandons the work if ctx has ended.
func Alive(ctx context.Context) { Must(ctx.Err()) }

// Scope is the state of a goroutine inside guarded code.
type Scope struct {
	path           string
	faultsPanicked bool
	nested         bool // another guard may lie further out
}

// Enter starts guarded reading of the store at path, in an exported function:
//
//	defer guard.Enter(path).Catch(&err)
func Enter(path string) Scope {
	return Scope{path: path, faultsPanicked: debug.SetPanicOnFault(true)}
}

// Catch turns a failure into *err. So it does with what bytes that pass their
// checksum yet make no sense lead to, and with a fault on a mapped file.
func (s Scope) Catch(err *error) {
	debug.SetPanicOnFault(s.faultsPanicked)
	switch cause := recover().(type) {
	case nil:
	case failure:
		*err = cause.err
	case foreign:
		if s.nested {
			panic(cause)
		}
		panic(cause.value)
	case interface{ Addr() uintptr }:
		*err = store.ExplainFault(s.path)
	case runtime.Error, nonsense:
		*err = fmt.Errorf("%s is %w: its contents are inconsistent (%v)", s.path, store.ErrDamaged, cause)
	default:
		panic(cause)
	}
}

// Run calls work under a guard of its own, as a new goroutine must, or a step
// whose failure does not end the whole.
func Run(path string, work func()) (err error) {
	scope := Enter(path)
	scope.nested = true
	defer scope.Catch(&err)
	work()
	return nil
}

// foreign is a panic in a caller's function, on its way out through the guards.
type foreign struct{ value any }

// Call passes value to a caller's function. Its error ends the work, and its
// panic stays a panic instead of being taken for damage.
func Call[T any](visit func(T) error, value T) {
	Must(func() error {
		defer func() {
			if cause := recover(); cause != nil {
				panic(foreign{cause})
			}
		}()
		return visit(value)
	}())
}
