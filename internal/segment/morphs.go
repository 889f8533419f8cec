package segment

import (
	"github.com/ctsearch/ctsearch/internal/guard"
	"github.com/ctsearch/ctsearch/internal/packed"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// morphs ties the two streams of the segmented model to the vocabulary's
// symbols. The main stream holds endings: suffixes and separators. Each root
// lists its forms, the pairs of a suffix and the word that the two make.
type morphs struct {
	code                                 *wordcodec.Code
	rootOf                               packed.Column // by symbol
	formStarts, formEndings, formSymbols packed.Column
	separatorOf                          packed.Column // by ending: its symbol plus one, or 0 for a suffix
}

func openMorphs(s *Segment) *morphs {
	group, vocabulary := s.Group(GroupVocabulary), s.Vocabulary()
	m := &morphs{code: parseCode(s.RootCode)}
	m.rootOf = packed.OpenColumn(group, SectionRootOf, vocabulary.Symbols())
	m.formStarts = packed.OpenColumn(group, SectionFormStarts, m.code.Len()+1)
	m.formEndings = packed.OpenColumn(group, SectionFormEndings, vocabulary.Spellings())
	m.formSymbols = packed.OpenColumn(group, SectionFormSymbols, vocabulary.Spellings())
	m.separatorOf = packed.OpenColumn(group, SectionSeparatorOf, s.Code.Len())
	return m
}

// join replaces each ending with the symbol of its separator, or of the word
// that it makes with the next root.
func (m *morphs) join(endings, roots []uint32) {
	for i, ending := range endings {
		if separator := m.separatorOf.Get(int(ending)); separator > 0 {
			endings[i] = uint32(separator - 1)
			continue
		}
		root := int(roots[0])
		roots = roots[1:]
		from := m.formStarts.Get(root)
		form := m.formEndings.Search(from, m.formStarts.Get(root+1), int(ending)) - 1
		guard.Expect(form >= from, "a root lacks its suffix")
		endings[i] = uint32(m.formSymbols.Get(form))
	}
}

// Roots returns the number of distinct roots of a segmented segment.
func (s *Segment) Roots() int { return s.morphs().code.Len() }
