package index

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/ingest"
	"github.com/ctsearch/ctsearch/internal/write"
	"github.com/ctsearch/ctsearch/store"
)

// Options say how a Writer stores text. The zero value keeps what the store has,
// and gives a new store the defaults.
type Options struct {
	// Codec is "scdc" (the default), "etdc", "tagged" or "plain". Model is
	// "joined" (the default), "spaceless" or "segmented". Changing either rewrites the store.
	Codec, Model string
	// Language is that of the documents added, such as "gl". With "auto" each document's
	// own is detected. So it is with "", unless the store remembers one for the file's path.
	Language string
}

// Writer changes a store. Nothing that it does shows until Commit, and then all of it
// does. A call that fails or is cancelled changes nothing, unless it is one that commits.
//
// A store has one Writer at a time. It is safe for concurrent use: calls take turns,
// so a function that one of them calls back must not use the Writer.
type Writer struct {
	turn    chan struct{}
	session ingest.Session
	head    bytes.Buffer
}

// OpenWriter opens the store in dir for writing, and makes one if dir is missing
// or empty. It refuses any other folder, and returns [ErrLocked] at once if the
// store has a Writer already.
func OpenWriter(dir string, options Options) (*Writer, error) {
	w, _, err := openWriter(dir, options, func(last *store.Manifest) (*store.Manifest, error) { return last, nil })
	if err != nil {
		return nil, err
	}
	return newWriter(w), nil
}

// openWriter starts from what keep leaves of the last commit.
func openWriter(dir string, options Options, keep func(last *store.Manifest) (*store.Manifest, error)) (*write.Writer, *store.Writer, error) {
	if _, err := write.Options(options).Config(&store.Manifest{}); err != nil {
		return nil, nil, err // before any folder is made
	}
	local, err := write.OpenLocal(dir)
	if err != nil {
		return nil, nil, err
	}
	base, err := keep(local.Files.Manifest())
	if err != nil {
		return nil, nil, errors.Join(err, local.Close())
	}
	w, err := write.Open(local, base, write.Options(options))
	return w, local.Files, err
}

func newWriter(w *write.Writer) *Writer {
	return &Writer{turn: make(chan struct{}, 1), session: ingest.Session{Writer: w}}
}

// inTurn runs work once no other call does.
func (w *Writer) inTurn(ctx context.Context, work func(*ingest.Session) error) error {
	select {
	case w.turn <- struct{}{}:
		defer func() { <-w.turn }()
		if ctx.Err() == nil {
			return work(&w.session)
		}
	case <-ctx.Done():
	}
	return ctx.Err()
}

// try is inTurn for guarded work, which is undone if it fails.
func (w *Writer) try(ctx context.Context, work func(*ingest.Session)) error {
	return w.inTurn(ctx, func(s *ingest.Session) error { return s.Try(func() { work(s) }) })
}

// Add adds a document with UTF-8 text of any size, or replaces the one with that
// id. Whatever bytes text has come back unchanged.
func (w *Writer) Add(ctx context.Context, id string, text io.Reader) error {
	return w.AddWithFields(ctx, id, text, Fields{})
}

// AddText is Add for a string.
func (w *Writer) AddText(ctx context.Context, id, text string) error {
	return w.Add(ctx, id, strings.NewReader(text))
}

// AddWithFields is Add for a document with fields. Beyond the limits of [Fields] it returns [ErrOption].
func (w *Writer) AddWithFields(ctx context.Context, id string, text io.Reader, known Fields) error {
	if id == "" {
		return errors.New("a document needs an id")
	}
	return w.inTurn(ctx, func(s *ingest.Session) error {
		w.head.Reset()
		_, unread := io.CopyN(&w.head, text, write.HeadSize)
		if errors.Is(unread, io.EOF) {
			text, unread = nil, nil
		}
		return s.Try(func() {
			if checkFields(s, id, known); unread == nil {
				unread = s.AddText(ctx, id, known.set, w.head.Bytes(), text).Unread
			}
			if unread != nil {
				guard.Must(fmt.Errorf("reading %q: %w", id, unread))
			}
		})
	})
}

func checkFields(s *ingest.Session, id string, known Fields) {
	if err := s.Limiter.Check(known.set); err != nil {
		guard.Must(fmt.Errorf("%q: %w (%w)", id, err, ErrOption))
	}
}

// SetFields replaces a document's own fields, or returns [ErrNoDocument]. Those from a catalogue
// stay. No text is coded again, but the commit copies each segment in which fields change. A document
// from a file gets the file's fields back when that is read again.
func (w *Writer) SetFields(id string, known Fields) error {
	return w.try(context.Background(), func(s *ingest.Session) {
		if checkFields(s, id, known); !s.SetFields(id, known.set) {
			guard.Must(noDocument(s.Name, id))
		}
	})
}

// Remove deletes a document, or returns [ErrNoDocument]. Its bytes stay in the
// store's files until their segment is merged or compacted.
func (w *Writer) Remove(id string) error {
	return w.try(context.Background(), func(s *ingest.Session) {
		if !s.Remove(id) {
			guard.Must(noDocument(s.Name, id))
		}
	})
}

// RemoveBelow deletes the documents below folders or in files, and counts them. A
// path is matched with ids, with the names that files were indexed by, and, unless
// it names files that are elsewhere, with where the files are. Update no longer reads
// those paths. If one matches nothing, the error is [ErrNoDocument]. Documents that
// were added must be committed first.
func (w *Writer) RemoveBelow(paths ...string) (removed int, err error) {
	ctx := context.Background()
	err = w.try(ctx, func(s *ingest.Session) {
		if s.HasPending() {
			guard.Must(errors.New("commit the documents that were added before removing a folder"))
		}
		var unmatched *string
		if removed, unmatched = s.RemoveBelow(ctx, paths); unmatched != nil {
			guard.Must(fmt.Errorf("%s: %w below %q", s.Name, ErrNoDocument, *unmatched))
		}
	})
	return removed, err
}

// Commit makes the changes so far durable and visible, all at once. It then
// merges segments where they have become many or mostly deleted, as a commit of
// its own. If it fails once it has begun, the Writer can only be closed.
func (w *Writer) Commit(ctx context.Context) error {
	return w.inTurn(ctx, func(s *ingest.Session) error { return s.Commit(ctx) })
}

// Compact commits, and then rewrites the store as a fresh build of its documents
// would be. It needs room for the new copy beside the old.
func (w *Writer) Compact(ctx context.Context) error {
	return w.inTurn(ctx, func(s *ingest.Session) error { return s.Compact(ctx) })
}

// Close discards what has not been committed, and lets another Writer in. A store
// that it made and never committed to is removed again.
func (w *Writer) Close() error {
	return w.inTurn(context.Background(), func(s *ingest.Session) error { return s.Close() })
}
