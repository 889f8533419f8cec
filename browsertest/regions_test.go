package browsertest

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/web"
)

func visitFile(t *testing.T, name, content string) *tab {
	path := filepath.Join(t.TempDir(), name)
	must(t, os.WriteFile(path, []byte(content), 0o600))
	return visitSite(t, web.Options{}, func(w *index.Writer) {
		_, err := w.AddFiles(t.Context(), []string{path}, index.FileOptions{})
		must(t, err)
	})
}

func visitPlay(t *testing.T) *tab {
	play, err := os.ReadFile("../docs/la-llave.xml")
	must(t, err)
	return visitFile(t, "play.xml", string(play))
}

func visitTreebank(t *testing.T) *tab {
	sentence := func(id, subject, object string) string {
		return fmt.Sprintf("# sent_id = %s\n1\t%s\t%[2]s\tNOUN\t_\t_\t2\tnsubj\t_\t_\n2\tquiere\tquerer\tVERB\t_\t_\t0\troot\t_\t_\n3\t%s\t%[3]s\tNOUN\t_\t_\t2\tobj\t_\t_\n\n", id, subject, object)
	}
	return visitFile(t, "a.conllu", sentence("a1", "gato", "pan")+sentence("a2", "perro", "pan")+sentence("a3", "gato", "querer"))
}

func (b *tab) lists(selector, property string, values ...string) {
	b.t.Helper()
	b.expects(fmt.Sprintf(`[...document.querySelectorAll(%q)].map((e) => e.%s)`, selector, property), append([]string{}, values...))
}

func TestAttributesOfRegionsAreFacetsAndGroups(t *testing.T) {
	b := visitPlay(t)
	b.open("q=ladron")
	b.lists(".facet", "dataset.field", "sp.name", "sp.sex")
	b.click(`.facet[data-field="sp.sex"] a[href*="FEMALE"]`)
	b.shows(".subcorpus .chip", "sp.sex: FEMALE")
	b.click("#tab-concordance")
	b.shows("td.speaker", "Inés")

	b.open("view=frequency&q=ladron")
	b.shows("td.value a[href]", "Blas", "Gil", "Inés")
	b.choose(`[name="by"]`, "sp.sex")
	b.shows("td.value a[href]", "FEMALE", "MALE")
	b.choose(`[name="by2"]`, "div.n")
	b.shows("td.value a[href]", "FEMALE", "1", "MALE", "1", "MALE", "2")
	b.run(`[...document.querySelectorAll("td.value a[href]")].at(-1).click()`)
	b.shows("td.speaker", "Blas", "Gil", "Blas")
	b.shows(".subcorpus .chip", "sp.sex: MALE", "div.n: 2")
}

func TestWhoSpeaks(t *testing.T) {
	b := visitPlay(t)
	b.open("view=concordance&q=llave+in:sp")
	b.shows("td.speaker", "Blas", "Inés", "Rosa")
	b.click("tr:nth-child(2) .node a")
	b.shows(".speaking", "Inés")
	b.click("#next-match")
	b.shows(".speaking", "Rosa")
	b.shows(".turn") // a play has its own labels
}

func TestTheReaderLabelsTheTurnsOfADebate(t *testing.T) {
	b := visitFile(t, "debate.xml", `<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body>
		<u who="#&lt;b>Ana"><p>Abro la sesión.</p><p>Hable usted.</p></u><note>Aplausos</note><u who="#Luis"><seg>Cierre la sesión.</seg></u></body></text></TEI>`)
	b.do(chromedp.EmulateViewport(360, 640))
	b.open("view=concordance&q=sesion")
	b.shows("td.speaker", "<b>Ana", "Luis")
	b.expects(overflow, 0)
	b.click(".node a")
	b.lists(".turn", "dataset.speaker", "<b>Ana", "Luis")
	b.shows("p:has(.turn)", "Abro la sesión.", "Cierre la sesión.")
	b.expects(overflow, 0)
}

