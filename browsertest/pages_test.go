package browsertest

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/web"
)

// visitEdition serves a TEI file with a page "xii" and then pages 1 to 40, which start
// inside paragraphs. A whale is on page 30.
func visitEdition(t *testing.T) *tab {
	t.Helper()
	var text strings.Builder
	text.WriteString(`<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader><fileDesc><titleStmt><title>El faro</title><author>Ruiz, Ana</author></titleStmt>` +
		`<sourceDesc><bibl><date>1884</date></bibl></sourceDesc></fileDesc></teiHeader><text><body><p><title>Portada</title> <date>hoy</date></p><pb n="xii"/><p>Prólogo</p>`)
	for page := 1; page <= 40; page++ {
		fmt.Fprintf(&text, `<p>Aquí acabó una <pb n="%d"/>y empezó otra</p>%s`, page, strings.Repeat("<p>más líneas de agua y de sal, año tras año</p>", 30))
		if page == 30 {
			text.WriteString("<p>la ballena</p>")
		}
	}
	text.WriteString("</body></text></TEI>")
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("faro.xml", []byte(text.String()), 0o600))
	return visitSite(t, web.Options{}, func(w *index.Writer) {
		_, err := w.AddFiles(t.Context(), []string{"faro.xml"}, index.FileOptions{})
		must(t, err)
	})
}

const (
	pageInBox = `document.getElementById("page")?.value`
	citation  = `document.querySelector("dialog textarea")?.value.split(" http")[0]`
	pageAtTop = `[...document.querySelectorAll(".page-break")].find((mark) =>
		Math.abs(mark.getBoundingClientRect().top - document.querySelector(".text").getBoundingClientRect().top) < 3)?.dataset.page`
)

func TestPagesOfHitsAndLines(t *testing.T) {
	b := visitEdition(t)
	b.open("q=ballena")
	b.shows(".hits h3, .byline, .snippet .note", "El faro", "Ruiz, Ana · 1884", "p. 30")
	b.click("#tab-concordance")
	b.shows("td.source div > *", "El faro · Ruiz, Ana · 1884", "p. 30")
	b.expects(`fetch(document.querySelector(".export a").href).then((r) => r.text()).then((csv) => csv.includes('"Ruiz, Ana",El faro,1884,30'))`, true)
	b.click(".cite")
	b.expects(citation, "Ruiz, Ana. El faro. 1884, p. 30.")
	b.open(evaluate[string](b, `document.querySelector("textarea").value.split("?")[1]`))
	b.shows("mark.current", "ballena")
	b.expects(pageInBox, "30")
}

func TestReaderGoesToAPage(t *testing.T) {
	b := visitEdition(t)
	b.open("view=reader&id=faro.xml&q=ballena&pos=0&where=author:nadie")
	b.expects(`document.querySelector(".page-break")?.dataset.page`, "p. xii")
	b.enter("#page", "25")
	b.expects(pageAtTop, "p. 25")
	b.expects(`document.querySelector('[data-page="p. 25"]').nextSibling.data`, "y empezó otra")
	b.click("#cite")
	b.expects(citation, "Ruiz, Ana. El faro. 1884, p. 25.")
	b.click("dialog form button")

	b.run(`document.querySelector('[data-page="p. 26"]').parentNode.nextSibling.scrollIntoView()`)
	b.expects(pageInBox, "26")
	b.enter("#page", "np")
	b.expects(`document.getElementById("page").validationMessage`, "This document has no such page.")
	b.expects(pageInBox, "np")
	b.click("#record")
	b.shows(".record dd", "Ruiz, Ana", "1884", "Spanish", "El faro", "faro.xml")
}
