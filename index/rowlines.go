package index

import (
	"cmp"
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/internal/base/option"
	"github.com/ctsearch/ctsearch/internal/search/eval"
	"github.com/ctsearch/ctsearch/internal/segment"
)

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
		l.Query = "[" + testOf(c.Attribute, first) + "]"
	}
	return l
}

// testOf returns the test in CQL for one value.
func testOf(attribute, value string) string {
	return attribute + `="` + strings.ReplaceAll(regexp.QuoteMeta(value), `"`, `\"`) + `"`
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
