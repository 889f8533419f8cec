package segment

import (
	"errors"
	"sync"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/internal/segment/doctable"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
	"github.com/ctsearch/ctsearch/internal/segment/postings"
	"github.com/ctsearch/ctsearch/internal/segment/regions"
	"github.com/ctsearch/ctsearch/internal/segment/scans"
	"github.com/ctsearch/ctsearch/internal/segment/vocab"
	"github.com/ctsearch/ctsearch/store"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// Segment is an open segment. It is safe for concurrent use. All but the
// document table is opened on first use, so damage to one part spares the rest.
type Segment struct {
	Header
	File      *store.Segment
	Documents *doctable.Table
	// Code is the byte code of the main stream, without its shortcuts.
	Code *wordcodec.Code

	Vocabulary    func() *vocab.Vocabulary
	Postings      func() *postings.Section
	Fields        func() *fields.Table
	Tokens        func() *Tokens
	Regions       func() *regions.Table
	scans         func() *scans.Table
	volumes       *sync.Map // by document
	slack         func() packed.Array
	textCode      func() *wordcodec.Code
	morphs        func() *morphs
	classifyBytes func() *byteClasses
	parts         []func() *part
	outline       bool

	markSlack, markOffsets, markLines, markRoots packed.Column
}

// part is a stretch of whole blocks, stored as one value.
type part struct {
	start, end   int
	rootStart    int
	codes, roots packed.Bytes
}

// Open opens a segment of the store in dir.
func Open(dir string, info store.SegmentInfo) (*Segment, error) {
	return opened(store.OpenSegment(dir, info))
}

// OpenFile opens a segment outside any store.
func OpenFile(path string, info store.SegmentInfo) (*Segment, error) {
	return opened(store.OpenSegmentFile(path, info))
}

func opened(file *store.Segment, err error) (*Segment, error) {
	if err != nil {
		return nil, err
	}
	s := &Segment{File: file}
	if err := guard.Run(file.Path(), s.open); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return s, nil
}

func (s *Segment) open() {
	group := s.Group(GroupDocuments)
	s.Header = parseHeader(packed.OpenBytes(group, SectionHeader).All())
	s.Documents = doctable.Open(group)
	s.Code = parseCode(s.Header.Code)
	blocks := s.Blocks()
	guard.Expect(uint(s.PartShift) <= 30-BlockShift && uint(s.WindowShift) < 32 && s.CodeSize >= 0 && uint(s.Widening) <= postings.MaxWidening &&
		s.Windows() <= MaxWindows+1 && blocks>>s.PartShift < MaxParts, "an impossible size of text")
	if s.outline = packed.Has(group, sectionSymbols); !s.outline {
		s.markSlack = packed.OpenColumn(group, SectionMarkSlack, blocks)
		s.markOffsets = packed.OpenColumn(group, SectionMarkOffsets, blocks)
		s.markLines = packed.OpenColumn(group, SectionMarkLines, blocks)
		s.markRoots = packed.OpenColumn(group, SectionMarkRoots, blocks)
	}

	universe := postings.Universe{Documents: s.Documents.Count, Windows: s.Windows(), Format1: !packed.Has(group, SectionFormat)}
	s.Vocabulary = sync.OnceValue(func() *vocab.Vocabulary { return vocab.Open(s.Group(GroupVocabulary), universe) })
	s.Postings = sync.OnceValue(func() *postings.Section {
		section := &postings.Section{Universe: universe, Bytes: packed.OpenBytes(s.Group(GroupPostings), SectionLists), Grid: s.Grid()}
		if s.Covered > 0 {
			starts := s.Documents.Starts.Array()
			section.Texts = func(document int) (start, end int) { return s.LongText(starts.Pair(document)) }
		}
		return section
	})
	s.Fields = sync.OnceValue(func() *fields.Table {
		var group *store.Group
		if s.HasFields {
			group = s.Group(GroupFields)
		}
		return fields.Open(group, s.Documents.Count, s.Documents.Language)
	})
	s.Regions = sync.OnceValue(func() *regions.Table {
		if !s.HasRegions {
			return regions.Open(nil)
		}
		return regions.Open(s.Group(GroupRegions))
	})
	s.scans = sync.OnceValue(func() *scans.Table { return scans.Open(s.Group(GroupScans), s.Documents.Count) })
	s.volumes = new(sync.Map)
	s.Tokens = sync.OnceValue(func() *Tokens { return openTokens(s) })
	s.slack = sync.OnceValue(s.markSlack.Array)
	s.textCode = sync.OnceValue(s.openTextCode)
	s.morphs = sync.OnceValue(func() *morphs { return openMorphs(s) })
	s.classifyBytes = sync.OnceValue(s.newByteClasses)
	for number := range (blocks + 1<<s.PartShift - 1) >> s.PartShift {
		s.parts = append(s.parts, sync.OnceValue(func() *part { return s.openPart(number) }))
	}
}

// CheckFields reads all of the fields, and nothing else.
func (s *Segment) CheckFields() {
	if s.HasFields {
		for _, section := range s.Group(GroupFields).Sections() {
			guard.Must(section.Check(0, len(section.Unchecked())))
		}
		s.Fields().Check()
	}
}

// WithoutFields returns the segment as if its documents had been given none.
func (s *Segment) WithoutFields() *Segment {
	bare, none := *s, fields.Open(nil, s.Documents.Count, s.Documents.Language)
	bare.HasFields, bare.Fields = false, func() *fields.Table { return none }
	return &bare
}

func parseCode(data []byte) *wordcodec.Code {
	code, err := wordcodec.Parse(data)
	guard.Expect(err == nil, "an invalid byte code")
	return code
}

// Group returns a group of the file.
func (s *Segment) Group(name string) *store.Group {
	group, err := s.File.Group(name)
	guard.Must(err)
	return group
}

func (s *Segment) openPart(number int) *part {
	group, first := s.Group(TextGroup(number)), number<<s.PartShift
	p := &part{start: s.BlockStart(first), end: s.BlockStart(first + 1<<s.PartShift), codes: packed.OpenBytes(group, SectionCodes)}
	guard.Expect(p.codes.Len() == p.end-p.start, "a part of the text has the wrong size")
	if s.Segmented() {
		p.rootStart, p.roots = s.markRoots.Get(first), packed.OpenBytes(group, SectionRoots)
	}
	return p
}

// BlockStart returns the position at which a block starts, or the text ends.
func (s *Segment) BlockStart(block int) int {
	if block<<BlockShift >= s.CodeSize {
		return s.CodeSize
	}
	return block<<BlockShift + s.markSlack.Get(block)
}

// BlockOf returns the block that holds a byte of the codes.
func (s *Segment) BlockOf(pos int) int {
	block := pos >> BlockShift
	if pos-block<<BlockShift < wordcodec.MaxLen && s.BlockStart(block) > pos {
		block--
	}
	return block
}

// Span is a range of positions.
type Span struct{ Start, End int }

// Text is the positions of a document, and the byte that ends its lines.
type Text struct {
	Span
	LineEnd byte
}

// Text returns where a document's text is.
func (s *Segment) Text(document int) Text {
	span := Span{s.Documents.Starts.Get(document), s.Documents.Starts.Get(document + 1)}
	return Text{s.Inside(span), s.Documents.LineEnd(document)}
}

// Inside returns a document's span, and ends the work if the text does not have it.
func (s *Segment) Inside(span Span) Span {
	guard.Expect(span.Start <= span.End && span.End <= s.CodeSize, "a document lies outside the text")
	return span
}

// Live is a segment as one commit sees it.
type Live struct {
	*Segment
	// Set holds the documents that are not deleted.
	Set                 bitset.Set
	Count, Words, Bytes int
	// Stretches, unless nil, has the only text of those documents that is in view.
	Stretches Stretches
}

// Without returns the segment less the documents of a manifest's Deleted.
func (s *Segment) Without(deleted []byte) *Live {
	table := s.Documents
	live := &Live{Segment: s, Set: bitset.Full(table.Count), Count: table.Count, Words: table.TotalWords, Bytes: table.TotalBytes}
	eachDeleted(deleted, live.Delete)
	return live
}

// WithoutUnmeasured is Without for a damaged table. Words and Bytes still count the deleted.
func (s *Segment) WithoutUnmeasured(deleted []byte) *Live {
	live := s.Without(nil)
	eachDeleted(deleted, func(document int) {
		guard.Expect(document < s.Documents.Count, "a deleted document is not in the table")
		live.Set.Remove(document)
		live.Count--
	})
	return live
}

func eachDeleted(deleted []byte, visit func(document int)) {
	for at, bits := range deleted {
		for document := 8 * at; bits != 0; document, bits = document+1, bits>>1 {
			if bits&1 != 0 {
				visit(document)
			}
		}
	}
}

// Only returns the segment with no other documents live than those of a set, which it keeps.
func (s *Segment) Only(set bitset.Set) *Live {
	live, words, sizes := &Live{Segment: s, Set: set}, s.Documents.Words.Array(), s.Documents.Bytes.Array()
	for document := set.Next(0); document >= 0; document = set.Next(document + 1) {
		live.Count, live.Words, live.Bytes = live.Count+1, live.Words+words.Get(document), live.Bytes+sizes.Get(document)
	}
	return live
}

// Delete takes a live document out.
func (l *Live) Delete(document int) {
	l.Set.Remove(document)
	l.Count--
	l.Words -= l.Documents.Words.Get(document)
	l.Bytes -= l.Documents.Bytes.Get(document)
}

// Restore undoes Delete.
func (l *Live) Restore(document int) {
	l.Set.Add(document)
	l.Count++
	l.Words += l.Documents.Words.Get(document)
	l.Bytes += l.Documents.Bytes.Get(document)
}

// Deleted returns the deleted documents as the manifest records them.
func (l *Live) Deleted() (deleted []byte) {
	for document := range l.Documents.Count {
		if !l.Set.Has(document) {
			deleted = append(deleted, make([]byte, document/8+1-len(deleted))...)
			deleted[document/8] |= 1 << (document % 8)
		}
	}
	return deleted
}

// Find returns the live document with that id.
func (l *Live) Find(id string) (document int, found bool) {
	return l.Documents.Find(id, l.Set.Has)
}
