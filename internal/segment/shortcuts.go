package segment

import (
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/guarded/packed"
	"github.com/ctsearch/ctsearch/wordcodec"
)

// EncodeShortcuts returns the section of some, which ascend by rank.
func EncodeShortcuts(list []wordcodec.Shortcut) (data []byte) {
	var rank uint16
	for _, cut := range list {
		data, rank = append(packed.AppendInts(data, int(cut.Rank-rank)), cut.After, cut.Lender), cut.Rank
	}
	return data
}

// openTextCode returns the code of the main stream, with any shortcuts.
func (s *Segment) openTextCode() *wordcodec.Code {
	if !s.HasShortcuts {
		return s.Code
	}
	data := packed.Fields(packed.OpenBytes(s.Group(GroupVocabulary), SectionShortcuts).All())
	list := make([]wordcodec.Shortcut, 0, len(data)/3)
	for rank := 0; len(data) > 0; data = data[2:] {
		rank += data.Int()
		list = append(list, wordcodec.Shortcut{Rank: uint16(rank), After: data[0], Lender: data[1]})
	}
	code, err := s.Code.WithShortcuts(list)
	guard.Expect(err == nil, "invalid shortcuts")
	return code
}
