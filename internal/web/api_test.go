package web

import (
	"encoding/base64"
	"encoding/csv"
	"fmt"
	"net/http"
	"net/url"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
)

func TestAnswers(t *testing.T) {
	s := startWith(t, library)
	for path, want := range map[string]string{
		"search?q=ballena":                `{"query":"ballena","total":0,"total_exact":true,"hits":[]}`,
		"search?q=mar&n=0":                `{"query":"mar","total":2,"total_exact":true,"hits":[]}`,
		"search?q=cancion&exact=1":        `{"query":"cancion","total":0,"total_exact":true,"hits":[]}`,
		"search?q=cantar&stem=1&n=0":      `{"query":"cantar","total":1,"total_exact":true,"hits":[]}`,
		"search?q=(casa+mar&any=true&n=0": `{"query":"(casa mar","total":3,"total_exact":true,"hits":[]}`,
		"suggest?q=la+cassa":              `{"suggestions":[{"typed":"cassa","offset":3,"words":["casa"]}],"corrected":"la casa"}`,
		"suggest?q=casa":                  `{"suggestions":[],"corrected":""}`,
		"hints?q=[]+%22mar%22":            `{"hints":[{"kind":"cql","message":"this looks like CQL, which is read as such only on request","options":{"cql":"1"},"code":"hint_cql"}]}`,
		"hints?q=casa":                    `{"hints":[]}`,
		"hints?q=mar|casa":                `{"hints":[{"kind":"or","message":"| is punctuation, and OR finds either side","query":"mar OR casa","code":"hint_or"}]}`,
		"hints?q=%22mar+casa%22~3":        `{"hints":[{"kind":"near","message":"NEAR/n between two words finds them close together","query":"mar NEAR/3 casa","code":"hint_near"}]}`,
		"search?q=mar|casa": `{"query":"mar|casa","total":0,"total_exact":true,"hits":[],` +
			`"hints":[{"kind":"or","message":"| is punctuation, and OR finds either side","query":"mar OR casa","code":"hint_or"}]}`,
		"forms?q=cant*&n=1":                       `{"terms":[{"term":"cant*","words":[{"word":"cantaba","folded":"cantaba","count":1,"documents":1,"lines":{"key":"cantaba","q":"cant*"}}],"total":2,"count":2}]}`,
		"concordance?q=comio&context=1":           `{"lines":[{"id":"b.txt","line":1,"offset":4,"left":"él ","match":"comió","right":" junto","fields":{"language":["es"]}}],"matches":1,"total":1}`,
		"concordance?q=mar&offset=4":              `{"lines":[],"matches":4,"total":4}`,
		"concordance?q=mar&offset=2&sample=2":     `{"lines":[],"matches":4,"total":2}`,
		"concordance?q=mar&sort=L1&n=1&context=0": `{"lines":[{"id":"b.txt","line":1,"offset":20,"left":"","match":"mar","right":"","fields":{"language":["es"]}}],"matches":4,"total":4}`,
		"dispersion?q=mar&parts=2&n=1": `{"documents":[{"id":"a.txt","bytes":42,"words":9,"matches":3,"fields":{"language":["es"]},"parts":[` +
			`{"part":0,"matches":2,"offset":3},{"part":1,"matches":1,"offset":33}],"lines":{"document":"a.txt","q":"mar"}}],"matches":4,"total":2}`,
		"words?n=1":                `{"total":15,"words":[{"word":"mar","key":"mar","count":4,"documents":2,"dp":0.32142857142857145,"lines":{"q":"mar"}}]}`,
		"words?n=1&offset=1":       `{"total":15,"words":[{"word":"azul","key":"azul","count":2,"documents":2,"dp":0.2857142857142857,"lines":{"q":"azul"}}]}`,
		"ngrams?size=2&min_freq=2": `{"ngrams":[{"ngram":"mar azul","key":"mar azul","count":2,"documents":2,"lines":{"q":"\"mar azul\""}}],"total":1}`,
		"words?q=el&keep_accents=true&stopwords=la,EL": `{"total":1,"words":[{"word":"él","key":"él","count":1,"documents":1,"dp":0.7142857142857143,"lines":{"keep_accents":"true","key":"él","q":"el"}}]}`,
		"words?offset=1000":                            `{"total":15,"words":[]}`,
		"words?q=z*&by=stem":                           `{"total":0,"groups":[]}`,
		"documents?offset=3":                           `{"documents":[],"total":3}`,
	} {
		s.get("/api/" + path).is(want)
	}
	for path, parts := range map[string][]string{
		"search?q=comio":                   {`"id":"b.txt"`, `"snippets":[{"line":1,"offset":0,"text":"él comió junto al mar azul","marks":[[4,10]]}]`},
		"search?q=mar&offset=1&snippets=0": {`"hits":[{"id":"b.txt"`, `"snippets":[]`},
		// logDice is 14 + log2(2·2 / (4+2)).
		"keywords?where=path:a.txt&against=path:b.txt&min_freq=2": {`[{"word":"mar","key":"mar"`, `"count":3,"reference_count":1`, `"total":1`},
		"collocates?q=mar&left=0&right=1&min_freq=2":              {`[{"word":"azul","key":"azul","score":13.415`, `"count":2`, `"total":1`},
		"words?q=cant*&by=stem":                                   {`"key":"cant","language":"es","count":2,"documents":1`, `"total_forms":2`},
		"words?by=suffix&n=1":                                     {`"groups":[{"key":""`},
		"text?id=a.txt&offset=8&length=8&q=mar": {
			`"line":1,"offset":8,"text":"la mar.\n","marks":[[3,6]]`, `"matches":3,"matches_before":1,"previous_match":3,"next_match":33`,
		},
		"text?id=b.txt&offset=1&length=8": {`"offset":0,"text":"él comi"`},
		"documents?contains=B.T":          {`[{"id":"b.txt","bytes":28,"words":6,"language":"es"`, `"total":1`},
		"stats":                           {`"documents":3,"words":21,"text_bytes":100`, `"word_laws":{"distinct":15`},
	} {
		s.get("/api/"+path).has(http.StatusOK, parts...)
	}
	if body := s.get("/api/stats?sizes=1").has(http.StatusOK, `"documents":3`).body; strings.Contains(body, "entropy") {
		t.Errorf("the sizes alone are %s", body)
	}
}

