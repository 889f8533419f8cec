package query

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/guarded/packed/packedtest"
	"github.com/ctsearch/ctsearch/internal/segment/fields"
)

func someFields() []string {
	return []string{"Año de edición", "author", "author-gender", "date", "language", "stem", "title", "year"}
}

var fieldTrees = []struct{ typed, want string }{
	{`author:galdos`, `author:"galdos"`},
	{`Author:«pardo bazán» title:regen*`, `author:"pardo bazán" AND title:"regen*"`},
	{`author-gender=F -title:/la.*/`, `author-gender="F" AND NOT title:"/la.*/"`},
	{`author="Alas, \"Clarín\" \\ \x"`, `author="Alas, \"Clarín\" \\ \\x"`},
	{`(title=Sol_(astro)) OR author!=x`, `title="Sol_(astro)" OR NOT author="x"`},
	{`year:[1880 TO 1899] year:{ 1880 to * ]`, `year:[1880 TO 1899] AND year:{1880 TO *]`},
	{`year>=1880 year>1 date<1900-01-01 date<=1900-01`, `year:[1880 TO *] AND year:{1 TO *] AND date:[* TO 1900-01-01} AND date:[* TO 1900-01]`},
	{`title:["la r" TO z] year:[* TO *]`, `title:["la r" TO "z"] AND year:*`},
	{`NOT year:* path:a`, `NOT year:* AND path:a`},
	{`title:(mar OR ("la luna" -sol*)) year=1`, `(title:"mar" OR (title:"la luna" AND NOT title:"sol*")) AND year="1"`},
	{`año_de_edicion=1 "Año de edición":2`, `"Año de edición"="1" AND "Año de edición":"2"`},
	{`"stem"=a`, `"stem"="a"`},
}

func TestFieldsReadAlikeInQueriesAndFilters(t *testing.T) {
	for _, c := range fieldTrees {
		for _, text := range []string{c.typed, c.want} {
			asQuery, err := new(Parser).Parse(text, Options{FieldNames: someFields, Stem: true})
			if err != nil || asQuery.String() != c.want {
				t.Errorf("the query %s: %v, %v; want %s", text, asQuery, err, c.want)
			}
			asFilter, err := new(Parser).ParseFilter(text, Options{FieldNames: someFields})
			if err != nil || asFilter.String() != c.want {
				t.Errorf("the filter %s: %v, %v; want %s", text, asFilter, err, c.want)
			}
		}
	}
}

func TestOtherNamesReadAsWords(t *testing.T) {
	for _, text := range []string{"nota:algo", "a>=b", "language: español", "title:", "(year=)", "stem:cantar", `"title:mar"`, "title!", "10:30"} {
		want, _ := new(Parser).Parse(text, Options{})
		if got, err := new(Parser).Parse(text, Options{FieldNames: someFields}); err != nil || got.String() != want.String() {
			t.Errorf("%s: %v, %v; want %s", text, got, err, want)
		}
	}
}

func TestFiltersAllowSpaces(t *testing.T) {
	got, err := new(Parser).ParseFilter(`year >= 1880 AND author: "pardo bazán" author-gender != M`, Options{FieldNames: someFields})
	if want := `year:[1880 TO *] AND author:"pardo bazán" AND NOT author-gender="M"`; err != nil || got.String() != want {
		t.Errorf("%v, %v; want %s", got, err, want)
	}
}

func TestBadFilters(t *testing.T) {
	for text, want := range map[string]string{
		"autor:alas":                   `column 1: the store has no field "autor"; its fields are Año de edición, author,`,
		"author=Leopoldo Alas":         `column 17: a filter tests fields, and "Alas" is not`,
		"year=1) OR (year=2":           "closes nothing",
		"year=":                        "has no value",
		"year==1":                      "takes one value",
		"year:[1899 TO 1880]":          "runs backwards",
		"year<31/12/1884":              "neither a number nor an ISO date",
		"year:[1,5 TO 2]":              "neither a number nor an ISO date",
		"year:1880..1899":              "write year:[1880 TO 1899]",
		"year:[1880 1899]":             "not a range",
		"year:[1880 TO 1899":           "not closed",
		"title:stem:mar":               "takes plain words",
		"title:...":                    "takes plain words",
		`title="mar`:                   "never closed",
		"title:mar NEAR/2 title:cielo": "a side of NEAR",
		"()":                           "tests nothing",
	} {
		_, err := new(Parser).ParseFilter(text, Options{FieldNames: someFields})
		if failure, ok := errors.AsType[*Error](err); !ok || !strings.HasPrefix(err.Error(), "bad filter") || !strings.Contains(err.Error(), want) || failure.Query != text {
			t.Errorf("%s: %v; want %s", text, err, want)
		}
	}
}

func TestConditions(t *testing.T) {
	values := []string{"La Regenta", "la regenta, II", "Regentes", "999", "1880", "1899-12-31", "1900-01-01", "c. 1885"}
	sections := fields.Sections(len(values), func(i int) fields.Layers {
		return fields.Layers{Own: fields.NewSet(map[string][]string{"title": {values[i]}})}
	})
	column := fields.Open(packedtest.Group(t, sections...), len(values), nil).Column("title")
	for filter, want := range map[string][]string{
		`title:regenta`:          {"La Regenta", "la regenta, II"},
		`title:"regen* ii"`:      {"la regenta, II"},
		`title:regentas~1`:       {"La Regenta", "la regenta, II", "Regentes"},
		`title="La Regenta"`:     {"La Regenta"},
		`title:[1880 TO 1899]`:   {"1880", "1899-12-31", "c. 1885"},
		`title>1880`:             {"1899-12-31", "1900-01-01", "c. 1885"},
		`title<1900-01-01`:       {"999", "1880", "1899-12-31", "c. 1885"},
		`title:1885`:             {"c. 1885"},
		`title:[d TO "la regz"]`: {"La Regenta", "la regenta, II"},
	} {
		node, err := new(Parser).ParseFilter(filter, Options{FieldNames: someFields})
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		kept := bitset.Full(len(values))
		node.Condition.Keep(t.Context(), column, kept)
		for _, document := range kept.AppendTo(nil) {
			got = append(got, values[document])
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s keeps %q, want %q", filter, got, want)
		}
	}
}

func FuzzFilter(f *testing.F) {
	for _, c := range fieldTrees {
		f.Add(c.typed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		node, err := new(Parser).ParseFilter("title="+Quote(text), Options{FieldNames: someFields})
		if len(text) < MaxLength/4 && (err != nil || node.Op != Field || *node.Condition.equal != compose(text)) {
			t.Fatalf("the quoted value %q reads as %v, %v", text, node, err)
		}
		if node, err = new(Parser).ParseFilter(text, Options{FieldNames: someFields}); err != nil {
			return
		}
		if again, err := new(Parser).ParseFilter(node.String(), Options{FieldNames: someFields}); len(text) < 200 && (err != nil || again.String() != node.String()) {
			t.Fatalf("%q prints as %q, which reads as %v, %v", text, node, again, err)
		}
	})
}
