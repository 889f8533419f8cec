package browsertest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
)

// book has about 2 MB in numbered lines, and a whale on three of them.
func book() map[string]string {
	var text strings.Builder
	for line := 1; line <= 30_000; line++ {
		word := "agua"
		if line == 15_000 || line == 15_002 || line == 29_000 {
			word = "ballena"
		}
		fmt.Fprintf(&text, "%d: aquí añadió él más líneas, 🌊 y después vio %s\n", line, word)
	}
	return map[string]string{"book": text.String()}
}

// currentLine is the number of the current match's line, if the match is in view.
const currentLine = `(() => {
	const mark = document.querySelector("mark.current"), box = mark?.getBoundingClientRect();
	return mark && document.elementFromPoint(box.x + 2, box.y + 2) === mark && Number(mark.parentNode.dataset.line);
})()`

const topLine = `(() => {
	const box = document.querySelector(".text").getBoundingClientRect();
	return Number(document.elementFromPoint(box.x + 100, box.y + 5).dataset.line);
})()`

func TestReaderOpensAtTheMatchAndFetchesLittle(t *testing.T) {
	b := visit(t, book())
	b.open("q=ballena")
	b.click(".snippet")
	b.expects(currentLine, 15_000)
	b.shows(".counter", "1 of 3")
	fetched := evaluate[int](b, `performance.getEntriesByType("resource").filter((r) => r.name.includes("api/text")).reduce((sum, r) => sum + r.decodedBodySize, 0)`)
	if fetched == 0 || fetched > 100_000 {
		t.Errorf("it fetched %d bytes", fetched)
	}

	b.expects(`document.activeElement.classList.contains("text")`, true)
	for _, step := range []struct {
		key  string
		line int
	}{{"n", 15_002}, {"n", 29_000}, {"n", 15_000}, {"p", 29_000}, {"p", 15_002}} {
		b.press(step.key)
		b.expects(currentLine, step.line)
	}
	b.click("#next-match")
	b.expects(currentLine, 29_000)
	b.expects(`Number(new URLSearchParams(location.search).get("at"))`, strings.LastIndex(book()["book"], "ballena"))
	b.open(evaluate[string](b, "location.search.slice(1)"))
	b.expects(currentLine, 29_000)
	b.shows(".counter", "3 of 3")
}

func TestReaderScrollsWithFewBlocks(t *testing.T) {
	b := visit(t, book())
	b.open("view=reader&id=book")
	b.expects(`document.querySelector(".text p")?.dataset.line`, "1")
	b.expects(`(document.querySelector(".text").scrollBy(0, 3000), document.querySelector(".text p").dataset.line > 1500)`, true)
	b.expects(`document.querySelectorAll(".text > div").length <= 3`, true)
	b.expects(`[...document.querySelectorAll(".text p")].every((p, i, all) => parseInt(p.textContent) === Number(all[0].dataset.line) + i)`, true)

	b.expects(`new URLSearchParams(location.search).get("pos") > 0`, true)
	b.open("view=reader&id=book&pos=" + fmt.Sprint(strings.Index(book()["book"], "20000:")))
	b.expects(topLine, 20_000)
	b.expects(`(document.querySelector(".text").scrollBy(0, -3000), document.querySelector(".text p").dataset.line < 19000)`, true)

	b.run(`document.querySelector('[type="range"]').focus()`)
	b.press(kb.End)
	b.expects(`document.querySelector(".text > :last-child > :last-child").dataset.line`, "30000")
}

func TestBlocksJoinToTheText(t *testing.T) {
	documents := map[string]string{
		"crlf":      strings.Repeat("año tras año\r\n", 5000),
		"cr":        strings.Repeat("año tras año\r", 5000),
		"one line":  strings.Repeat("año año año ", 5000),
		"unbroken":  "año," + strings.Repeat("🌊", 15_000) + ",año",
		"one block": strings.Repeat("año x\n", 2340) + "año año", // ends just past it
	}
	b := visit(t, documents)
	b.open("")
	for id, text := range documents {
		got := evaluate[string](b, fmt.Sprintf(`(async () => {
			const {blockSize, fetchBlock} = await import("./text-blocks.js");
			const get = (offset, length) => fetch("api/text?" + new URLSearchParams({id: %q, q: 'año OR "año año"', offset, length})).then((r) => r.json());
			const lines = [];
			for (let i = 0; i * blockSize < %d; i++) lines.push(...(await fetchBlock(i, get)).children);
			return lines.map((p, i) => (i && p.dataset.line ? "\n" : "") + [...p.childNodes].map((n) => n.tagName ? n.textContent.toUpperCase() : n.data).join("")).join("");
		})()`, id, len(text)))
		want := strings.NewReplacer("\r\n", "\n", "\r", "\n", "año", "AÑO").Replace(text)
		if want = strings.TrimSuffix(want, "\n"); got != want {
			t.Errorf("%s: the blocks join to %d bytes that differ from the %d wanted", id, len(got), len(want))
		}
	}
}