func TestContextFiltersAndSortingByAField(t *testing.T) {
	b := visitPlay(t)
	b.open("view=concordance&q=ladron")
	b.choose(`[name="sort"]`, "sp.name")
	b.shows("td.speaker", "Blas", "Blas", "Blas", "Blas", "Gil", "Inés")
	b.enter(`[name="with"]`, "calle")
	b.shows(".kwic mark", "calle", "calle")
	b.enter(`[name="right"]`, "3")
	b.shows(".kwic mark", "calle")
	b.open("view=concordance&q=ladron&without=un")
	b.shows("td.speaker", "Gil", "Blas")
}

func TestSentencesTagsAndPartsOfSpeech(t *testing.T) {
	b := visitTreebank(t)
	b.open("view=concordance&q=gato")
	b.shows("td.sentence", "a1", "a3")
	b.choose(`[name="context"]`, "s")
	b.lists("td.passage", "textContent.trim()", "gato quiere pan", "gato quiere querer")
	b.choose(`[name="show"]`, "match.lemma,match.pos")
	b.shows("td.shown", "gato", "NOUN", "gato", "NOUN")
	b.expects(`new URL(document.querySelector(".export a").href).searchParams.get("show")`, "s.sent_id,match.lemma,match.pos")

	b.open("view=words&attribute=lemma")
	b.shows(`[name="pos"] option`, "Any", "NOUN", "VERB")
	b.choose(`[name="pos"]`, "VERB")
	b.shows("td .word", "querer")
	b.click("td .word")
	b.shows("td.node", "quiere", "quiere", "quiere")
	b.click("#row")
	b.shows("td.node", "quiere", "quiere", "quiere", "querer")
}

func TestTheWordSketch(t *testing.T) {
	b := visitTreebank(t)
	b.open("q=pan")
	b.click("#tab-sketch")
	b.shows(".sketch h3", "obj_of heads of pan")
	b.enter(`[name="headword"]`, "querer")
	b.shows(`[data-relation="nsubj"] .word`, "gato", "perro")
	b.click(`[data-relation="nsubj"] .word`)
	b.shows("td.sentence", "a1", "a3")
	b.click("#tab-sketch")
	b.enter(`[name="headword"]`, "nada")
	b.shows(".notice h2", "Nothing found")
}

func TestEachRowOpensTheLinesThatItCounts(t *testing.T) {
	b := visitPlay(t)
	const filters = "&where=in:sp&where=NOT+in:speaker"
	for _, list := range []struct {
		parameters, link string
		column           int
	}{
		{"words&keep_accents=1", ".word", 3}, {"words&by=stem", ".word", 4}, {"forms&q=l*", ".word", 3}, {"ngrams&min_freq=2", ".word", 3},
		{"collocates&q=ladron&left=2&right=4&min_freq=2", ".word", 5}, {"keywords&min_freq=2", ".word", 5}, {"keywords&min_freq=3", ".reference", 6},
		{"collocates&q=uoces&spellings=1&min_freq=1", ".word", 5},
		{"frequency&q=la&by=sp.sex&by2=match.word", "a[href]", 5}, {"frequency&q=l*&by=match.word", ".word", 2},
	} {
		b.open("view=" + list.parameters + filters)
		row := fmt.Sprintf("tr:has(%s[href])", list.link)
		count := evaluate[int](b, fmt.Sprintf(`Number(document.querySelector("%s td:nth-child(%d)").textContent)`, row, list.column))
		if count == 0 {
			t.Fatalf("%s has no count", list.parameters)
		}
		b.click(row + " " + list.link)
		b.expects(`document.querySelectorAll("td.node").length`, count)
	}
	b.shows(".subcorpus .chip", "in:sp", "NOT in:speaker")
	b.enter("#query", "sopa")
	b.shows("td.node", "sopa")

	b.open("view=dispersion&q=llave")
	b.click(".plots .note a")
	b.shows(".summary h2", "5 matches")
}
