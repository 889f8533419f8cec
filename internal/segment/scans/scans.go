// Package scans stores where a document's words stand on the images of its pages.
package scans

import (
	"encoding/binary"
	"math"
	"sort"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
)

const (
	// chunkWords is the most boxes that are decoded to find one.
	chunkWords = 128
	// entrySize is what a chunk takes in the directory: where its text ends, and where its bytes do.
	entrySize = 8
	// maxPixel bounds a box's four numbers, maxImages a document's pages, and maxName what is said of one.
	maxPixel  = 1 << 24
	maxImages = 1 << 18
	maxName   = 4 << 10
)

// Image is the picture of a page, as in package corpus.
type Image struct {
	Offset                 int
	Label, Source, Service string
	Width, Height          int
}

// Box is a rectangle on an image. Those count from 1.
type Box struct{ Image, X, Y, W, H int }

// Word is some bytes of the text, and their box. A cut word may have the same bytes twice.
type Word struct {
	Start, End int
	Box
}

// List is a document's images and boxes in one string. It is in bytes of the text, so a
// merge and an archive copy it as it is.
type List string

// Pack packs images, and words in the order of the text. It leaves out what is beyond the limits.
func Pack(images []Image, words func(yield func(Word) bool)) List {
	if images = images[:min(len(images), maxImages)]; len(images) == 0 {
		return ""
	}
	var described, directory, data []byte
	var before [3]string
	for _, image := range images {
		described = packed.AppendInts(described, image.Offset, min(max(image.Width, 0), maxPixel), min(max(image.Height, 0), maxPixel))
		for i, name := range [...]string{image.Label, image.Source, image.Service} {
			if len(name) > maxName {
				name = ""
			}
			shared := packed.SharedPrefix(before[i], name)
			described, before[i] = packed.AppendString(packed.AppendInts(described, shared), name[shared:]), name
		}
	}
	var chunk []Word
	var last Word
	flush := func() {
		if len(chunk) > 0 {
			data, chunk = appendChunk(data, chunk), chunk[:0]
			directory = binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(directory, uint32(last.End)), uint32(len(data)))
		}
	}
	for word := range words {
		if !word.mayFollow(last, len(images)) {
			continue
		}
		if len(chunk) == chunkWords || word.Image != last.Image {
			flush()
		}
		chunk, last = append(chunk, word), word
	}
	flush()
	header := packed.AppendInts(nil, len(images), len(described), len(directory)/entrySize)
	return List(header) + List(described) + List(directory) + List(data)
}

func (w Word) mayFollow(last Word, images int) bool {
	return (w.Start >= last.End || w.Start == last.Start && w.End == last.End) && w.Start < w.End && w.End <= math.MaxInt32 &&
		w.Image >= 1 && w.Image <= images && min(w.X, w.Y, w.W, w.H) >= 0 && max(w.X, w.Y, w.W, w.H) <= maxPixel
}

// Within reports whether a list from outside is sound, for a text of that size.
func (l List) Within(size int64) bool {
	return l == "" || guard.Run("", func() {
		data := []byte(l)
		Scan{len(l), func(from, to int) []byte { return data[from:to:to] }}.Check(int(size))
	}) == nil
}

// Scan reads one document's List in place. The zero value has no images.
type Scan struct {
	size int
	read func(from, to int) []byte
}

// layout says where the parts of a list start.
type layout struct{ images, chunks, described, directory, data int }

func (s Scan) layout() (l layout) {
	if s.size == 0 {
		return l
	}
	start := s.read(0, min(s.size, 3*binary.MaxVarintLen32))
	header := packed.Fields(start)
	images, size, chunks := header.Int(), header.Int(), header.Int()
	guard.Expect(images > 0 && images <= maxImages && uint(size) <= uint(s.size) && uint(chunks) <= uint(s.size), "a scan is invalid")
	at := len(start) - len(header)
	l = layout{images, chunks, at, at + size, at + size + entrySize*chunks}
	guard.Expect(l.data <= s.size, "a scan is invalid")
	return l
}

// List returns all of it.
func (s Scan) List() List {
	if s.size == 0 {
		return ""
	}
	return List(s.read(0, s.size))
}

// Images returns those of the pages, in order.
func (s Scan) Images() (images []Image) {
	if s.size == 0 {
		return nil
	}
	l := s.layout()
	data, image := packed.Fields(s.read(l.described, l.directory)), Image{}
	for range l.images {
		image.Offset, image.Width, image.Height = data.Int(), data.Int(), data.Int()
		for _, name := range [...]*string{&image.Label, &image.Source, &image.Service} {
			shared := (*name)[:data.Int()]
			*name = shared + string(data.Bytes())
			guard.Expect(len(*name) <= maxName, "an image's name is too long")
		}
		images = append(images, image)
	}
	return images
}

// entry returns where a chunk's text ends, and where its bytes do.
func (s Scan) entry(l layout, chunk int) (offset, end int) {
	if chunk < 0 {
		return 0, l.data
	}
	entry := s.read(l.directory+entrySize*chunk, l.directory+entrySize*(chunk+1))
	return int(binary.LittleEndian.Uint32(entry)), l.data + int(binary.LittleEndian.Uint32(entry[4:]))
}

func (s Scan) chunk(room []Word, l layout, chunk int) []Word {
	_, from := s.entry(l, chunk-1)
	_, to := s.entry(l, chunk)
	guard.Expect(from < to && to <= s.size, "a scan is invalid")
	return decodeChunk(room[:0], s.read(from, to))
}

// Boxes returns those of the words that some marks touch, each once. The marks count from an
// offset of the text, and their starts ascend.
func (s Scan) Boxes(offset int, marks ...[2]int) (boxes []Box) {
	l := s.layout()
	if l.chunks == 0 {
		return nil
	}
	var words []Word // what is left of the chunk before next
	room, next := make([]Word, 0, chunkWords), 0
	for _, mark := range marks {
		from, to := offset+mark[0], offset+mark[1]
		if first := sort.Search(l.chunks, func(i int) bool { end, _ := s.entry(l, i); return end > from }); first >= next {
			words, next = nil, first
		}
		for ; len(words) > 0 || next < l.chunks; words = words[1:] {
			if len(words) == 0 {
				words, next = s.chunk(room, l, next), next+1
			}
			if words[0].Start >= to {
				break
			}
			if box := words[0].Box; words[0].End > from && (len(boxes) == 0 || box != boxes[len(boxes)-1]) {
				boxes = append(boxes, box)
			}
		}
	}
	return boxes
}

// Check reads all of it, for a text of that size.
func (s Scan) Check(size int) {
	for _, image := range s.Images() {
		guard.Expect(uint(image.Offset) <= uint(size) && max(uint(image.Width), uint(image.Height)) <= maxPixel, "an image is invalid")
	}
	l, last, room := s.layout(), Word{}, make([]Word, 0, chunkWords)
	for chunk := range l.chunks {
		for _, word := range s.chunk(room, l, chunk) {
			guard.Expect(word.mayFollow(last, l.images) && word.End <= size, "a box is invalid")
			last = word
		}
		end, _ := s.entry(l, chunk)
		guard.Expect(end == last.End, "a box is invalid")
	}
}
