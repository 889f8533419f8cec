package browsertest

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/web"
)

func atLine(line int) string {
	return fmt.Sprint("view=reader&id=book&pos=", strings.Index(book()["book"], fmt.Sprintf("\n%d:", line))+1)
}

func TestPagesOfAWorkInVolumes(t *testing.T) {
	text := `<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body>`
	for volume := 1; volume <= 3; volume++ {
		text += "<div>"
		for page := 1; page <= 20; page++ {
			text += fmt.Sprintf(`<p><pb n="%d"/>tomo%d hoja%d</p>%s`, page, volume, page, strings.Repeat("<p>más líneas de agua y de sal</p>", 30))
		}
		text += "</div>"
	}
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("a.xml", []byte(text+"</body></text></TEI>"), 0o600))
	b := visitSite(t, web.Options{}, func(w *index.Writer) {
		_, err := w.AddFiles(t.Context(), []string{"a.xml"}, index.FileOptions{})
		must(t, err)
	})
	b.open("view=concordance&q=hoja11")
	b.shows("td.source span", "vol. 1, p. 11", "vol. 2, p. 11", "vol. 3, p. 11")
	b.click("tr:nth-child(2) .node a")
	b.expects(pageInBox, "11")

	b.run(`document.querySelector(".text").scrollBy(0, -40)`) // the top of the view is on page 10
	b.expects(`location.search.includes("pos=")`, true)
	b.click("#cite")
	b.expects(citation, "a.xml. vol. 2, p. 11.")
	b.press(kb.Escape)

	b.enter("#page", "9")
	b.expects(pageAtTop, "p. 9")
	b.expects(`document.querySelector('[data-page="p. 9"]').nextSibling.data`, "tomo2 hoja9")
}

func TestFindingGoesOnFromThePlace(t *testing.T) {
	b := visit(t, book())
	b.open(atLine(15_001) + "&q=Ballena&match=exact")
	b.shows(".chip, .counter", "Exact spelling", "0 matches")
	b.enter("#query", "BALLENA")
	b.expects(currentLine, 15_002)
	b.shows(".chip")
	b.press(kb.Enter)
	b.expects(currentLine, 29_000)

	line := evaluate[int](b, topLine)
	b.enter("#query", "nada")
	b.shows(".counter", "0 matches")
	b.expects(fmt.Sprintf("Math.abs(%s - %d) <= 1", topLine, line), true)
}

func TestResizingKeepsThePlace(t *testing.T) {
	b := visit(t, book())
	b.open(atLine(20_000))
	b.expects(topLine, 20_000)
	for _, width := range []int64{375, 1100} {
		b.do(chromedp.EmulateViewport(width, 700))
		b.run(`new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => done())))`)
		b.expects(topLine, 20_000)
	}
}

func TestAReplacedDocumentIsNeverJoinedToTheOld(t *testing.T) {
	b := visit(t, book())
	b.open(atLine(20_000))
	b.expects(topLine, 20_000)
	b.update(func(w *index.Writer) { // with as many bytes and words
		must(t, w.AddText(t.Context(), "book", strings.ReplaceAll(book()["book"], "agua", "vino")))
	})
	b.expects(`(document.querySelector(".text").scrollBy(0, 1000), document.querySelector(".text").textContent.includes("vino"))`, true)
	b.expects(`document.querySelector(".text").textContent.includes("agua")`, false)
	b.shows("#warnings p", "This document has been updated, and this is its new text.")
	b.expects(topLine+" > 20000", true)
}
