package browsertest

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/web"
)

type fields = map[string][]string

type record struct {
	id, text string
	fields   fields
}

// novels have five words each, and a catalogue's own names for the author and the date.
var novels = []record{
	{"a", "el mar y el mar", fields{"title": {"Sotileza"}, "author-name": {"Pereda"}, "Año de edición": {"1885"}, "gender": {"M"}}},
	{"b", "él vio el mar azul", fields{"title": {"Insolación"}, "author-name": {"Pardo Bazán"}, "Año de edición": {"1889-03-01"}, "gender": {"F"}}},
	{"c", "el pazo y el pazo", fields{"title": {"Los pazos"}, "author-name": {"Pardo Bazán"}, "Año de edición": {"1886"}, "gender": {"F"}}},
	{"d", "un río va al mar", nil},
}

func visitRecords(t *testing.T, site web.Options, records []record) *tab {
	t.Helper()
	return visitSite(t, site, func(w *index.Writer) {
		for _, r := range records {
			must(t, w.AddWithFields(t.Context(), r.id, strings.NewReader(r.text), index.NewFields(r.fields)))
		}
	})
}

const filtersInAddress = `new URLSearchParams(location.search).getAll("where")`

func TestBrowsingSortingAndCiting(t *testing.T) {
	b := visitRecords(t, web.Options{Title: "Biblioteca"}, novels)
	b.open("")
	b.shows(".brand", "Biblioteca")
	b.expects("document.title", "Search · Biblioteca")
	b.shows(".hits h3", "Insolación", "Los pazos", "Sotileza", "d")
	b.shows(".facet h3", "Author", "Año de edición", "Gender")

	b.press("mar" + kb.Enter)
	b.shows(".matches", "2 matches", "1 match", "1 match")
	b.choose("#sort", "-Año de edición")
	b.shows(".hits h3", "Insolación", "Sotileza", "d")
	b.shows(".byline", "Pardo Bazán · 1889-03-01", "Pereda · 1885")
	b.expects("document.activeElement.id", "sort")
	b.expects(`fetch(document.querySelector(".export a").href).then((r) => r.text()).then((csv) => csv.match(/Insolación|Sotileza/g))`, []string{"Insolación", "Sotileza"})

	b.click(".cite")
	b.shows("textarea", "Pardo Bazán. Insolación. 1889-03-01, line 1. "+b.url+"?view=reader&id=b&q=mar&at=11")
	b.run(`navigator.clipboard.writeText = async (text) => { window.copied = text; }`)
	b.press(kb.Enter)
	b.expects(`window.copied === document.querySelector("textarea").value`, true)
}

func TestASubcorpusHoldsInEveryView(t *testing.T) {
	b := visitRecords(t, web.Options{}, novels)
	b.open("q=mar")
	b.click(`[data-field="gender"] a[href*="F"]`)
	b.shows(".hits h3", "Insolación")
	b.expects(`document.activeElement.ariaLabel`, "Remove F, 1 document")
	b.shows(".subcorpus .size", "2 documents · 10 words")
	b.click(`[data-field="Año de edición"] a`)
	b.shows(".chip", "Gender: F", "Año de edición: 1889")
	b.click(".subcorpus li:last-child a")
	b.expects(filtersInAddress, []string{`gender="F"`})

	for _, step := range [][2]string{{"concordance", "1 match"}, {"dispersion", "1 match in 1 document"}, {"words", "6 words"}, {"documents", "2 documents"}} {
		b.click("#tab-" + step[0])
		b.shows(".summary h2", step[1])
	}
	b.expects(`fetch(document.querySelector(".export a").href).then((r) => r.text()).then((csv) => csv.match(/Pardo|Pereda/g))`, []string{"Pardo", "Pardo"})
	b.click("td a")
	b.switchTo("es")
	b.click("#tab-search")
	b.shows(".summary h2", "1 documento")
	b.enter("#query", "río")
	b.shows(".notice h2", "No hay resultados en este subcorpus")
	b.click(".notice p:last-child a")
	b.shows(".hits h3", "d")
	b.shows(".subcorpus")
}

func TestTypedFilters(t *testing.T) {
	b := visitRecords(t, web.Options{}, novels)
	b.open("view=documents")
	b.click("#narrow")
	b.enter("dialog input", "gender=F autor:x")
	b.expects(`[...document.querySelector("dialog .faulty-query")?.childNodes ?? []].map((n) => n.textContent)`, []string{"gender=F ", "a", "utor:x"})
	b.expects(filtersInAddress, []string{})
	b.enter("dialog input", "title:pazos OR gender=M")
	b.shows("td .title", "Sotileza", "Los pazos")
	b.shows("dialog, .chip", "title:pazos OR gender=M")

	b.open("hl=es&q=mar&where=autor:x")
	b.shows(".failure :is(h2, p)", "No se entiende el filtro", `No existe el campo "autor". Los campos son: Año de edición, author-name, gender, language, title.`)
	b.click(".chip")
	b.shows(".summary h2", "3 documentos")
}

