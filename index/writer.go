package index

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/maphash"
	"io"
	"maps"
	"slices"
	"sort"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/remote"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/builder"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/store"
	"github.com/ctsearch/ctsearch/wordcodec"
)

const (
	autoLanguage  = "auto"
	plainFormat   = "text"
	plainEncoding = "utf-8"

	// headSize is how much of a document decides its language and its line ends.
	headSize = 1 << 20
)

// Options say how a Writer stores text. The zero value keeps what the store has,
// and gives a new store the defaults.
type Options struct {
	// Codec is "scdc" (the default), "etdc", "tagged" or "plain". Model is
	// "joined" (the default), "spaceless" or "segmented". Changing either rewrites the store.
	Codec, Model string
	// Language is that of the documents added, such as "gl". If "" or "auto", each
	// document's own is detected.
	Language string
}

// Writer changes a store. Nothing that it does shows until Commit, and then all
// of it does. A store has one Writer at a time, for use by one goroutine.
type Writer struct {
	dir      string
	segments commit.Source
	// One of these is set.
	files   *store.Writer
	cluster remote.Cluster

	config   builder.Config
	language stem.Language
	detect   bool
	// failed is an error after which the changes are in doubt, and cannot be committed.
	failed error

	base           *commit.Commit // the last commit; its live sets take the deletions since
	builder        *builder.Builder
	built          []store.SegmentInfo // by a cluster, since the last commit
	nextSegment    uint64              // the number of the next of those
	sequence       uint64              // of the next document
	seeds          [2]maphash.Seed
	added          map[idHash]uint64 // the sequence of each document since the last commit
	dropped        []uint64          // those of them that are gone again
	incomplete     map[string]bool   // see store.Manifest
	stretches      stretches         // of the last commit's documents
	addedStretches stretches         // of those since
	addedFiles     []*source         // that gave those
	changed        bool
	names          fieldNames
	inherited      map[idHash]fields.Set // the catalogue's fields of those that replaced a document
	reached        map[string]bool       // the files that AddFiles came to, if it was given paths
	pairing        *pairing              // if set, the next commit applies a catalogue
	head           bytes.Buffer
}

// idHash stands for an id, in less memory. At 128 bits two never meet.
type idHash [2]uint64

// OpenWriter opens the store in dir for writing, and makes one if dir is missing
// or empty. It refuses any other folder, and returns [ErrLocked] at once if the
// store has a Writer already.
func OpenWriter(dir string, options Options) (*Writer, error) {
	return openWriter(dir, options, func(last *store.Manifest) (*store.Manifest, error) { return last, nil })
}

// openWriter starts from what keep leaves of the last commit.
func openWriter(dir string, options Options, keep func(last *store.Manifest) (*store.Manifest, error)) (*Writer, error) {
	w := newWriter(dir, commit.Folder(dir))
	if err := w.configure(options, &store.Manifest{}); err != nil {
		return nil, err // before any folder is made
	}
	files, err := store.OpenWriter(dir)
	if err != nil {
		return nil, err
	}
	w.files, w.config.Files = files, files
	base, err := keep(files.Manifest())
	if err == nil {
		err = cmp.Or(w.configure(options, base), w.rebase(base))
	}
	if err != nil {
		return nil, errors.Join(err, w.Close())
	}
	return w, nil
}

func newWriter(dir string, segments commit.Source) *Writer {
	w := &Writer{dir: dir, segments: segments, seeds: [2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}}
	w.config.Limits = builder.DefaultLimits()
	return w
}

func (w *Writer) configure(options Options, stored *store.Manifest) (err error) {
	if w.config.Codec, err = wordcodec.ParseKind(cmp.Or(options.Codec, stored.Codec, wordcodec.SCDC.String())); err != nil {
		return err
	}
	switch w.config.Model = cmp.Or(segment.Model(cmp.Or(options.Model, stored.Model)), segment.Joined); w.config.Model {
	case segment.Joined, segment.Spaceless, segment.Segmented:
	default:
		return fmt.Errorf("unknown model %q: use %s, %s or %s", w.config.Model, segment.Joined, segment.Spaceless, segment.Segmented)
	}
	if w.detect = cmp.Or(options.Language, autoLanguage) == autoLanguage; !w.detect {
		w.language, err = stem.ParseLanguage(options.Language)
	}
	return err
}

// rebase starts a new set of changes on a commit.
func (w *Writer) rebase(manifest *store.Manifest) (err error) {
	previous := w.base
	if w.base = commit.Open(w.segments, manifest, previous); previous != nil {
		err = previous.Release()
	}
	w.sequence, w.added, w.dropped, w.changed = manifest.NextDocument, make(map[idHash]uint64), nil, false
	w.incomplete = setOf(manifest.Incomplete)
	w.names, w.inherited, w.reached = fieldNames{}, make(map[idHash]fields.Set), nil
	w.stretches, w.addedStretches, w.addedFiles = manifest.Stretches, nil, nil
	return cmp.Or(w.base.Whole(), err)
}

