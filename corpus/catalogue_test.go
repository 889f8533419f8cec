package corpus

import (
	"context"
	"encoding/csv"
	"fmt"
	"math/rand"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// readRows returns a catalogue's rows as text, and its warnings or its error.
func readRows(text string, o CatalogueOptions) (rows, said string) {
	o.Warned = func(w Warning) { said += w.String() + "\n" }
	err := ReadCatalogue(context.Background(), strings.NewReader(text), "c.csv", o, func(row CatalogueRow) {
		rows += fmt.Sprintln(row.Key, row.Fields)
	})
	if err != nil {
		said += "error: " + err.Error()
	}
	return strings.ReplaceAll(rows, "map", ""), said
}

func TestACatalogueReadsTheSameHoweverItWasSaved(t *testing.T) {
	const clean = "id,autor,fecha,precio\nsab,\"Gómez, Gertrudis\",1841-12-31,1234.5\nregenta,“Clarín”,1884-02-01,NA\n"
	const want = "sab [autor:[Gómez, Gertrudis] fecha:[1841-12-31] precio:[1234.5]]\nregenta [autor:[“Clarín”] fecha:[1884-02-01]]\n"
	const spanish = "id;autor;fecha;precio\r\nsab;Gómez, Gertrudis;31/12/1841;1.234,5\r\nregenta;“Clarín”;1/2/1884;\r\n"
	western, _ := charmap.Windows1252.NewEncoder().String(spanish)
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(spanish, ";", "\t"))
	for name, text := range map[string]string{
		"clean": clean, "Spanish": spanish, "Windows-1252": western, "UTF-16 with tabs": wide,
		"a mark":        "\ufeff" + clean,
		"sep":           "sep=!\r\n" + strings.ReplaceAll(spanish, ";", "!"),
		"returns":       strings.ReplaceAll(clean, "\n", "\r"),
		"a title":       "Novelas, por fecha;;;\nid\n\n" + spanish,
		"blank rows":    strings.ReplaceAll(clean, "\n", "\n,,,\n \n"),
		"blank columns": strings.ReplaceAll(spanish, "\r", ";;\r"),
		"spaces":        strings.ReplaceAll(strings.Replace(spanish, "id", "ID", 1), ";", " ; "),
		"joined":        strings.Replace(clean, "regenta", "\ufeffid,autor,fecha,precio\nregenta", 1),
		"American":      strings.NewReplacer("1841-12-31", "12/31/1841 12:00 AM", "1884-02-01", "2/1/1884", "1234.5", `"1,234.5"`).Replace(clean),
		"months":        strings.NewReplacer("1841-12-31", "31 de diciembre de 1841", "1884-02-01", `"Feb 1, 1884"`).Replace(clean),
		"JSON Lines": `{"id":"sab","autor":["Gómez, Gertrudis"],"fecha":"31.12.1841","precio":1234.5}` + "\n\n" +
			`{"autor":"“Clarín”","id":"regenta","fecha":"1884/2/1","precio":null,"x":{"y":1}}`,
		"JSON": `[{"id":"sab","autor":"Gómez, Gertrudis","fecha":"1841-12-31",` + "\n" + `"precio":1234.5},{"id":"regenta","autor":"“Clarín”","fecha":"1884-02-01"}]`,
	} {
		if rows, said := readRows(text, CatalogueOptions{}); rows != want || said != "" {
			t.Errorf("%s:\n%s%s", name, rows, said)
		}
	}
}

