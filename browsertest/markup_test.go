package browsertest

import (
	"net/url"
	"testing"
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
