package web

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
)

const (
	openTokens   = "1\tLos\tel\tDET\t_\t_\t2\tdet\t_\t_\n2\tbarcos\tbarco\tNOUN\t_\t_\t0\t_\t_\t_\n3\t.\t.\tPUNCT\t_\t_\t0\t_\t_\t_\n\n"
	hiddenTokens = "1\tFue\tfugar\tVERB\tvmis\tMood=Ind\t0\t_\t_\t_\n2\tbarcos\tarmada\tX\tnc\t_\t1\tobj\t_\t_\n\n"
)

var someWords = strings.Fields("de la el él que qué en El De año ano canto cantó Cantó cantaba cantaban cantar casa casas niño niña habla hablaba copia copía fue ir")

// prose returns words of which the first are the commonest.
func prose(random *rand.Rand, words int) (text string) {
	for range words {
		text += someWords[random.IntN(1+random.IntN(len(someWords)))] + []string{" ", " ", " ", ", ", ".\n"}[random.IntN(5)]
	}
	return text
}

// twinStores returns a store with hidden documents, and one with only the others. The
// hidden ones have words, spellings, fields, attributes and a language of their own, in
// segments that they share and in one that they do not.
func twinStores(t *testing.T, random *rand.Rand, annotated bool) (mixed, visible string) {
	folder := t.TempDir()
	must(t, os.WriteFile(filepath.Join(folder, "open.conllu"), []byte(openTokens), 0o644))
	must(t, os.WriteFile(filepath.Join(folder, "hidden.conllu"), []byte(hiddenTokens), 0o644))
	t.Chdir(folder)
	var writers [2]*index.Writer
	for i, name := range []string{"mixed.cts", "visible.cts"} {
		w, err := index.OpenWriter(name, index.Options{Language: "es"})
		must(t, err)
		writers[i] = w
	}
	for number := range 120 {
		id, text, into := fmt.Sprint("open/", number), prose(random, 5+random.IntN(60)), writers[:]
		given := map[string][]string{"year": {fmt.Sprint(1880 + random.IntN(30))}, "title": {prose(random, 3)}}
		if number == 100 || number > 0 && random.IntN(2) == 0 {
			id, text, into = fmt.Sprint("hidden/", number, ".txt"), text+" Contraseña secreto BARCOS", writers[:1]
			given["embargo"], given["Informant"] = []string{"yes"}, []string{"Ruiz"}
		} else if number%5 == 0 {
			text += " contrasena secreta barcos"
		}
		for _, w := range into {
			must(t, w.AddWithFields(t.Context(), id, strings.NewReader(text), index.NewFields(given)))
		}
		if number%50 == 49 {
			must(t, writers[0].Commit(t.Context()))
		}
	}
	for i, w := range writers {
		files := []string{"open.conllu", "hidden.conllu"}[:2-i]
		if !annotated {
			files = files[1:]
		}
		if len(files) > 0 {
			_, err := w.AddFiles(t.Context(), files, index.FileOptions{})
			must(t, err)
		}
		must(t, errors.Join(w.Commit(t.Context()), w.Close()))
	}
	w, err := index.OpenWriter("mixed.cts", index.Options{Language: "fr"})
	must(t, err)
	must(t, w.AddWithFields(t.Context(), "hidden/fr", strings.NewReader("le secret de la mer"), index.NewFields(map[string][]string{"embargo": {"yes"}})))
	must(t, errors.Join(w.Commit(t.Context()), w.Close()))
	return "mixed.cts", "visible.cts"
}

