package index

import (
	"cmp"
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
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

// Lines is the concordance that holds exactly what a row of a list counts.
type Lines struct {
	Query string
	ConcordanceOptions
}

// Parameters returns those of the API's concordance, within any further filters.
func (l Lines) Parameters(where ...string) map[string]string {
	all := map[string]string{"q": l.Query, "where": allOf(append(slices.Clip(where), l.Where)...)}
	for _, o := range option.For("api", reflect.TypeFor[ConcordanceOptions]()) {
		if value := o.In(&l.ConcordanceOptions); o.None && value.Int() < 0 {
			all[o.Name] = "0"
		} else if !value.IsZero() {
			all[o.Name] = fmt.Sprint(value)
		}
	}
	maps.DeleteFunc(all, func(_, value string) bool { return value == "" })
	return all
}

func (c Counting) selecting(query string, reading QueryOptions, key string) Lines {
	return Lines{query, ConcordanceOptions{QueryOptions: reading, Selection: Selection{Key: key, KeepAccents: c.KeepAccents, Attribute: c.Attribute, Pos: c.Pos}}}
}

// runs returns the lines of some words in a row. Its query finds at least those, and the key sifts them.
func (c Counting) runs(spelling, key string, size int, where string) Lines {
	l := c.selecting(spelling, QueryOptions{Where: where, CQL: c.Attribute != ""}, key)
	l.Size = size
	isPlain := func(text string) bool {
		return !strings.ContainsFunc(text, func(r rune) bool { return r != ' ' && (r < 'a' || r > 'z') })
	}
	switch first, _, _ := strings.Cut(key, " "); {
	case c.Attribute == "":
		if size > 1 || spelling != strings.ToLower(spelling) {
			l.Query = `"` + spelling + `"`
		}
		if !c.KeepAccents && c.Pos == "" && isPlain(key) {
			l.Selection = Selection{}
		}
	case !isPlain(c.Attribute) || eval.MeaningOf(c.Attribute, []string{segment.WordAttribute}) == segment.WordAttribute, size > 1 && strings.Count(key, " ") != size-1:
		l.Query = "[]"
	default:
		if size == 1 {
			first = key
		}
		l.Query = "[" + c.Attribute + `="` + strings.ReplaceAll(regexp.QuoteMeta(first), `"`, `\"`) + `"]`
	}
	return l
}

// Lines returns those of a row of [Index.Words].
func (o WordOptions) Lines(pattern string, row Word) Lines {
	if pattern == "" || o.Attribute != "" && !o.CQL {
		return o.runs(row.Word, row.Key, 1, o.Where)
	}
	return o.selecting(pattern, o.QueryOptions, row.Key)
}

// GroupLines returns those of a row of [Index.WordGroups]. Setting their Key to that of a form gives the form's.
func (o WordOptions) GroupLines(pattern, by string, row WordGroup) Lines {
	l := o.selecting(cmp.Or(pattern, "*"), o.forPattern(pattern), "")
	l.Group, l.Stopwords = by+":"+row.Language+":"+row.Key, o.Stopwords
	return l
}

// Lines returns those of a row of [Index.Ngrams].
func (o NgramOptions) Lines(row Ngram) Lines {
	return o.runs(row.Ngram, row.Key, cmp.Or(o.Size, MinNgramSize), o.Where)
}

// Lines returns those of a row of [Index.Keywords], on each side.
func (o KeywordOptions) Lines(row Keyword) (subcorpus, reference Lines) {
	own, other := o.filters()
	return o.runs(row.Word, row.Key, 1, own), o.runs(row.Word, row.Key, 1, other)
}

// Lines returns those of a row of [Index.Collocates]. They are centred on the collocate.
func (o CollocateOptions) Lines(query string, row Collocate) Lines {
	l := o.selecting(query, o.QueryOptions, row.Key)
	l.Collocate, l.Left, l.Right = true, cmp.Or(o.Left, o.Window), cmp.Or(o.Right, o.Window)
	return l
}

// Lines returns those of a row of [Index.Frequencies], given the store's [Index.FieldNames].
func (o FrequencyOptions) Lines(query string, row Frequency, fieldNames []string) Lines {
	l := Lines{query, ConcordanceOptions{QueryOptions: o.QueryOptions}}
	add := func(by, value string, selectedBy, selected *string) {
		if namesTokens(fieldNames, by) {
			*selectedBy, *selected = by, value
		} else if by != "" {
			l.Where = allOf(l.Where, filterFor(fieldNames, by, value))
		}
	}
	add(o.By, row.Value, &l.By, &l.Value)
	add(o.By2, row.Value2, &l.By2, &l.Value2)
	return l
}

// Lines returns those of a document of [Index.Dispersion].
func (o DispersionOptions) Lines(query string, row DocumentMatches) Lines {
	return Lines{query, ConcordanceOptions{QueryOptions: o.QueryOptions, Selection: Selection{Document: row.ID}}}
}
