package builder

import (
	"cmp"
	"context"
	"slices"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/store"
)

// ReplaceFields writes a copy of a segment in which the documents have other fields, and
// returns the record that replaces old in the manifest. It runs under a guard.
func ReplaceFields(ctx context.Context, files *store.Writer, from *segment.Segment, old store.SegmentInfo, layers []fields.Layers) store.SegmentInfo {
	file, err := files.CreateSegment()
	guard.Must(err)
	defer func() { _ = file.Close() }() // Finish reports what matters
	columns := fields.Sections(len(layers), func(document int) fields.Layers { return layers[document] })
	header := from.Header
	header.HasFields = columns != nil

	names, err := from.File.GroupNames()
	guard.Must(err)
	// As in a new segment, what decoding needs is far from the tail.
	places := map[string]int{segment.GroupDocuments: -2, segment.GroupVocabulary: -1, segment.GroupFields: 1, segment.GroupRegions: 1, segment.GroupScans: 1, segment.GroupPostings: 2}
	if !slices.Contains(names, segment.GroupFields) {
		names = append(names, segment.GroupFields)
	}
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(places[a], places[b]) })
	for _, name := range names {
		guard.Alive(ctx)
		if name != segment.GroupFields {
			guard.Must(file.Put(name, copyGroup(from, name, &header)...))
		} else if header.HasFields {
			guard.Must(file.Put(name, columns...))
		}
	}
	info, err := file.Finish()
	guard.Must(err)
	info.WordRules, info.Unicode, info.Deleted = old.WordRules, old.Unicode, old.Deleted
	return info
}

// copyGroup checks what it returns, so that damage never gets new checksums.
func copyGroup(from *segment.Segment, group string, header *segment.Header) (contents []store.Content) {
	for name, section := range from.Group(group).Sections() {
		data := section.Unchecked()
		if guard.Must(section.Check(0, len(data))); group == segment.GroupDocuments && name == segment.SectionHeader {
			data = header.Append(nil)
		}
		contents = append(contents, store.Content{Name: name, Data: data})
	}
	return contents
}
