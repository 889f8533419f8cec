package store

import (
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"sync"
	"time"
	"unsafe"

	bolt "go.etcd.io/bbolt"

	"github.com/ctsearch/ctsearch/internal/base/crc"
)

// groupPrefix is the size of a group header's length and checksum.
const groupPrefix = 8

// Segment is an open segment file. It is safe for concurrent use.
type Segment struct {
	info SegmentInfo
	path string
	db   *bolt.DB
	file *os.File // bbolt's own, which outlasts the name if a writer removes that

	mutex sync.Mutex // a bbolt transaction is for one goroutine at a time
	tx    *bolt.Tx   // keeps every section mapped until Close
}

// Group is a set of sections by name. A reader ignores those it does not know.
type Group struct {
	segment    *Segment
	path, name string
	sections   []Section
}

// OpenSegment maps a segment file of the store in dir, reading almost nothing.
// For a missing file the error is both [ErrDamaged] and [fs.ErrNotExist].
func OpenSegment(dir string, info SegmentInfo) (*Segment, error) {
	s := &Segment{info: info, path: filepath.Join(dir, info.fileName())}
	err := contain(s.path, func() (err error) {
		s.db, err = bolt.Open(s.path, 0, &bolt.Options{
			ReadOnly: true, NoStatistics: true, Timeout: time.Second,
			OpenFile: func(path string, flag int, mode os.FileMode) (_ *os.File, err error) {
				s.file, err = os.OpenFile(path, flag, mode)
				return s.file, err
			},
		})
		if err == nil {
			s.tx, err = s.db.Begin(false)
		}
		return err
	})
	switch {
	case err == nil:
		return s, nil
	case errors.Is(err, fs.ErrNotExist):
		return nil, missingError{damaged(s.path, "the file is missing")}
	case errors.Is(err, ErrDamaged), errors.Is(err, fs.ErrPermission):
		return nil, err
	}
	var system *os.PathError
	if stat, statErr := os.Stat(s.path); errors.As(err, &system) && statErr == nil && stat.Size() == info.Size {
		return nil, err // too many open files, say, which is no fault of the file
	}
	return nil, damaged(s.path, "%v", err)
}

type missingError struct{ error }

func (e missingError) Unwrap() []error { return []error{e.error, fs.ErrNotExist} }

// Path returns the file's path.
func (s *Segment) Path() string { return s.path }

// Close unmaps the file. Its sections must not be used afterwards.
func (s *Segment) Close() error {
	return errors.Join(s.tx.Rollback(), s.db.Close())
}

// Verify reads the whole file and compares it with the manifest's record.
func (s *Segment) Verify() error {
	sum, size, err := fileChecksum(s.file)
	switch {
	case err != nil:
		return err
	case size != s.info.Size:
		return damaged(s.path, "it has %d bytes and should have %d", size, s.info.Size)
	case sum != s.info.Checksum:
		return damaged(s.path, "its checksum does not match")
	}
	return nil
}

// Group finds a group and checks its header.
func (s *Segment) Group(name string) (*Group, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	group := &Group{segment: s, path: s.path, name: name}
	return group, contain(s.path, func() error {
		var bucket *bolt.Bucket
		if s.isLeaf(s.tx.Cursor().Bucket()) {
			bucket = s.tx.Bucket([]byte(name))
		}
		if bucket == nil || !s.isLeaf(bucket) || !group.parse(groupSeed(s.info.Seed, name), bucket.Get(valueKey)) {
			return damaged(s.path, "the group %q is missing or invalid", name)
		}
		return nil
	})
}

// readAt fills buffer from the place in the file that is mapped at an address.
func (s *Segment) readAt(buffer []byte, mapped *byte) error {
	_, err := s.file.ReadAt(buffer, int64(uintptr(unsafe.Pointer(mapped))-s.db.Info().Data))
	if errors.Is(err, io.EOF) {
		return damaged(s.path, "the file is cut short")
	}
	return err
}

// isLeaf reports whether a bucket is one leaf page, as all are when written. A
// damaged page that claims to be a branch can send bbolt round in a circle until
// the stack overflows, which nothing can recover from.
func (s *Segment) isLeaf(bucket *bolt.Bucket) bool {
	const flagsAt, leafFlag = 8, 2
	var flags [2]byte
	page := int64(bucket.Root())
	_, err := s.file.ReadAt(flags[:], page*pageSize+flagsAt)
	return err == nil && page > 0 && binary.NativeEndian.Uint16(flags[:]) == leafFlag
}

func groupSeed(segmentSeed uint32, name string) uint32 {
	return crc.Update(segmentSeed, []byte(name))
}

func (g *Group) parse(seed uint32, value []byte) bool {
	if len(value) < groupPrefix || int64(binary.LittleEndian.Uint32(value)) > int64(len(value)-groupPrefix) {
		return false
	}
	headerEnd := groupPrefix + int(binary.LittleEndian.Uint32(value))
	header, rest := value[groupPrefix:headerEnd], value[headerEnd:]
	if crc.Update(seed, header) != binary.LittleEndian.Uint32(value[4:]) {
		return false
	}
	var sizes []int
	for len(header) > 0 {
		nameEnd := 1 + int(header[0])
		size, width := binary.Uvarint(header[min(nameEnd, len(header)):])
		if width <= 0 || size > uint64(len(rest)) {
			return false
		}
		sums := 4 * chunkCount(int(size))
		g.sections = append(g.sections, newSection(g, string(header[1:nameEnd]), seed, rest[:sums]))
		sizes = append(sizes, int(size))
		header, rest = header[nameEnd+width:], rest[sums:]
	}
	for i, size := range sizes {
		if size > len(rest) {
			return false
		}
		g.sections[i].data, rest = rest[:size:size], rest[size:]
	}
	return true
}

// Section returns the section of that name.
func (g *Group) Section(name string) (*Section, error) {
	for i := range g.sections {
		if g.sections[i].name == name {
			return &g.sections[i], nil
		}
	}
	return nil, damaged(g.path, "the group %q has no section %q", g.name, name)
}

// Sections yields the sections by name, in their stored order.
func (g *Group) Sections() iter.Seq2[string, *Section] {
	return func(yield func(string, *Section) bool) {
		for i := range g.sections {
			if !yield(g.sections[i].name, &g.sections[i]) {
				return
			}
		}
	}
}

// Size returns the bytes that the group's sections hold.
func (g *Group) Size() (size int64) {
	for _, section := range g.Sections() {
		size += int64(len(section.data))
	}
	return size
}