func TestFacetsGroupYearsAndShowMore(t *testing.T) {
	var records []record
	for i := range 14 {
		records = append(records, record{fmt.Sprint(i), "mar", fields{"author": {fmt.Sprint("A", i%8)}, "year": {fmt.Sprint(1878 + i)}, "shelf": {fmt.Sprint("S", i)}}})
	}
	b := visitRecords(t, web.Options{}, records)
	b.open("")
	b.shows(`[data-field="year"] a > *`, "1870–1879", "2", "1880–1889", "10", "1890–1899", "2")
	b.shows(`[data-field="author"] a bdi`, "A0", "A1", "A2", "A3", "A4", "A5")
	b.click(`[data-field="author"] button`)
	b.expects("document.activeElement.ariaLabel", "A6, 1 document")
	b.shows(`[data-field="author"] button`)

	b.click(`[data-field="year"] li:last-child a`)
	b.shows(".hits h3", "12", "13")
	b.choose(".other-fields select", "shelf")
	b.shows(`[data-field="shelf"] a bdi`, "S12", "S13")

	b.open("view=frequency&q=mar+-shelf=S0")
	b.expects(`[...document.querySelectorAll(".slot a")].map((a) => Math.round(2 * a.offsetHeight / a.parentNode.offsetHeight))`, []int{1, 2, 2})
}

func TestFrequency(t *testing.T) {
	b := visitRecords(t, web.Options{}, novels)
	b.open("view=frequency&q=mar")
	b.shows("td.value", "1885", "1886", "1889", "(none)")
	b.shows(".slot span", "1885", "1886", "1887", "1888", "1889")
	b.choose(`[name="by"]`, "gender")
	b.shows("td:nth-child(-n+2)", "F", "100,000.0", "M", "400,000.0", "(none)", "200,000.0")
	b.shows(".columns")
	b.expects(`fetch(document.querySelector(".export a").href).then((r) => r.text()).then((csv) => csv.includes("\nM,2,1,5,400000"))`, true)
	b.choose(`[name="order"]`, "rate")
	b.shows("td.value", "M", "(none)", "F")
	b.click("tr:nth-child(2) .value a")
	b.shows("td.left", "un río va al ")
	b.shows(".chip", "Gender: (none)")
}

func TestKeywordsNgramsAndWordOptions(t *testing.T) {
	b := visitRecords(t, web.Options{}, novels)
	b.open("view=keywords&min_freq=2")
	b.click(`[data-field="gender"] a[href*="F"]`)
	b.shows("tr:first-child td:is(:nth-child(2), :nth-child(n+5))", "pazo", "2", "0")
	b.click("#reference")
	b.enter("dialog input", "gender=")
	b.shows(".failure h2", "The filter cannot be read")

	b.open("view=ngrams&min_freq=2")
	b.shows("td .word", "el mar", "el pazo", "y el")
	b.enter(`[name="containing"]`, "pazo")
	b.exports("ngram,count,documents,key", "el pazo,2,1,el pazo")
	b.click("td .word")
	b.shows("td.node", "el pazo", "el pazo")

	b.open("view=words&pattern=" + url.QueryEscape("?l"))
	b.shows("td .word", "el", "al")
	b.click(`[name="keep_accents"]`)
	b.shows("td .word", "el", "al", "él")
	b.enter(`[name="stopwords"]`, "al")
	b.shows("td .word", "el", "él")
	b.click("#tab-ngrams")
	b.expects(`document.querySelector('[name="keep_accents"]').checked && document.querySelector('[name="stopwords"]').value`, "al")
	b.run("history.back()")
	b.shows("td .word", "el", "él")
	b.click("tr:last-child .word")
	b.shows("td.node", "él")
}

func TestWarningsAreShownAndThePageCausesNone(t *testing.T) {
	b := visitRecords(t, web.Options{}, novels)
	b.open("q=mar&where=gender:*&keep_accents=1&stopwords=y")
	b.run(`window.warnings = []; addEventListener("ctsearch-warned", ({detail}) => warnings.push(detail))`)
	for _, view := range catalogueViews {
		b.click("#tab-" + view)
		b.settles()
		b.shows(".failure")
	}
	b.expects("warnings", []string{})
	b.run(`import("./api.js").then(({ask}) => ask("words", {colour: "red"}))`)
	b.expects(`document.getElementById("warnings").textContent.includes("colour")`, true)
}

var catalogueViews = append([]string{"frequency", "keywords"}, tabbedViews...)

func TestACatalogueFitsANarrowScreen(t *testing.T) {
	long := strings.Repeat("larga", 30)
	b := visitRecords(t, web.Options{Title: long}, append([]record{{"long", "el mar", fields{"title": {long}, "author-name": {long}, long: {long}}}}, novels...))
	b.do(chromedp.EmulateViewport(360, 640))
	b.open("hl=es&q=mar&where=" + url.QueryEscape("NOT gender="+long))
	for _, view := range catalogueViews {
		b.click("#tab-" + view)
		b.settles()
		b.expects(overflow, 0)
	}
	b.click("#tab-concordance")
	b.expects(`[...document.querySelectorAll("td.source")].map((source) => source.offsetWidth > 300)`, []bool{true, true, true, true, true})
}

func TestAStoreWithoutFieldsHasNoCatalogue(t *testing.T) {
	b := visit(t, library)
	b.open("q=cancion")
	b.shows(".hits h3", "a.txt", "b.txt")
	b.shows(".refine, #sort, .cite, .byline, .subcorpus, #tab-frequency, #tab-keywords")
}
