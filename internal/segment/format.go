// Package segment reads one segment: its documents, vocabulary, postings and
// coded text. It also defines the layout that package builder writes.
//
// A position is a byte offset in the coded text, where a code starts. Damage
// ends the work through package guard.
package segment

import (
	"strconv"

	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/store"
)

const (
	// BlockShift gives the spacing of marks. Block k starts with the first code at
	// or after byte k<<BlockShift, and its mark holds the offset and line there.
	BlockShift = 9
	// MinWindowShift is the least number of blocks, as a power of two, that the
	// postings of long documents point to at once.
	MinWindowShift = 5
	// MaxWindows bounds the windows of a segment, and so the cost of listing them.
	MaxWindows = 1 << 12
	// MaxParts leaves room in a segment file for the other groups.
	MaxParts = store.MaxGroups - 16
)

// WordRules counts the changes to how text is cut into words and folded. A segment
// built under other rules reads whole, but some of its words are not found.
const WordRules = 1

// The groups of a segment file, beside those of the text.
const (
	GroupDocuments  = "documents"
	GroupVocabulary = "vocabulary"
	GroupPostings   = "postings"
	GroupFields     = "fields"  // only if the header says so
	GroupNotes      = "notes"   // likewise
	GroupRegions    = "regions" // likewise
	GroupScans      = "scans"   // likewise
)

// The sections that this package reads itself.
const (
	SectionHeader      = "header"
	SectionFormat      = "format" // empty, and missing in format 1
	SectionMarkSlack   = "mark-slack"
	SectionMarkOffsets = "mark-offsets"
	SectionMarkLines   = "mark-lines"
	SectionMarkRoots   = "mark-roots"
	SectionLists       = "lists"
	SectionCodes       = "codes"
	SectionRoots       = "roots"

	SectionRootOf      = "root-of"
	SectionFormStarts  = "form-starts"
	SectionFormEndings = "form-endings"
	SectionFormSymbols = "form-symbols"
	SectionSeparatorOf = "separator-of"
)

// TextGroup names the group that holds one part of the text.
func TextGroup(part int) string { return "text-" + strconv.Itoa(part) }

// Header describes a segment's text.
type Header struct {
	// Language is that of most of the text.
	Language stem.Language
	// CodeSize is the size of the stream that has a code for each word and
	// separator. RootSize is that of the segmented model's stream of roots.
	CodeSize, RootSize int
	// PartShift and WindowShift are the blocks in a stored part of the text, and
	// in a window, as powers of two.
	PartShift, WindowShift int
	// LongDocument is the size of the codes from which a document has windows.
	LongDocument int
	// Code and RootCode are the byte codes. RootCode is empty unless segmented.
	Code, RootCode []byte
	// HasFields says that some document was given fields, and HasNotes that some is
	// annotated. Format 1 ends before them.
	HasFields, HasNotes bool
	// HasRegions and HasScans say that some document has them.
	HasRegions, HasScans bool
	// Joined says that words were offered gaps. They may have taken none.
	Joined bool
}

// The flags that end a header.
const (
	fieldsFlag = 1 << iota
	notesFlag
	joinedFlag
	regionsFlag
	scansFlag
)

// Append encodes the header.
func (h *Header) Append(dst []byte) []byte {
	dst = packed.AppendInts(dst, int(h.Language), h.CodeSize, h.RootSize, h.PartShift, h.WindowShift, h.LongDocument)
	dst = packed.AppendString(packed.AppendString(dst, h.Code), h.RootCode)
	flags := 0
	if h.HasFields {
		flags |= fieldsFlag
	}
	if h.HasNotes {
		flags |= notesFlag
	}
	if h.Joined {
		flags |= joinedFlag
	}
	if h.HasRegions {
		flags |= regionsFlag
	}
	if h.HasScans {
		flags |= scansFlag
	}
	if flags != 0 {
		dst = packed.AppendInts(dst, flags)
	}
	return dst
}

func parseHeader(f packed.Fields) Header {
	h := Header{stem.Language(f.Int()), f.Int(), f.Int(), f.Int(), f.Int(), f.Int(), f.Bytes(), f.Bytes(), false, false, false, false, false}
	if len(f) > 0 {
		flags := f.Int()
		h.HasFields, h.HasNotes, h.Joined = flags&fieldsFlag != 0, flags&notesFlag != 0, flags&joinedFlag != 0
		h.HasRegions, h.HasScans = flags&regionsFlag != 0, flags&scansFlag != 0
	}
	return h
}

// Blocks returns the number of blocks.
func (h *Header) Blocks() int { return (h.CodeSize + 1<<BlockShift - 1) >> BlockShift }

// Windows returns the number of windows.
func (h *Header) Windows() int { return h.Blocks()>>h.WindowShift + 1 }

// Extent is postings.Extents for the document with those positions.
func (h *Header) Extent(start, end int) (first, count int) {
	shift := BlockShift + h.WindowShift
	if first = start >> shift; end-start >= max(h.LongDocument, 1) {
		count = (end-1)>>shift - first + 1
	}
	return first, count
}

// Segmented reports whether words are stored as roots and suffixes.
func (h *Header) Segmented() bool { return len(h.RootCode) > 0 }

// Model is how a text is cut into symbols.
type Model string

// The models, by the names that users and the manifest give them.
const (
	// Joined is Spaceless, but a word may also imply the punctuation on one side of it.
	Joined Model = "joined"
	// Spaceless has a symbol for each word and separator, but one space between two words.
	Spaceless Model = "spaceless"
	// Segmented is Spaceless with each word as a root and a suffix.
	Segmented Model = "segmented"
)

// Model returns the one that the segment was built under.
func (h *Header) Model() Model {
	switch {
	case h.Segmented():
		return Segmented
	case h.Joined:
		return Joined
	}
	return Spaceless
}
