// Package doctable stores what a segment knows about each of its documents.
package doctable

import (
	"cmp"
	"slices"

	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/internal/segment/notes"
	"github.com/ctsearch/ctsearch/internal/segment/regions"
	"github.com/ctsearch/ctsearch/internal/segment/scans"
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
	// Remembered is false if it was read into format 1 or 2, which kept neither its options nor Changed.
	Remembered bool
}

// Origin is the input file of one or more documents.
type Origin struct {
	Path                   string // empty for text given by a program
	Size, ModTime, Changed int64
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
	// Regions all end within Bytes.
	Regions regions.List
	// Scan is stored by package scans, in a group of its own.
	Scan scans.List
	// Tokens, unless nil, gives the annotation as the text is read. It becomes notes on the symbols.
	Tokens notes.Source
	// Lemmatized is set by the builder once one of those has had a lemma.
	Lemmatized bool
	// Heads is where the builder gathers those of the tokens.
	Heads *notes.HeadList
	// Start is where the document's codes begin in the segment's text.
	Start, Words, Bytes int
}

// Sections encodes the records, which ascend by Sequence and are not empty.
// codeSize is where the last one ends.
func Sections(records []*Record, codeSize int) []store.Content {
	each := func(value func(i int, r *Record) int) []int {
		values := make([]int, len(records), len(records)+1)
		for i, record := range records {
			values[i] = value(i, record)
		}
		return values
	}
	column := func(name string, value func(i int, r *Record) int, more ...int) store.Content {
		return store.Content{Name: name, Data: packed.AppendColumn(nil, append(each(value), more...))}
	}
	var origins originWriter
	originOf := each(func(_ int, r *Record) int { return origins.add(r) })
	first := records[0]
	ids, idStarts := encodeIDs(records)
	pageCounts, pages := encodePages(records)
	return slices.Concat([]store.Content{
		{Name: sectionSummary, Data: append(summarize(records, &origins), pageCounts...)},
		column(sectionStarts, func(_ int, r *Record) int { return r.Start }, codeSize),
		column(sectionWords, func(_ int, r *Record) int { return r.Words }),
		column(sectionBytes, func(_ int, r *Record) int { return r.Bytes }),
		// These are zeros, and take no room, in a segment of one language.
		column(sectionLanguages, func(_ int, r *Record) int { return int(r.Language ^ first.Language) }),
		column(sectionReturns, func(_ int, r *Record) int { return bit(r.Returns) }),
		{Name: sectionOrigins, Data: origins.data},
		{Name: sectionIDStarts, Data: packed.AppendColumn(nil, idStarts)},
		{Name: sectionIDs, Data: ids},
	},
		packed.EncodeBlocked(sectionSequences, each(func(i int, r *Record) int { return int(r.Sequence-first.Sequence) - i })),
		packed.EncodeBlocked(sectionOriginOf, originOf),
		packed.EncodeBlocked(sectionOriginStarts, append(origins.starts, len(origins.data))),
		packed.EncodeBlocked(sectionByID, orderByID(records)),
		pages)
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
		summary = packed.AppendInts(summary, bit(form.Described)|bit(form.Remembered)<<1)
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
		if origin.Remembered { // most files have not changed since they were written
			w.data = packed.AppendInts(w.data, int(origin.Changed^origin.ModTime))
		}
		if w.shared {
			w.data = packed.AppendString(w.data, origin.Path)
		}
	}
	return len(w.starts) - 1
}

// encodeIDs leaves out the end of a page where each id is the one before, counted up.
func encodeIDs(records []*Record) (data []byte, starts []int) {
	var next []byte
	for page := range slices.Chunk(records, idPage) {
		starts = append(starts, len(data))
		for ; len(page) > 1; page = page[:len(page)-1] {
			if next = countUp(append(next[:0], page[len(page)-2].ID...), 0); string(next) != page[len(page)-1].ID {
				break
			}
		}
		previous := ""
		for _, record := range page {
			shared := packed.SharedPrefix(previous, record.ID)
			data = packed.AppendString(packed.AppendInts(data, shared), record.ID[shared:])
			previous = record.ID
		}
	}
	return data, append(starts, len(data))
}

// countUp adds one to the digits, if any, that end the id at text[start:].
func countUp(text []byte, start int) []byte {
	at := len(text)
	for ; at > start && text[at-1] == '9'; at-- {
		text[at-1] = '0'
	}
	if at > start && '0' <= text[at-1] && text[at-1] < '9' {
		text[at-1]++
		return text
	}
	return slices.Insert(text, at, '1')
}

func orderByID(records []*Record) []int {
	order := make([]int, len(records))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int {
		// Among equal ids only the latest can be live, so it comes first.
		return cmp.Or(cmp.Compare(records[a].ID, records[b].ID), cmp.Compare(b, a))
	})
	return order
}
