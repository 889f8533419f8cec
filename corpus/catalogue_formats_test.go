package corpus

import (
	"archive/zip"
	"fmt"
	"strings"
	"testing"
)

const marcXML = `<?xml version="1.0"?><m:collection xmlns:m="http://www.loc.gov/MARC21/slim"><m:record>
<m:controlfield tag="001">sab</m:controlfield><m:controlfield tag="008">850101s1841    sp            000 1 spa d</m:controlfield>
<m:datafield tag="100"><m:subfield code="a">Gómez, G.,</m:subfield><m:subfield code="d">1814-1873</m:subfield></m:datafield>
<m:datafield tag="245"><m:subfield code="a">Sab :</m:subfield><m:subfield code="b">novela /</m:subfield><m:subfield code="c">por G.</m:subfield></m:datafield>
<m:datafield tag="260"><m:subfield code="c">MDCCCXLI.</m:subfield></m:datafield></m:record></m:collection>`

const modsXML = `<mods xmlns="http://www.loc.gov/mods/v3"><titleInfo><title>Sab</title><subTitle>novela</subTitle></titleInfo>
<name><namePart type="given">G.</namePart><namePart type="family">Gómez</namePart><namePart type="date">1814-1873</namePart></name>
<originInfo><dateIssued>1841</dateIssued></originInfo><relatedItem><titleInfo><title>Obras</title></titleInfo></relatedItem>
<language><languageTerm type="text">Spanish</languageTerm><languageTerm type="code">spa</languageTerm></language>
<recordInfo><recordIdentifier>sab</recordIdentifier></recordInfo></mods>`

const dublinCoreXML = `<OAI-PMH><ListRecords><record><header status="deleted"><identifier>old</identifier></header></record>
<record><header><identifier>sab</identifier></header><metadata><o:dc xmlns:o="o" xmlns="http://purl.org/dc/elements/1.1/">
<title>Sab : novela</title><creator>Gómez, G.</creator><date>1841</date><language>spa</language></o:dc></metadata></record></ListRecords></OAI-PMH>`

func TestALibrarysRecordReadsTheSameInEachFormat(t *testing.T) {
	const want = "sab [author:[Gómez, G.] date:[1841] language:[spa] title:[Sab : novela]]\n"
	unimarc := strings.NewReplacer(`"100"`, `"700"`, `"245"`, `"200"`, `"b"`, `"e"`).Replace(marcXML)
	latin := `<?xml version="1.0" encoding="ISO-8859-1"?>` + strings.ReplaceAll(modsXML, "ó", "\xf3")
	harvested := "<OAI-PMH><record><header/><metadata>" + modsXML + "</metadata></record></OAI-PMH>"
	for i, text := range []string{marcXML, unimarc, modsXML, latin, harvested, dublinCoreXML} {
		if rows, said := readRows(text, CatalogueOptions{}); rows != want || said != "" {
			t.Errorf("%d:\n%s%s", i, rows, said)
		}
	}
	oneLine := strings.ReplaceAll("<c>"+modsXML+strings.ReplaceAll(modsXML, "sab", "otra")+"</c>", "\n", "")
	if rows, said := readRows(oneLine, CatalogueOptions{}); rows != want+strings.Replace(want, "sab", "otra", 1) {
		t.Errorf("two records on a line:\n%s%s", rows, said)
	}
}

// workbook has a sheet of notes, and then one with the rows.
func workbook(properties, styles, rows string) string {
	var file strings.Builder
	archive := zip.NewWriter(&file)
	for name, content := range map[string]string{
		"_rels/.rels":                `<R><R Id="1" Type="x/officeDocument" Target="xl/workbook.xml"/></R>`,
		"xl/_rels/workbook.xml.rels": `<R><R Id="a" Target="a.xml"/><R Id="b" Target="/xl/b.xml"/><R Type="x/sharedStrings" Target="s.xml"/><R Type="x/styles" Target="f.xml"/></R>`,
		"xl/workbook.xml":            `<w xmlns:r="r"><workbookPr ` + properties + `/><sheet name="Notas" r:id="a"/><sheet name="Libros" r:id="b"/></w>`,
		"xl/s.xml":                   `<sst><si><t>id</t></si><si><r><t>Sa</t></r><r><t>b_x0021_</t></r><rPh><t>no</t></rPh></si></sst>`,
		"xl/f.xml":                   `<s>` + styles + `</s>`,
		"xl/a.xml":                   `<w><row><c t="inlineStr"><is><t>Léeme</t></is></c></row></w>`,
		"xl/b.xml":                   `<w><row r="2"><c r="B2" t="s"><v>0</v></c><c t="str"><v>x</v></c></row>` + rows + `</w>`,
	} {
		part, _ := archive.CreateHeader(&zip.FileHeader{Name: name})
		fmt.Fprint(part, content)
	}
	_ = archive.Close()
	return file.String()
}

const workbookStyles = `<numFmt numFmtId="164" formatCode="000"/><numFmt numFmtId="165" formatCode='0.0 "days"'/><numFmt numFmtId="166" formatCode="[$-C0A]d\ mmm\ yyyy"/>
<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="166"/></cellXfs>`

