package segment

import (
	"cmp"
	"os"
	"strings"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/store"
)

// An outline is a segment file with only the header, the document table, the fields and the regions.
// It serves whoever directs work on a segment that another machine has.

// sectionSymbols, which only an outline has, holds the size of the vocabulary.
const sectionSymbols = "symbols"

// WriteOutline creates the outline of a segment at path.
func WriteOutline(from *Segment, path string) error {
	file, err := store.CreateSegmentFile(path, from.File.Info().Seed)
	if err != nil {
		return err
	}
	err = guard.Run(from.File.Path(), func() {
		symbols := store.Content{Name: sectionSymbols, Data: packed.AppendInts(nil, from.Symbols())}
		guard.Must(file.Put(GroupDocuments, append(from.outlined(GroupDocuments), symbols)...))
		if from.HasFields {
			guard.Must(file.Put(GroupFields, from.outlined(GroupFields)...))
		}
		if from.HasRegions {
			guard.Must(file.Put(GroupRegions, from.outlined(GroupRegions)...))
		}
		_, err := file.Finish()
		guard.Must(err)
	})
	return cmp.Or(err, file.Close())
}

// outlined returns a group's sections, less the marks, which grow with the text.
func (s *Segment) outlined(group string) (sections []store.Content) {
	for name, section := range s.Group(group).Sections() {
		if group != GroupDocuments || !strings.HasPrefix(name, "mark-") {
			guard.Must(section.Check(0, len(section.Unchecked())))
			sections = append(sections, store.Content{Name: name, Data: section.Unchecked()})
		}
	}
	return sections
}

// OpenOutline opens the outline of the segment that info describes. What needs the
// vocabulary, the postings or the text fails as on a damaged segment.
func OpenOutline(path string, info store.SegmentInfo) (*Segment, error) {
	file, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	return OpenFile(path, store.SegmentInfo{Number: info.Number, Seed: info.Seed, Size: file.Size()})
}

// Symbols returns the size of the vocabulary, which an outline knows too.
func (s *Segment) Symbols() int {
	if !s.outline {
		return s.Vocabulary().Symbols()
	}
	size := packed.Fields(packed.OpenBytes(s.Group(GroupDocuments), sectionSymbols).All())
	return size.Int()
}
