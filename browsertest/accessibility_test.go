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

func TestAxeFindsNothingSerious(t *testing.T) {
	if os.Getenv(axeVariable) == "" {
		t.Skipf("name the folder of axe-core in %s", axeVariable)
	}
	axe, err := os.ReadFile(filepath.Join(os.Getenv(axeVariable), "axe.min.js"))
	must(t, err)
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
			b.run(string(axe) + ";undefined")
			check := func(what string) {
				t.Helper()
				b.settles()
				b.shows(".waiting")
				for _, fault := range evaluate[[]string](b, `axe.run({resultTypes: ["violations"]}).then(({violations}) => violations
					.filter(({impact}) => impact === "serious" || impact === "critical").flatMap(({id, nodes}) => nodes.map(({html}) => id + ": " + html)))`) {
					t.Errorf("%s: %s", what, fault)
				}
			}
			visit := func(parameters string) {
				t.Helper()
				b.run(`import("./state.js").then(({go}) => go("?` + parameters + `"))`)
				check(parameters)
			}
			check("welcome")
			for _, view := range evaluate[[]string](b, `[...document.querySelectorAll(".tabs a")].map(({id}) => id.slice(4))`) {
				visit("q=mar&min_freq=1&where=gender=F&view=" + view)
			}
			for _, parameters := range []string{"", "view=keywords", "q=(mar", "q=mra", "q=mar|pazo", "view=reader&id=a&q=mar&match=exact"} {
				visit(parameters)
			}
			for _, opener := range []string{"#cite", "#record", "#tab-search", "#help", "#narrow"} {
				b.click(opener)
				b.expects(`!!document.querySelector("dialog, .hits")`, true)
				check(opener)
				b.press(kb.Escape)
			}
		})
	}
}