func TestACatalogueInDoubtNamesTheCause(t *testing.T) {
	for _, c := range []struct {
		text       string
		o          CatalogueOptions
		rows, said string
	}{
		{text: "id,d\na,1/2/1884", said: `error: c.csv: the date "1/2/1884" (line 2, column "d") could be 1884-02-01 or 1884-01-02`},
		{"id,d\na,1/2/1884", CatalogueOptions{Dates: "mdy"}, "a [d:[1884-01-02]]\n", ""},
		{"id,d\na,1/2/1884", CatalogueOptions{Dates: "text"}, "a [d:[1/2/1884]]\n", "counts as its whole year"},
		{text: "id,d,e\na,1/2/1884,13/2/1884", rows: "a [d:[1884-02-01] e:[1884-02-13]]\n"},
		{text: "id,d\na,13/2/1884\nb,2/13/1884", said: "error: c.csv: dates are written in two ways"},
		{text: "id,d\na,31/12/84", rows: "a [d:[31/12/84]]\n", said: "stays as it is written"},
		{text: "id,d\na,31/2/1884", rows: "a [d:[31/2/1884]]\n", said: "stays as it is written"},
		{text: "id,t\na,2 de mayo de 1808\nb,Sab\nc,Nada", rows: "a [t:[2 de mayo de 1808]]\nb [t:[Sab]]\nc [t:[Nada]]\n"},
		{text: "id;n\na;15,435", said: "could be 15435 or 15.435, and no other value tells which: give --metadata-decimal"},
		{text: "id;n\na;15.435", said: `error: c.csv: the number "15.435" (line 2, column "n") could be 15.435 or 15435`},
		{"id;n\na;15.435", CatalogueOptions{Decimal: "point"}, "a [n:[15.435]]\n", ""},
		{text: "id;n\na;15.435\nb;0.5", rows: "a [n:[15.435]]\nb [n:[0.5]]\n"},
		{text: "id,d\na,ca. 1850\nb,s.f.\nc,[18--]\nd,13/2/1884", rows: "a [d:[ca. 1850]]\nb [d:[s.f.]]\nc [d:[[18--]]]\nd [d:[1884-02-13]]\n", said: `(values: 1, the first "s.f." on line 3)`},
		{text: "id,d\na,18500312\nb,1851", rows: "a [d:[1850-03-12]]\nb [d:[1851]]\n"},
		{text: "id,d\na,18500312\nb,18510101", rows: "a [d:[1850-03-12]]\nb [d:[1851-01-01]]\n", said: "are read as dates"},
		{text: "id,fecha,n\na,18500312,18500312\nb,1851,77", rows: "a [fecha:[18500312] n:[18500312]]\nb [fecha:[1851] n:[77]]\n"},
		{text: "id,x,y\n=\"007\",\"=\"\"08\"\"\",Ruiz || Gil||", rows: "007 [x:[08] y:[Ruiz Gil]]\n"},
		{text: "id,x\na,Ruiz; Gil\nb,Gil", rows: "a [x:[Ruiz; Gil]]\nb [x:[Gil]]\n", said: `--metadata-split "x=;"`},
		{"id,x\na,Ruiz; Gil\nb,Gil", CatalogueOptions{Split: []string{"X=;"}}, "a [x:[Ruiz Gil]]\nb [x:[Gil]]\n", ""},
		{"id,x\na,b||c", CatalogueOptions{Split: []string{"x="}}, "a [x:[b||c]]\n", ""},
		{"id,x\na,b", CatalogueOptions{Split: []string{"y=;"}}, "a [x:[b]]\n", `parts nothing, since it has no column "y"`},
		{"id,x\na,b", CatalogueOptions{Split: []string{";"}}, "", "takes a column and its separator"},
		{text: "id,t\na,Sab; novela\nb,Nada", rows: "a [t:[Sab; novela]]\nb [t:[Nada]]\n"},
		{"id;n\na;15.435", CatalogueOptions{Decimal: "comma"}, "a [n:[15435]]\n", ""},
		{text: "id;n;p\na;15.435;0,5", rows: "a [n:[15435] p:[0.5]]\n", said: "to agree with other columns"},
		{text: `{"id":"a","n":15.435}`, rows: "a [n:[15.435]]\n"},
		{text: "id,n\na,1884.0\nb,", rows: "a [n:[1884]]\nb []\n"},
		{text: "id;n\na;1884,1885\nb;007", rows: "a [n:[1884,1885]]\nb [n:[007]]\n"},
		{text: "Lista\nfile;autor\na;b", said: `it has no column "id", only "file", "autor"; --metadata-key`},
		{text: `{"file":"a","autor":"b"}`, said: `it has no column "id", only "file", "autor"`},
		{text: "id,autor\n\na,Alas, Leopoldo", said: "error: c.csv: line 3: the row has 3 cells and the header 2"},
		{text: "id,t\na,\"Sab\nb,\"Nada\"", said: "line 2: a cell opens a quote"},
		{text: "id\tt\na\t\"Sab\nb\tNada\"", rows: "a [t:[\"Sab]]\nb [t:[Nada\"]]\n"},
		{text: "id\tt\na\t\"Sab\" y otras\nb\t\"Nada", rows: "a [t:[\"Sab\" y otras]]\nb [t:[\"Nada]]\n"},
		{text: "id,x,y\na,1", rows: "a [x:[1]]\n", said: "fewer cells"},
		{text: "id,x,x\na,1,2", rows: "a [x:[1 2]]\n", said: "columns with one name"},
		{text: "id,\na,1", rows: "a [column 2:[1]]\n", said: "no header"},
		{text: "id,x\na,1\n,2", rows: "a [x:[1]]\n", said: "without a key is left out (rows: 1, the first on line 3)"},
		{text: "id,fecha\na,30713", rows: "a [fecha:[30713]]\n", said: "count of days"},
		{text: "id,n\na,1\nb,2\nc,３", rows: "a [n:[1]]\nb [n:[2]]\nc [n:[３]]\n", said: "neither a date nor a number"},
		{text: "id,x\n", said: "error: c.csv: no row"},
		{text: "PK\x03\x04....", said: "damaged workbook"},
		{text: "\xd0\xcf\x11\xe0....", said: "save the sheet as CSV or XLSX"},
		{text: "<a><b/></a>", said: "XML without a record"},
		{text: "<?xml version='1.0'?>\n<mods><name>", said: "the record on line 2"},
		{text: "{\"id\":1,\"x\":2}\n{\"id\":2,", said: "line 2: malformed JSON"},
		{text: "id" + strings.Repeat(",", 300) + "\na" + strings.Repeat(",1", 300), said: "limited to 256 columns"},
	} {
		if rows, said := readRows(c.text, c.o); rows != c.rows || !strings.Contains(said, c.said) || c.said == "" && said != "" {
			t.Errorf("%.60q:\n%s%s", c.text, rows, said)
		}
	}
}

