package browsertest

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"image/png"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"github.com/ctsearch/ctsearch/index"
	"github.com/ctsearch/ctsearch/internal/web"
)

const chapbookID = "pliego 1/mets.xml"

// whale is the box of "ballena", on the third page. The OCR saw pages of 1200 by 1600, twice the images' size.
var whale = image.Rect(400, 600, 640, 680)

// pageImage is white, but for a blue whale.
func pageImage(number int) *image.RGBA {
	sheet := image.NewRGBA(image.Rect(0, 0, 600, 800))
	draw.Draw(sheet, sheet.Rect, image.White, image.Point{}, draw.Src)
	if number == 3 {
		draw.Draw(sheet, image.Rectangle{whale.Min.Div(2), whale.Max.Div(2)}, image.NewUniform(color.RGBA{B: 255, A: 255}), image.Point{}, draw.Src)
	}
	return sheet
}

// chapbook writes four pages, whose METS file names their images by a pattern. The fourth has no file.
func chapbook(t *testing.T, imagePattern string) (site web.Options, fill func(*index.Writer)) {
	t.Helper()
	t.Chdir(t.TempDir())
	must(t, os.Mkdir("pliego 1", 0o700))
	write := func(name, text string) { must(t, os.WriteFile("pliego 1/"+name, []byte(text), 0o600)) }
	var images, texts, order string
	for n := 1; n <= 4; n++ {
		line := func(word string, box image.Rectangle) string {
			return fmt.Sprintf(`<TextLine><String CONTENT="%s" HPOS="%d" VPOS="%d" WIDTH="%d" HEIGHT="%d"/></TextLine>`, word, box.Min.X, box.Min.Y, box.Dx(), box.Dy())
		}
		lines := strings.Repeat(line("agua", image.Rect(100, 100, 300, 180)), 30)
		if n == 3 {
			lines += line("ballena", whale)
		}
		write(fmt.Sprint(n, ".xml"), `<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#"><Description><MeasurementUnit>pixel</MeasurementUnit></Description>`+
			`<Layout><Page WIDTH="1200" HEIGHT="1600"><PrintSpace><TextBlock>`+lines+`</TextBlock></PrintSpace></Page></Layout></alto>`)
		if data := new(bytes.Buffer); n < 4 {
			must(t, png.Encode(data, pageImage(n)))
			write(fmt.Sprint(n, ".png"), data.String())
		}
		images += fmt.Sprintf(`<file ID="i%d" MIMETYPE="image/png"><FLocat LOCTYPE="URL" xlink:href="%s"/></file>`, n, fmt.Sprintf(imagePattern, n))
		texts += fmt.Sprintf(`<file ID="t%d" MIMETYPE="text/xml"><FLocat LOCTYPE="URL" xlink:href="%[1]d.xml"/></file>`, n)
		order += fmt.Sprintf(`<div TYPE="page" ORDER="%d"><fptr FILEID="i%[1]d"/><fptr FILEID="t%[1]d"/></div>`, n)
	}
	write("mets.xml", `<mets xmlns="http://www.loc.gov/METS/" xmlns:xlink="http://www.w3.org/1999/xlink"><fileSec><fileGrp USE="IMAGE">`+images+
		`</fileGrp><fileGrp USE="FULLTEXT">`+texts+`</fileGrp></fileSec><structMap TYPE="PHYSICAL"><div>`+order+`</div></structMap></mets>`)
	var err error
	site.Images, err = web.ImageFolder(".")
	must(t, err)
	return site, func(w *index.Writer) {
		_, err := w.AddFiles(t.Context(), []string{"pliego 1"}, index.FileOptions{})
		must(t, err)
	}
}

func visitChapbook(t *testing.T, imagePattern string) *tab {
	t.Helper()
	site, fill := chapbook(t, imagePattern)
	return visitSite(t, site, fill)
}