func TestRankings(t *testing.T) {
	s := startWith(t, map[string]string{"near": "cama cama cama", "typed": "una casa junto al mar"})
	for rank, first := range map[string]string{"": "near", "bm25": "near", "best": "typed"} {
		s.get("/api/search?q=casa~1&rank="+rank).has(http.StatusOK, `"hits":[{"id":"`+first+`"`)
	}
	s.get("/api/search?q=casa&rank=top").has(http.StatusBadRequest, `"code":"not_a_choice","args":{"choices":"bm25, best","option":"rank","value":"top"}`)
}

func TestBadQueriesGetThePlaceAndTheCause(t *testing.T) {
	s := startWith(t, library)
	for _, route := range []string{"search", "suggest", "forms", "concordance", "collocates", "dispersion", "words", "text"} {
		for _, format := range []string{"json", "csv"} {
			s.get("/api/"+route+"?id=a.txt&format="+format+"&q="+url.QueryEscape("él (mar")).
				has(http.StatusBadRequest, `column 4`, `"offset":4,"cause":"this ( is never closed","cure":"add a )`)
		}
	}
}

func TestBadParametersGetTheCause(t *testing.T) {
	s := startWith(t, library)
	longest := strings.Repeat("a", maxQuerySize)
	s.get("/api/search?q="+longest).has(http.StatusOK, `"total":0`)
	for path, cause := range map[string]string{
		"search":                          "the query has no words",
		"search?q=a" + longest:            "longer than 4096 bytes",
		"search?q=%zz":                    "malformed",
		"search?q=mar&n=ten":              "n must be a whole number from 0 to 100",
		"search?q=mar&exact=1&stem=1":     "either exact or stem",
		"concordance?q=mar&n=1001":        "n must be a whole number from 1 to 1000",
		"concordance?q=mar&sort=up":       `\"up\"`,
		"concordance?q=mar&lang=xx":       `\"xx\"`,
		"collocates?q=mar&left=0&right=0": "a window takes",
		"words?q=la+mar":                  "expected one word",
		"text":                            "id is missing",
		"text?id_base64=*":                "not base64",
	} {
		s.get("/api/"+path).has(http.StatusBadRequest, cause, `"code":"`)
	}
	s.get("/api/search?q=" + strings.Repeat("a", 2*maxHeaderSize)).has(http.StatusRequestHeaderFieldsTooLarge)
	s.get("/api/text?id=z.txt").has(http.StatusNotFound, `{"error":"no such document","code":"no_document"}`)
	s.get("/api/nothing").has(http.StatusNotFound, "no such route")
}

