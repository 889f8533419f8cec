package index

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/ctsearch/ctsearch/internal/archive"
	"github.com/ctsearch/ctsearch/internal/base/audience"
	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/progress"
	"github.com/ctsearch/ctsearch/internal/write"
	"github.com/ctsearch/ctsearch/internal/write/known"
	"github.com/ctsearch/ctsearch/store"
)

// ErrNotArchive means that a file is something other than what Pack writes.
var ErrNotArchive = archive.ErrNotArchive

// ArchiveInfo says what an archive holds.
type ArchiveInfo struct {
	Documents int
	TextBytes int64
}

// PackOptions adjust a Pack. There are none at present.
type PackOptions struct{}

// Pack writes the store as one archive, which is little more than half its size
// but cannot be searched. One commit always gives the same bytes.
func (ix *Index) Pack(ctx context.Context, out io.Writer, _ PackOptions) (info ArchiveInfo, err error) {
	err = ix.read(ctx, func(s *snapshot) {
		ix.mustBeWhole(ctx, s, message.ArchiveOfParts)
		summary := write.Pack(ctx, out, s.commit, s.Segments)
		info = ArchiveInfo{summary.Documents, summary.TextBytes}
	})
	return info, err
}

// UnpackOptions adjust an Unpack.
type UnpackOptions struct {
	// Force replaces the documents of a store that has some, even in damaged segments.
	// Without it, that is an error that wraps [fs.ErrExist].
	Force bool
}

// Unpack builds a store in dir from an archive, in one commit. If the archive is
// not sound to its end, dir stays as it was.
func Unpack(ctx context.Context, in io.Reader, dir string, options UnpackOptions) (ArchiveInfo, error) {
	r, err := openArchive(ctx, in)
	if err != nil {
		return ArchiveInfo{}, err
	}
	defer r.Close()
	if _, err := unpack(ctx, r, in, dir, options, false); err != nil {
		return ArchiveInfo{}, err
	}
	return ArchiveInfo{r.Documents, r.TextBytes}, nil
}

// Salvage is Unpack for an archive that may be damaged. The store gets every whole
// document, and the report's Problems say what is lost. It fails as Unpack does if no
// document is whole, or if a damaged archive would replace documents.
func Salvage(ctx context.Context, in io.Reader, dir string, options UnpackOptions) (*Report, error) {
	r, err := openArchive(ctx, in)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	return unpack(ctx, r, in, dir, options, true)
}

func unpack(ctx context.Context, r *archive.Reader, in io.Reader, dir string, options UnpackOptions, salvage bool) (*Report, error) {
	w, files, err := openWriter(dir, Options{Codec: r.Codec, Model: r.Model}, func(last *store.Manifest) (*store.Manifest, error) {
		if len(last.Segments) > 0 && !options.Force {
			return nil, fmt.Errorf("%s: %w", dir, fs.ErrExist)
		}
		salvage = salvage && len(last.Segments) == 0
		return &store.Manifest{Incomplete: r.Incomplete, Fields: r.Fields, Regions: r.Regions, Inputs: r.Inputs, Stretches: r.Stretches}, nil
	})
	if errors.Is(err, ErrDamaged) {
		err = fmt.Errorf("%w; unpack to another folder", err)
	}
	if err != nil {
		return nil, err
	}
	if isPrivateFile(in) {
		files.KeepPrivate()
	}
	report := new(Report)
	err = w.Conclude(func() {
		if isPrivateFile(in) && options.Force {
			w.Confine(audience.Owner)
		}
		report.Documents, report.Unnamed = w.Unpack(ctx, r, salvage)
	})
	report.Problems = r.Problems
	if r.Close(); err == nil { // its tables are of no use to the commit
		err = newWriter(w).Commit(ctx)
	}
	if err = cmp.Or(err, w.Close()); err != nil {
		return nil, err
	}
	return report, nil
}

// isPrivateFile reports whether in is a file that not everybody may read.
func isPrivateFile(in io.Reader) bool {
	file, ok := in.(fs.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode().IsRegular() && info.Mode()&0o004 == 0
}

// VerifyArchive decodes a whole archive and checks it, without writing anything.
func VerifyArchive(ctx context.Context, in io.Reader) (_ ArchiveInfo, err error) {
	r, err := openArchive(ctx, in)
	if err != nil {
		return ArchiveInfo{}, err
	}
	defer r.Close()
	defer guard.Enter("the archive").Catch(&err)
	r.Progress = progress.Start(ctx, r.TextBytes).Set
	for err == nil && len(r.Problems) == 0 {
		_, _, err = r.Next()
	}
	if len(r.Problems) > 0 {
		err = r.Problems[0]
	}
	if !errors.Is(err, io.EOF) {
		return ArchiveInfo{}, err
	}
	return ArchiveInfo{r.Documents, r.TextBytes}, nil
}

// openArchive starts reading an archive. Errors name it if it is a file.
func openArchive(ctx context.Context, in io.Reader) (*archive.Reader, error) {
	name := "the archive"
	if file, ok := in.(interface{ Name() string }); ok {
		name = file.Name()
	}
	r, err := archive.NewReader(ctx, in, name)
	if err != nil {
		return nil, err
	}
	_, badCoding := write.Options{Codec: r.Codec, Model: r.Model}.Config(&store.Manifest{})
	_, badInputs := known.Decode(r.Inputs, r.Stretches)
	if err := cmp.Or(badCoding, badInputs); err != nil {
		r.Close()
		return nil, r.Damaged(err.Error())
	}
	return r, nil
}
