package main

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// goodRequests must succeed. {id} stands for a document, {where} and {other} for filters, and {text} and {year} for fields.
const goodRequests = `/
/healthz
/api/site
/api/openapi.json
/api/search?q=mar
/api/search?q=nowhere123
/api/search?q=mar OR mer OR mare&n=2&offset=1&matches=true&snippets=2
/api/search?q=la de&where={where}
/api/search?q=la OR de&sort=-{year}&n=3&offset=2
/api/search?q=la OR de&sort={text}&facet={text}&facet={year}/10&facet=language&facet_n=3
/api/search?q=el mar&rank=best&any=true
/api/search?q="de la" -tren&rank=best&n=3&offset=1
/api/search?q=la NEAR/5 de&format=csv&show={text},{year}
/api/search?q=mirar&stem=true&format=tsv
/api/search?q=ser&lemma=true
/api/search?q=El&exact=true
/api/search?q=faro~1 OR mar* OR /lu[zc]e?s?/
/api/search?q=[word="el"] []{0,2} [word="mar.*"]&cql=true
/api/search?q=la {year}>=1880 path:*.txt
/api/search?q={year}:*&sort={year}
/api/suggest?q=farro marr
/api/suggest?q=marreaa&where={where}
/api/hints?q=mar and faro
/api/hints?q=(mar
/api/forms?q=mar* OR stem:mirar&n=5
/api/forms?q=ser&lemma=true&where={where}
/api/concordance?q=mar
/api/concordance?q=mar*&sort=R1,left&context=3&n=7&offset=2
/api/concordance?q=la&sample=9&seed=4&sort=right&lang=es&where={where}
/api/concordance?q=faro OR marea&format=csv&show={text}
/api/concordance?q=[word="el"] [word="mar"]&cql=true&sort=L1
/api/collocates?q=mar&min_freq=1
/api/collocates?q=la&measure=ll&left=0&right=2&n=5&offset=3&where={where}&min_freq=1
/api/collocates?q=mar*&measure=mi&keep_accents=true&min_freq=1&format=csv&n=100000
/api/dispersion?q=la&parts=7&n=3&offset=1
/api/dispersion?q=mirar&stem=true&format=csv&show={year}&where={where}
/api/words
/api/words?by=stem&n=20&offset=5&where={where}
/api/words?by=suffix&n=20
/api/words?q=mar*&keep_accents=true&format=csv
/api/keywords?where={where}&n=20
/api/keywords?where={where}&against={other}&measure=logratio&min_freq=0&n=50&offset=3&format=csv
/api/ngrams?size=2&n=20&offset=2&where={where}
/api/ngrams?q=mar&size=3&min_freq=1&format=csv
/api/text?id={id}
/api/text?id={id}&q=la OR el&offset=200&length=500&tokens=true
/api/fields
/api/fields?field={text}&n=3&offset=1
/api/fields?field={year}&where={where}&format=csv
/api/attributes
/api/images?id={id}
/api/freq?q=la
/api/freq?q=mar*&by={year}/10&format=csv
/api/freq?q=mar*&by=match.word&where={where}&n=4&offset=1
/api/documents
/api/documents?contains=es&n=2&offset=1
/api/documents?where={where}&format=csv&show={text}
/api/stats
/api/stats?sizes=true
/api/stats?where={where}`

// badRequests must be refused, in the same words.
const badRequests = `/api/search?q=(mar
/api/search
/api/search?q=/[/
/api/search?q=mar&where=nofield=1
/api/search?q=mar&sort=nofield
/api/search?q=mar&facet=nofield
/api/search?q=mar&rank=worst
/api/search?q=[nothing="x"]&cql=true
/api/concordance?q=mar&sort=sideways
/api/collocates?q=mar&attribute=nothing
/api/freq?q=mar&by=nofield
/api/fields?field=nofield
/api/text?id=nowhere.txt
/api/nothing`