// The file is longer than a head, so that rows and quotes are cut where the buffer ends.
func TestRowsAreWhatEncodingCSVWrote(t *testing.T) {
	random := rand.New(rand.NewSource(1))
	cell := func(size int) string {
		text := []byte("x")
		for range random.Intn(size) {
			text = append(text, "ab \"\",;\t\n"[random.Intn(9)])
		}
		return string(text)
	}
	for _, delimiter := range ",;\t" {
		want := [][]string{{"id", "body", "note"}}
		for i := range 8000 {
			want = append(want, []string{fmt.Sprint(i), cell(400), cell(10) + "x"})
		}
		var file strings.Builder
		out := csv.NewWriter(&file)
		out.Comma = delimiter
		must(t, out.WriteAll(want))
		got := want[:1:1]
		must(t, Walk(t.Context(), []string{"-"}, Options{TextField: "body", Stdin: strings.NewReader(file.String())}, func(d *Document) error {
			got = append(got, append([]string{d.ID, string(d.Text)}, d.Fields["note"]...))
			return nil
		}))
		if file.Len() < 3*headSize/2 || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: %d rows of %d bytes differ", delimiter, len(got), file.Len())
		}
	}
}

func TestRecordsHaveTheirOtherScalarsAsFields(t *testing.T) {
	inTree(t, map[string]string{
		"r.jsonl": `{"id":1,"a":"\u00f1","text":"mar","b":[1.50,true,null],"c":{"d":1},"e":""}` + "\n" + `{"text":"sol"}`,
		"r.csv":   "a;text;b\nx;mar;y\nx;mar;y;z\n",
	})
	for _, c := range []struct {
		o    Options
		want string
	}{
		{Options{}, "r.csv [] 1 [a:[ñ] b:[1.50 true]] r.jsonl:2 [] "},
		{Options{TextField: "text"}, "r.csv:2 [a:[x] b:[y]] skip:3 1 [a:[ñ] b:[1.50 true]] r.jsonl:2 [] "},
		{Options{Fields: []string{"A", "z"}}, `r.csv [] 1 [a:[ñ]] r.jsonl:2 [] no record has the field "z", which --fields names`},
		{Options{TextField: "z", Include: []string{"*.csv"}}, `r.csv [] a table was read as plain text, since it has no column "z", only "a", "text", "b"`},
	} {
		got := ""
		c.o.Skipped = func(s Skip) error { got += fmt.Sprint("skip:", s.Line, " "); return nil }
		c.o.Warned = func(w Warning) { got += w.Reason }
		must(t, Walk(t.Context(), []string{"."}, c.o, func(d *Document) error { got += fmt.Sprint(d.ID, " ", d.Fields, " "); return nil }))
		if got = strings.ReplaceAll(got, "map", ""); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

func FuzzCatalogue(f *testing.F) {
	for _, seed := range []string{"sep=;\nT\nid;a;;a\r\n\"x\"\"\";31/12/1884 1:00 pm;1.234,5\r", "id\tb\n\"x\ty\n", `[{"id":1,"a":[2,"3 may 1808"]}]`, "\xff\xfei\x00d\x00", marcXML, modsXML, dublinCoreXML} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		line := 0
		err := ReadCatalogue(t.Context(), strings.NewReader(text), "c", CatalogueOptions{}, func(row CatalogueRow) {
			if row.Key == "" || row.Line < line {
				t.Errorf("%+v after line %d", row, line)
			}
			line = row.Line
		})
		if (err == nil) != (line > 0) {
			t.Errorf("%v, with rows up to line %d", err, line)
		}
	})
}
