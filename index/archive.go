package index

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"

	"github.com/ctsearch/ctsearch/internal/archive"
	"github.com/ctsearch/ctsearch/internal/base/guard"
	"github.com/ctsearch/ctsearch/internal/commit"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/store"
)

// ErrNotArchive means that a file is something other than what Pack writes.
var ErrNotArchive = archive.ErrNotArchive

// ArchiveInfo says what an archive holds.
type ArchiveInfo struct {
	Documents int
	TextBytes int64
}

// PackOptions adjust a Pack.
type PackOptions struct {
	// Progress is called now and then with the bytes of text done, and their total.
	Progress func(done, total int64)
}

// Pack writes the store as one archive, which is little more than half its size
// but cannot be searched. One commit always gives the same bytes.
func (ix *Index) Pack(ctx context.Context, out io.Writer, options PackOptions) (info ArchiveInfo, err error) {
	err = ix.read(ctx, func(s *snapshot) {
		for _, in := range s.Segments {
			info.Documents, info.TextBytes = info.Documents+in.Count, info.TextBytes+int64(in.Bytes)
		}
		w := archive.NewWriter(ctx, out, archive.Summary{
			Documents: info.Documents, TextBytes: info.TextBytes,
			Codec: s.commit.Manifest.Codec, Model: s.commit.Manifest.Model, Incomplete: stillInUse(s.incomplete(), s.Segments),
			Stretches: stretches(s.commit.Manifest.Stretches).afresh(s.Segments, true),
		}, archive.MaxPiece)
		defer w.Close()
		w.Progress = reportProgress(options.Progress, info.TextBytes)
		var text segment.Stream
		readers, records := commit.Readers{}, recorder{stretches: s.commit.Manifest.Stretches}
		for l := range commit.InOrder(s.Segments) {
			record := records.of(l)
			record.Bytes = l.Segment.Documents.Bytes.Get(l.Number)
			guard.Must(w.Begin(record))
			for text.Reset(readers.Of(l.Segment), l.Text().Span); text.More(); {
				piece := text.Next()
				record.Bytes -= len(piece)
				guard.Must(w.Text(piece))
			}
			guard.Expect(record.Bytes == 0, "a document has the wrong size")
		}
		guard.Must(w.Finish())
	})
	return info, err
}

// incomplete returns the files that have lost documents: in the store, or by being left
// out of a subcorpus. Every segment must be open.
func (s *snapshot) incomplete() (paths [][]byte) {
	files := setOf(s.commit.Manifest.Incomplete)
	for i, in := range s.Segments {
		all := in.Without(s.commit.Manifest.Segments[i].Deleted)
		for number := all.Set.Next(0); number >= 0 && all.Count > in.Count; number = all.Set.Next(number + 1) {
			if in.Set.Has(number) {
				continue
			}
			if path := in.Documents.Origin(number).Path; !files[path] && mayHaveOthers(path, in.Documents.ID(number)) {
				files[path] = true
			}
		}
	}
	for _, path := range slices.Sorted(maps.Keys(files)) {
		paths = append(paths, []byte(path))
	}
	return paths
}

// UnpackOptions adjust an Unpack.
type UnpackOptions struct {
	// Force replaces the documents of a store that has some, even in damaged segments.
	// Without it, that is an error that wraps [fs.ErrExist].
	Force bool
	// Progress is as for Pack.
	Progress func(done, total int64)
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
	w, err := openWriter(dir, Options{Codec: r.Codec, Model: r.Model}, func(last *store.Manifest) (*store.Manifest, error) {
		if len(last.Segments) > 0 && !options.Force {
			return nil, fmt.Errorf("%s: %w", dir, fs.ErrExist)
		}
		salvage = salvage && len(last.Segments) == 0
		return &store.Manifest{Incomplete: r.Incomplete, Stretches: r.Stretches}, nil
	})
	if errors.Is(err, ErrDamaged) {
		err = fmt.Errorf("%w; unpack to another folder", err)
	}
	if err != nil {
		return nil, err
	}
	if isPrivateFile(in) {
		w.files.KeepPrivate()
	}
	r.Progress = reportProgress(options.Progress, r.TextBytes)
	var report *Report
	err = w.change(func() { report = w.addArchive(ctx, r, salvage) })
	if r.Close(); err == nil { // its tables are of no use to the commit
		err = w.Commit(ctx)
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

func (w *Writer) addArchive(ctx context.Context, r *archive.Reader, salvage bool) *Report {
	report, nameless, containers := new(Report), 0, map[string]bool{}
	for w.changed = true; ; {
		record, text, err := r.Next()
		ended := errors.Is(err, io.EOF)
		if len(r.Problems) > 0 && (!salvage || ended && report.Documents == 0) {
			guard.Must(r.Problems[0])
		}
		if ended {
			break
		}
		guard.Must(err)
		replaced := false
		if record == nil {
			nameless++
			err = w.Add(ctx, fmt.Sprint("lost+found/", nameless), text)
		} else {
			if salvage && mayHaveOthers(record.Origin.Path, record.ID) {
				containers[record.Origin.Path] = true
			}
			w.sequence = record.Sequence // the stretches count the lost documents too
			replaced, err = w.addRecord(ctx, record, nil, text)
		}
		if replaced {
			guard.Must(r.Damaged("two documents have the same id"))
		}
		if !errors.Is(err, archive.ErrLost) {
			guard.Must(err)
			report.Documents++
		}
	}
	w.sequence = max(w.sequence, uint64(r.Documents))
	report.Problems, report.Unnamed = r.Problems, report.Documents != r.Documents || nameless > 0
	if report.Unnamed { // any of them may have lost a document
		maps.Copy(w.incomplete, containers)
	}
	return report
}

// VerifyArchive decodes a whole archive and checks it, without writing anything.
// progress, which may be nil, is as for Pack.
func VerifyArchive(ctx context.Context, in io.Reader, progress func(done, total int64)) (ArchiveInfo, error) {
	r, err := openArchive(ctx, in)
	if err != nil {
		return ArchiveInfo{}, err
	}
	defer r.Close()
	if progress != nil {
		r.Progress = func(done int64) { progress(min(done, r.TextBytes), r.TextBytes) }
	}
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
	if err := new(Writer).configure(Options{Codec: r.Codec, Model: r.Model}, &store.Manifest{}); err != nil {
		r.Close()
		return nil, r.Damaged(err.Error())
	}
	return r, nil
}
