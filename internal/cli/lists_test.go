package cli

import "testing"

func inListStore(t *testing.T) {
	inFolder(t, map[string]string{"docs/a.txt": "Él vio el mar, el mar.\nÉl más", "docs/b.txt": "el sol y el mar"})
	ctsearch(t, "index", "s.cts", "docs", "--lang", "es").succeeds()
}

func TestKeywordsAndNgrams(t *testing.T) {
	inListStore(t)
	ctsearch(t, "ngrams", "s.cts", "--size", "2", "--min-freq", "2", "--csv").prints(lines("ngram,count,documents,key", "el mar,3,2,el mar", "mar Él,2,1,mar el"))
	ctsearch(t, "ngrams", "s.cts", "él", "--keep-accents").prints(lines("mar Él\t1\t1", "Él más\t1\t1", "Él vio\t1\t1"))
	ctsearch(t, "ngrams", "s.cts", "--size", "6").fails("from 2 to 5")
	ctsearch(t, "ngrams", "s.cts", "--min-freq", "9").exits(1).says("lower --min-freq")
	ctsearch(t, "keywords", "s.cts", "--where", "path:*a.txt", "--keep-accents", "--measure", "logratio", "-n", "1", "--csv").
		prints(lines("word,score,count,reference_count,key", "Él,1.322,2,0,él"))
	ctsearch(t, "keywords", "s.cts").fails("--where")
	ctsearch(t, "collocates", "s.cts", "vio", "-w", "1", "--min-freq", "1", "--keep-accents", "--json").shows(`"frequency":2,"key":"él"`)
}

func TestStopwordsAsPeopleSaveThem(t *testing.T) {
	inListStore(t)
	for _, list := range []string{
		"\ufeffEL\r\nmás\r\nvio\r\ny\r\n", "el, m\xe1s; vio y", "\xff\xfee\x00l\x00 \x00m\x00\xe1\x00s\x00\n\x00v\x00i\x00o\x00 \x00y\x00",
		"# sin mar\nel | sol\nmás\nvio\ny", `["el","m\u00e1s","vio","y"]`, "word,count,examples\nel,1,mar\nmás,1,sol\nvio,1,\ny,1,",
	} {
		writeFiles(t, map[string]string{"stop.txt": list})
		ctsearch(t, "words", "s.cts", "--stopwords", "stop.txt").prints(lines("mar\t3\t2", "sol\t1\t1"))
	}
	ctsearch(t, "words", "s.cts", "e*", "--by", "stem", "--stopwords", "stop.txt").exits(1).says("stop words")
	writeFiles(t, map[string]string{"empty.txt": "# none\n"})
	for path, cause := range map[string]string{"empty.txt": "no words", "docs": "a folder", "none.txt": "--stopwords none.txt"} {
		ctsearch(t, "ngrams", "s.cts", "--stopwords", path).fails(cause)
	}
}
