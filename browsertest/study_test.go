package browsertest

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

func TestConcordance(t *testing.T) {
	b := visit(t, library)
	b.open("view=concordance&q=cancion&context=1")
	b.shows("td.left", "una ", "Otra ", "la ")
	b.shows("td.right", ". Otra", " de", " azul")

	b.do(chromedp.Focus(chromedp.CSS(`[name="sort"]`)))
	b.press("Word 1 to the r")
	b.shows("td.right b", "azul", "de", "Otra")
	b.expects("document.activeElement.name", "sort")
	b.expects(`fetch(document.querySelector(".export a").href).then((r) => r.text()).then((csv) => csv.split(/\r?\n/)[1])`, "b.txt,1,3,la,canción,azul")

	b.click("tr:nth-child(2) .node a")
	b.shows("mark.current", "Canción")
	b.shows(".counter", "2 of 2")
	b.run("history.back()")
	b.shows("td.right b", "azul", "de", "Otra")

	b.open("view=concordance&q=en+casa&context=25")
	b.shows("td.passage", library["c.txt"], library["c.txt"])
	b.shows("td.passage a", "en", "casa")
}

func TestFormsCollocatesAndPlot(t *testing.T) {
	b := visit(t, library)
	b.open("view=forms&q=can*")
	b.shows("td .word", "canción", "Cantaban", "cantar")
	b.click("#tab-dispersion")
	b.shows(".summary h2", "5 matches in 3 documents")
	b.click(".plots li:first-child .strip a:last-child")
	b.shows("mark.current", "cantar")

	b.open("view=collocates&q=casa&left=1&right=0&min_freq=1")
	b.shows("td .word", "la")
	b.click("td .word")
	b.shows("td.node", "la")
	b.shows("td.right mark", "casa")
}

func TestWordsDocumentsAndStatistics(t *testing.T) {
	b := visit(t, library)
	b.open("view=words&pattern=cant*&by=stem")
	b.shows("td .word", "cant\u2011", "Cantaban", "cantar")
	b.open("view=documents&contains=C")
	b.click("td a")
	b.shows(".text p", library["c.txt"])
	b.click("#tab-statistics")
	b.shows(".statistics h2", "Where the bytes go", "Languages", "Zipf’s law", "Heaps’ law")
	b.expects(`[...document.querySelectorAll(".chart")].map((chart) => chart.querySelectorAll("circle").length > 10 && !/NaN|Infinity/.test(chart.outerHTML))`, []bool{true, true})
}

var tabbedViews = []string{"search", "concordance", "forms", "collocates", "dispersion", "words", "ngrams", "documents", "statistics"}

const overflow = "document.documentElement.scrollWidth - document.documentElement.clientWidth"

func TestEveryViewFitsANarrowScreen(t *testing.T) {
	long := strings.Repeat("larga", 30)
	b := visit(t, map[string]string{long: strings.Repeat("el mar "+long+" ", 60)})
	b.do(chromedp.EmulateViewport(360, 640))
	b.open("hl=es&q=mar")
	for _, view := range tabbedViews {
		b.click("#tab-" + view)
		b.settles()
		b.expects(overflow, 0)
	}
	b.open("view=reader&hl=es&q=mar&id=" + long)
	b.shows(".counter", "1 de 60")
	b.expects(overflow, 0)
}

func TestEveryViewOfAnEmptyStore(t *testing.T) {
	b := visit(t, nil)
	b.open("q=mar")
	for _, view := range tabbedViews {
		b.click("#tab-" + view)
		b.settles()
		b.shows(".notice h2", "Nothing found")
	}
}