func TestFormulasStayText(t *testing.T) {
	s := startWith(t, map[string]string{"=1+1": "@SUM(A1) mar +2 luz", "b": "=2*3 mar\n-4 luz"})
	want := [][]string{
		{"\ufeffid", "line", "offset", "left", "match", "right"},
		{"'=1+1", "1", "9", "'@SUM(A1)", "mar", "'+2 luz"},
		{"b", "1", "5", "'=2*3", "mar", "'-4 luz"},
	}
	for format, separator := range map[string]rune{"csv": ',', "tsv": '\t'} {
		r := s.get("/api/concordance?q=mar&format=" + format).has(http.StatusOK)
		reader := csv.NewReader(strings.NewReader(r.body))
		reader.Comma = separator
		if rows, err := reader.ReadAll(); err != nil || !slices.EqualFunc(rows, want, slices.Equal) {
			t.Errorf("%s: %q, %v", format, rows, err)
		}
		if got := r.header.Get("Content-Disposition"); got != `attachment; filename="concordance.`+format+`"` {
			t.Errorf("%s is sent as %s", format, got)
		}
	}
}

func TestExportsGoBeyondAPage(t *testing.T) {
	const words = maxRows + 200
	var text strings.Builder
	for i := range words {
		fmt.Fprintf(&text, "mar w%d ", i)
	}
	s := startWith(t, map[string]string{"a": text.String()})
	for _, path := range []string{"concordance?q=mar", "collocates?q=mar&min_freq=1", "words?q=w*", "words?q=w*&by=stem"} {
		if rows := strings.Count(s.get("/api/"+path+"&format=csv").body, "\n") - 1; rows != words {
			t.Errorf("%s has %d rows, want %d", path, rows, words)
		}
	}
	// The first of these pages is cached, and the second is not.
	cached, fresh := decode[wordList](s.get("/api/words?offset=990&n=10")), decode[wordList](s.get("/api/words?offset=990&n=20"))
	if len(fresh.Words) != 20 || !reflect.DeepEqual(cached.Words, fresh.Words[:10]) {
		t.Errorf("the pages are %v and %v", cached, fresh)
	}
}

func TestExportsHaveALimit(t *testing.T) {
	if testing.Short() {
		t.Skip("it makes a file of 64 MiB")
	}
	s := startWith(t, map[string]string{"a": strings.Repeat(strings.Repeat("a", 60)+" ", 12_000)})
	s.get("/api/concordance?q=a*&context=50&format=tsv").has(http.StatusBadRequest, "larger than 64 MiB")
}

func TestBytesThatAreNotUTF8(t *testing.T) {
	const id = "a\xf1o.txt"
	s := startWith(t, map[string]string{id: "\xff\xfe él mar"})
	encoded := base64.StdEncoding.EncodeToString([]byte(id))
	for _, path := range []string{
		"search?q=mar", "concordance?q=mar", "dispersion?q=mar", "documents",
		"text?id=" + url.QueryEscape(id), "text?id_base64=" + url.QueryEscape(encoded),
	} {
		s.get("/api/"+path).has(http.StatusOK, `"id":"a?o.txt"`, `"id_base64":"`+encoded+`"`)
	}
	excerpt := decode[index.Snippet](s.get("/api/text?q=mar&id=" + url.QueryEscape(id)))
	if excerpt.Text != "?? él mar" || !slices.Equal(excerpt.Marks, [][2]int{{7, 10}}) {
		t.Errorf("the excerpt is %+v", excerpt)
	}
	s.get("/api/concordance?q=mar").has(http.StatusOK, `"left":"?? él "`)
}

func TestAnExportIsWholeOrRefused(t *testing.T) {
	s := startWith(t, map[string]string{"a": strings.Repeat("mar ", maxExport+1)})
	const path = "/api/concordance?q=mar&context=0&format=tsv"
	s.get(path).has(http.StatusBadRequest, "over 100000 rows")
	for _, enough := range []string{"&n=100000", "&offset=1"} {
		if lines := strings.Count(s.get(path+enough).has(http.StatusOK).body, "\n"); lines != 1+maxExport {
			t.Errorf("with %s there are %d lines", enough, lines)
		}
	}
}
