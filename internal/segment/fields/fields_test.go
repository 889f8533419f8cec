package fields

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ctsearch/ctsearch/internal/base/bitset"
	"github.com/ctsearch/ctsearch/internal/guarded/packed/packedtest"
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
	var texts []string
	var cursor Cursor
	cursor.Reset(column)
	for _, place := range column.AppendPlaces(nil, document) {
		if texts = append(texts, column.Value(place).Text); string(cursor.At(int(place))) != column.Text(place) {
			t.Fatalf("a cursor reads %q for %q", cursor.At(int(place)), column.Text(place))
		}
	}
	if !slices.Equal(texts, want) || column.Has(document) != (want != nil) {
		t.Fatalf("document %d has %q, want %q", document, texts, want)
	}
	some := func() bitset.Set { // the others make a search for its run skip some
		set := bitset.New(documents)
		set.AddAll([]uint32{uint32(document / 3), uint32(document), uint32(documents - 1)})
		return set
	}
	late, equal, given := some(), some(), some()
	column.Keep(t.Context(), late, func(v *Value) bool { return v.Number >= 1890 })
	column.KeepEqual(t.Context(), equal, "1884")
	column.KeepAny(t.Context(), given)
	got := []bool{late.Has(document), equal.Has(document), given.Has(document)}
	isLate := slices.ContainsFunc(want, func(value string) bool { return len(value) == 4 && value >= "1890" })
	if !slices.Equal(got, []bool{isLate, slices.Contains(want, "1884"), want != nil}) {
		t.Fatalf("document %d has %q, and is kept: %v", document, want, got)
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
		{"c. 1880", "1880", 0}, {"18500312", "1850", 0}, {"1850-55", "18500101", 0}, {"Ms. 9", "Ms. 10", -1}, {"s.f.", "1880", apart}, {"1880-13", "1880", apart}, {"NaN", "1", apart}, {"0x10", "1", apart},
		{"Ñandú", "nube", 1}, {"Ñandú", "oca", -1}, {"ÁVILA", "avila", 0}, {"12", "a", -1},
	} {
		got, comparable := new(ParseValue("date", c.value)).Against(new(ParseBound("date", c.bound)), false)
		if !comparable {
			got = apart
		}
		if got != c.want {
			t.Errorf("%s against %s is %d, want %d", c.value, c.bound, got, c.want)
		}
	}
}

func TestOrderAndGroupsOfValues(t *testing.T) {
	ordered := []string{"-5", "9", "10", "s. XVIII", "[18--]", "1884", "1884-02", "1884-02-01", "mars 1884", "18840312", "1884-12-31", "1885", "1885-1901", "ca. 1886",
		"Álamo", "alas", "Ms. 2", "Ms. 2b", "Ms. 009", "Ms. 10", "Ms. 10/2", "Ms. 10/11", "Ms. 100", "Ms. A", "nube", "Ñu", "Zola"}
	groups := []float64{-10, 0, 10, 1700, 1800, 1880, 1880, 1880, 1880, 1880, 1880, 1880, 1880, 1880}
	for i, text := range ordered {
		if i > 0 && Compare(ParseValue("date", ordered[i-1]), ParseValue("date", text)) >= 0 {
			t.Errorf("%s does not sort before %s", ordered[i-1], text)
		}
		if got, grouped := new(ParseValue("date", text)).group(10); grouped != (i < len(groups)) || grouped && got != groups[i] {
			t.Errorf("%s is grouped as %v", text, got)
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

func TestTheEndOfADateAgainstBounds(t *testing.T) {
	for _, c := range []struct {
		value, bound string
		want         int
	}{
		{"1850-1855", "1855", 0}, {"1850-1855", "1855-12-31", 0}, {"1852-54", "1855", -1}, {"[18--]", "1898", 1}, {"s. XVIII", "1800", -1},
		{"1850", "1850-06", 1}, {"mars 1851", "1851-03-30", 1}, {"mars 1851", "1851-04", -1}, {"1851-03-12", "1851-03-12T10:00", 1}, {"7.5", "7.5", 0},
	} {
		if got, _ := new(ParseValue("", c.value)).Against(new(ParseBound("", c.bound)), true); got != c.want {
			t.Errorf("the end of %s against %s is %d, want %d", c.value, c.bound, got, c.want)
		}
	}
	if ParseValue("words", "18500312").Kind != Number {
		t.Error("a count is taken for a date")
	}
}

func TestLanguageCodes(t *testing.T) {
	for text, want := range map[string]string{
		"spa": "es", "Spa.": "es", "ES": "es", "es_ES": "es", "pt-pt": "pt", "ita": "it", "fre": "fr", "fra": "fr", "rum": "ro", "ron": "ro", "ger": "de", "glg": "gl",
		"cat": "ca", "baq": "eu", "lat": "la", "grc": "grc", "und": "und", "Spanish": "Spanish", "old french": "old french",
	} {
		if got, _, _ := LanguageCode(text); got != want {
			t.Errorf("%s is %s, want %s", text, got, want)
		}
	}
}