// probes returns requests to every route, of which many are after the hidden documents.
func probes(random *rand.Rand) (paths []string) {
	queries := []string{
		"secreto", "secreta OR secreto", "secretp", "secret*", "secreto~1", "contrasena", "=BARCOS", "barcos", "stem:barco", "lemma:armada", "lemma:fugar", "de la",
		`"de la"`, "de embargo=yes", "de informant:ruiz", "de year>=1890", "de hidden/100.txt", "de path:hidden", "de -embargo:*", "(",
	}
	for _, form := range strings.Split(`%s %s|%s OR %s|%s -%s|"%s %s"|%s NEAR/3 %s|=%s OR %s~1|stem:%s lemma:%s|%.2s* OR suffix:%.1s|ATLEAST/2(%s %s secreto)`, "|") {
		for range 2 {
			queries = append(queries, fmt.Sprintf(form, someWords[random.IntN(len(someWords))], someWords[random.IntN(len(someWords))]))
		}
	}
	for i := range queries {
		queries[i] = "q=" + url.QueryEscape(queries[i])
	}
	for _, cql := range []string{`[feats=".*"]`, `[xpos="nc"]`, `[tag="DET"]`, `[pos="X"]`, `[lemma="barco"]`, `[lemma="arm.*"]`, `[] [] within s`, `"de" []`, `[word="\\."]`} {
		queries = append(queries, "cql=1&q="+url.QueryEscape(cql))
	}
	for _, query := range queries {
		for _, route := range []string{
			"search?", "search?rank=best&matches=1&", "search?sort=-year&facet=language&facet=year/10&", "search?where=year<1895&", "search?format=csv&show=year&",
			"suggest?", "hints?", "forms?", "concordance?sort=right&", "concordance?sample=3&", "collocates?min_freq=1&", "dispersion?", "words?", "words?by=stem&",
			"ngrams?", "freq?", "freq?by=match.word&", "text?tokens=1&id=open/0&",
		} {
			paths = append(paths, "/api/"+route+query)
		}
	}
	for _, name := range []string{"embargo", "informant", "year", "language", "feats", "lemma", "none"} {
		for _, route := range []string{
			"fields?field=%s", "search?q=de&sort=%s", "search?q=de&facet=%s", "search?q=de&format=csv&show=%s", "concordance?q=de&show=%s", "freq?q=de&by=%s",
			"freq?q=barcos&by=match.%s", "documents?where=%s:*", "fields?where=NOT+%s:*", "words?attribute=%s", "ngrams?attribute=%s", "collocates?q=de&attribute=%s",
			"keywords?where=year<1890&against=%s:*", "keywords?where=year<1890&attribute=%s",
		} {
			paths = append(paths, "/api/"+fmt.Sprintf(route, name))
		}
	}
	return append(paths, "/api/fields", "/api/attributes", "/api/documents", "/api/documents?contains=hidden", "/api/words?n=1000", "/api/words?by=suffix",
		"/api/sketch?q=barco", "/api/sketch?q=fugar", "/api/words?pos=X", "/api/concordance?q=de&with=secreto&context=s",
		"/api/ngrams", "/api/keywords?where=year<1890&min_freq=0&n=1000", "/api/keywords?where=year:*", "/api/text?id=hidden/100.txt", "/api/text?id=open.conllu&tokens=1&regions=1", "/api/text?id=hidden.conllu&regions=1",
		"/api/images?id=open/0", "/api/images?id=hidden/100.txt", "/api/stats", "/api/stats?sizes=1", "/api/stats?where=year<1890", sitePath, healthPath)
}

// ofFiles finds the figures that describe a store's files and code.
var ofFiles = regexp.MustCompile(`"((store|code|vocabulary|postings|other)_bytes|segments|deleted|symbols|entropy|mean_code_length|redundancy)":[^,}]+`)

func serveWhere(t *testing.T, dir, filter string) *site {
	t.Helper()
	ix, err := index.Open(dir)
	must(t, err)
	t.Cleanup(func() { must(t, ix.Close()) })
	return serveIndex(t, ix.Subcorpus(filter), Options{})
}

