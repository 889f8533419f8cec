package browsertest

import (
	"fmt"
	"net/url"
	"testing"

	"github.com/ctsearch/ctsearch/internal/web"
)

func TestTextAndIDsNeverBecomeMarkup(t *testing.T) {
	const (
		id   = `<script>document.title="ran"</script><i>.txt`
		text = `<script>document.title="ran"</script> mar <i onclick="x">&amp;</i>`
	)
	b := visit(t, map[string]string{id: text})
	staysText := func(selector string, texts ...string) {
		t.Helper()
		b.shows(selector, texts...)
		b.shows("body script, body i")
		b.expects(`document.title.endsWith("ctsearch")`, true)
	}
	b.open("q=mar")
	staysText(".hits h3", id)
	b.expects(`document.querySelector(".snippet bdi").textContent.includes('"ran"</script> mar <i onclick="x">&amp;')`, true)
	b.click("#tab-concordance")
	staysText("td.left", `<script>document.title="ran"</script> `)
	b.click("#tab-dispersion")
	staysText(".plots .id", id)
	b.click("#tab-documents")
	staysText("td .id", id)
	b.click("td a")
	staysText(".reader h2, .text p", id, text)
	b.open("q=" + url.QueryEscape(`<script>"</script><i>`))
	staysText(".faulty-query", `<script>"</script><i>`)
}

func TestFieldsNeverBecomeMarkupOrScripts(t *testing.T) {
	const (
		markup = `<i onclick="x">\"</i><script>document.title="ran"</script>`
		link   = "https://example.org/a?b=c"
	)
	var records []record
	for id, address := range []string{"javascript:document.title='ran'", " JavaScript://https://%0Aalert(1)", "data:text/html,x", "//example.org", link} {
		value := []string{markup, "plain"}[id/4]
		records = append(records, record{string(rune('a' + id)), "el mar", fields{"title": {value}, "author": {value}, "date": {value}, markup: {value}, "url": {address}}})
	}
	b := visitRecords(t, web.Options{Title: markup}, records)
	staysText := func(selector string) {
		t.Helper()
		b.expects(fmt.Sprintf(`document.querySelector(%q)?.textContent.includes(%q)`, selector, markup), true)
		b.shows("body script, body i")
		b.expects(`[...document.links].map((a) => a.href).filter((href) => !href.startsWith(location.origin) && href !== "`+link+`")`, []string{})
	}
	b.open("q=mar")
	staysText(".brand")
	staysText(".hits h3")
	b.expects(`[...document.querySelectorAll(".original")].map((a) => a.href)`, []string{link})
	b.click(".facet:last-of-type a") // whose name and value both need quoting
	b.shows(".subcorpus .size", "4 documents · 8 words")
	staysText(".chip")
	b.click(".cite")
	staysText("dialog textarea")
	b.click("dialog form button")
	for _, step := range [][2]string{{"concordance", "td.source"}, {"dispersion", ".plots"}, {"frequency", "td.value"}, {"documents", "td.author"}} {
		b.click("#tab-" + step[0])
		staysText(step[1])
	}
	b.click("td a")
	staysText(".reader h2")
	b.click("#record")
	staysText(".record dt")
}

func TestOddIDsOpen(t *testing.T) {
	b := visit(t, map[string]string{"a\xf1o": "\xff uno mar", "b\u202etxt.exe": "dos mar", "c &=#?+%41": "tres mar"})
	b.open("view=documents")
	b.shows("td .id", "a?o", "b\ufffdtxt.exe", "c &=#?+%41")
	for row, text := range map[string]string{"1": "? uno mar", "2": "dos mar", "3": "tres mar"} {
		b.click("tr:nth-child(" + row + ") a")
		b.shows(".text p", text)
		b.click("#tab-documents")
	}
}
