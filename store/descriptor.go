package store

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"runtime/debug"
	"sync/atomic"
	"unsafe"

	"github.com/ctsearch/ctsearch/internal/base/crc"
)

// A segment keeps its file open, since some reads are faster that way. But a store may
// have more segments than a process may have files, so past a share of that limit a
// segment closes its file and lives on its mapping.

var openFiles atomic.Int64

// keepOrCloseFile is for a segment that has just been mapped.
func (s *Segment) keepOrCloseFile() (err error) {
	if openFiles.Add(1) <= fileLimit()/4 {
		return nil
	}
	openFiles.Add(-1)
	if s.closedFile, err = s.file.Stat(); err != nil {
		return err
	}
	s.mapping = unsafe.Slice((*byte)(unsafe.Add(nil, s.db.Info().Data)), s.closedFile.Size())
	err, s.file = s.file.Close(), nil
	return err
}

// readFileAt fills buffer from an offset, or returns io.EOF.
func (s *Segment) readFileAt(buffer []byte, offset int64) error {
	if s.file != nil {
		_, err := s.file.ReadAt(buffer, offset)
		return err
	}
	if offset < 0 || offset > int64(len(s.mapping)-len(buffer)) {
		return io.EOF
	}
	return s.contain(func() error {
		copy(buffer, s.mapping[offset:])
		return nil
	})
}

// verifyClosed is Verify for a segment that has closed its file.
func (s *Segment) verifyClosed() error {
	file, err := os.Open(s.path)
	if err == nil {
		defer func() { _ = file.Close() }() // it is only read
		if stat, err := file.Stat(); err == nil && os.SameFile(stat, s.closedFile) {
			return verifyFile(file, s.info)
		}
	}
	return s.verifyMapping() // a writer has removed the name
}

func (s *Segment) verifyMapping() (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if recover() != nil {
			err = &fs.PathError{Op: "read", Path: s.path, Err: errFault}
		}
	}()
	if int64(len(s.mapping)) != s.info.Size || crc.Update(0, s.mapping) != s.info.Checksum {
		return damaged(s.path, "its checksum does not match")
	}
	return nil
}

func (s *Segment) closeDatabase() error {
	if s.file != nil {
		openFiles.Add(-1)
		return s.db.Close()
	}
	if err := s.db.Close(); !errors.Is(err, os.ErrClosed) {
		return err
	}
	return nil
}
