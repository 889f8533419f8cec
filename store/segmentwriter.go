package store

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"

	bolt "go.etcd.io/bbolt"

	"github.com/ctsearch/ctsearch/internal/base/bigslice"
	"github.com/ctsearch/ctsearch/internal/base/crc"
	"github.com/ctsearch/ctsearch/internal/base/failpoint"
)

const pageSize = 4096

// MaxGroups is how many groups a segment can have. Their buckets fit one page.
const MaxGroups = 80

const maxGroupName = 16

// valueKey is the one key of a group's bucket. A bucket for each group keeps
// bbolt from rewriting one large value when the next is added beside it.
var valueKey = []byte("v")

// Content is a named run of bytes to be stored as a section.
type Content struct {
	Name string
	Data []byte
}

// SegmentWriter writes one segment file, a group of sections at a time.
type SegmentWriter struct {
	info   SegmentInfo
	path   string
	db     *bolt.DB
	groups int
	value  []byte // the last group, whose memory serves the next
}

// CreateSegment starts a segment. It is safe to call from several goroutines.
func (w *Writer) CreateSegment() (*SegmentWriter, error) {
	info := SegmentInfo{Number: w.nextSegment.Add(1) - 1, Seed: rand.Uint32()}
	return createSegment(filepath.Join(w.dir, info.fileName()), info, w.access)
}

// CreateSegmentFile starts a segment outside any store.
func CreateSegmentFile(path string, seed uint32) (*SegmentWriter, error) {
	return createSegment(path, SegmentInfo{Seed: seed}, access{mode: 0o666})
}

func createSegment(path string, info SegmentInfo, access access) (*SegmentWriter, error) {
	s := &SegmentWriter{info: info, path: path}
	err := failpoint.Reach("create segment")
	if err == nil {
		// Nobody reads the file before a commit lists it, so one sync at the end is enough.
		s.db, err = bolt.Open(s.path, 0o666, &bolt.Options{
			PageSize: pageSize, NoSync: true, NoGrowSync: true, NoStatistics: true, InitialMmapSize: initialMapping(),
			OpenFile: func(path string, _ int, _ os.FileMode) (*os.File, error) { return access.create(path) },
		})
	}
	if err != nil {
		return nil, s.failed(err)
	}
	return s, nil
}

// initialMapping is address space enough for most segments, since bbolt copies a
// transaction's values whenever it has to map more.
func initialMapping() int {
	if runtime.GOOS == "windows" || bits.UintSize < 64 {
		return 0 // there it would take disk, or too much of the addresses
	}
	return 256 << 20
}

func (s *SegmentWriter) failed(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("writing %s: %w", s.path, err)
}

// Put writes a group of sections as one value, in a transaction of its own so
// that bbolt holds no more than that in memory.
func (s *SegmentWriter) Put(group string, sections ...Content) error {
	if err := failpoint.Reach("write group"); err != nil {
		return s.failed(err)
	}
	if s.groups++; s.groups > MaxGroups || len(group) > maxGroupName {
		return s.failed(fmt.Errorf("no room for the group %q", group))
	}
	return s.failed(s.db.Update(func(tx *bolt.Tx) error {
		bucket, err := tx.CreateBucket([]byte(group))
		if err != nil {
			return err
		}
		s.value = encodeGroup(s.value, groupSeed(s.info.Seed, group), sections)
		return bucket.Put(valueKey, s.value)
	}))
}

// encodeGroup lays out a header, the checksums of all chunks, and the sections.
func encodeGroup(value []byte, seed uint32, sections []Content) []byte {
	var header []byte
	size := 0
	for _, section := range sections {
		header = append(append(header, byte(len(section.Name))), section.Name...)
		header = binary.AppendUvarint(header, uint64(len(section.Data)))
		size += 4*chunkCount(len(section.Data)) + len(section.Data)
	}
	if size += groupPrefix + len(header); size > cap(value) {
		value = bigslice.Make[byte](size + ChunkSize) // parts of one text differ by a few bytes
	}
	value = binary.LittleEndian.AppendUint32(value[:0], uint32(len(header)))
	value = binary.LittleEndian.AppendUint32(value, crc.Update(seed, header))
	value = append(value, header...)
	for _, section := range sections {
		for chunk := range chunkCount(len(section.Data)) {
			value = binary.LittleEndian.AppendUint32(value, chunkChecksum(seed, section.Data[chunk<<chunkShift:], chunk))
		}
	}
	for _, section := range sections {
		value = append(value, section.Data...)
	}
	// bbolt would put a smaller value inside its parent's page, out of checkLeaf's sight.
	return append(value, make([]byte, max(pageSize/4-len(value), 0))...)
}

// Finish makes the file durable and returns its record for the manifest.
func (s *SegmentWriter) Finish() (SegmentInfo, error) {
	err := failpoint.Reach("finish segment")
	if err == nil {
		// After an empty transaction both of bbolt's meta pages lead to every
		// group, so the file survives damage to either.
		err = s.db.Update(func(*bolt.Tx) error { return nil })
	}
	if err == nil {
		err = s.db.View(func(tx *bolt.Tx) error {
			s.info.Size = tx.Size()
			return nil
		})
	}
	if err = cmp.Or(err, s.db.Close()); err == nil {
		err = s.seal()
	}
	return s.info, s.failed(err)
}

func (s *SegmentWriter) seal() (err error) {
	file, err := os.OpenFile(s.path, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	if err = file.Truncate(s.info.Size); err == nil { // drops any preallocated tail
		err = appendParity(file, &s.info)
	}
	return cmp.Or(err, file.Sync(), file.Close())
}

// Close releases the file. It does no harm after Finish.
func (s *SegmentWriter) Close() error { return s.failed(s.db.Close()) }
