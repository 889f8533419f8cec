package fields

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/base/packed/packedtest"
	"github.com/ctsearch/ctsearch/stem"
	"github.com/ctsearch/ctsearch/store"
)

func randomSet(random *rand.Rand) Set {
	values := make(map[string][]string)
	for _, name := range []string{"author", "year", Language, "z"} {
		for _, number := range random.Perm(40)[:random.IntN(5)/2] {
			values[name] = append(values[name], fmt.Sprint(1870+number))
		}
	}
	return NewSet(values)
}

func TestTableGivesBackWhatWasWritten(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for round := range 40 {
		layers, languages := make([]Layers, 1+random.IntN(300)), []stem.Language{}
		for i := range layers {
			if layers[i] = layers[max(i-1, 0)]; random.IntN(1+round%4*10) == 0 && round > 0 {
				layers[i] = Layers{randomSet(random), []Set{"", randomSet(random)}[random.IntN(2)]}
			}
			languages = append(languages, stem.Language(random.IntN(12)/10))
		}
		var group *store.Group
		if sections := Sections(len(layers), func(i int) Layers { return layers[i] }); sections != nil {
			group = packedtest.Group(t, sections...)
		}
		table := Open(group, len(layers), func(i int) stem.Language { return languages[i] })
		for i, want := range layers {
			all := want.Own.Map()
			for name, values := range want.Catalogue.Map() {
				all[name] = values
			}
			if all[Language] == nil {
				all[Language] = []string{languages[i].String()}
			}
			if table.Layers(i) != want || table.Of(i) != NewSet(all) {
				t.Fatalf("document %d has %q and %q, want %q", i, table.Of(i), table.Layers(i), want)
			}
			for _, name := range []string{"year", Language, "absent"} {
				checkColumn(t, table.Column(name), len(layers), i, all[name])
			}
		}
	}
}

func checkColumn(t *testing.T, column *Column, documents, document int, want []string) {
	texts := func(c *Column) (values []string) {
		for _, place := range c.Of(document) {
			values = append(values, c.Values[place].Text)
		}
		return values
	}
	var decades []string
	for _, value := range want {
		if len(value) == 4 {
			value = value[:3] + "0"
		}
		if !slices.Contains(decades, value) {
			decades = append(decades, value)
		}
	}
	kept := bitset.Full(documents)
	column.Keep(kept, func(v *Value) bool { return v.Number >= 1890 })
	late := slices.ContainsFunc(want, func(value string) bool { return len(value) == 4 && value >= "1890" })
	if !slices.Equal(texts(column), want) || kept.Has(document) != late || document%16 == 0 && !slices.Equal(texts(column.Grouped(10)), decades) {
		t.Fatalf("document %d has %q, in decades %q, and is kept: %v; want %q", document, texts(column), texts(column.Grouped(10)), kept.Has(document), want)
	}
}

func TestValuesAgainstBounds(t *testing.T) {
	const apart = 9
	for _, c := range []struct {
		value, bound string
		want         int
	}{
		{"9", "10", -1}, {"1e3", "1000.0", 0}, {"-2", "-10", 1}, {"1899.5", "1899", 1},
		{"1899-12-31", "1899", 0}, {"1899-12-31T23:59:59Z", "1899-12-31", 0}, {"1899-12-31", "1900-01-01", -1},
		{"1900", "1900-01-01", 0}, {"1900-02", "1900-02-02", -1}, {"1900", "1899-12", 1}, {"9999-12-31 10:00", "9999-12-31T10:00:01", -1},
		{"c. 1880", "1880", apart}, {"1880-13", "1880", apart}, {"NaN", "1", apart}, {"0x10", "1", apart},
		{"Ñandú", "nube", 1}, {"Ñandú", "oca", -1}, {"ÁVILA", "avila", 0}, {"12", "a", -1},
	} {
		got, comparable := ParseValue(c.value).Against(ParseValue(c.bound))
		if !comparable {
			got = apart
		}
		if got != c.want {
			t.Errorf("%s against %s is %d, want %d", c.value, c.bound, got, c.want)
		}
	}
}

func TestOrderAndGroupsOfValues(t *testing.T) {
	ordered := []string{"-5", "9", "10", "1884", "1884-02", "1884-02-01", "1884-12-31", "1885", "Álamo", "alas", "nube", "Ñu", "Zola"}
	groups := []string{"-10", "0", "10", "1880", "1880", "1880", "1880", "1880"}
	for i, text := range ordered {
		if i > 0 && Compare(ParseValue(ordered[i-1]), ParseValue(text)) >= 0 {
			t.Errorf("%s does not sort before %s", ordered[i-1], text)
		}
		if got := ParseValue(text).group(10); i < len(groups) && got != groups[i] || i >= len(groups) && got != text {
			t.Errorf("%s is grouped as %s", text, got)
		}
	}
}

func TestResolve(t *testing.T) {
	names := []string{"#", "Año de edición", "Title", "title"}
	for typed, want := range map[string]string{"title": "title", "TITLE": "Title", "año_de-edicion": "Año de edición", "#": "#", "?": "", "año": ""} {
		if got, found := Resolve(names, typed); got != want || found != (want != "") {
			t.Errorf("%q resolves to %q", typed, got)
		}
	}
}
