package cli

import (
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func TestCat(t *testing.T) {
	inLibrary(t)
	a, b, c := library["docs/a.txt"], library["docs/b.txt"], library["docs/c.txt"]
	for line, want := range map[string]string{
		"":                           a + b + c,
		"docs/c.txt docs/b.txt":      c + b,
		"docs/a.txt --bytes 20:8":    "canción",
		"docs/a.txt --bytes 70:":     a[70:],
		"docs/a.txt --bytes 1000:10": "",
		"--bytes :3":                 "El élCan",
		"docs/a.txt --lines 2:3":     "Una canción\nde cuna\n",
		"docs/a.txt --lines 3":       "de cuna\n",
		"docs/a.txt --lines 6:":      "\nEl niño cantaba\n",
		"docs/a.txt --lines 50:60":   "",
	} {
		ctsearch(t, strings.Fields("cat s.cts "+line)...).succeeds().prints(want)
	}
}

func TestLs(t *testing.T) {
	inLibrary(t)
	ctsearch(t, "ls", "s.cts").succeeds().prints(lines(
		"docs/a.txt\t79\t16\tes\ttext\tutf-8\toriginal",
		"docs/b.txt\t23\t5\tes\ttext\tutf-8\toriginal",
		"docs/c.txt\t20\t4\tes\ttext\tutf-8\toriginal"))
	ctsearch(t, "ls", "s.cts", "--json").
		shows(lines(`{"id":"docs/b.txt","bytes":23,"words":5,"language":"es","format":"text","encoding":"utf-8","kept":"original"}`))
	ctsearchWith(t, onTerminal, "ls", "s.cts").shows("id          bytes  words  language")
}

func TestWords(t *testing.T) {
	inLibrary(t)
	ctsearch(t, "words", "s.cts", "-n", "1").succeeds().prints("mar\t4\t2\n")
	ctsearch(t, "words", "s.cts", "el", "--csv").prints(lines("word,count,documents,dp,key", "El,3,2,0.160,el"))
	ctsearch(t, "words", "s.cts", "*ño", "--tsv").prints(lines("word\tcount\tdocuments\tdp\tkey", "niño\t1\t1\t0.360\tniño"))
	ctsearch(t, "words", "s.cts", "cuma~1", "--json").prints(lines(`{"word":"cuna","count":1,"documents":1,"dp":0.360000,"key":"cuna"}`))
}

func TestStem(t *testing.T) {
	want := lines("Cantaban\tcant\tCant\taban", "mar\tmar\tmar\t")
	ctsearchWith(t, input("¡Cantaban, mar!"), "stem", "--lang", "es").succeeds().prints(want)
	ctsearch(t, "stem", "--lang", "es", "Cantaban", "mar").succeeds().prints(want)
}

func TestStats(t *testing.T) {
	inLibrary(t)
	size := 0
	for _, data := range readFiles(t, "s.cts") {
		size += len(data)
	}
	got := decode[map[string]any](t, ctsearch(t, "stats", "s.cts", "--json").succeeds().out)
	for field, want := range map[string]any{
		"documents": 3.0, "words": 25.0, "text_bytes": 122.0, "store_bytes": float64(size), "codec": "scdc", "model": "joined",
	} {
		if got[field] != want {
			t.Errorf("%s is %v, want %v", field, got[field], want)
		}
	}
	if coded, _ := got["code_bytes"].(float64); coded < 25 || coded > 50 {
		t.Errorf("25 words and their separators take %v coded bytes", got["code_bytes"])
	}
	ctsearch(t, "stats", "s.cts").succeeds().shows("3 documents, 25 words\n").shows("122 bytes   100.0%  3 documents\n")

	must(t, os.Mkdir("empty", 0o777))
	ctsearch(t, "index", "empty.cts", "empty").succeeds()
	if out := ctsearch(t, "stats", "empty.cts").succeeds().out; strings.Contains(out, "%") {
		t.Errorf("a store without text has percentages:\n%s", out)
	}
}

func TestExtractGivesEveryByteBack(t *testing.T) {
	files := map[string]string{
		"in/empty": "", "in/deep/er/spaces": " dos  espacios \r\n\tfin ", "in/latin1": "la canci\xf3n del ni\xf1o\n",
		"in/utf16": "\xff\xfea\x00\xf1\x00o\x00", "in/invalid": "\ufeffaño, caña \xff\n",
	}
	inFolder(t, files)
	for _, codec := range []string{"scdc", "etdc", "tagged", "plain"} {
		for _, model := range []string{"joined", "spaceless", "segmented"} {
			name := codec + model
			ctsearch(t, "index", name+".cts", "in", "--codec", codec, "--model", model).succeeds()
			ctsearch(t, "stats", name+".cts").shows("codec " + codec + ", model " + model)
			ctsearch(t, "cat", name+".cts", "in/latin1").prints("la canción del niño\n")
			ctsearch(t, "extract", name+".cts", name).succeeds().prints("").says("5 documents written")
			if got := readFiles(t, name); !maps.Equal(got, files) {
				t.Errorf("%s: got %q", name, got)
			}
		}
	}
}

func TestExtractReplacesFilesOnlyByForce(t *testing.T) {
	inLibrary(t)
	writeFiles(t, map[string]string{"out/docs/a.txt": "edited", "out/docs/b.txt": library["docs/b.txt"]})
	ctsearch(t, "extract", "s.cts", "out").exits(2).says("2 documents written").says("--force")
	if got := readFiles(t, "out"); got["docs/a.txt"] != "edited" || len(got) != 3 {
		t.Errorf("got %q", got)
	}
	ctsearch(t, "extract", "s.cts", "out", "--force").succeeds()
	if got := readFiles(t, "out"); !maps.Equal(got, library) {
		t.Errorf("got %q", got)
	}
}

func TestExtractKeepsOddIDsInsideTheFolder(t *testing.T) {
	inFolder(t, nil)
	ctsearchWith(t, input(lines(
		`{"id":"../x","text":"1"}`, `{"id":"x","text":"2"}`, `{"id":"/top/y","text":"3"}`,
		`{"id":"a","text":"4"}`, `{"id":"a.txt/b","text":"5"}`, `{"id":"..","text":"6"}`,
	)), "index", "s.cts", "-").succeeds()
	ctsearch(t, "extract", "s.cts", "outer/out").succeeds().says(`"../x" is written as "x.txt~2"`)
	want := map[string]string{"out/x.txt~2": "1", "out/x.txt": "2", "out/top/y.txt": "3", "out/a.txt~2": "4", "out/a.txt/b.txt": "5", "out/...txt": "6"}
	if got := readFiles(t, "outer"); !maps.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestExtractFollowsNoLinkOutOfTheFolder(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("links need a privilege")
	}
	inLibrary(t)
	elsewhere := t.TempDir()
	must(t, os.Mkdir("out", 0o777))
	must(t, os.Symlink(elsewhere, filepath.Join("out", "docs")))
	ctsearch(t, "extract", "s.cts", "out", "--force").exits(2).says("not extracted")
	if got := readFiles(t, elsewhere); len(got) > 0 {
		t.Errorf("it wrote %q", got)
	}
}