// change runs work under a guard. If it fails, so does the Writer.
func (w *Writer) change(work func()) error {
	if w.failed == nil {
		func() {
			defer guard.Enter(w.dir).Catch(&w.failed)
			work()
		}()
	}
	return w.failed
}

// Add adds a document with UTF-8 text of any size, or replaces the one with that
// id. Whatever bytes text has come back unchanged. If reading it fails, the
// Writer stays as it was.
func (w *Writer) Add(ctx context.Context, id string, text io.Reader) error {
	return w.AddWithFields(ctx, id, text, Fields{})
}

// AddWithFields is Add for a document with fields. Beyond the limits of [Fields] it
// returns [ErrOption], and adds nothing.
func (w *Writer) AddWithFields(ctx context.Context, id string, text io.Reader, known Fields) error {
	if id == "" {
		return errors.New("a document needs an id")
	}
	if w.cluster != nil {
		return errOnlyFiles
	}
	w.head.Reset()
	_, unread := io.CopyN(&w.head, text, headSize)
	if errors.Is(unread, io.EOF) {
		text, unread = nil, nil
	}
	var refused error
	err := w.change(func() {
		if refused = w.checkFields(known.set); refused == nil && unread == nil {
			_, unread = w.add(ctx, &doctable.Record{ID: id, Origin: &givenText, Fields: fields.Layers{Own: known.set}}, w.head.Bytes(), text)
		}
	})
	if refused != nil {
		return fmt.Errorf("adding %q: %w", id, refused)
	}
	if err == nil && unread != nil {
		return fmt.Errorf("reading %q: %w", id, unread)
	}
	return err
}

var givenText = doctable.Origin{Form: doctable.Form{Format: plainFormat, Encoding: plainEncoding}}

// AddText is Add for a string.
func (w *Writer) AddText(ctx context.Context, id, text string) error {
	return w.Add(ctx, id, strings.NewReader(text))
}

func (w *Writer) hash(id string) idHash {
	return idHash{maphash.String(w.seeds[0], id), maphash.String(w.seeds[1], id)}
}

// add adds a document, and fills in what its text says of it. If rest cannot be read,
// that is the error, and an earlier document with the id stays.
func (w *Writer) add(ctx context.Context, record *doctable.Record, head []byte, rest io.Reader) (replaced bool, unread error) {
	if record.Language = w.language; w.detect {
		record.Language = stem.Detect(head)
	}
	if bytes.IndexByte(head, '\n') < 0 {
		// A last byte may be half of a CRLF whose other half is still to come.
		at := bytes.IndexByte(head, '\r')
		record.Returns = at >= 0 && (rest == nil || at < len(head)-1)
	}
	return w.addRecord(ctx, record, head, rest)
}

// addRecord is add for a document that is described already, but for its sequence.
func (w *Writer) addRecord(ctx context.Context, record *doctable.Record, head []byte, rest io.Reader) (replaced bool, unread error) {
	if w.builder == nil {
		w.builder = builder.New(w.config)
	}
	return w.enter(record, func() error { return w.builder.Add(ctx, record, head, rest) })
}

// enter gives a record its sequence and what it inherits, has it built, and lets it take over its id.
func (w *Writer) enter(record *doctable.Record, build func() error) (replaced bool, unread error) {
	key := w.hash(record.ID)
	old, committed := commit.Find(w.base.Segments, record.ID)
	if committed && old.Segment.Fields().HasCatalogue() {
		w.inherited[key] = old.Segment.Fields().Layers(old.Number).Catalogue
	}
	record.Fields.Catalogue = cmp.Or(record.Fields.Catalogue, w.inherited[key])
	sequence := w.sequence
	record.Sequence, w.sequence, w.changed = sequence, sequence+1, true
	err := build()
	if failure, ok := errors.AsType[*builder.ReadError](err); ok {
		w.dropped = append(w.dropped, sequence)
		return false, failure.Err
	}
	guard.Must(err)
	if replaced = w.dropAdded(key) || committed; committed {
		w.delete(old, record.Origin.Path)
	}
	w.added[key] = sequence
	return replaced, nil
}

func (w *Writer) dropAdded(key idHash) bool {
	sequence, found := w.added[key]
	if found {
		w.dropped = append(w.dropped, sequence)
		delete(w.added, key)
	}
	return found
}

// delete deletes a committed document. Unless its own file is being read again,
// that file must be the next time, so that indexing it brings the document back.
func (w *Writer) delete(l commit.Document, beingRead string) {
	if path := l.Segment.Documents.Origin(l.Number).Path; path != beingRead && mayHaveOthers(path, l.ID()) {
		w.incomplete[path] = true
	}
	l.Segment.Delete(l.Number)
	w.changed = true
}

// mayHaveOthers reports whether a document is a record or a member of the file at path.
func mayHaveOthers(path, id string) bool { return path != "" && path != id }