const annotatedRequests = `/api/search?q=[pos="DET"] [lemma="mar"] within s&cql=true
/api/concordance?q=[pos="VERB"]&cql=true&sort=match
/api/collocates?q=mar&attribute=lemma&min_freq=1
/api/words?attribute=pos
/api/sketch?q=mar&min_freq=1
/api/ngrams?attribute=pos&size=2&min_freq=1
/api/freq?q=[pos="NOUN"]&cql=true&by=match.lemma
/api/text?id=notes.conllu&tokens=true`

var treebank = strings.ReplaceAll(`1 El el DET _ _ 2 det _ _
2 mar mar NOUN _ _ 3 nsubj _ _
3 cantaba cantar VERB _ _ 0 root _ _

1 Los el DET _ _ 2 det _ _
2 mares mar NOUN _ _ 3 nsubj _ _
3 callan callar VERB _ _ 0 root _ _

`, " ", "\t")

// requests fills in and escapes a list of them.
func requests(list string, names *strings.Replacer) (paths []string) {
	for line := range strings.SplitSeq(names.Replace(list), "\n") {
		path, query, _ := strings.Cut(line, "?")
		values := url.Values{}
		for pair := range strings.FieldsFuncSeq(query, func(r rune) bool { return r == '&' }) {
			name, value, _ := strings.Cut(pair, "=")
			values.Add(name, value)
		}
		paths = append(paths, path+"?"+values.Encode())
	}
	return paths
}

func TestEveryRouteIsCompared(t *testing.T) {
	var description struct{ Paths map[string]any }
	r := newRig(t, 0)
	r.write("texts/a.txt", "el mar")
	must(t, json.Unmarshal([]byte(get(t, r.single(serving("texts")...).site()+"/api/openapi.json").body), &description))
	if len(description.Paths) == 0 {
		t.Fatal("the description has no routes")
	}
	compared := requests(goodRequests+"\n"+annotatedRequests, strings.NewReplacer())
	for route := range description.Paths {
		if !slices.ContainsFunc(compared, func(path string) bool { return strings.HasPrefix(path, route+"?") }) {
			t.Errorf("goodRequests lacks %s", route)
		}
	}
}

// onBoth runs index or rm on the cluster and on a store, and expects the same messages.
func (r *rig) onBoth(command string, args ...string) {
	r.t.Helper()
	// Only a folder can be closed to other users, which it is when the files lie in a private one.
	incidental := regexp.MustCompile(`(?m)^.*: not everybody may read it, so .*\n|^[a-z-]+: (\S+ holds )?| of text, in .*`)
	got := r.cluster(append([]string{command, r.bucket}, args...)...).exits(0).messages.String()
	want := r.single(append([]string{command, "single.cts"}, args...)...).exits(0).messages.String()
	if incidental.ReplaceAllString(got, "") != incidental.ReplaceAllString(want, "") {
		r.t.Errorf("%s %q said\n%s\nand on one machine\n%s", command, args, got, want)
	}
}

func TestSamplesAnswerAsOnOneMachine(t *testing.T) {
	r := newRig(t, 3)
	must(t, os.CopyFS(r.path("samples"), os.DirFS("../samples")))
	r.link("catalogue.csv", "../docs/catalogue.csv")
	r.write("notes.conllu", treebank)
	r.write("drafts/a.txt", "la mar de borradores")
	r.write("drafts/b.txt", "el faro de la marea")
	catalogue := []string{"--metadata", "catalogue.csv", "--metadata-key", "file"}
	r.onBoth("index", append(catalogue, "samples", "drafts", "--exclude", "[f-z]?-*", "--exclude", "es-el-horno.txt")...)
	r.write("drafts/b.txt", "el mar mira el faro de la costa, y el faro mira el mar")
	r.onBoth("index", append(catalogue, "samples", "drafts")...)
	r.onBoth("index", "notes.conllu")
	r.onBoth("rm", "drafts/a.txt")
	names := strings.NewReplacer("{id}", "samples/es-el-faro.txt", "{where}", "setting=coast", "{other}", "setting=town", "{text}", "setting", "{year}", "year")
	r.compareAnswers(requests(goodRequests+"\n"+annotatedRequests, names), requests(badRequests, names))
}

