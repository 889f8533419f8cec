package cli

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"reflect"
	"strings"
	"testing"
)

type answer struct {
	Query, Error string
	Total        int
	TotalExact   bool `json:"total_exact"`
	Hits         []struct {
		ID       string
		Score    float64
		Snippets []snippet
	}
}

type snippet struct {
	Line, Offset int
	Text         string
	Marks        [][2]int
}

// libraryScore is BM25 in the library, which has 3 documents and 25 words.
func libraryScore(matches, words, documents float64) float64 {
	weight := math.Log(1 + (3-documents+0.5)/(documents+0.5))
	return weight * matches * 2.2 / (matches + 1.2*(0.25+0.75*words/(25.0/3)))
}

func TestSearchJSON(t *testing.T) {
	inLibrary(t)
	found := ctsearch(t, "search", "s.cts", "comio", "--json").succeeds()
	got := decode[answer](t, found.out)
	if got.Query != "comio" || got.Total != 1 || !got.TotalExact || len(got.Hits) != 1 || strings.Count(found.out, "\n") != 1 {
		t.Fatalf("got %s", found.out)
	}
	want := []snippet{{Line: 1, Offset: 0, Text: "él comió junto al mar", Marks: [][2]int{{4, 10}}}}
	if hit := got.Hits[0]; hit.ID != "docs/b.txt" || math.Abs(hit.Score-libraryScore(1, 5, 1)) > 1e-5 || !reflect.DeepEqual(hit.Snippets, want) {
		t.Errorf("got %+v, want the score %f", hit, libraryScore(1, 5, 1))
	}
	ctsearch(t, "search", "s.cts", "comio", "--json", "--no-snippets").shows(`"snippets":[]`)
	ctsearch(t, "search", "s.cts", "ballena", "--json").exits(1).
		prints(lines(`{"query":"ballena","total":0,"total_exact":true,"hits":[]}`))
}

func TestSearchText(t *testing.T) {
	inLibrary(t)
	score := fmt.Sprintf("%.2f", libraryScore(1, 5, 1))
	ctsearch(t, "search", "s.cts", "comio").succeeds().
		prints(lines("docs/b.txt  "+score, "      1: él comió junto al mar")).saysNothing()
	ctsearchWith(t, inColour, "search", "s.cts", "comio").prints(lines(
		"\x1b[35mdocs/b.txt\x1b[0m  \x1b[2m"+score+"\x1b[0m",
		"\x1b[32m      1\x1b[0m: él \x1b[1;31mcomió\x1b[0m junto al mar"))
	ctsearch(t, "search", "s.cts", "cuna").shows("de cuna y otra Canción")

	first, second := fmt.Sprintf("docs/a.txt  %.2f", libraryScore(3, 16, 2)), fmt.Sprintf("docs/b.txt  %.2f", libraryScore(1, 5, 2))
	ctsearch(t, "search", "s.cts", "mar", "--no-snippets").prints(lines(first, second))
	ctsearch(t, "search", "s.cts", "mar", "--no-snippets", "--offset", "1").prints(lines(second))
	ctsearch(t, "search", "s.cts", "mar", "-n", "0").succeeds().prints("")
	ctsearchWith(t, onTerminal, "search", "s.cts", "mar", "--no-snippets", "-n", "1").prints(lines(first)).says("1 of 2 documents")
}

func TestSearchRank(t *testing.T) {
	inLibrary(t)
	bm25 := libraryScore(1, 5, 1)
	weight := 2.2 * math.Log(1+2.5/1.5)
	for rank, score := range map[string]float64{"bm25": bm25, "best": bm25 + weight} {
		ctsearch(t, "search", "s.cts", "comió", "--no-snippets", "--rank", rank).prints(lines(fmt.Sprintf("docs/b.txt  %.2f", score)))
	}
	ctsearch(t, "search", "s.cts", "mar", "--count", "--rank", "top").exits(2).says(`--rank cannot be "top"; choose from bm25, best`)
}

func TestSearchCounts(t *testing.T) {
	inLibrary(t)
	for line, want := range map[string][2]string{
		"mar":                           {"2", "4"},
		"mar --scan --algorithm sunday": {"2", "4"},
		"mar --algorithm boyer-moore":   {"2", "4"},
		"mar --algorithm kmp":           {"2", "4"},
		`"la mar" --algorithm shift-or`: {"1", "1"},
		"-- mar -cuna":                  {"1", "1"},
		"cancion":                       {"1", "2"},
		"Canción --exact":               {"1", "1"},
		"cantar --stem":                 {"2", "2"},
		`--any (cuna "casa`:             {"2", "2"},
	} {
		for i, flag := range []string{"--count", "--count-matches"} {
			ctsearch(t, strings.Fields("search s.cts "+flag+" "+line)...).succeeds().prints(lines(want[i]))
		}
	}
}

func TestQueryMemory(t *testing.T) {
	inLibrary(t)
	costly := strings.Repeat("* ", 4000)
	ctsearch(t, "search", "s.cts", costly, "--count").succeeds()
	t.Setenv("CTSEARCH_QUERY_MEMORY", "1")
	ctsearch(t, "search", "s.cts", costly, "--count").fails("too much memory (over 1 MiB); narrow it, or ask for fewer results; or set CTSEARCH_QUERY_MEMORY")
	ctsearch(t, "search", "s.cts", "mar", "--count").succeeds().prints(lines("2"))
	t.Setenv("CTSEARCH_QUERY_MEMORY", "1G")
	ctsearch(t, "words", "s.cts").fails("CTSEARCH_QUERY_MEMORY, in MiB: expected a whole number")
}

