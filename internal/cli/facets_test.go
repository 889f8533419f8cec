package cli

import "testing"

func inCatalogue(t *testing.T) {
	t.Helper()
	inFolder(t, map[string]string{"r.jsonl": lines(
		`{"id":"a","text":"el mar y la mar","title":"Uno\u001b","author":["Alas","Valera"],"year":1884}`,
		`{"id":"b","text":"junto al mar","title":"=Dos","author":"Valera","year":999}`,
		`{"id":"c","text":"mar adentro","year":"s.f."}`,
		`{"id":"d","text":"la casa","author":"Bazán"}`,
	)})
	ctsearch(t, "index", "s.cts", "r.jsonl", "--lang", "es").succeeds()
}

func TestFieldsInSearchAndTables(t *testing.T) {
	inCatalogue(t)
	ctsearch(t, "search", "s.cts", "mar", "--facet", "Author", "--facet", "year/10", "-n", "0", "--json").succeeds().shows(
		`"facets":{"Author":[{"value":"Valera","count":2},{"value":"Alas","count":1}],"year/10":[{"value":"1880","count":1},`)
	ctsearch(t, "search", "s.cts", "mar", "--sort=-year", "-n", "1", "--matches", "--facet", "author", "--facet-limit", "1").succeeds().
		shows("2 matches\n  Uno\\x1b · Alas; Valera · 1884\n").shows("\nauthor\n      2  Valera\n         and 1 more value;")
	ctsearch(t, "search", "s.cts", "mar", "--sort", "year", "-n", "1", "--json").shows(`"id":"b"`)
	ctsearch(t, "fields", "s.cts").succeeds().prints(lines("author\t3\t3\t10", "language\t1\t4\t12", "title\t2\t2\t8", "year\t3\t3\t10"))
	ctsearch(t, "fields", "s.cts", "author", "-n", "1").succeeds().prints("Valera\t2\t8\n")
	ctsearch(t, "freq", "s.cts", "mar", "--by", "author").succeeds().prints(lines(
		"Alas\t2\t1\t5\t400000.000", "Bazán\t0\t0\t2\t0.000", "Valera\t3\t2\t8\t375000.000", "\t1\t1\t2\t500000.000"))
	ctsearch(t, "kwic", "s.cts", "junto", "--show", "title,language", "--csv", "--bom").succeeds().prints(lines(
		"\ufeffid,line,offset,left,match,right,title,language", "b,1,0,,junto,al mar,'=Dos,es"))
	ctsearch(t, "kwic", "s.cts", "junto", "--show", "author").succeeds().shows("b:1  Valera  ")
	ctsearch(t, "ls", "s.cts", "--show", "author,language", "--json").succeeds().shows(`"author":"Alas; Valera","fields.language":"es"}`)
	for _, args := range [][]string{
		{"search", "s.cts", "mar", "--facet", "yaer/10"}, {"search", "s.cts", "mar", "--sort=-yaer"}, {"ls", "s.cts", "--show", "yaer"},
		{"fields", "s.cts", "yaer"}, {"freq", "s.cts", "mar", "--by", "yaer"}, {"search", "s.cts", "--stdin", "--where", "yaer>1"},
	} {
		ctsearch(t, args...).fails(`no field "yaer"; its fields are author, language, title, year`)
	}
	ctsearch(t, "fields", "s.cts", "year/0").fails("from 1 up")
	ctsearch(t, "words", "s.cts", "--bom").fails("--csv or --tsv")
	ctsearch(t, "search", "s.cts", "nota:algo").exits(1).says("hint: a name that is no field")
}

func TestCommandsExplainTheirSubcorpus(t *testing.T) {
	inCatalogue(t)
	ctsearch(t, "ls", "s.cts", "--where", "author=valera").prints("").says("no document passes")
	ctsearch(t, "cat", "s.cts", "a", "--where", "year<1000").fails("among those that pass --where")
	ctsearch(t, "stats", "s.cts", "--where", "year<1000", "--json").succeeds().shows(`"text_bytes":12,"store_text_bytes":45,`).shows(`"deleted":0`)
	ctsearch(t, "stats", "s.cts", "--where", "year<1000").succeeds().shows("in the whole store:\ntext                       45 bytes")
}
