// Package ledger keeps a store in a bucket: the manifest, which a commit replaces by a
// conditional write, and each segment and its outline, which never change.
package ledger

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"time"

	"github.com/ctsearch/ctsearch/cluster/internal/bucket"
	"github.com/ctsearch/ctsearch/store"
)

var (
	// ErrConflict means that another writer committed first.
	ErrConflict = bucket.ErrConflict
	// ErrNoLedger means that a location is something other than a cluster's bucket.
	ErrNoLedger = errors.New("not a ctsearch bucket")
)

// rereads is how often an object is read before its damage is believed.
const rereads = 4

// Ledger is an open bucket. It is safe for concurrent use.
type Ledger struct {
	bucket    bucket.Bucket
	id        string
	last      atomic.Pointer[record]
	probed    atomic.Bool
	undeleted atomic.Pointer[error] // by the probe
}

// Open opens the ledger at s3://name/prefix or in a folder, and checks that conditional
// writes are honoured there. It makes an empty one if the location holds nothing.
func Open(ctx context.Context, location string) (*Ledger, error) { return open(ctx, location, true) }

// OpenExisting is Open for a reader: it makes nothing and writes nothing.
func OpenExisting(ctx context.Context, location string) (*Ledger, error) {
	return open(ctx, location, false)
}

func open(ctx context.Context, location string, mayWrite bool) (*Ledger, error) {
	b, err := bucket.Open(ctx, location)
	if err != nil {
		return nil, err
	}
	l := &Ledger{bucket: b}
	r, err := l.read(ctx)
	switch missing := errors.Is(err, bucket.ErrNotFound); {
	case missing && mayWrite:
		r, err = l.create(ctx)
	case missing:
		err = fmt.Errorf("%s: %w: it has no manifest", l, ErrNoLedger)
	case err == nil && mayWrite:
		err = l.probe(ctx)
	}
	if err != nil {
		return nil, err
	}
	l.id = r.ID
	return l, nil
}

func (l *Ledger) create(ctx context.Context) (*record, error) {
	for object, err := range l.bucket.List(ctx, "") {
		if err != nil {
			return nil, err
		}
		if strings.HasPrefix(object.Key, bucket.Scratch) {
			continue
		}
		if r, err := l.read(ctx); err == nil { // another process was quicker
			return r, l.probe(ctx)
		} else if !errors.Is(err, bucket.ErrNotFound) {
			return nil, err
		}
		if _, ours := segmentOf(object.Key); ours {
			return nil, damaged(l.name(manifestKey), "it is missing")
		}
		return nil, fmt.Errorf("%s: %w and not empty, so it is left alone", l, ErrNoLedger)
	}
	if err := l.probe(ctx); err != nil {
		return nil, err
	}
	empty, err := (&store.Manifest{NextSegment: 1}).MarshalBinary()
	if err != nil {
		return nil, err
	}
	first := record{header: header{ID: rand.Text()[:16], Commits: []string{newName()}, Time: time.Now().UTC()}, store: empty}
	if err := l.replace(ctx, &first); err != nil && !errors.Is(err, ErrConflict) {
		return nil, err
	}
	return l.read(ctx)
}

// ID is random, and fixed when the ledger is made. It has only capitals and digits.
func (l *Ledger) ID() string { return l.id }

// String returns the location.
func (l *Ledger) String() string { return l.bucket.String() }

func (l *Ledger) name(key string) string { return bucket.Name(l.bucket, key) }

// Read returns the last commit, as the same pointer for as long as there is no other.
func (l *Ledger) Read(ctx context.Context) (*Commit, error) {
	r, err := l.read(ctx)
	if err != nil {
		return nil, err
	}
	return r.commit, nil
}

func (l *Ledger) read(ctx context.Context) (r *record, err error) {
	err = reread(func() (err error) {
		r, err = l.readOnce(ctx)
		return err
	})
	return r, err
}

func (l *Ledger) readOnce(ctx context.Context) (*record, error) {
	known, version := l.last.Load(), bucket.Version("")
	if known != nil {
		version = known.version
	}
	data, version, err := l.bucket.Load(ctx, manifestKey, version)
	if known != nil && errors.Is(err, bucket.ErrUnchanged) {
		return known, nil
	}
	if err != nil {
		return nil, err
	}
	r, err := decodeRecord(l.name(manifestKey), data)
	if err != nil {
		return nil, err
	}
	if known != nil && r.ID != known.ID {
		return nil, fmt.Errorf("%s was made anew while this process ran; start it again", l)
	}
	if latest := l.last.Load(); latest != nil && latest.commit.name == r.commit.name {
		r.commit = latest.commit
	}
	r.version = version
	l.last.Store(r)
	return r, nil
}

// reread repeats a read that meets damage, which may have happened on the way.
func reread(read func() error) (err error) {
	for range rereads {
		if err = read(); !errors.Is(err, store.ErrDamaged) {
			break
		}
	}
	return err
}

// replace writes next, if the manifest is still at the version that next was copied from.
func (l *Ledger) replace(ctx context.Context, next *record) error {
	next.Revision++
	data, err := next.encode()
	if err == nil {
		next.version, err = l.bucket.Replace(ctx, manifestKey, data, next.version)
	}
	return err
}