func TestARestrictedServerAnswersAsAStoreOfItsDocuments(t *testing.T) {
	for _, c := range []struct {
		name, filter   string
		annotated, any bool
	}{
		{"plain", "NOT embargo=yes NOT path:hidden.conllu", false, true},
		{"annotated", "NOT embargo=yes NOT path:hidden.conllu", true, true},
		{"empty", "embargo=no", false, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(19, uint64(len(c.name))))
			mixed, visible := twinStores(t, random, c.annotated)
			if !c.any {
				visible = newStore(t, nil)
			}
			restricted, own := serveWhere(t, mixed, c.filter), start(t, visible, Options{})
			allOfOwn := serveWhere(t, visible, "path:*")
			unasked, answered := maps.Clone(own.answers), 0
			if !c.annotated {
				delete(unasked, "/api/sketch")
			}
			for _, path := range probes(random) {
				got, want := restricted.get(path), own.get(path)
				if got.status == http.StatusOK && strings.HasPrefix(path, "/api/text") {
					want = allOfOwn.get(path) // since a restricted server makes its versions in another way
				}
				if want.body = ofFiles.ReplaceAllString(want.body, `"$1":0`); got.status != want.status || got.body != want.body {
					t.Errorf("%s:\n got %d %.400s\nwant %d %.400s", path, got.status, got.body, want.status, want.body)
				}
				if route, _, _ := strings.Cut(path, "?"); got.status == http.StatusOK {
					delete(unasked, route)
					answered++
				}
			}
			if c.any && len(unasked) > 0 || answered < 600 {
				t.Errorf("%d requests were answered, and none of %v", answered, slices.Collect(maps.Keys(unasked)))
			}
			gauges := regexp.MustCompile(`(?m)^ctsearch_[^h].*`)
			got, want := gauges.FindAllString(restricted.get(metricsPath).body, -1), gauges.FindAllString(own.get(metricsPath).body, -1)
			if !slices.Equal(got, []string{want[0], want[2]}) {
				t.Errorf("the metrics are %q; want only readable and documents of %q", got, want)
			}
		})
	}
}

func TestARestrictedServerOutlivesItsFieldAndFailsClosed(t *testing.T) {
	add := func(dir, id string, given map[string][]string) {
		w, err := index.OpenWriter(dir, index.Options{Language: "es"})
		must(t, err)
		must(t, errors.Join(w.AddWithFields(t.Context(), id, strings.NewReader("el mar"), index.NewFields(given)), w.Commit(t.Context()), w.Close()))
	}
	dir := newStore(t, nil)
	s, misspelt := serveWhere(t, dir, "NOT embargo=yes"), serveWhere(t, dir, "NOT embrago=yes")
	s.get("/api/search?q=mar").has(http.StatusOK, `"total":0`)
	add(dir, "closed", map[string][]string{"embargo": {"yes"}, "informant": {"Ruiz"}})
	add(dir, "open", nil)
	s.awaits("/api/search?q=mar", `"id":"open"`)
	s.get("/api/search?q=mar").has(http.StatusOK, `"total":1`)

	w, err := index.OpenWriter(dir, index.Options{})
	must(t, err)
	must(t, errors.Join(w.Remove("closed"), w.Commit(t.Context()), w.Compact(t.Context()), w.Close()))
	add(dir, "later", nil)
	serveWhere(t, dir, "NOT embargo=yes").get("/api/search?q=mar").has(http.StatusOK, `"total":2`)
	start(t, dir, Options{}).get("/api/search?q=mar+embargo!=yes&facet=informant").has(http.StatusOK, `"total":2`, `"informant":[]`)
	s.awaits("/api/search?q=mar", `"total":2`)
	s.get("/api/search?q=mar&facet=informant").has(http.StatusBadRequest, "its fields are language\"")

	misspelt.awaits("/api/search?q=mar", "error")
	misspelt.get("/api/fields").has(http.StatusInternalServerError, `"code":"unreadable"`)
	if cause := (<-misspelt.troubles).Error(); !strings.Contains(cause, "embrago") || strings.Contains(cause, "informant") {
		t.Errorf("the cause is %s", cause)
	}
}
