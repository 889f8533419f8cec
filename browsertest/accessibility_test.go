package browsertest

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/ctsearch/ctsearch/internal/web"
)

// axeVariable names the folder of the npm package axe-core.
const axeVariable = "CTSEARCH_AXE"

// passesAxe checks the page as it is now.
func (b *tab) passesAxe(what string) {
	b.t.Helper()
	if os.Getenv(axeVariable) == "" {
		b.t.Skipf("name the folder of axe-core in %s", axeVariable)
	}
	b.settles()
	b.shows(".waiting")
	if !evaluate[bool](b, `"axe" in window`) {
		axe, err := os.ReadFile(filepath.Join(os.Getenv(axeVariable), "axe.min.js"))
		must(b.t, err)
		b.run(string(axe) + ";undefined")
	}
	for _, fault := range evaluate[[]string](b, `axe.run({resultTypes: ["violations"]}).then(({violations}) => violations
		.filter(({impact}) => impact === "serious" || impact === "critical").flatMap(({id, nodes}) => nodes.map(({html}) => id + ": " + html)))`) {
		b.t.Errorf("%s: %s", what, fault)
	}
}

func TestAxeFindsNothingSeriousInScansAndAnnotation(t *testing.T) {
	t.Run("scans", func(t *testing.T) {
		b := visitChapbook(t, "%d.png")
		b.open("q=ballena")
		b.passesAxe("strips")
		b.click(".snippet")
		b.shows(".scan-counter", "3 / 4")
		b.passesAxe("reader")
	})
	t.Run("treebank", func(t *testing.T) {
		b := visitTreebank(t)
		b.open("view=sketch&min_freq=1&headword=querer")
		b.passesAxe("sketch")
		b.click("#results td a")
		b.passesAxe("a row's lines")
		b.click(".annotation")
		b.passesAxe("tokens")
	})
}

func TestAxeFindsNothingSerious(t *testing.T) {
	for scheme, width := range map[string]int64{"light": 1100, "dark": 375} {
		t.Run(scheme, func(t *testing.T) {
			b := visitRecords(t, web.Options{}, novels)
			prefer := func(scheme string) {
				_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}})
				must(t, err)
			}
			prefer(scheme)
			defer prefer("")
			b.do(chromedp.EmulateViewport(width, 700))
			b.open("view=concordance")
			visit := func(parameters string) {
				t.Helper()
				b.run(`import("./state.js").then(({go}) => go("?` + parameters + `"))`)
				b.passesAxe(parameters)
			}
			b.passesAxe("welcome")
			for _, view := range evaluate[[]string](b, `[...document.querySelectorAll(".tabs a")].map(({id}) => id.slice(4))`) {
				visit("q=mar&min_freq=1&where=gender=F&view=" + view)
			}
			for _, parameters := range []string{"", "view=keywords", "q=(mar", "q=mra", "q=mar|pazo", "view=reader&id=a&q=mar&match=exact"} {
				visit(parameters)
			}
			for _, opener := range []string{"#cite", "#record", "#tab-search", "#help", "#narrow"} {
				b.click(opener)
				b.expects(`!!document.querySelector("dialog, .hits")`, true)
				b.passesAxe(opener)
				b.press(kb.Escape)
			}
		})
	}
}