func TestBooksAnswerAsOnOneMachine(t *testing.T) {
	corpora := os.Getenv("CTSEARCH_CORPUS")
	queries, err := os.ReadFile("../../shared/queries/five.tsv")
	if corpora == "" || err != nil {
		t.Skip("this needs the unpacked corpora in CTSEARCH_CORPUS, and ../shared beside the repository")
	}
	r := newRig(t, 3)
	r.link("books", filepath.Join(corpora, "books"))
	r.link("catalogue.tsv", filepath.Join(corpora, "catalogue.tsv"))
	r.onBoth("index", "books/es", "books/fr")
	r.onBoth("index", "books/", "--metadata", "catalogue.tsv", "--metadata-key", "filename")
	names := strings.NewReplacer("{id}", "books/es/SPA1021_GomezDeAvellaneda_Sab.txt", "{where}", "author_gender=F language=spa",
		"{other}", "author_gender=M language=spa", "{text}", "author_name", "{year}", "reference_year")
	good := requests(goodRequests, names)
	for line := range strings.Lines(string(queries)) {
		if columns := strings.Split(line, "\t"); !strings.HasPrefix(line, "#") {
			good = append(good, "/api/search?matches=true&q="+url.QueryEscape(columns[1]))
		}
	}
	r.compareAnswers(good, requests(badRequests, names))
}

// layout finds the figures that depend on how the documents fell into segments.
var layout = regexp.MustCompile(`"((store|code|vocabulary|postings|other)_bytes|segments|deleted|symbols|entropy|mean_code_length|redundancy)":[\d.]+`)

// compareAnswers holds the cluster against ctsearch serve, on its own segments and on those of single.cts.
func (r *rig) compareAnswers(good, bad []string) {
	t := r.t
	state := r.status()
	if len(state.Segments) < 2 || len(state.Nodes) != len(r.nodes) {
		t.Fatalf("the work is not spread: %+v", state)
	}
	r.cluster("pull", r.bucket, "pulled.cts").exits(0)
	pulled, built := r.single(serving("pulled.cts")...), r.single(serving("single.cts")...)
	paths, wanted := slices.Concat(good, bad), map[string]reply{}
	for i, path := range paths {
		want, other := get(t, pulled.site()+path), get(t, built.site()+path)
		wanted[path] = want
		if want.status >= http.StatusInternalServerError || (want.status == http.StatusOK) != (i < len(good)) {
			t.Errorf("%s: status %d on one machine: %s", path, want.status, want.body)
		}
		want.body, other.body = layout.ReplaceAllString(want.body, ""), layout.ReplaceAllString(other.body, "")
		if want != other {
			t.Errorf("%s, as the nodes and as ctsearch built it: %s", path, difference(want, other))
		}
	}
	pulled.kill()
	built.kill()

	site := r.cluster(serving(r.bucket)...).site()
	compare := func(when string) {
		for _, path := range paths {
			if got := get(t, site+path); got != wanted[path] {
				t.Errorf("%s, %s: %s", path, when, difference(got, wanted[path]))
			}
		}
	}
	compare("with every node")
	for _, node := range r.nodes {
		if node.says(`node (\S+) works`) == state.Segments[0].Owners[0] {
			node.kill()
		}
	}
	compare("with a node killed")
	await(t, "the killed node to leave the status", func() bool { return len(r.status().Nodes) == len(r.nodes)-1 })
	t.Logf("%d requests on %d segments", len(paths), len(state.Segments))
}

func difference(got, want reply) string {
	a, b := fmt.Sprint(got), fmt.Sprint(want)
	same := 0
	for same < min(len(a), len(b)) && a[same] == b[same] {
		same++
	}
	from := max(same-80, 0)
	return fmt.Sprintf("status %d and %d\n got …%.300s\nwant …%.300s", got.status, want.status, a[from:], b[from:])
}
