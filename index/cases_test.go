package index_test

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
)

// An everydayCase is a few files, called by their position, and what queries find in them.
type everydayCase struct {
	name     string
	language string
	ending   string // of the files' names, if not ".txt"
	files    []string
	// finds gives each hit as its file's position and its marked text, such as "0:año".
	finds map[string]string
}

func everydayCases(t *testing.T) []everydayCase {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write([]byte("el búho vigila"))
	succeed(t, err)
	succeed(t, w.Close())

	type finds = map[string]string
	return []everydayCase{
		{name: "ñ is not n", files: []string{"toca la campana", "empieza la campaña"},
			finds: finds{"campana": "0:campana", "CAMPAÑA": "1:campaña"}},
		{name: "combining accents", files: []string{"um cafe\u0301", "con suen\u0303o"},
			finds: finds{"café": "0:cafe\u0301", "=café": "0:cafe\u0301", "sueño": "1:suen\u0303o", "sueno": ""}},
		{name: "apostrophes part words", files: []string{"jusqu’ici", "d'icibas"},
			finds: finds{"ici": "0:ici", "jusqu'ici": "0:jusqu’ici"}},
		{name: "geminate l", files: []string{"el col·legi nou"}, finds: finds{"col·legi": "0:col·legi", "legi": ""}},
		{name: "both Romanian spellings", language: "ro", files: []string{"o naţiune şi un oraş"},
			finds: finds{"națiune": "0:naţiune", "stem:orașe": "0:oraş"}},
		{name: "joined letters", files: []string{"un bœuf", "una ﬂor"}, finds: finds{"boeuf": "0:bœuf", "flor": "1:ﬂor"}},
		{name: "soft hyphens", files: []string{"a ja\u00adnela"}, finds: finds{"janela": "0:ja\u00adnela", "nela": ""}},
		{name: "unaccented stems", language: "es", files: []string{"dos organizaciones", "una organización"},
			finds: finds{"stem:organizacion": "0:organizaciones 1:organización"}},
		{name: "wildcards ignore stemming", files: []string{"tres ventanas"},
			finds: finds{"ventana*": "0:ventanas", "*tanas": "0:ventanas"}},
		{name: "no stop words", files: []string{"casa de\r\ncampo", "casa y campo"}, finds: finds{`"casa de campo"`: "0:casa de\r\ncampo"}},
		{name: "edits of characters", files: []string{"más leña"}, finds: finds{"lema~1": "0:leña", "le?a": "0:leña"}},
		{name: "punctuation in queries", files: []string{"Aviso: deu-me quem sabe."},
			finds: finds{"deu-me": "0:deu-me", "aviso:": "0:Aviso", "¿quem sabe?": "0:quem,sabe"}},
		{name: "angle quotes", files: []string{"le pain frais", "frais, ce pain"}, finds: finds{"« pain frais »": "0:pain frais"}},
		{name: "a phrase's words are not marked alone", files: []string{"el perro cruza el río"}, finds: finds{`"el rio"`: "0:el río"}},
		{name: "marks count bytes", files: []string{"Ángela salió"}, finds: finds{"salio": "0:salió"}},
		{name: "documents do not touch", files: []string{"buenas", "noches"}, finds: finds{`"buenas noches"`: "", "buenas NEAR/2 noches": ""}},
		{name: "a code page among UTF-8", files: []string{"\x93Ma\xf1ana\x94 ser\xe1n 9 \x80", "hasta mañana"},
			finds: finds{"mañana": "0:Mañana 1:mañana", `"mañana seran"`: "0:Mañana” serán"}},
		{name: "marked Unicode", files: []string{"\xff\xfep\x00\xe3\x00o\x00", "\xfe\xff\x00p\x00\xe3\x00o", "\ufeffpão"},
			finds: finds{"pao": "0:pão 1:pão 2:pão"}},
		{name: "a stray byte", files: []string{"árbol según \xfe él, jardín"}, finds: finds{"árbol jardín": "0:árbol,jardín"}},
		{name: "files without words", files: []string{"luz", "", "…\n"}, finds: finds{"luz": "0:luz", "NOT luz": "1: 2:"}},
		{name: "web pages", ending: ".html", files: []string{"<style>h1{margin:0}</style><h1>Coru&ntilde;a</h1>pla<i>ya</i>"},
			finds: finds{"coruña playa": "0:Coruña,playa", "margin": ""}},
		{name: "compressed files", ending: ".txt.gz", files: []string{packed.String()}, finds: finds{"buho": "0:búho"}},
		{name: "Han and Greek", files: []string{"de 北京市 a Κρήτη"}, finds: finds{"北京": "0:北京", "κρητη": "0:Κρήτη"}},
	}
}

func succeed(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (c everydayCase) fileName(position int) string {
	if c.ending == "" {
		return strconv.Itoa(position) + ".txt"
	}
	return strconv.Itoa(position) + c.ending
}

// build indexes the files, in a new working folder.
func (c everydayCase) build(t *testing.T) *index.Index {
	t.Chdir(t.TempDir())
	for i, content := range c.files {
		succeed(t, os.WriteFile(c.fileName(i), []byte(content), 0o644))
	}
	w, err := index.OpenWriter("store.cts", index.Options{Language: c.language})
	succeed(t, err)
	_, err = w.AddFiles(t.Context(), []string{"."}, index.FileOptions{Strict: true})
	succeed(t, err)
	succeed(t, w.Commit(t.Context()))
	succeed(t, w.Close())
	ix, err := index.Open("store.cts")
	succeed(t, err)
	t.Cleanup(func() { succeed(t, ix.Close()) })
	return ix
}

func (c everydayCase) describe(result *index.Result) string {
	var hits []string
	for _, hit := range result.Hits {
		var marked []string
		for _, snippet := range hit.Snippets {
			for _, mark := range snippet.Marks {
				marked = append(marked, snippet.Text[mark[0]:mark[1]])
			}
		}
		hits = append(hits, strings.TrimSuffix(hit.ID, c.fileName(0)[1:])+":"+strings.Join(marked, ","))
	}
	slices.Sort(hits)
	return strings.Join(hits, " ")
}

func TestEverydayCases(t *testing.T) {
	for _, c := range everydayCases(t) {
		t.Run(c.name, func(t *testing.T) {
			ix := c.build(t)
			for query, want := range c.finds {
				result, err := ix.Search(t.Context(), query, index.SearchOptions{})
				succeed(t, err)
				if got := c.describe(result); got != want {
					t.Errorf("%s: found %q, want %q", query, got, want)
				}
			}
			if c.ending != "" {
				return
			}
			_, err := ix.Extract(t.Context(), "out", index.ExtractOptions{})
			succeed(t, err)
			for i, want := range c.files {
				if got, err := os.ReadFile(filepath.Join("out", c.fileName(i))); string(got) != want || err != nil {
					t.Errorf("extracted %q, %v; want %q", got, err, want)
				}
			}
		})
	}
}
