// Package segment reads one segment: its documents, vocabulary, postings and
// coded text. It also defines the layout that package builder writes.
//
// A position is a byte offset in the coded text, where a code starts. Damage
// ends the work through package guard.
package segment

import (
	"strconv"

	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/internal/segment/postings"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/store"
)

const (
	// BlockShift gives the spacing of marks. Block k starts with the first code at
	// or after byte k<<BlockShift, and its mark holds the offset and line there.
	BlockShift = 9
	// MaxWindows bounds the finest windows of a segment, and so the size of a set of them.
	MaxWindows = 1 << 18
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
	SectionShortcuts   = "shortcuts"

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
	// in the finest window, as powers of two.
	PartShift, WindowShift int
	// Widening and Covered are those of postings.Grid. Covered is 0 if no window is listed, or only as in format 1 or 2.
	Widening, Covered int
	// WordStep is the most bytes from the start of a word to that of the next in its document, or 0 if that is not known.
	WordStep int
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
	// HasShortcuts says that the code has some.
	HasShortcuts bool
}

// flags returns those of the header, the lowest bit first.
func (h *Header) flags() [6]*bool {
	return [...]*bool{&h.HasFields, &h.HasNotes, &h.Joined, &h.HasRegions, &h.HasScans, &h.HasShortcuts}
}

// Append encodes the header.
func (h *Header) Append(dst []byte) []byte {
	dst = packed.AppendInts(dst, int(h.Language), h.CodeSize, h.RootSize, h.PartShift, h.WindowShift, h.LongDocument)
	dst = packed.AppendString(packed.AppendString(dst, h.Code), h.RootCode)
	flags := 0
	for bit, set := range h.flags() {
		if *set {
			flags |= 1 << bit
		}
	}
	return packed.AppendInts(dst, flags, h.Widening, h.Covered, h.WordStep)
}

func parseHeader(f packed.Fields) Header {
	h := Header{
		Language: stem.Language(f.Int()), CodeSize: f.Int(), RootSize: f.Int(), PartShift: f.Int(), WindowShift: f.Int(), LongDocument: f.Int(),
		Code: f.Bytes(), RootCode: f.Bytes(),
	}
	if len(f) > 0 {
		flags := f.Int()
		for bit, set := range h.flags() {
			*set = flags>>bit&1 != 0
		}
	}
	if len(f) > 0 {
		h.Widening, h.Covered, h.WordStep = f.Int(), f.Int(), f.Int()
	}
	return h
}

// Blocks returns the number of blocks.
func (h *Header) Blocks() int { return (h.CodeSize + 1<<BlockShift - 1) >> BlockShift }

// Windows returns the number of the finest windows.
func (h *Header) Windows() int { return h.Blocks()>>h.WindowShift + 1 }

// Grid returns the sizes of the terms' windows.
func (h *Header) Grid() postings.Grid {
	return postings.Grid{Finest: BlockShift + h.WindowShift, Widening: h.Widening, Covered: h.Covered}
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
