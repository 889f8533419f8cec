// Package index builds, searches and reads ctsearch stores.
//
// A store is a folder that keeps a collection's text once, as word codes, with
// small postings beside it. [Build] or a [Writer] fills it. An [Index] searches
// it and gives any part of the text back.
package index

import (
	"context"
	"errors"
	"reflect"
	"sync"
	"sync/atomic"

	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/door"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/ingest"
	"github.com/ctsearch/ctsearch/internal/ingest/catalogue"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/write"
	"github.com/ctsearch/ctsearch/store"
)

// Test for these with [errors.Is].
var (
	// ErrNotStore means that a path is something other than a store.
	ErrNotStore = store.ErrNotStore
	// ErrNewerFormat means that a later version of ctsearch wrote the store.
	ErrNewerFormat = store.ErrNewerFormat
	// ErrLocked means that another Writer has the store open.
	ErrLocked = store.ErrLocked
	// ErrDamaged means that a file of the store is missing or has changed.
	ErrDamaged = store.ErrDamaged
	// ErrNoDocument means that no document has the given id.
	ErrNoDocument = errors.New("no such document")
	// ErrClash means that a file would replace a document of another, and FileOptions.Replace is not set.
	ErrClash = ingest.ErrClash
	// ErrEmptied means that FileOptions.Prune would remove every document of a path.
	ErrEmptied = ingest.ErrEmptied
	// ErrOptionsUnknown means that an earlier release read a file with options that it did not record.
	ErrOptionsUnknown = ingest.ErrOptionsUnknown
	// ErrNoPaths means that a store is to be updated from its paths, and remembers none.
	ErrNoPaths = ingest.ErrNoPaths
	// ErrNoPartner means that no row of a catalogue is for any document of the store.
	ErrNoPartner = catalogue.ErrNoPartner
	// ErrClosed means that the Index or Writer has been closed.
	ErrClosed = write.ErrClosed
	// ErrOption means that an option or an argument has a value that it cannot take.
	ErrOption = option.Err
	// ErrQueryMemory means that a query needs more memory than [Index.SetQueryMemory] allows.
	ErrQueryMemory = eval.ErrMemory
)

// Index reads one commit of a store. It is safe for concurrent use, and is not
// disturbed by a Writer in this or another process.
type Index struct {
	dir     string
	source  commit.Source
	current atomic.Pointer[snapshot]
	swap    sync.Mutex // orders Refresh, Close and the changes of settings
	// If one of these is set, the Index is a part of another, and uses none of the three above.
	view      *view
	isolation *isolation
}

// Open opens the last commit of the store in dir, reading almost nothing. Damage
// to a segment is reported by the methods that meet it, so that Verify and
// Extract can still work on the rest.
func Open(dir string) (*Index, error) { return open(dir, commit.Folder(dir)) }

func init() {
	door.OpenIndex = func(name string, nodes door.Nodes) (any, error) { return open(name, nodes) }
	door.Writer = func(w *write.Writer) any { return newWriter(w) }
	eval.Register(dispersionQuestion{})
	eval.Register(excerptQuestion{})
	eval.Register(statsQuestion{})
}

func open(dir string, source commit.Source) (*Index, error) {
	s, err := openSnapshot(dir, source, nil)
	if err != nil {
		return nil, err
	}
	ix := &Index{dir: dir, source: source}
	ix.current.Store(s)
	return ix, nil
}

// Refresh moves to the store's last commit, and reports whether that is a new
// one. Calls under way finish on the commit that they started with.
func (ix *Index) Refresh() (changed bool, err error) {
	ix = ix.opener()
	ix.swap.Lock()
	defer ix.swap.Unlock()
	old := ix.current.Load()
	if old == nil {
		return false, ErrClosed
	}
	manifest, err := ix.source.Manifest()
	if err != nil {
		return false, err
	}
	if changed = !reflect.DeepEqual(manifest, old.commit.Manifest); !changed && len(old.commit.Unopened) == 0 {
		return false, nil
	}
	fresh, err := openSnapshot(ix.dir, ix.source, old.commit)
	if err != nil {
		return false, err
	}
	fresh.Inherit(old.Collection)
	ix.current.Store(fresh)
	return changed, old.commit.Release()
}

// SetQueryMemory sets the bytes that each later query may hold, beyond which it fails
// with [ErrQueryMemory]. 0 restores the default: 256 MiB, or more in a large store.
func (ix *Index) SetQueryMemory(bytes int64) {
	ix = ix.opener()
	ix.swap.Lock()
	defer ix.swap.Unlock()
	if s := ix.current.Load(); s != nil {
		s.Memory.Store(max(bytes, 0))
	}
}

// Close releases the store, as soon as the calls under way have finished.
func (ix *Index) Close() error {
	ix.swap.Lock()
	defer ix.swap.Unlock()
	if old := ix.current.Swap(nil); old != nil {
		return old.commit.Release()
	}
	return nil
}

// acquire returns the current snapshot, to be released.
func (ix *Index) acquire() (*snapshot, error) {
	for {
		s := ix.opener().current.Load()
		if s == nil {
			return nil, ErrClosed
		}
		if s.commit.Acquire() {
			return s, nil
		}
	}
}

// inspect runs work under a guard on the current snapshot, whole or not. In a
// subcorpus, only its documents are live there.
func (ix *Index) inspect(ctx context.Context, work func(*snapshot)) (err error) {
	s, err := ix.acquire()
	if err != nil {
		return err
	}
	defer func() { _ = s.commit.Release() }() // only unmapping can fail, and the work is done
	defer publish(&err)
	defer guard.Enter(ix.dir).Catch(&err)
	work(ix.isolate(ctx, s).within(ctx, ix.filtersAnd("")))
	return nil
}

// read is inspect for work whose answer depends on every segment.
func (ix *Index) read(ctx context.Context, work func(*snapshot)) error {
	return ix.inspect(ctx, func(s *snapshot) {
		guard.Must(s.commit.Whole())
		guard.Must(s.commit.Mismeasured)
		work(s)
	})
}

// snapshot is a commit that can be searched. In a subcorpus its Segments have fewer documents.
type snapshot struct {
	*eval.Collection
	commit *commit.Commit
}

func openSnapshot(dir string, source commit.Source, previous *commit.Commit) (*snapshot, error) {
	last, err := commit.Last(source, previous)
	if err != nil {
		return nil, err
	}
	s := &snapshot{eval.NewCollection(dir, last.Segments), last}
	s.PastFields, s.PastRegions = last.Manifest.Fields, last.Manifest.Regions
	if nodes, ok := source.(door.Nodes); ok {
		s.Remote = nodes.Holding(last.Infos)
	}
	return s, nil
}
