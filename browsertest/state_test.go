package browsertest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/ctsearch/ctsearch/internal/web"
)

func visitShelf(t *testing.T) *tab {
	t.Helper()
	var records []record
	for i := range 45 {
		records = append(records, record{fmt.Sprintf("%02d", i), "el mar y el mar", fields{"author": {fmt.Sprint("A", i%3)}, "year": {fmt.Sprint(1880 + i%2)}}})
	}
	return visitRecords(t, web.Options{}, records)
}

func TestSettingsScrollAndTypedTextAreKept(t *testing.T) {
	b := visitShelf(t)
	b.open("view=concordance&q=mar")
	b.choose(`[name="sort"]`, "left")
	b.click("#tab-search")
	b.types("#query", "mar azul")
	b.click(".facet a")
	b.shows(".chip", "Author: A0")
	b.expects(`document.getElementById("query").value`, "mar azul")
	b.click("#tab-concordance")
	b.expects(`document.querySelector('[name="sort"]')?.value`, "left")

	b.click("tr:last-child .node a")
	b.shows("mark.current", "mar")
	b.run("history.back()")
	b.expects(`scrollY > 200 && document.activeElement.matches("tr:last-child a")`, true)
	b.run(`scrollTo(0, 120)`)
	b.expects("history.state.scroll", 120)
	b.run("history.forward()")
	b.shows("mark.current", "mar")
	b.run("history.back()")
	b.expects("scrollY", 120)
}

func TestFocusAndJumpingToAPage(t *testing.T) {
	const focused = "document.activeElement.textContent"
	b := visitShelf(t)
	b.open("q=mar")
	b.run(`document.querySelector(".skip").focus()`)
	b.press(kb.Enter)
	b.expects(focused, "00")
	b.click(".pager .next")
	b.expects(focused, "10")
	b.enter(".pager input", "5")
	b.expects(focused, "40")

	b.do(chromedp.EmulateViewport(375, 667))
	b.open("q=mar&where=year=1880")
	b.click(".refine summary")
	b.click(".facet a")
	b.expects("document.activeElement.ariaLabel", "Remove A0, 8 documents")
	b.click(".chip")
	b.expects(focused, "Author: A0")
	b.click(".chip")
	b.expects(focused, "00")
}

func TestLongValuesLeaveRoomOnAPhone(t *testing.T) {
	long := strings.Repeat("larga", 30)
	var authors []string
	for i := range 30 {
		authors = append(authors, fmt.Sprint("Fernández de la Cuesta, Autora ", i))
	}
	b := visitRecords(t, web.Options{}, append([]record{{"long", strings.Repeat("mar "+long+" ", 60), fields{"title": {long}, "author-name": authors, "gender": {"F"}}}}, novels...))
	b.do(chromedp.EmulateViewport(375, 667))
	b.open("hl=es&q=mar&where=gender=F")
	for _, view := range catalogueViews {
		b.click("#tab-" + view)
		b.settles()
		b.expects(`[...document.querySelectorAll(".tabs a, .numeric")].filter((e) => e.getBoundingClientRect().right > innerWidth).map((e) => e.textContent)`, []string{})
	}
	b.open("view=reader&hl=es&q=mar&id=long")
	b.expects(`document.querySelector(".text").clientHeight > 250`, true)
}
