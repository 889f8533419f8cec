package store

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"runtime/debug"
	"syscall"

	"github.com/ctsearch/ctsearch/internal/base/crc"
)

// A failure to map or read a file may be the file's fault or the system's. Only
// bytes that can be read, and are wrong, are called damage.

var (
	errFault    = errors.New("the system could not read part of it")
	errFileHeld = errors.New("another program has locked it; try again when that has finished")
)

// contain runs read, which touches the mapped file. bbolt panics on a damaged page,
// and the processor faults on one that is cut off or that the disk cannot read.
func (s *Segment) contain(read func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case interface{ Addr() uintptr }:
			err = s.blame(errFault)
		default:
			err = damaged(s.path, "a database page is invalid (%v)", cause)
		}
	}()
	return read()
}

// blame returns what is wrong with the file, or else the failure that was met.
func (s *Segment) blame(failure error) error {
	if s.db != nil { // the file may have lost its name since
		return cmp.Or(s.Verify(), fmt.Errorf("%s: %w", s.path, failure))
	}
	return cmp.Or(verifyPath(s.path, s.info), fmt.Errorf("%s: %w", s.path, failure))
}

// damageUnlessSystem is blame for a file whose checksum proves nothing.
func (s *Segment) damageUnlessSystem(err error) error {
	if _, ofSystem := errors.AsType[syscall.Errno](err); err == nil || ofSystem {
		return err
	}
	return damaged(s.path, "%v", err)
}

// ExplainFault returns the error for a fault in reading mapped bytes of the segment
// or the store at path. It is [ErrDamaged] only if a file has changed.
func ExplainFault(path string) error {
	dir := path
	if !Is(dir) {
		dir = filepath.Dir(path)
	}
	if manifest, err := ReadManifest(dir); err == nil {
		for _, info := range manifest.Segments {
			if file := filepath.Join(dir, info.fileName()); dir == path || file == path {
				if err := verifyPath(file, info); err != nil {
					return err
				}
			}
		}
	}
	return fmt.Errorf("%s: %w", path, errFault)
}

type missingError struct{ error }

func (e missingError) Unwrap() []error { return []error{e.error, fs.ErrNotExist} }

func verifyPath(path string, info SegmentInfo) error {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return missingError{damaged(path, "the file is missing")}
	}
	if err != nil {
		return err
	}
	return cmp.Or(verifyFile(file, info), file.Close())
}

func verifyFile(file *os.File, info SegmentInfo) error {
	stat, err := file.Stat()
	if err != nil {
		return err
	}
	if stat.Mode().IsRegular() && stat.Size() != info.Size {
		return damaged(file.Name(), "it has %d bytes and should have %d", stat.Size(), info.Size)
	}
	sum, err := fileChecksum(file)
	if err == nil && sum != info.Checksum {
		return damaged(file.Name(), "its checksum does not match")
	}
	return err
}

func fileChecksum(file *os.File) (uint32, error) {
	hash := crc.New()
	_, err := io.Copy(hash, io.NewSectionReader(file, 0, math.MaxInt64))
	return hash.Sum32(), err
}
