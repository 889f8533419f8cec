package store

import (
	"crypto/subtle"
	"io"
	"os"

	"github.com/ctsearch/ctsearch/internal/base/crc"
)

// A segment's pages are dealt in turn to a few stripes. The file ends with one more
// page for each, which makes the stripe's XOR zero. After damage to one page that
// XOR is the change, and the stripe's checksum tells which page took it.
const (
	pagesPerStripe = 600
	maxStripes     = 32
)

// stripes sums up the pages of a file.
type stripes struct {
	xors  [][pageSize]byte
	sums  []uint32
	whole uint32 // the checksum of all the pages
	pages int64
}

// readStripes deals the first size bytes of a file to count stripes.
func readStripes(file *os.File, size int64, count int) (*stripes, error) {
	s := &stripes{xors: make([][pageSize]byte, count), sums: make([]uint32, count)}
	buffer := make([]byte, min(size, 32*pageSize))
	for at := int64(0); at < size; at += int64(len(buffer)) {
		buffer = buffer[:min(int64(len(buffer)), size-at)]
		if _, err := file.ReadAt(buffer, at); err != nil {
			return nil, err
		}
		for rest := buffer; len(rest) >= pageSize; rest = rest[pageSize:] {
			s.add(rest[:pageSize])
		}
	}
	return s, nil
}

func (s *stripes) next() int { return int(s.pages % int64(len(s.sums))) }

func (s *stripes) add(page []byte) {
	stripe := s.next()
	s.whole, s.sums[stripe] = crc.Update(s.whole, page), crc.Update(s.sums[stripe], page)
	subtle.XORBytes(s.xors[stripe][:], s.xors[stripe][:], page)
	s.pages++
}

// appendParity ends a file of info.Size bytes, and completes its record.
func appendParity(file *os.File, info *SegmentInfo) error {
	s, err := readStripes(file, info.Size, int(min(info.Size/pageSize/pagesPerStripe+1, maxStripes)))
	if err != nil {
		return err
	}
	out := io.NewOffsetWriter(file, info.Size)
	for range s.sums {
		page := s.xors[s.next()]
		if _, err := out.Write(page[:]); err != nil {
			return err
		}
		s.add(page[:])
	}
	info.Size, info.Checksum, info.Stripes = s.pages*pageSize, s.whole, s.sums
	return nil
}

// restorePages mends each stripe that has one wrong page, and returns their number.
func restorePages(file *os.File, info SegmentInfo) (restored int, err error) {
	s, err := readStripes(file, info.Size, len(info.Stripes))
	if err != nil {
		return 0, err
	}
	count := int64(len(s.sums))
	for stripe := range count {
		syndrome, change := s.sums[stripe]^info.Stripes[stripe], s.xors[stripe][:]
		if syndrome == 0 {
			continue
		}
		if place, found := crc.ChangedBlock(syndrome, change, (s.pages-stripe+count-1)/count); found {
			if err := xorAt(file, (place*count+stripe)*pageSize, change); err != nil {
				return 0, err
			}
			restored++
		}
	}
	return restored, nil
}

func xorAt(file *os.File, at int64, change []byte) error {
	data := make([]byte, len(change))
	if _, err := file.ReadAt(data, at); err != nil {
		return err
	}
	subtle.XORBytes(data, data, change)
	_, err := file.WriteAt(data, at)
	return err
}
