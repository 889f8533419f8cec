package browsertest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/web"
)

func TestTryingAgainDoesWhatFailed(t *testing.T) {
	b := visit(t, book())
	b.open("view=reader&id=book&q=ballena")
	b.expects(currentLine, 15_000)
	b.stopServer()
	b.click("#previous-match")
	b.shows(".failure h2", "The server cannot be reached")
	b.startServer()
	b.click(".retry")
	b.expects(currentLine, 29_000)
	b.shows(".failure")

	b.stopServer()
	b.expects(`(document.querySelector(".text").scrollBy(0, -2000), !!document.querySelector(".failure"))`, true)
	b.startServer()
	b.expects(`(document.querySelector(".text").scrollBy(0, document.querySelector(".text").scrollTop ? -50 : 50), !!document.querySelector(".failure"))`, false)

	b.click("#tab-documents")
	b.click("#narrow")
	b.stopServer()
	b.enter("dialog input", "language=es")
	b.shows(".chooser > form + div h2", "The server cannot be reached")
	b.startServer()
	b.click(".chooser > form + div .retry")
	b.expects(filtersInAddress, []string{"language=es"})
}

func TestResultsStandWithoutSuggestions(t *testing.T) {
	b := visit(t, library)
	b.open("")
	b.run(`{ const real = fetch; window.fetch = (url, options) => url.includes("suggest") ? Promise.reject(new Error()) : real(url, options); }`)
	b.enter("#query", "casa")
	b.shows(".hits h3, .failure", "c.txt")
}

// catchFiles keeps the text of what the page would save, in saved.
const catchFiles = `URL.createObjectURL = (file) => { file.text().then((text) => window.saved = text); return "#"; };
	HTMLAnchorElement.prototype.click = function () { window.savedAs = this.download; }; undefined`

func TestAnExportHasTheSettingsOnScreen(t *testing.T) {
	b := visit(t, map[string]string{"a": strings.Repeat("el mar y la sal\n", 300)})
	b.open("view=concordance&q=mar&sample=50")
	b.run(catchFiles)
	b.types(`[name="seed"]`, "7")
	b.click(".export a")
	b.expects(`fetch("api/concordance?q=mar&sample=50&seed=7&context=12&format=csv").then((r) => r.text()).then((csv) => csv === window.saved && savedAs)`, "concordance.csv")

	b.enter(`[name="seed"]`, "-1")
	b.choose(`[name="sample"]`, "")
	b.shows(".summary h2", "300 matches")

	b.run(`document.querySelector(".export a").href += "&n=100001"`)
	b.click(".export a")
	b.shows(".failure h2", "The request was refused")
}

func TestACatalogueAddedLaterIsUsed(t *testing.T) {
	b := visit(t, library)
	b.open("q=pazo")
	b.update(func(w *index.Writer) {
		must(t, w.AddWithFields(t.Context(), "pazos", strings.NewReader(novels[2].text), index.NewFields(novels[2].fields)))
	})
	b.click("#submit")
	b.shows(".hits h3, .byline", "Los pazos", "Pardo Bazán · 1886")
}

func TestAnAddressWithTheToken(t *testing.T) {
	b := visitRecords(t, web.Options{Token: "secreto"}, novels)
	b.do(chromedp.Navigate(fmt.Sprintf("http://any:secreto@%s/?q=pazo", b.address)))
	b.awaitsPage(`document.querySelector(".hits h3")`)
	b.shows(".hits h3", "Los pazos")
	b.expects("document.URL", b.url+"?q=pazo")
}