// marksTheWhale waits until, in a picture of an element, a yellow tint covers the blue and little else.
func (b *tab) marksTheWhale(selector string) {
	b.t.Helper()
	b.expects(fmt.Sprintf(`!!document.querySelector(%q)`, selector), true)
	for last := "nothing"; ; time.Sleep(50 * time.Millisecond) {
		shot, err := chromedp.Call(b.ctx, page.CaptureScreenshot, page.CaptureScreenshotParams{})
		if err != nil {
			b.t.Fatalf("%s shows %s (%v)", selector, last, err)
		}
		screen, err := png.Decode(bytes.NewReader(shot.Data))
		must(b.t, err)
		edges := evaluate[[4]int](b, fmt.Sprintf(`((r) => [r.left, r.top, r.right, r.bottom].map(Math.round))(document.querySelector(%q).getBoundingClientRect())`, selector))
		var marked, bare, stray int
		for y := edges[1]; y < edges[3]; y++ {
			for x := edges[0]; x < edges[2]; x++ {
				switch c := color.RGBAModel.Convert(screen.At(x, y)).(color.RGBA); {
				case c.R < 30 && c.B > 230:
					bare++
				case c.R > 50 && c.R < 110 && c.B > 150 && c.B < 210:
					marked++
				case c.R > 240 && c.B > 150 && c.B < 210:
					stray++
				}
			}
		}
		if marked > 500 && bare+stray < marked/8 {
			return
		}
		last = fmt.Sprintf("%d pixels of the word marked, %d not, and %d marked beside it", marked, bare, stray)
	}
}

func TestScanBesideSnippetsAndInTheReader(t *testing.T) {
	b := visitChapbook(t, "%d.png")
	b.open("q=ballena")
	b.marksTheWhale(".scan-strip")
	b.click(".snippet")
	b.shows(".scan-pane .scan-counter", "3 / 4")
	b.marksTheWhale(".scan-view")
	const zoom = `Math.round(100 * document.querySelector(".scan-view .scan").clientWidth / document.querySelector(".scan-view").clientWidth)`
	b.expects(zoom, 100)
	b.click("#scan-larger")
	b.click("#scan-larger")
	b.expects(zoom, 225)
	b.marksTheWhale(".scan-view")

	b.click("#scan-next")
	b.shows(".scan-view .notice:not([hidden])", "There is no image of this page.")
	b.expects(pageInBox, "[4]")
	b.enter("#page", "1")
	b.shows(".scan-pane .scan-counter", "1 / 4")
	b.shows(".scan-view .notice:not([hidden]), .scan-box")
	b.expects(`fetch(document.querySelector(".scan-pane a").href).then((r) => r.json()).then((m) => m.items.length)`, 4)
}

// imageService answers as IIIF does for shares of a page or, unless it cuts, only with whole pages.
func imageService(t *testing.T, cuts bool) string {
	t.Helper()
	service := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var n int
		var x, y, across, down float64
		if !strings.Contains(r.UserAgent(), "browsertest") {
			t.Errorf("%s was asked for by %s", r.URL, r.UserAgent())
		}
		if _, err := fmt.Sscanf(r.URL.Path, "/%d/full/max/0/default.jpg", &n); err == nil && !cuts {
			_ = jpeg.Encode(w, pageImage(n), nil)
		} else if _, err := fmt.Sscanf(strings.Replace(r.URL.Path, "full", "pct:0,0,100,100", 1), "/%d/pct:%g,%g,%g,%g/", &n, &x, &y, &across, &down); err == nil && cuts && !strings.Contains(r.URL.Path, "max") {
			_ = jpeg.Encode(w, pageImage(n).SubImage(image.Rect(int(6*x), int(8*y), int(6*(x+across)), int(8*(y+down)))), nil)
		} else {
			http.NotFound(w, r)
		}
	}))
	t.Cleanup(service.Close)
	return service.URL
}

func TestScanFromAnImageService(t *testing.T) {
	for _, cuts := range []bool{true, false} {
		t.Run(fmt.Sprint("cuts=", cuts), func(t *testing.T) {
			b := visitChapbook(t, imageService(t, cuts)+"/%d/info.json")
			b.open("q=ballena")
			b.marksTheWhale(".scan-strip")
			b.click(".snippet")
			b.marksTheWhale(".scan-view")
		})
	}
}