// Remove deletes a document, or returns [ErrNoDocument]. Its bytes stay in the
// store's files until their segment is merged or compacted.
func (w *Writer) Remove(id string) error {
	found := false
	err := w.change(func() {
		delete(w.inherited, w.hash(id))
		if found = w.dropAdded(w.hash(id)); found {
			return
		}
		var l commit.Document
		if l, found = commit.LookUp(w.base.Segments, id); found {
			w.delete(l, "")
		}
	})
	if err == nil && !found {
		return noDocument(w.dir, id)
	}
	return err
}

// Commit makes the changes so far durable and visible, all at once. It then
// merges segments where they have become many or mostly deleted, as a commit of
// its own. After an error, the Writer can only be closed.
func (w *Writer) Commit(ctx context.Context) error {
	if err := w.change(func() { w.commit(ctx) }); err != nil {
		return err
	}
	if err := w.change(func() { w.mergeAsNeeded(ctx) }); err != nil && !errors.Is(err, remote.ErrOvertaken) { // if so, the other writer merges
		return fmt.Errorf("the changes are committed, but merging segments failed: %w", err)
	}
	return nil
}

func (w *Writer) commit(ctx context.Context) {
	last := w.base.Manifest
	if w.files != nil {
		last = w.files.Manifest() // a repair starts from less
	}
	next := store.Manifest{Codec: w.config.Codec.String(), Model: string(w.config.Model), NextDocument: w.sequence}
	if slices.ContainsFunc(w.base.Segments, w.isCodedOtherwise) {
		next.Codec, next.Model = last.Codec, last.Model // until the rewriting has succeeded
	}
	for i, in := range w.base.Segments {
		next.Segments = appendLive(next.Segments, w.base.Infos[i], in)
	}
	for _, info := range w.finishBuilding(ctx) {
		next.Segments = w.appendBuilt(next.Segments, info)
	}
	if p := w.pairing; p != nil {
		w.pairing = nil
		p.apply(next.Segments)
	}
	if w.reached = nil; !w.changed && next.Codec == last.Codec && next.Model == last.Model && (w.cluster != nil || store.VerifyManifest(w.dir) == nil) {
		return
	}
	for _, path := range slices.Sorted(maps.Keys(w.incomplete)) {
		next.Incomplete = append(next.Incomplete, []byte(path))
	}
	next.Stretches = slices.Clone(w.stretches)
	for _, added := range w.addedStretches {
		next.Stretches = stretches(next.Stretches).with(added)
	}
	guard.Alive(ctx)
	guard.Must(w.rebase(w.publish(ctx, next)))
}

// finishBuilding returns the segments that are new since the last commit.
func (w *Writer) finishBuilding(ctx context.Context) []store.SegmentInfo {
	built, pending := w.built, w.builder
	if w.built, w.builder = nil, nil; pending == nil {
		return built
	}
	built, err := pending.Finish(ctx)
	guard.Must(err)
	return built
}

// publish commits, and returns the commit as it stands.
func (w *Writer) publish(ctx context.Context, next store.Manifest) *store.Manifest {
	if w.cluster == nil {
		guard.Must(w.files.Commit(next))
		return w.files.Manifest()
	}
	next.NextSegment = w.nextSegment
	guard.Must(w.cluster.Commit(ctx, next))
	committed, err := w.cluster.Manifest()
	guard.Must(err)
	return committed
}

// appendLive lists a segment, unless nothing in it is left.
func appendLive(segments []store.SegmentInfo, info store.SegmentInfo, in *segment.Live) []store.SegmentInfo {
	if in.Count == 0 {
		return segments
	}
	info.Deleted = in.Deleted()
	return append(segments, info)
}

// appendBuilt lists a new segment, less the documents dropped since their adding.
func (w *Writer) appendBuilt(segments []store.SegmentInfo, info store.SegmentInfo) []store.SegmentInfo {
	built, err := w.segments.Open(info)
	guard.Must(err)
	defer func() { _ = built.File.Close() }() // it was only read
	live, table := built.Without(info.Deleted), built.Documents
	for _, sequence := range w.dropped {
		number := sort.Search(table.Count, func(i int) bool { return table.Sequence(i) >= sequence })
		if number < table.Count && table.Sequence(number) == sequence {
			w.delete(commit.At(live, number), "")
		}
	}
	return appendLive(segments, info, live)
}

// Close discards what has not been committed, and lets another Writer in. A store
// that it made and never committed to is removed again.
func (w *Writer) Close() (err error) {
	if errors.Is(w.failed, ErrClosed) {
		return nil
	}
	w.failed = ErrClosed
	if w.builder != nil {
		w.builder.Abort()
	}
	if w.base != nil {
		err = w.base.Release()
	}
	if w.cluster != nil {
		return errors.Join(err, w.cluster.Close())
	}
	return errors.Join(err, w.files.Close())
}