func TestAWorkbooksCells(t *testing.T) {
	for _, c := range []struct{ properties, cell, want, said string }{
		{cell: `t="s"><v>1</v>`, want: "Sab!"}, {cell: `><v>15.435</v>`, want: "15.435"}, {cell: `><v>0.30000000000000004</v>`, want: "0.3"},
		{cell: `><v>1.5E+3</v>`, want: "1500"}, {cell: `s="2"><v>7</v>`, want: "007"}, {cell: `s="3"><v>2.5</v>`, want: "2.5"},
		{cell: `s="1"><v>36526</v>`, want: "2000-01-01"}, {cell: `s="4"><v>36526.75</v>`, want: "2000-01-01T18:00:00"}, {cell: `s="1"><v>1</v>`, want: "1900-01-01"},
		{cell: `s="1"><v>-364</v>`, want: "1898-12-31"}, {properties: `date1904="1"`, cell: `s="1"><v>1</v>`, want: "1904-01-02"},
		{cell: `t="b"><v>1</v>`, want: "TRUE"}, {cell: `><f>1+1</f><v>2</v>`, want: "2"}, {cell: `t="str"><v>12,5</v>`, want: "12.5"},
		{cell: `><f>1+1</f>`, said: "no row has both"}, {cell: `t="s"><v>-1</v>`, said: "C3 refers to a text that is not there"}, {cell: `><v>1`, said: "syntax error"},
	} {
		rows, said := readRows(workbook(c.properties, workbookStyles, `<row><c r="B3"><v>1</v></c><c r="C3" `+c.cell+`</c></row>
			<row><c r="B4"><v>2</v></c></row><mergeCell ref="C3:C4"/>`), CatalogueOptions{})
		if want := fmt.Sprintf("1 [x:[%s]]\n2 [x:[%[1]s]]\n", c.want); c.said == "" && (rows != want || said != "") || !strings.Contains(said, c.said) {
			t.Errorf("%s:\n%s%s", c.cell, rows, said)
		}
	}
}

func TestRowsOfRecordsAsPeopleWriteThem(t *testing.T) {
	for _, c := range []struct{ text, want, said string }{
		{text: "id\ttext\n1\t\"a\n2\tb\n3\tc\"\n4\td\n", want: `1 "a [] 2 b [] 3 c" [] 4 d [] `},
		{text: "id\tx\ttext\n1\tp\t\"a\n2\tq\"\tb\n", want: `1 "a [x:[p]] 2 b [x:[q"]] `},
		{text: "id\ttext\tx\n1\t\"a\n2\tb\n3\tc\"\n", want: `1 "a [] 2 b [] 3 c" [] `},
		{text: "id\ttext\tx\n1\t\"a\tb\"\n", want: `1 "a [x:[b"]] `},
		{text: "id\ttext\n1\t\"a\n\tb\"\n2\t\"c\nd\"\n", want: "1 a\n\tb [] 2 c\nd [] "},
		{text: "id\ttext\tx\n1\t\"a\nb\tc\"\tp\n", want: "1 a\nb\tc [x:[p]] "},
		{text: "id;text;x\n1;1,5;1.234\n2;b;12,5||7\n", want: "1 1,5 [x:[1234]] 2 b [x:[12.5 7]] "},
		{text: "id;text;x\n=\"01\";a;1/2/1884\n2;b;13/2/1884\n", want: "01 a [x:[1884-02-01]] 2 b [x:[1884-02-13]] "},
		{"id;text;x\n1;a;1,234\n", "1 a [x:[1,234]] ", "could part decimals or thousands"},
		{"id;text;x\n1;a;1/2/1884\n", "1 a [x:[1/2/1884]] ", "counts as its whole year"},
		{`{"id":1,"text":"a","date":"ca. 1850"}` + "\n" + `{"id":2,"text":"b","date":"s.f."}`, "1 a [date:[ca. 1850]] 2 b [date:[s.f.]] ", `(values: 1, the first "s.f." on line 2)`},
		{`<!DOCTYPE html><html><meta name="date" content="03/04/1884"><p>a</p></html>`, "- a\n [date:[03/04/1884]] ", "the day could be the month"},
	} {
		got, said := "", ""
		o := Options{TextField: "text", Stdin: strings.NewReader(c.text), Warned: func(w Warning) { said += w.Reason }}
		must(t, Walk(t.Context(), []string{"-"}, o, func(d *Document) error { got += fmt.Sprintf("%s %s %v ", d.ID, d.Text, d.Fields); return nil }))
		if got = strings.ReplaceAll(got, "map", ""); got != c.want || !strings.Contains(said, c.said) || c.said == "" && said != "" {
			t.Errorf("%q gives %q %s", c.text, got, said)
		}
	}
}

func FuzzWorkbook(f *testing.F) {
	f.Add(workbookStyles, `<row><c r="B3" t="s"><v>1</v></c><c s="4"><f/><v>3.5</v></c></row><row><c r="B4"><v>2</v></c></row><mergeCell ref="C3:C4"/>`)
	f.Fuzz(func(t *testing.T, styles, rows string) {
		if got, said := readRows(workbook("", styles, rows), CatalogueOptions{}); (got == "") != strings.Contains(said, "error: c.csv") {
			t.Errorf("%s%s", got, said)
		}
	})
}
