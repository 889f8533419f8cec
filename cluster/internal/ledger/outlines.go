package ledger

import (
	"cmp"
	"context"
	"encoding/binary"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/ctsearch/ctsearch/internal/base/crc"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/store"
)

// The manifest has no checksum of an outline, so each ends with its own: that of its
// segment's key and its bytes. A CRC taken on over its own value is always this.
const soundResidue = 0x48674bc7

func outlineSum(key string, from io.Reader) (uint32, error) {
	hash := crc.New()
	_, err := io.Copy(hash, io.MultiReader(strings.NewReader(key), from))
	return hash.Sum32(), err
}

func writeOutline(whole *segment.Segment, path string) error {
	if err := segment.WriteOutline(whole, path); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	sum, err := outlineSum(Key(whole.File.Info()), file)
	if err == nil {
		err = binary.Write(file, binary.LittleEndian, sum)
	}
	return cmp.Or(err, file.Close())
}

// Outlines keeps the outlines of a ledger's segments in a folder, which no other process
// may use meanwhile. It is a commit.Source, and safe for concurrent use.
type Outlines struct {
	ctx    context.Context
	ledger *Ledger
	dir    string
	sound  sync.Map // the keys of the files that have been checked
	last   atomic.Pointer[Commit]
}

// Outlines returns the outlines in dir, whose requests end with ctx.
func (l *Ledger) Outlines(ctx context.Context, dir string) *Outlines {
	return &Outlines{ctx: ctx, ledger: l, dir: dir}
}

// Manifest returns the last commit, having fetched its outlines and dropped all others.
// An outline that cannot be fetched is left for Open to report.
func (o *Outlines) Manifest() (*store.Manifest, error) {
	commit, err := o.ledger.Read(o.ctx)
	if err != nil {
		return nil, err
	}
	if o.last.Swap(commit) != commit {
		o.dropAllBut(keysOf(commit.Manifest))
		o.Prefetch(commit.Manifest)
	}
	return commit.Manifest, nil
}

// Prefetch fetches a manifest's outlines side by side, until one fails.
func (o *Outlines) Prefetch(manifest *store.Manifest) {
	fetches, ctx := errgroup.WithContext(o.ctx)
	fetches.SetLimit(parallelRequests)
	for _, info := range manifest.Segments {
		fetches.Go(func() error { return o.fetch(ctx, Key(info)) })
	}
	_ = fetches.Wait() // Open tries again
}

// Open returns a segment's outline, committed or not. The caller closes its File.
func (o *Outlines) Open(info store.SegmentInfo) (outline *segment.Segment, err error) {
	key := Key(info)
	for range 2 { // the file may have been dropped or damaged since it was checked
		if err := o.fetch(o.ctx, key); err != nil {
			return nil, err
		}
		if outline, err = segment.OpenOutline(o.path(key), info); err == nil {
			break
		}
		o.sound.Delete(key)
	}
	return outline, err
}

func (o *Outlines) path(key string) string { return filepath.Join(o.dir, key+".outline") }

func (o *Outlines) fetch(ctx context.Context, key string) error {
	if _, ok := o.sound.Load(key); ok {
		return nil
	}
	check := func(from io.Reader) error {
		sum, err := outlineSum(key, from)
		if err == nil && sum != soundResidue {
			return damaged(o.ledger.name(outlineKey(key)), "its checksum does not match")
		}
		return err
	}
	if err := cmp.Or(ctx.Err(), os.MkdirAll(o.dir, 0o700)); err != nil {
		return err
	}
	file, err := os.Open(o.path(key))
	if err == nil {
		err = cmp.Or(check(file), file.Close())
	}
	if err != nil {
		err = o.ledger.fetch(ctx, outlineKey(key), o.path(key), 0o600, check)
	}
	if err == nil {
		o.sound.Store(key, true)
	}
	return err
}

func (o *Outlines) dropAllBut(keep map[string]bool) {
	entries, _ := os.ReadDir(o.dir) // fetching meets the same error
	for _, entry := range entries {
		key, kind, _ := strings.Cut(entry.Name(), ".")
		if _, ours := ParseKey(key); ours && kind == "outline" && !keep[key] {
			o.sound.Delete(key)
			_ = os.Remove(o.path(key)) // on Windows an open one goes with a later commit
		}
	}
}
