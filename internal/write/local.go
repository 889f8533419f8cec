package write

import (
	"context"
	"io"

	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/builder"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/write/known"
	"github.com/ctsearch/ctsearch/store"
)

// Local is the Backend of a store in a folder.
type Local struct {
	commit.Folder
	Files   *store.Writer
	config  *builder.Config
	builder *builder.Builder // nil until there is something to build
}

// OpenLocal locks the store in dir, and makes one if dir is missing or empty.
func OpenLocal(dir string) (*Local, error) {
	files, err := store.OpenWriter(dir)
	return &Local{Folder: commit.Folder(dir), Files: files}, err
}

// Manifest returns the last commit.
func (l *Local) Manifest() (*store.Manifest, error) { return l.Files.Manifest(), nil }

// Where is the store's folder.
func (l *Local) Where() Whereabouts {
	return Whereabouts{Name: string(l.Folder), Folder: string(l.Folder)}
}

// Configure is as in [Backend].
func (l *Local) Configure(config *builder.Config) { l.config, config.Files = config, l.Files }

// Add is as in [Backend].
func (l *Local) Add(ctx context.Context, record *doctable.Record, head []byte, rest io.Reader) error {
	if l.builder == nil {
		l.builder = builder.New(*l.config)
	}
	return l.builder.Add(ctx, record, head, rest)
}

// Rewrite is as in [Backend].
func (l *Local) Rewrite(ctx context.Context, _ *commit.Commit, segments []*segment.Live, stretches known.Stretches) {
	readers, records := commit.Readers{}, Recorder{Stretches: stretches}
	text := storedText{meter: Meter(ctx, segments)}
	for d := range commit.InOrder(segments) {
		guard.Must(l.Add(ctx, records.Of(d), nil, text.start(readers, d)))
	}
}

// Finish is as in [Backend].
func (l *Local) Finish(ctx context.Context) []store.SegmentInfo {
	pending := l.builder
	if l.builder = nil; pending == nil {
		return nil
	}
	built, err := pending.Finish(ctx)
	guard.Must(err)
	return built
}

// Refield is as in [Backend].
func (l *Local) Refield(ctx context.Context, copies []Refielding) (made []store.SegmentInfo) {
	for _, c := range copies {
		made = append(made, builder.ReplaceFields(ctx, l.Files, c.Segment, c.Info, c.Layers))
	}
	return made
}

// Commit is as in [Backend].
func (l *Local) Commit(_ context.Context, next store.Manifest) error { return l.Files.Commit(next) }

// NeedsCommit reports whether a copy of the manifest is damaged.
func (l *Local) NeedsCommit() bool { return store.VerifyManifest(string(l.Folder)) != nil }

// Close also removes a store that it made and never committed to.
func (l *Local) Close() error {
	if l.builder != nil {
		l.builder.Abort()
	}
	return l.Files.Close()
}