func TestNothingFound(t *testing.T) {
	inLibrary(t)
	ctsearch(t, "search", "s.cts", "ballena").exits(1).prints("").saysNothing()
	ctsearch(t, "search", "s.cts", "ballena", "--count").exits(1).prints("0\n")
	ctsearchWith(t, onTerminal, "search", "s.cts", "ballena").exits(1).says("nothing found")
	for _, command := range []string{"search", "grep", "words"} {
		ctsearch(t, command, "s.cts", "nino").exits(1).prints("").says("nino: did you mean niño")
	}
}

func TestExplain(t *testing.T) {
	inLibrary(t)
	ctsearch(t, "search", "s.cts", "cant*", "--explain", "--count").succeeds().
		shows("cant* stands for 2 words: ").shows("Cantaban (1)").shows("plan:\n").shows("\n\n2\n")
	got := decode[struct {
		Total   int
		Explain struct{ Terms []struct{ Words []any } }
	}](t, ctsearch(t, "search", "s.cts", "cant*", "--explain", "--json").out)
	if got.Total != 2 || len(got.Explain.Terms) != 1 || len(got.Explain.Terms[0].Words) != 2 {
		t.Errorf("got %+v", got)
	}
}

func TestStdinAnswersEachLineOnOneLine(t *testing.T) {
	inLibrary(t)
	ctsearchWith(t, input("\ufeffmar\r\nballena\ncasa"), "search", "s.cts", "--stdin", "--count-matches").
		succeeds().prints(lines("4", "0", "1")).saysNothing()

	queries := lines(`"mar`, "", strings.Repeat("a", 200_000), "mar")
	counts := strings.Split(ctsearchWith(t, input(queries), "search", "s.cts", "--stdin", "--count").exits(2).out, "\n")
	objects := strings.Split(ctsearchWith(t, input(queries), "search", "s.cts", "--stdin").exits(2).out, "\n")
	if len(counts) != 5 || len(objects) != 5 {
		t.Fatalf("4 queries got %d counts and %d objects", len(counts)-1, len(objects)-1)
	}
	for i := range 3 {
		if cause := decode[answer](t, objects[i]).Error; !strings.HasPrefix(cause, "bad query") || counts[i] != "error: "+cause {
			t.Errorf("bad query %d got %q and %q", i, counts[i], cause)
		}
	}
	if counts[3] != "2" || decode[answer](t, objects[3]).Total != 2 {
		t.Errorf("the good query got %s and %s", counts[3], objects[3])
	}
}

// readerFunc lets a test look around at the moment that a command would wait.
type readerFunc func([]byte) (int, error)

func (r readerFunc) Read(buffer []byte) (int, error) { return r(buffer) }

func TestStdinFlushesBeforeItWaits(t *testing.T) {
	inLibrary(t)
	var out strings.Builder
	var seen []string
	pieces := []string{"mar\nca", "sa\n"}
	in := readerFunc(func(buffer []byte) (int, error) {
		if seen = append(seen, out.String()); len(seen) > len(pieces) {
			return 0, io.EOF
		}
		return copy(buffer, pieces[len(seen)-1]), nil
	})
	ctsearchWith(t, func(c *console) { c.in, c.out = in, bufio.NewWriter(&out) }, "search", "s.cts", "--stdin", "--count").succeeds()
	if want := []string{"", "2\n", "2\n1\n"}; !reflect.DeepEqual(seen, want) {
		t.Errorf("at each read the output was %q, want %q", seen, want)
	}
}

func TestPlainFolderInPlaceOfAStore(t *testing.T) {
	inFolder(t, map[string]string{"my notes/a.txt": "la mar\n", "my notes/b.bin": strings.Repeat("\x00\x01\x02", 100)})
	scratch := t.TempDir()
	t.Setenv("TMPDIR", scratch)
	t.Setenv("TMP", scratch)
	ctsearch(t, "grep", "my notes", "mar").succeeds().prints("my notes/a.txt:1:la mar\n").
		says("skipped my notes/b.bin").says("ctsearch index 'my notes.cts' 'my notes'")
	ctsearchWith(t, input("mar\n"), "search", "my notes", "--stdin", "--count").succeeds().prints("1\n")
	if left := readFiles(t, scratch); len(left) > 0 || len(readFiles(t, ".")) != 2 {
		t.Errorf("the search left files behind, %d of them in the temporary folder", len(left))
	}
}

func TestSamples(t *testing.T) {
	t.Chdir("../..")
	ctsearch(t, "search", "samples", "mar OR mer OR mare", "--count").succeeds().prints("8\n")
	store := t.TempDir()
	ctsearch(t, "index", store, "samples").succeeds()
	for row := range strings.Lines(ctsearch(t, "ls", store).succeeds().out) {
		if fields := strings.Split(row, "\t"); !strings.HasPrefix(fields[0], "samples/"+fields[3]+"-") {
			t.Errorf("%s is detected as %s", fields[0], fields[3])
		}
	}
}

func TestTheTotalIsExactUnlessALowerBoundIsAllowed(t *testing.T) {
	const documents = 1500
	var records strings.Builder
	for i := range documents {
		records.WriteString(`{"text":"de la` + strings.Repeat(" mar", i%50) + `"}` + "\n")
	}
	inFolder(t, map[string]string{"r.jsonl": records.String()})
	ctsearch(t, "index", "s.cts", "r.jsonl").succeeds()
	ctsearch(t, "search", "s.cts", `"de la"`, "--json").shows(`"total":1500,"total_exact":true`)
	ctsearch(t, "search", "s.cts", `"de la"`, "--json", "--exact-total").shows(`"total":1500,"total_exact":true`)
	ctsearchWith(t, input(`"de la"`), "search", "s.cts", "--stdin").shows(`"total":1500,"total_exact":true`)
	ctsearch(t, "search", "s.cts", `"de la"`, "--json", "--exact-total=false").shows(`"total_exact":false`)
}
