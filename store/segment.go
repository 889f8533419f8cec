package store

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"sync"
	"time"
	"unsafe"

	bolt "go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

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

	// These are set instead of file once that is closed.
	mapping    []byte
	closedFile fs.FileInfo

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
// For a missing file the error is both [ErrDamaged] and [os.ErrNotExist].
func OpenSegment(dir string, info SegmentInfo) (*Segment, error) {
	return OpenSegmentFile(filepath.Join(dir, info.fileName()), info)
}

// OpenSegmentFile is OpenSegment for a file outside any store.
func OpenSegmentFile(path string, info SegmentInfo) (*Segment, error) {
	s := &Segment{info: info, path: path}
	switch err := s.open(); {
	case err == nil:
		return s, nil
	case errors.Is(err, bolterrors.ErrTimeout):
		return nil, fmt.Errorf("%s: %w", s.path, errFileHeld)
	case errors.Is(err, ErrDamaged), errors.Is(err, errFault):
		return nil, err
	default:
		return nil, s.blame(err)
	}
}

func (s *Segment) open() error {
	err := s.contain(func() (err error) {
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
		if err == nil {
			readAhead(s.db.Info().Data, s.info.Size)
			err = s.keepOrCloseFile()
		}
		return err
	})
	if err != nil && s.file != nil {
		_ = s.file.Close() // bbolt has, unless it panicked
	}
	return err
}

// Path returns the file's path.
func (s *Segment) Path() string { return s.path }

// Info returns the record that it was opened with.
func (s *Segment) Info() SegmentInfo { return s.info }

// Close unmaps the file. Its sections must not be used afterwards.
func (s *Segment) Close() error {
	return errors.Join(s.tx.Rollback(), s.closeDatabase())
}

// Verify reads the whole file and compares it with the manifest's record.
func (s *Segment) Verify() error {
	if s.file == nil {
		return s.verifyClosed()
	}
	return verifyFile(s.file, s.info)
}

// Group finds a group and checks its header.
func (s *Segment) Group(name string) (*Group, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	group := &Group{segment: s, path: s.path, name: name}
	return group, s.contain(func() error {
		invalid := func() error { return damaged(s.path, "the group %q is missing or invalid", name) }
		if err := s.checkLeaf(s.tx.Cursor().Bucket()); err != nil {
			return err
		}
		bucket := s.tx.Bucket([]byte(name))
		if bucket == nil {
			return invalid()
		}
		if err := s.checkLeaf(bucket); err != nil {
			return err
		}
		if !group.parse(groupSeed(s.info.Seed, name), bucket.Get(valueKey)) {
			return invalid()
		}
		return nil
	})
}

// GroupNames lists the groups in alphabetical order.
func (s *Segment) GroupNames() (names []string, err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	err = s.contain(func() error {
		cursor := s.tx.Cursor()
		if err := s.checkLeaf(cursor.Bucket()); err != nil {
			return err
		}
		for name, _ := cursor.First(); name != nil; name, _ = cursor.Next() {
			names = append(names, string(name[:min(len(name), maxGroupName+1)]))
		}
		return nil
	})
	return names, err
}

// readAt fills buffer from the place in the file that is mapped at an address.
func (s *Segment) readAt(buffer []byte, mapped *byte) error {
	err := s.readFileAt(buffer, int64(uintptr(unsafe.Pointer(mapped))-s.db.Info().Data))
	if errors.Is(err, io.EOF) {
		return damaged(s.path, "the file is cut short")
	}
	return err
}

// checkLeaf checks that a bucket is one leaf page, as all are when written. A
// damaged page that claims to be a branch can send bbolt round in a circle until
// the stack overflows, which nothing can recover from.
func (s *Segment) checkLeaf(bucket *bolt.Bucket) error {
	const flagsAt, leafFlag = 8, 2
	var flags [2]byte
	if page := int64(bucket.Root()); page > 0 && page < s.info.Size/pageSize {
		if err := s.readFileAt(flags[:], page*pageSize+flagsAt); err != nil && !errors.Is(err, io.EOF) {
			return err
		}
	}
	if binary.NativeEndian.Uint16(flags[:]) != leafFlag {
		return damaged(s.path, "a database page is missing or invalid")
	}
	return nil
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
