package index

import (
	"cmp"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/message"
	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/guarded/guard"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
	"github.com/ctsearch/ctsearch/internal/study/concord"
	"github.com/ctsearch/ctsearch/stem"
)

// Selection narrows a concordance to what a row of a list counts. The method Lines of the list's
// options fills it in.
type Selection struct {
	// Key keeps the matches of one word or token that a list counts under it. With a Size, each line is
	// instead a run of that many words which starts at a match. With Collocate, it is an occurrence
	// of that word in the matches' windows. "" then stands for any key.
	Key       string `option:"key" only:"api" served:"..65536" help:"keep the words or tokens that a list counts under this key"`
	Size      int    `option:"size" only:"api" range:"0..5" help:"show the runs of this many words that start at a match and have the key"`
	Collocate bool   `option:"collocate" only:"api" help:"show the occurrences of the key that are nearby the matches, and mark those"`
	// Group keeps the words of a [WordGroup], such as "stem:es:cant".
	Group string `option:"group" only:"api" served:"..4096" help:"keep the words of this group, such as stem:es:cant"`
	// These say how words are counted, as in [Counting].
	KeepAccents bool   `option:"keep_accents" only:"api" help:"the key has its accents"`
	Attribute   string `option:"attribute" only:"api" help:"the key is a value of this attribute"`
	Pos         string `option:"pos" only:"api" help:"the key counts only with this part of speech"`
	Stopwords   string `option:"stopwords" only:"api" served:"..16384" help:"these words are left out of the group"`
	// By, such as "match.lemma", keeps the matches whose tokens have that Value, or with "" none. So does By2.
	By     string `option:"by" only:"api" help:"keep the matches whose tokens have the value for this, such as match.lemma"`
	Value  string `option:"value" only:"api" help:"the value for by (default: none)"`
	By2    string `option:"by2" only:"api" help:"a second by"`
	Value2 string `option:"value2" only:"api" help:"the value for by2"`
	// Document keeps the matches in the one with that id.
	Document string `option:"document" only:"api" help:"keep the matches in the document with this id"`
}

// resolve works under a guard.
func (o Selection) resolve(s *eval.Search) *concord.Selection {
	unit := Counting{KeepAccents: o.KeepAccents, Stopwords: o.Stopwords, Attribute: o.Attribute, Pos: o.Pos}.unit(s)
	chosen := &concord.Selection{Unit: unit, Key: o.Key, Size: o.Size, Collocates: o.Collocate, Document: o.Document}
	if chosen.SiftsWords() && o.Size == 0 && !o.Collocate {
		if s.ChoosesTokens() {
			chosen.Unit.Attribute = cmp.Or(unit.Attribute, segment.WordAttribute)
		} else {
			s.ExpectOneWord()
		}
	}
	if o.Group != "" {
		by, rest, _ := strings.Cut(o.Group, ":")
		code, key, whole := strings.Cut(rest, ":")
		language, err := stem.ParseLanguage(code)
		grouping, known := groupings[by]
		if !whole || err != nil || !known {
			guard.Must(option.Refuse(message.BadGroup, message.Brief(o.Group)))
		}
		chosen.Group = &concord.Group{By: grouping, Language: language, Key: key}
	}
	for name, pair := range map[string][2]string{"by": {o.By, o.Value}, "by2": {o.By2, o.Value2}} {
		if field, found := findTokenField(s, pair[0]); found {
			chosen.Values = append(chosen.Values, concord.TokenValue{Field: field, Value: pair[1]})
		} else if pair != [2]string{} {
			guard.Must(option.Refuse(message.NotAChoice, name, message.Brief(pair[0]), "match.ATTRIBUTE, target.ATTRIBUTE, LABEL.ATTRIBUTE"))
		}
	}
	return chosen
}
