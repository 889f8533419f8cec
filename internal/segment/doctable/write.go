// Package doctable stores what a segment knows about each of its documents.
package doctable

import (
	"cmp"
	"slices"

	"github.com/ctsearch/ctsearch/internal/base/packed"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/internal/segment/notes"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/store"
)

// idPage is how many ids are front-coded together.
const idPage = 16

// The sections of the table.
const (
	sectionSummary      = "documents"
	sectionStarts       = "starts"
	sectionWords        = "words"
	sectionBytes        = "bytes"
	sectionLanguages    = "languages"
	sectionReturns      = "returns"
	sectionSequences    = "sequences"
	sectionOriginOf     = "origin-of"
	sectionOrigins      = "origins"
	sectionOriginStarts = "origin-starts"
	sectionIDs          = "ids"
	sectionIDStarts     = "id-starts"
	sectionByID         = "by-id"
)

// Form is how an input file was read.
type Form struct {
	Format, Encoding string
	Extracted        bool // only text was kept, so the file does not come back
	// Settings identifies the options that it was read with.
	Settings uint32
	// Described is false if it was read into format 1, which had no fields.
	Described bool
}

// Origin is the input file of one or more documents.
type Origin struct {
	Path          string // empty for text given by a program
	Size, ModTime int64
	Form
}

// Record describes one document.
type Record struct {
	ID     string
	Origin *Origin
	// Sequence orders the documents of the whole store as they were added.
	Sequence uint64
	Language stem.Language
	// Returns says that lines end in a lone carriage return, not a line feed.
	Returns bool
	// Fields are stored by package fields, in a group of their own.
	Fields fields.Layers
	// Pages all start before Bytes.
	Pages PageList
	// Tokens, unless nil, gives the annotation as the text is read. It becomes notes on the symbols.
	Tokens notes.Source
	// Lemmatized is set by the builder once one of those has had a lemma.
	Lemmatized bool
	// Start is where the document's codes begin in the segment's text.
	Start, Words, Bytes int
}

// Sections encodes the records, which ascend by Sequence and are not empty.
// codeSize is where the last one ends.
func Sections(records []*Record, codeSize int) []store.Content {
	column := func(name string, value func(i int, r *Record) int, more ...int) store.Content {
		values := make([]int, len(records), len(records)+len(more))
		for i, record := range records {
			values[i] = value(i, record)
		}
		return store.Content{Name: name, Data: packed.AppendColumn(nil, append(values, more...))}
	}
	var origins originWriter
	originOf := column(sectionOriginOf, func(_ int, r *Record) int { return origins.add(r) })
	first := records[0]
	ids, idStarts := encodeIDs(records)
	pageCounts, pages := encodePages(records)
	return append([]store.Content{
		{Name: sectionSummary, Data: append(summarize(records, &origins), pageCounts...)},
		column(sectionStarts, func(_ int, r *Record) int { return r.Start }, codeSize),
		column(sectionWords, func(_ int, r *Record) int { return r.Words }),
		column(sectionBytes, func(_ int, r *Record) int { return r.Bytes }),
		// These two are zeros, and take no room, in a segment filled by one run of one language.
		column(sectionLanguages, func(_ int, r *Record) int { return int(r.Language ^ first.Language) }),
		column(sectionSequences, func(i int, r *Record) int { return int(r.Sequence-first.Sequence) - i }),
		column(sectionReturns, func(_ int, r *Record) int { return bit(r.Returns) }),
		originOf,
		{Name: sectionOriginStarts, Data: packed.AppendColumn(nil, append(origins.starts, len(origins.data)))},
		{Name: sectionOrigins, Data: origins.data},
		{Name: sectionIDStarts, Data: packed.AppendColumn(nil, idStarts)},
		{Name: sectionIDs, Data: ids},
		{Name: sectionByID, Data: packed.AppendColumn(nil, orderByID(records))},
	}, pages...)
}

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}

func summarize(records []*Record, origins *originWriter) []byte {
	words, size := 0, 0
	var languages []stem.Language
	for _, record := range records {
		words, size = words+record.Words, size+record.Bytes
		if !slices.Contains(languages, record.Language) {
			languages = append(languages, record.Language)
		}
	}
	summary := packed.AppendInts(nil, len(records), words, size, int(records[0].Sequence), len(origins.starts), len(languages))
	for _, language := range languages {
		summary = packed.AppendInts(summary, int(language))
	}
	summary = packed.AppendInts(summary, len(origins.forms))
	for _, form := range origins.forms {
		flags := int(form.Settings)<<1 | bit(form.Extracted)
		summary = packed.AppendInts(packed.AppendString(packed.AppendString(summary, form.Format), form.Encoding), flags)
	}
	for _, form := range origins.forms {
		summary = packed.AppendInts(summary, bit(form.Described))
	}
	return summary
}

type originWriter struct {
	last   *Origin
	shared bool // whether the last origin spells out its path
	forms  []Form
	starts []int
	data   []byte
}

// add returns the number of a record's origin. A plain file's path is its id,
// and is not stored again.
func (w *originWriter) add(record *Record) int {
	origin := record.Origin
	if w.last == nil || *origin != *w.last || !w.shared {
		w.last, w.shared = origin, origin.Path != record.ID
		w.starts = append(w.starts, len(w.data))
		if !slices.Contains(w.forms, origin.Form) {
			w.forms = append(w.forms, origin.Form)
		}
		w.data = packed.AppendInts(w.data, slices.Index(w.forms, origin.Form), int(origin.Size), int(origin.ModTime))
		if w.shared {
			w.data = packed.AppendString(w.data, origin.Path)
		}
	}
	return len(w.starts) - 1
}

func encodeIDs(records []*Record) (data []byte, starts []int) {
	previous := ""
	for i, record := range records {
		if i%idPage == 0 {
			starts, previous = append(starts, len(data)), ""
		}
		shared := packed.SharedPrefix(previous, record.ID)
		data = packed.AppendString(packed.AppendInts(data, shared), record.ID[shared:])
		previous = record.ID
	}
	return data, append(starts, len(data))
}

func orderByID(records []*Record) []uint32 {
	order := make([]uint32, len(records))
	for i := range order {
		order[i] = uint32(i)
	}
	slices.SortFunc(order, func(a, b uint32) int {
		// Among equal ids only the latest can be live, so it comes first.
		return cmp.Or(cmp.Compare(records[a].ID, records[b].ID), cmp.Compare(b, a))
	})
	return order
}
