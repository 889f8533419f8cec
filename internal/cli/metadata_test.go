package cli

import "testing"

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
