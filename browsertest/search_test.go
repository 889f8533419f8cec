package browsertest

import (
	"fmt"
	"net/url"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

var library = map[string]string{
	"a.txt": "🌊 Él oyó una canción.\nOtra Canción de cuna, y un cantar.",
	"b.txt": "la canción azul junto al mar que ya nadie recuerda en este pueblo",
	"c.txt": "Cantaban en la casa",
}

func TestSearchByKeyboardAndHistory(t *testing.T) {
	b := visit(t, library)
	b.open("")
	b.press("cancion" + kb.Enter)
	b.shows(".hits h3", "a.txt", "b.txt")
	b.shows(".hits mark", "canción", "Canción", "canción") // after characters of two and four bytes
	b.expects("location.search", "?q=cancion")

	b.run(`document.activeElement.blur()`)
	// press would type the slash even though the page has taken it as a shortcut.
	_, err := chromedp.Call(b.ctx, input.DispatchKeyEvent, input.DispatchKeyEventParams{Type: "keyDown", Key: "/", Text: "/"})
	must(t, err)
	b.press("cassa" + kb.Enter)
	b.shows(".notice a", "casa")
	b.click(".notice a")
	b.shows(".hits h3", "c.txt")

	b.run("history.go(-2)")
	b.shows(".hits h3", "a.txt", "b.txt")
	b.expects(`document.getElementById("query").value`, "cancion")
	b.run("history.forward()")
	b.shows(".notice h2", "Nothing found")
}

func TestHints(t *testing.T) {
	b := visit(t, library)
	b.open("q=mar|casa")
	b.shows(".hint p", "| is punctuation, and OR finds either side.", "Try: mar OR casa")
	b.click(".hint a")
	b.shows(".hits h3", "c.txt", "b.txt")
	b.shows(".hint")

	b.open("hl=es&view=concordance&q=" + url.QueryEscape(`"cant.*"`))
	b.shows(".hint p", "Una expresión regular se escribe entre barras.", "Pruebe con: /cant.*/")
	b.open("hl=es&q=" + url.QueryEscape(`\bmar\b && +la !casa azul^2 can% w/3 a|b a.txt`))
	b.expects(`[".hint p", ".hint [lang=en]"].map((all) => document.querySelectorAll(all).length)`, []int{10, 0})
}

func TestCompletionsAndHelp(t *testing.T) {
	b := visit(t, library)
	b.open("")
	b.press("azul can")
	b.shows("#completions bdi", "canción", "Cantaban", "cantar")
	b.press(kb.ArrowDown + kb.Enter)
	b.shows(".hits mark", "canción", "azul")

	b.click("#help")
	b.click(`dialog a[href*="stem"]`)
	b.shows(".hits mark", "recuerda") // the example is a word of the store
	b.shows("dialog")
}

func TestPaging(t *testing.T) {
	documents := map[string]string{}
	for i := range 12 {
		documents[fmt.Sprintf("%02d", i)] = "mar"
	}
	b := visit(t, documents)
	b.open("q=mar")
	b.click(".pager .next")
	b.shows(".hits h3", "10", "11")
	b.shows(".pager a[href], .pager span", "Previous", "Page 2 of 2")
	b.open("q=mar&page=3")
	b.shows(".notice a", "Go to the first page")
}

func TestErrors(t *testing.T) {
	b := visit(t, library)
	b.open("q=" + url.QueryEscape("canción (mar"))
	b.expects(`[...document.querySelector(".faulty-query").childNodes].map((n) => n.textContent)`, []string{"canción ", "(", "mar"})
	b.shows(".failure p", "This ( is never closed. Add a ), or put the text in quotes.")
	b.open("view=reader&id=none")
	b.shows(".failure h2", "There is no such document")
	b.stopServer()
	b.click("#tab-documents")
	b.shows(".failure h2", "The server cannot be reached")
}