// visitViewer opens a page on another site, which has the files of the npm package that a variable
// names. It returns the manifest's URL, behind a proxy.
func visitViewer(t *testing.T, variable, html, imagePattern string) (b *tab, manifest string) {
	t.Helper()
	if os.Getenv(variable) == "" {
		t.Skipf("%s names no package; .ci/run browser gets it", variable)
	}
	files := http.NewServeMux()
	files.Handle("/", http.FileServer(http.Dir(filepath.Join(os.Getenv(variable), "dist"))))
	files.HandleFunc("/{$}", func(w http.ResponseWriter, _ *http.Request) {
		_, _ = w.Write([]byte(`<!doctype html><meta charset="utf-8">` + html))
	})
	viewer := httptest.NewServer(files)
	t.Cleanup(viewer.Close)
	site, fill := chapbook(t, imagePattern)
	site.Origins = []string{viewer.URL}
	s := serve(t, site, fill)
	behind, err := url.Parse(s.url)
	must(t, err)
	proxy := httptest.NewServer(http.StripPrefix("/books", &httputil.ReverseProxy{ErrorHandler: func(http.ResponseWriter, *http.Request, error) {}, Rewrite: func(r *httputil.ProxyRequest) {
		r.SetURL(behind)
		r.SetXForwarded()
		r.Out.Header.Set("X-Forwarded-Prefix", "/books")
	}}))
	t.Cleanup(proxy.Close)
	ctx, cancel := context.WithTimeout(browser(t), patience)
	b = &tab{s, ctx} // it does not mind the console, where Mirador has its own warnings
	t.Cleanup(func() {
		defer cancel()
		b.do(chromedp.Navigate("about:blank")) // so that the next test does not hear its console
	})
	b.prefers("en-US")
	b.do(chromedp.EmulateViewport(1100, 700), chromedp.Navigate(viewer.URL))
	return b, proxy.URL + "/books/iiif/" + url.PathEscape(chapbookID) + "/manifest"
}

func TestManifestPassesTheIIIFValidator(t *testing.T) {
	for _, images := range []string{"%d.png", "https://images.example/%d/info.json", "https://images.example/iiif/3/p%d/info.json"} {
		t.Run(images, func(t *testing.T) {
			b, manifest := visitViewer(t, "CTSEARCH_IIIF_PARSER", "", images)
			errorsAfter := func(change string) string {
				return fmt.Sprintf(`(async () => {
					const { validateAuthoredPresentation3 } = await import("/presentation-3/validator.js");
					const manifest = await (await fetch(%q)).json();
					%s;
					return validateAuthoredPresentation3(manifest).issues.filter((issue) => issue.severity === "error").map((issue) => issue.path + ": " + issue.message);
				})()`, manifest, change)
			}
			b.expects(errorsAfter(""), []string{})
			b.expects(errorsAfter("manifest.items[2].height = 0")+".then((all) => all.length > 0)", true)
		})
	}
}

func TestMiradorFindsAWordOnItsPage(t *testing.T) {
	b, manifest := visitViewer(t, "CTSEARCH_MIRADOR", `<div id="viewer"></div><script src="mirador.min.js"></script>`, "%d.png")
	b.run(fmt.Sprintf(`void (window.viewer = Mirador.viewer({
		id: "viewer", windows: [{id: "w", manifestId: %q}], window: {sideBarOpen: true, defaultSideBarPanel: "search"},
	}))`, manifest))
	const canvas, box = `viewer.store.getState().windows.w.canvasId?.split("/").pop()`, `form[aria-label="Search"] input`
	b.expects(canvas, "1")
	b.expects(fmt.Sprintf(`!!document.querySelector(%q)`, box), true)
	b.run(fmt.Sprintf(`document.querySelector(%q).focus()`, box))
	b.press("ballena\r")
	b.shows("aside li strong", "ballena")
	b.expects(canvas, "3")
	b.marksTheWhale(".openseadragon-canvas")
}
