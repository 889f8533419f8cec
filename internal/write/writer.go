// Package write changes a store: it adds and removes documents, commits and merges. A
// [Backend] does the work on text.
package write

import (
	"cmp"
	"errors"
	"fmt"
	"hash/maphash"
	"maps"

	"github.com/ctsearch/ctsearch/internal/base/audience"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/builder"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/internal/write/known"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/store"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// ErrClosed means that an index or a writer has been closed.
var ErrClosed = errors.New("the store has been closed")

// Options are as in package index.
type Options struct{ Codec, Model, Language string }

// Config returns how to build, where stored has what the options leave open.
func (o Options) Config(stored *store.Manifest) (config builder.Config, err error) {
	config.Limits = builder.DefaultLimits()
	if config.Codec, err = wordcodec.ParseKind(cmp.Or(o.Codec, stored.Codec, wordcodec.SCDC.String())); err != nil {
		return config, err
	}
	switch config.Model = cmp.Or(segment.Model(cmp.Or(o.Model, stored.Model)), segment.Joined); config.Model {
	case segment.Joined, segment.Spaceless, segment.Segmented:
	default:
		return config, fmt.Errorf("unknown model %q: use %s, %s or %s", config.Model, segment.Joined, segment.Spaceless, segment.Segmented)
	}
	_, err = ParseLanguage(o.Language)
	return config, err
}

// ParseLanguage returns nil for one that is to be detected.
func ParseLanguage(code string) (*stem.Language, error) {
	if code == "" || code == known.Auto {
		return nil, nil
	}
	language, err := stem.ParseLanguage(code)
	return &language, err
}

// Writer holds the changes since the last commit. It is for one goroutine at a time. The methods
// that return no error are for work that [Writer.Try] or [Writer.Conclude] runs.
type Writer struct {
	Whereabouts
	Options Options
	Config  builder.Config
	// Base is the last commit. Its live sets take the deletions since.
	Base    *commit.Commit
	Limiter *Limiter

	backend Backend
	failed  error    // after which the changes are in doubt, and cannot be committed
	undo    []func() // what Try has to take back, the latest last
	reopen  []func() error

	sequence uint64 // of the next document
	seeds    [2]maphash.Seed
	added    map[idHash]uint64 // the sequence of each document since the last commit
	dropped  []sequences       // those of them that are gone again
	// inherited has the catalogue's fields of those that replaced a document.
	inherited map[idHash]fields.Set
	// relabelled has, by sequence, the fields that are to replace those in a segment.
	relabelled map[uint64]relabelling
	inputs     *known.Inputs
	incomplete map[string]bool // see store.Manifest
	changed    bool
}

// idHash stands for an id, in less memory. At 128 bits two never meet.
type idHash [2]uint64

// sequences are those from first up to end.
type sequences struct{ first, end uint64 }

// Open returns a Writer that starts from base, which is the backend's last commit or what is to
// be kept of it. It closes the backend with itself, or at once if it fails.
func Open(backend Backend, base *store.Manifest, options Options) (w *Writer, err error) {
	w = &Writer{Whereabouts: backend.Where(), Options: options, backend: backend, seeds: [2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}}
	if w.Config, err = options.Config(base); err == nil {
		backend.Configure(&w.Config)
		err = w.rebase(base)
	}
	if err != nil {
		return nil, errors.Join(err, w.Close())
	}
	return w, nil
}

// rebase starts a new set of changes on a commit.
func (w *Writer) rebase(manifest *store.Manifest) (err error) {
	previous := w.Base
	if w.Base = commit.Open(w.backend, manifest, previous); previous != nil {
		err = previous.Release()
	}
	w.sequence, w.added, w.dropped, w.changed = manifest.NextDocument, make(map[idHash]uint64), nil, false
	w.Limiter, w.inherited, w.relabelled = &Limiter{base: w.Base.Segments}, make(map[idHash]fields.Set), make(map[uint64]relabelling)
	w.incomplete, w.reopen = setOf(manifest.Incomplete), nil
	inputs, invalid := known.Decode(manifest.Inputs, manifest.Stretches)
	if w.inputs = inputs; invalid != nil {
		return fmt.Errorf("%s is %w: %w", w.Name, store.ErrDamaged, invalid)
	}
	return cmp.Or(w.Base.Whole(), err)
}

// Try runs work under a guard. If that fails, the Writer is as it was before.
func (w *Writer) Try(work func()) (err error) {
	if w.failed != nil {
		return w.failed
	}
	first, dropped, changed, inputs, done := w.sequence, len(w.dropped), w.changed, w.inputs, false
	defer func() {
		if !done { // a caller's function may have panicked, too
			w.takeBack(first)
			w.dropped, w.changed, w.inputs = append(w.dropped[:dropped], sequences{first, w.sequence}), changed, inputs
		}
		w.undo = nil
	}()
	defer guard.Enter(w.Name).Catch(&err)
	work()
	done = true
	return nil
}

func (w *Writer) takeBack(first uint64) {
	if w.sequence > first {
		maps.DeleteFunc(w.added, func(_ idHash, sequence uint64) bool { return sequence >= first })
	}
	for last := len(w.undo) - 1; last >= 0; last-- {
		w.undo[last]()
	}
}

// Conclude runs work, which may commit, under a guard. If that fails, the Writer can only be closed.
func (w *Writer) Conclude(work func()) error {
	if w.failed == nil {
		func() {
			defer guard.Enter(w.Name).Catch(&w.failed)
			work()
		}()
		w.undo = nil
	}
	return w.failed
}

// assign is m[key] = value, or with the zero value a deletion, in a way that Try can take back.
func assign[K, V comparable](w *Writer, m map[K]V, key K, value V) {
	put := func(value V) {
		if m[key] = value; value == *new(V) {
			delete(m, key)
		}
	}
	if old := m[key]; old != value {
		w.undo = append(w.undo, func() { put(old) })
		put(value)
	}
}

// Inputs returns what the store knows of its files, which the caller must not change.
func (w *Writer) Inputs() *known.Inputs { return w.inputs }

// SetInputs replaces that.
func (w *Writer) SetInputs(inputs *known.Inputs) { w.inputs = inputs }

// IsIncomplete reports whether the files of that name must be read again even if they have not changed.
func (w *Writer) IsIncomplete(name string) bool { return w.incomplete[name] }

// SetIncomplete changes that.
func (w *Writer) SetIncomplete(name string, incomplete bool) {
	assign(w, w.incomplete, name, incomplete)
}

// Confine closes the store to those outside an audience, and reports whether it was open to
// any. It is opened again if nothing is committed.
func (w *Writer) Confine(readers audience.Audience) bool {
	if w.Folder == "" {
		return false
	}
	undo, err := readers.Confine(w.Folder)
	if err != nil {
		guard.Must(fmt.Errorf("the store cannot be closed to those who may not read its input: %w", err))
	}
	if undo != nil {
		w.reopen = append(w.reopen, undo)
	}
	return undo != nil
}

// Close discards what has not been committed.
func (w *Writer) Close() (err error) {
	if errors.Is(w.failed, ErrClosed) {
		return nil
	}
	if w.failed = ErrClosed; w.Base != nil {
		err = w.Base.Release()
	}
	err = errors.Join(err, w.backend.Close())
	for last := len(w.reopen) - 1; last >= 0 && err == nil; last-- {
		_ = w.reopen[last]() // a new store is gone by now
	}
	return err
}

func setOf(paths [][]byte) map[string]bool {
	set := make(map[string]bool, len(paths))
	for _, path := range paths {
		set[string(path)] = true
	}
	return set
}
