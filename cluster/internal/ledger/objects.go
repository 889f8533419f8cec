package ledger

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/ctsearch/ctsearch/cluster/internal/scratch"
	"github.com/ctsearch/ctsearch/internal/base/crc"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/store"
)

const (
	keyLayout   = "%08x-%08x-%d"
	draftSuffix = ".scratch"
)

// Key names a segment by its content.
func Key(info store.SegmentInfo) string {
	return fmt.Sprintf(keyLayout, info.Seed, info.Checksum, info.Size)
}

// ParseKey returns what a key says of its segment.
func ParseKey(key string) (info store.SegmentInfo, ok bool) {
	_, err := fmt.Sscanf(key, keyLayout, &info.Seed, &info.Checksum, &info.Size)
	return info, err == nil && Key(info) == key
}

func segmentKey(key string) string { return "segments/" + key + ".segment" }
func outlineKey(key string) string { return "segments/" + key + ".outline" }

// segmentOf returns the Key of the segment that an object belongs to.
func segmentOf(object string) (key string, ok bool) {
	key, _, _ = strings.Cut(path.Base(object), ".")
	_, ok = ParseKey(key)
	return key, ok && (object == segmentKey(key) || object == outlineKey(key))
}

func keysOf(manifest *store.Manifest) map[string]bool {
	keys := make(map[string]bool, len(manifest.Segments))
	for _, info := range manifest.Segments {
		keys[Key(info)] = true
	}
	return keys
}

// Upload checks the segment file at path, and stores it and its outline. It is safe to repeat.
func (l *Ledger) Upload(ctx context.Context, path string, info store.SegmentInfo) error {
	whole, err := segment.OpenFile(path, info)
	if err != nil {
		return err
	}
	return cmp.Or(l.upload(ctx, whole), whole.File.Close())
}

func (l *Ledger) upload(ctx context.Context, whole *segment.Segment) error {
	if err := whole.File.Verify(); err != nil {
		return err
	}
	key := Key(whole.File.Info())
	err := scratch.With(func(dir string) error {
		outline := filepath.Join(dir, "outline")
		if err := writeOutline(whole, outline); err != nil {
			return err
		}
		return l.putFile(ctx, outlineKey(key), outline)
	})
	if err != nil {
		return err
	}
	return l.putFile(ctx, segmentKey(key), whole.File.Path())
}

func (l *Ledger) putFile(ctx context.Context, object, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	stat, err := file.Stat()
	if err == nil {
		err = l.bucket.Put(ctx, object, file, stat.Size())
	}
	return cmp.Or(err, file.Close())
}

// Download puts a segment's file at path, whole and checked or not at all. The umask applies to mode.
func (l *Ledger) Download(ctx context.Context, info store.SegmentInfo, path string, mode fs.FileMode) error {
	object := segmentKey(Key(info))
	return l.fetch(ctx, object, path, mode, func(from io.Reader) error {
		hash := crc.New()
		switch size, err := io.Copy(hash, io.LimitReader(from, info.Size+1)); {
		case err != nil:
			return err
		case size != info.Size:
			return damaged(l.name(object), "it does not have %d bytes", info.Size)
		case hash.Sum32() != info.Checksum:
			return damaged(l.name(object), "its checksum does not match")
		}
		return nil
	})
}

// fetch copies to path what check reads of an object, if check accepts it.
func (l *Ledger) fetch(ctx context.Context, object, path string, mode fs.FileMode, check func(io.Reader) error) error {
	return reread(func() error {
		from, err := l.bucket.Get(ctx, object, 0)
		if err != nil {
			return err
		}
		defer func() { _ = from.Close() }() // it was only read
		draft, err := os.OpenFile(path+"."+rand.Text()+draftSuffix, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
		if err != nil {
			return err
		}
		if err = cmp.Or(check(io.TeeReader(from, draft)), draft.Close()); err == nil {
			err = os.Rename(draft.Name(), path)
		}
		if err != nil {
			return errors.Join(err, os.Remove(draft.Name()))
		}
		return nil
	})
}
