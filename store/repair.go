package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/crc"
)

// Mend restores what it can of the store in dir to the bytes that were written,
// and returns the paths of the files that are sound again. It takes the writer's
// lock. A mended segment is a new file in a new commit, so readers go on
// undisturbed and find it when they refresh. The store keeps its format version.
func Mend(ctx context.Context, dir string) (mended []string, err error) {
	if _, err := ReadManifest(dir); err != nil {
		return nil, err // where OpenWriter might make a store
	}
	w, err := OpenWriter(dir)
	if err != nil {
		return nil, err
	}
	mended, err = w.mend(ctx)
	return mended, cmp.Or(err, w.Close())
}

func (w *Writer) mend(ctx context.Context) (mended []string, err error) {
	if err := VerifyManifest(w.dir); errors.Is(err, ErrDamaged) {
		mended = append(mended, filepath.Join(w.dir, manifestName))
	} else if err != nil {
		return nil, err
	}
	next, changed := *w.manifest, len(mended) > 0
	next.Segments = slices.Clone(next.Segments)
	for i, info := range next.Segments {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		path := filepath.Join(w.dir, info.fileName())
		problem := verifyPath(path, info)
		if problem == nil || errors.Is(problem, fs.ErrNotExist) {
			continue
		}
		info.Number = w.nextSegment.Add(1) - 1
		switch result, err := w.mendCopy(path, info); {
		case err != nil:
			return nil, fmt.Errorf("mending %s: %w", path, err)
		case result != whole && !errors.Is(problem, ErrDamaged):
			return nil, problem // the bytes may be there yet
		case result == whole:
			mended = append(mended, path)
			fallthrough
		case result == improved:
			next.Segments[i], changed = info, true
		}
	}
	if !changed {
		return nil, nil
	}
	if err := w.commit(next); err != nil {
		return nil, err
	}
	return mended, nil
}

type mending int

const (
	unchanged mending = iota
	improved
	whole
)

// mendCopy copies the file at path to the one that info names, and mends that.
func (w *Writer) mendCopy(path string, info SegmentInfo) (result mending, err error) {
	draft, err := w.access.create(filepath.Join(w.dir, info.fileName()))
	if err != nil {
		return unchanged, err
	}
	defer func() { err = cmp.Or(err, draft.Sync(), draft.Close()) }()
	if err := copyPages(draft, path, info.Size); err != nil {
		return unchanged, err
	}
	if len(info.Stripes) > 0 {
		restored, err := restorePages(draft, info)
		if err != nil {
			return unchanged, err
		}
		if restored > 0 {
			result = improved
		}
	}
	sum, err := fileChecksum(draft)
	if err != nil || sum == info.Checksum {
		return whole, err
	}
	for at, mask := range crc.FlippedBits(sum^info.Checksum, info.Size) {
		if err := xorAt(draft, at, []byte{mask}); err != nil {
			return result, err
		}
		// The flip makes the file's checksum match whether it was the right one or not.
		if err := checkChunks(w.dir, info); !errors.Is(err, ErrDamaged) {
			return whole, err
		}
		if err := xorAt(draft, at, []byte{mask}); err != nil {
			return result, err
		}
	}
	return result, nil
}

// copyPages copies size bytes, with zeros for those that are cut off or that the
// disk cannot read.
func copyPages(to *os.File, path string, size int64) error {
	from, err := os.Open(path)
	if err != nil {
		return err
	}
	page := make([]byte, pageSize)
	for at := int64(0); at < size && err == nil; at += pageSize {
		read, _ := from.ReadAt(page, at) // the checksums judge the result
		clear(page[read:])
		_, err = to.Write(page[:min(pageSize, size-at)])
	}
	return cmp.Or(err, from.Close())
}

// checkChunks checks a segment by its inner checksums alone.
func checkChunks(dir string, info SegmentInfo) error {
	s := &Segment{info: info, path: filepath.Join(dir, info.fileName())}
	if err := s.open(); err != nil {
		return s.damageUnlessSystem(err)
	}
	defer func() { _ = s.Close() }() // it was only read
	names, err := s.GroupNames()
	for _, name := range names {
		group, err := s.Group(name)
		if err != nil {
			return s.damageUnlessSystem(err)
		}
		for _, section := range group.Sections() {
			if err := section.Check(0, len(section.data)); err != nil {
				return s.damageUnlessSystem(err)
			}
		}
	}
	return s.damageUnlessSystem(err)
}

// SetAside keeps the manifest and these segments of the last commit under names
// that no writer removes, and returns those. Whoever gives up documents calls it
// first, so that the step can be undone.
func (w *Writer) SetAside(segments []SegmentInfo) (kept []string, err error) {
	names := []string{manifestName}
	for _, info := range segments {
		names = append(names, info.fileName())
	}
	for _, name := range names {
		from := filepath.Join(w.dir, name)
		to := fmt.Sprintf("%s.%d%s", from, w.manifest.Generation, asideSuffix)
		if err = os.Link(from, to); err != nil && !errors.Is(err, fs.ErrNotExist) {
			err = w.copyFile(from, to) // not every file system has links
		}
		if err == nil {
			kept = append(kept, to)
		} else if !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	return kept, nil
}

func (w *Writer) copyFile(from, to string) error {
	in, err := os.Open(from)
	if err != nil {
		return err
	}
	out, err := w.access.create(to)
	if err == nil {
		_, err = io.Copy(out, in)
		err = cmp.Or(err, out.Sync(), out.Close())
	}
	return cmp.Or(err, in.Close())
}
