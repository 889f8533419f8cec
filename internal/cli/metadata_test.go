package cli

import (
	"strings"
	"testing"
)

func TestIndexWithACatalogue(t *testing.T) {
	inFolder(t, map[string]string{
		"books/sab.txt": "el mar", "books/nada.txt": "el mar", "later.txt": "el mar",
		"books/list.csv": "Fichero;Autor\nsab;Avellaneda\nregenta;Alas\n",
	})
	with := []string{"index", "s.cts", "books", "--metadata", "books/list.csv"}
	ctsearch(t, with...).fails(`no column "id", only "Fichero", "Autor"`)
	ctsearch(t, append(with, "--metadata-key", "autor")...).fails(`the column "Fichero" would match`)
	ctsearch(t, append(with, "--metadata-key", "fichero")...).succeeds().says("2 documents added").
		says(`1 row without a document: "regenta"`).says(`1 document without a row: "books/nada.txt"`)
	ctsearch(t, "grep", "s.cts", "mar", "-l", "--where", "autor=Avellaneda").prints("books/sab.txt\n")

	ctsearch(t, "index", "s.cts", "later.txt").succeeds().says(`2 documents without a row: "books/nada.txt", "later.txt"`)
	ctsearchWith(t, input("id,Autor\nnada,Laforet"), "index", "s.cts", "--metadata", "-").succeeds().says("1 document lost the fields")
	ctsearch(t, "grep", "s.cts", "mar", "-l", "--where", "autor:*").prints("books/nada.txt\n")
	ctsearchWith(t, input("el mar"), "index", "s.cts", "-").succeeds().says("no fields from the store's catalogue")

	ctsearch(t, "index", "s.cts", "--metadata", "gone.csv").fails("gone.csv: no such file")
	ctsearch(t, "index", "s.cts", "books", "--metadata-key", "x").fails("--metadata FILE")
}

func TestCataloguesAsLibrariesWriteThem(t *testing.T) {
	inFolder(t, map[string]string{
		"b/007.txt": "el mar", "b/8.txt": "el mar", "b/08.txt": "el mar", "b/tomo/p1.txt": "el mar", "b/tomo/p2.txt": "el mar",
		"a.csv": "n,fecha,language,signatura\n7,1850-1865,spa,Ms. 10\n8,ca. 1849,es,Ms. 2\ntomo/,s. XVIII,pt-BR,Ms. 9\np2,19200131,por,\n",
		"b.xml": `<r xmlns:d="http://purl.org/dc/elements/1.1/"><dc><d:title>Sab</d:title><d:identifier>x</d:identifier><d:identifier>http://example.org/08.txt</d:identifier></dc></r>`,
	})
	with := []string{"index", "s.cts", "b", "--metadata", "a.csv", "--metadata-key", "n", "--metadata", "b.xml", "--metadata-key", "id"}
	ctsearch(t, append(with, "--metadata-key", "x")...).fails("3 key columns for 2 catalogues")
	ctsearch(t, with...).succeeds()
	ctsearch(t, "index", "s.cts").succeeds()
	for filter, want := range map[string]string{
		"fecha:[1860 TO 1919]": "007", "fecha<1850": "8 tomo/p1", "fecha:[1750 TO 1760]": "tomo/p1", "fecha>19200130": "tomo/p2", "fecha>1865": "tomo/p2",
		`fecha="ca. 1849"`: "8", "title=Sab": "08", `signatura="Ms. 9"`: "tomo/p1 tomo/p2", `signatura>"Ms. 9"`: "007",
		"language=es n:*": "007 8", "language:spa n:*": "007 8", "language=pt n:*": "tomo/p1 tomo/p2", "language=pt-br": "tomo/p1",
	} {
		ctsearch(t, "grep", "s.cts", "mar", "-l", "--where", filter).prints("b/" + strings.ReplaceAll(want, " ", ".txt\nb/") + ".txt\n")
	}
	for by, want := range map[string]string{"language": "es pt", "fecha/10": "1700 1840 1850 1920", "signatura": "Ms. 2 Ms. 9 Ms. 10"} {
		var got []string
		for _, line := range strings.Split(strings.TrimSpace(ctsearch(t, "freq", "s.cts", "mar", "--by", by, "--where", "n:*", "--csv").out), "\n")[1:] {
			value, _, _ := strings.Cut(line, ",")
			got = append(got, value)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("by %s: %q", by, got)
		}
	}
}
