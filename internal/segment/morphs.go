package segment

import (
	"slices"

	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// morphs ties the two streams of the segmented model to the vocabulary's
// symbols. The main stream holds endings: suffixes and separators. Each root
// lists its forms, the pairs of a suffix and the word that the two make.
type morphs struct {
	code                                 *wordcodec.Code
	rootOf                               packed.Column // by symbol
	formStarts, formEndings, formSymbols packed.Array
	separatorOf                          []uint32 // by ending: its symbol plus one, or 0 for a suffix
}

func openMorphs(s *Segment) *morphs {
	group, vocabulary := s.Group(GroupVocabulary), s.Vocabulary()
	array := func(name string, count int) packed.Array {
		column := packed.OpenColumn(group, name, count)
		return column.Array()
	}
	m := &morphs{code: parseCode(s.RootCode), rootOf: packed.OpenColumn(group, SectionRootOf, vocabulary.Symbols())}
	m.formStarts = array(SectionFormStarts, m.code.Len()+1)
	m.formEndings = array(SectionFormEndings, vocabulary.Spellings())
	m.formSymbols = array(SectionFormSymbols, vocabulary.Spellings())
	guard.Expect(s.Code.Len() <= vocabulary.Symbols(), "more endings than symbols")
	separators := array(SectionSeparatorOf, s.Code.Len())
	m.separatorOf = make([]uint32, s.Code.Len())
	for ending := range m.separatorOf {
		m.separatorOf[ending] = uint32(separators.Get(ending))
	}
	return m
}

// noRoot stands beside a separator. No set has it.
const noRoot = ^uint32(0)

// spread returns in dst the root beside each ending.
func (m *morphs) spread(dst, endings, roots []uint32) []uint32 {
	dst, roots = slices.Grow(dst[:0], len(endings))[:len(endings)], append(roots, noRoot)
	next := uint32(0)
	for i, ending := range endings {
		separator := uint32(-int32(m.separatorOf[ending]) >> 31) // all ones, or none
		dst[i] = roots[next] | separator
		next += 1 + separator
	}
	return dst
}

// join returns the symbol of a separator, or of the word that a root and a suffix make.
func (m *morphs) join(root, ending uint32) uint32 {
	if root == noRoot {
		return m.separatorOf[ending] - 1
	}
	// Frequent suffixes have low ranks, so the form is nearly always among the first.
	form, end := m.formStarts.Get(int(root)), m.formStarts.Get(int(root)+1)
	for form < end && m.formEndings.Get(form) != int(ending) {
		form++
	}
	guard.Expect(form < end, "a root lacks its suffix")
	return uint32(m.formSymbols.Get(form))
}

// Roots returns the number of distinct roots of a segmented segment.
func (s *Segment) Roots() int { return s.morphs().code.Len() }
