package web

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/image/tiff"

	"github.com/ctsearch/ctsearch/index"
)

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o755))
	must(t, os.WriteFile(path, []byte(text), 0o644))
}

// writeImage makes a white page of 200 by 300 pixels, with its first word black.
func writeImage(t *testing.T, path string) {
	t.Helper()
	page := image.NewGray(image.Rect(0, 0, 200, 300))
	draw.Draw(page, page.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(page, image.Rect(20, 50, 60, 60), image.Black, image.Point{}, draw.Src)
	var data bytes.Buffer
	if strings.HasSuffix(path, ".tif") {
		must(t, tiff.Encode(&data, page, nil))
	} else {
		must(t, png.Encode(&data, page))
	}
	writeFile(t, path, data.String())
}

// writeVolume takes each page's image and then its words. The OCR saw images of 400 by 600 pixels.
func writeVolume(t *testing.T, folder string, pages ...string) {
	t.Helper()
	var images, texts, order string
	for n := 1; len(pages) > 0; n, pages = n+1, pages[2:] {
		words := ""
		for i, word := range strings.Fields(pages[1]) {
			words += fmt.Sprintf(`<String CONTENT="%s" HPOS="%d" VPOS="100" WIDTH="80" HEIGHT="20"/><SP/>`, word, 40+100*i)
		}
		writeFile(t, fmt.Sprintf("%s/%d.xml", folder, n), `<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#"><Description><MeasurementUnit>pixel</MeasurementUnit></Description>`+
			`<Layout><Page WIDTH="400" HEIGHT="600"><PrintSpace><TextBlock><TextLine>`+words+`</TextLine></TextBlock></PrintSpace></Page></Layout></alto>`)
		images += fmt.Sprintf(`<file ID="i%d" MIMETYPE="image/png"><FLocat LOCTYPE="URL" xlink:href="%s"/></file>`, n, pages[0])
		texts += fmt.Sprintf(`<file ID="t%d" MIMETYPE="text/xml"><FLocat LOCTYPE="URL" xlink:href="%[1]d.xml"/></file>`, n)
		order += fmt.Sprintf(`<div TYPE="page" ORDER="%d"><fptr FILEID="i%[1]d"/><fptr FILEID="t%[1]d"/></div>`, n)
	}
	writeFile(t, folder+"/mets.xml", `<mets xmlns="http://www.loc.gov/METS/" xmlns:xlink="http://www.w3.org/1999/xlink"><fileSec><fileGrp USE="IMAGE">`+images+
		`</fileGrp><fileGrp USE="FULLTEXT">`+texts+`</fileGrp></fileSec><structMap TYPE="PHYSICAL"><div>`+order+`</div></structMap></mets>`)
}

func indexPaths(t *testing.T, options index.FileOptions, paths ...string) *index.Index {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "s.cts")
	w, err := index.OpenWriter(dir, index.Options{Language: "es"})
	must(t, err)
	_, err = w.AddFiles(t.Context(), paths, options)
	must(t, errors.Join(err, w.Commit(t.Context()), w.Close()))
	ix, err := index.Open(dir)
	must(t, err)
	t.Cleanup(func() { must(t, ix.Close()) })
	return ix
}

func withImages(t *testing.T, folder string) (options Options) {
	t.Helper()
	var err error
	options.Images, err = ImageFolder(folder)
	must(t, err)
	return options
}

func (s *site) with(method, path string, headers ...string) reply {
	s.t.Helper()
	request, err := http.NewRequestWithContext(s.t.Context(), method, s.url+path, nil)
	must(s.t, err)
	for ; len(headers) > 0; headers = headers[2:] {
		request.Header.Set(headers[0], headers[1])
	}
	response, err := http.DefaultClient.Do(request)
	must(s.t, err)
	var body bytes.Buffer
	_, err = body.ReadFrom(response.Body)
	must(s.t, errors.Join(err, response.Body.Close()))
	return reply{s.t, path, response.StatusCode, response.Header, body.String()}
}

func (r reply) hasHeader(name, value string) reply {
	r.t.Helper()
	if got := r.header.Get(name); got != value {
		r.t.Errorf("%s: %s is %q, want %q", r.path, name, got, value)
	}
	return r
}

const aManifest, aSearch, anImage = "/iiif/scans%2Fa%2Fmets.xml/manifest", "/iiif/scans%2Fa%2Fmets.xml/search", "/iiif/image?id=scans%2Fa%2Fmets.xml&image="

func TestOnlyRecordedImagesBelowTheFolderAreServed(t *testing.T) {
	t.Chdir(t.TempDir())
	refused := []string{"link.png", "linked/b.png", "out.png", "../../other/x.png", "token.png", "folder.png", "gone.png"}
	pages := []string{"1.png", "mar"}
	for _, name := range refused {
		pages = append(pages, name, "mar")
	}
	writeVolume(t, "all/scans/a", pages...)
	writeVolume(t, "all/scans/b", "b.png", "secreto", "https://hidden.example/1.jpg", "secreto")
	for _, name := range []string{"scans/a/1.png", "scans/b/b.png", "other/x.png"} {
		writeImage(t, "all/"+name)
	}
	t.Chdir("all")
	writeFile(t, "scans/a/token.png", "sesame")
	must(t, os.Mkdir("scans/a/folder.png", 0o755))
	for link, target := range map[string]string{"scans/a/link.png": "../b/b.png", "scans/a/linked": "../b", "scans/a/out.png": "../../other/x.png", "alias": "scans"} {
		if err := os.Symlink(target, link); err != nil {
			t.Skip(err)
		}
	}
	ix := indexPaths(t, index.FileOptions{Include: []string{"*.xml"}}, ".")
	serveIndex(t, ix, Options{}).get(anImage+"1").has(http.StatusNotFound, "no_image")
	serveIndex(t, ix, withImages(t, "scans")).get("/iiif/image?id=scans/b/mets.xml&image=1").has(http.StatusOK)
	serveIndex(t, ix, withImages(t, ".")).get(anImage + "5").has(http.StatusOK)

	options := withImages(t, "alias")
	s := serveIndex(t, ix.Subcorpus("path:scans/a"), options)
	original, err := os.ReadFile("scans/a/1.png")
	must(t, err)
	s.get(anImage+"1").has(http.StatusOK, string(original)).hasHeader("Content-Type", "image/png").hasHeader("Cross-Origin-Resource-Policy", "same-origin")
	for n := range len(refused) + 1 {
		s.get(fmt.Sprint(anImage, n+2)).has(http.StatusNotFound, "no_image")
	}
	if trouble := (<-s.troubles).Error(); !strings.Contains(trouble, "link.png is not served: it is reached through a link") {
		t.Errorf("the log has %q", trouble)
	}
	listed := s.get("/api/images?id=scans/a/mets.xml").has(http.StatusOK, `"image":8`)
	if strings.Count(listed.body, `"url"`) != 1 || strings.Contains(listed.body, ".png") {
		t.Errorf("the list is %s", listed.body)
	}
	for _, path := range []string{"/iiif/image?image=1&id=ID", "/api/images?id=ID", "/iiif/ID/manifest", "/iiif/ID/search?q=secreto"} {
		absent := s.get(strings.Replace(path, "ID", "none", 1))
		s.get(strings.Replace(path, "ID", "scans%2Fb%2Fmets.xml", 1)).has(http.StatusNotFound, absent.body)
	}
	s.get("/").hasHeader("Content-Security-Policy", contentPolicy)

	options.Token = "sesame"
	s = serveIndex(t, ix, options)
	for _, path := range []string{anImage + "1", aManifest, aSearch} {
		s.get(path).has(http.StatusUnauthorized)
		s.with(http.MethodGet, path, "Authorization", "Bearer sesame").has(http.StatusOK)
	}
}

func TestPartsOfImages(t *testing.T) {
	t.Chdir(t.TempDir())
	writeVolume(t, "scans/a", "1.png", "mar", "2.tif", "sol", "3.png", "sal")
	for _, name := range []string{"1.png", "2.tif", "3.png"} {
		writeImage(t, "scans/a/"+name)
	}
	must(t, os.Truncate("scans/a/3.png", 60))
	s := serveIndex(t, indexPaths(t, index.FileOptions{}, "scans"), withImages(t, "."))
	for asked, want := range map[string]string{
		"1&x=40&y=100&w=80&h=20": "(40,10) black", "2&x=40&y=100&w=80&h=20&width=20": "(20,5) black", "2": "(200,300) white",
		"1&width=60": "(67,100) white", "1&width=9999": "(200,300) white", "1&x=380&y=580&w=2147483647": "(10,10) white", "1&width=1": "(1,2) white",
	} {
		got, _, err := image.Decode(strings.NewReader(s.get(anImage + asked).has(http.StatusOK).body))
		must(t, err)
		shade := map[uint8]string{0: "black", 15: "white"}[color.GrayModel.Convert(got.At(0, 0)).(color.Gray).Y/16]
		if described := fmt.Sprint(got.Bounds().Size(), " ", shade); described != want {
			t.Errorf("%s is %s, want %s", asked, described, want)
		}
	}
	s.get(aManifest).has(http.StatusOK, `"format":"image/jpeg","height":300`)
	s.get(aSearch+"?q=sol").has(http.StatusOK, "canvas/2#xywh=20,50,40,10")
	s.get(anImage+"1&x=400").has(http.StatusBadRequest, "outside_image")
	s.get(anImage + "0").has(http.StatusBadRequest)
	s.get(anImage).has(http.StatusOK)
	s.get(anImage+"3&width=50").has(http.StatusNotFound, "no_image")
	version := s.get(anImage + "2").header.Get("ETag")
	s.with(http.MethodGet, anImage+"2", "If-None-Match", version).has(http.StatusNotModified)
	s.with(http.MethodGet, anImage+"2&width=50", "If-None-Match", version).has(http.StatusOK)
}

func TestImagesOnOtherSitesAreLeftToTheBrowser(t *testing.T) {
	t.Chdir(t.TempDir())
	writeVolume(t, "scans/a", "https://images.example/iiif/3/p1/info.json", "mar", "http://old.example:81/p2/full/full/0/default.jpg", "sol",
		"https://images.example/3.jpg", "sal", "https://x.example;script-src/4.jpg", "luz", "https://user:word@x.example/5.jpg", "pan")
	s := serveIndex(t, indexPaths(t, index.FileOptions{}, "scans"), withImages(t, "."))
	s.get("/").hasHeader("Content-Security-Policy", contentPolicy+"; img-src 'self' http://old.example:81 https://images.example")
	manifest := s.get(aManifest).has(http.StatusOK, `"id":"https://images.example/iiif/3/p1/full/max/0/default.jpg"`, `"ImageService3"`,
		`"@id":"http://old.example:81/p2","@type":"ImageService2"`, `"id":"https://images.example/3.jpg"`, "canvas/5")
	if strings.Contains(manifest.body, "x.example") {
		t.Errorf("the manifest is %s", manifest.body)
	}
	s.get("/api/images?id=scans/a/mets.xml&image=3").is(`{"images":[{"image":3,"offset":8,"label":"[3]","width":400,"height":600,"url":"https://images.example/3.jpg"}]}`)
	s.get(anImage + "3").has(http.StatusNotFound)
}

type annotationList struct {
	Next       string
	StartIndex int
	Within     struct{ Total int }
	Resources  []struct {
		On       string
		Resource struct{ Chars string }
	}
	Hits []struct {
		Before, Match, After string
		Annotations          []string
	}
}

func TestContentSearch(t *testing.T) {
	t.Chdir(t.TempDir())
	writeVolume(t, "scans/a", "1.png", "&lt;b&gt; el mar", "2.png", "azul y gris", "3.png", strings.Repeat("ola ", hitsOnPage+5))
	writeVolume(t, "scans/b", "1.png", "mar azul")
	writeFile(t, "scans/c.txt", "mar azul")
	s := serveIndex(t, indexPaths(t, index.FileOptions{}, "scans"), Options{})
	canvas := s.url + "/iiif/scans%2Fa%2Fmets.xml/canvas/"
	found := decode[annotationList](s.get(aSearch + `?q="mar+azul"`).has(http.StatusOK))
	if got, want := fmt.Sprint(found.Resources), fmt.Sprintf("[{%s1#xywh=240,100,80,20 {mar}} {%[1]s2#xywh=40,100,80,20 {azul}}]", canvas); got != want {
		t.Fatalf("got %s, want %s", got, want)
	}
	if hit := found.Hits[0]; len(found.Hits) != 1 || len(hit.Annotations) != 2 || hit.Before != "<\u2060b> el " || !strings.HasSuffix(hit.After, " ola ") {
		t.Errorf("the hits are %+v", found.Hits)
	}
	first := decode[annotationList](s.get(aSearch + "?q=olas&stem=1"))
	second := decode[annotationList](s.get(strings.TrimPrefix(first.Next, s.url)))
	if len(first.Hits) != hitsOnPage || first.Within.Total != hitsOnPage+5 || len(second.Hits) != 5 || second.StartIndex != hitsOnPage || second.Next != "" ||
		second.Resources[0].On != fmt.Sprintf("%s3#xywh=%d,100,80,20", canvas, 40+100*hitsOnPage) {
		t.Errorf("%d hits of %d, and then %+v", len(first.Hits), first.Within.Total, second)
	}
	for _, nothing := range []string{"", "?q=nada", "?q=mar&motivation=commenting", "?q=mar&page=9"} {
		s.get(aSearch+nothing).has(http.StatusOK, `"resources":[]`, `"hits":[]`)
	}
	s.get(aSearch+"?q=mar&motivation=painting&user=x").has(http.StatusOK, `"ignored":["user"]`, "xywh")
	s.get(aSearch + "?q=(").has(http.StatusBadRequest)
	s.get("/iiif/scans%2Fc.txt/search?q=mar").has(http.StatusNotFound, "not_scanned")
	s.get("/iiif/scans%2Fc.txt/manifest").has(http.StatusNotFound, "not_scanned")
	serveIndex(t, indexPaths(t, index.FileOptions{NoBoxes: true}, "scans"), Options{}).get(aSearch+"?q=azul").has(http.StatusOK, `/canvas/2",`)
}

func TestIIIFBehindAProxy(t *testing.T) {
	folder := filepath.ToSlash(filepath.Join(t.TempDir(), "año 1+?#%"))
	writeVolume(t, folder, "1.png", "mar")
	writeImage(t, folder+"/1.png")
	ix, options := indexPaths(t, index.FileOptions{}, folder), withImages(t, folder)
	s, base := serveIndex(t, ix, options), "/iiif/"+strings.ReplaceAll(url.QueryEscape(folder+"/mets.xml"), "+", "%20")
	tidied := url.URL{Path: "/iiif/" + strings.TrimPrefix(folder, "/") + "/mets.xml/manifest"}
	for _, path := range []string{base + "/manifest", tidied.EscapedPath()} {
		s.get(path).has(http.StatusOK, `"id":"`+s.url+base+`/manifest"`)
	}
	headers := []string{"X-Forwarded-Proto", "https", "X-Forwarded-Host", "library.example, inner", "X-Forwarded-Prefix", "/books/"}
	s.with(http.MethodGet, base+"/manifest", headers...).has(http.StatusOK, `"https://library.example/books`+base+`/search"`, `"https://library.example/books/iiif/image?id=`)
	s.with(http.MethodGet, base+"/search?q=mar", headers...).has(http.StatusOK, `"on":"https://library.example/books`+base+`/canvas/1#`)

	var err error
	options.URL, err = ParseURL("https://fixed.example/a/b")
	must(t, err)
	s = serveIndex(t, ix, options)
	s.with(http.MethodGet, base+"/manifest", headers...).has(http.StatusOK, `"https://fixed.example/a/b`+base+`/manifest"`)
	s.send(http.MethodGet, "fixed.example", base+"/manifest").has(http.StatusOK)
	s.send(http.MethodGet, "other.example", base+"/manifest").has(http.StatusForbidden)
}

func TestOtherSitesReadOnlyIIIFAndOnlyIfAllowed(t *testing.T) {
	t.Chdir(t.TempDir())
	writeVolume(t, "scans/a", "1.png", "mar")
	const allow, viewer = "Access-Control-Allow-Origin", "https://viewer.example"
	ix := indexPaths(t, index.FileOptions{}, "scans")
	serveIndex(t, ix, Options{}).with(http.MethodGet, aManifest, "Origin", viewer).hasHeader(allow, "")
	serveIndex(t, ix, Options{Origins: []string{"*"}}).with(http.MethodGet, aManifest, "Origin", viewer).hasHeader(allow, "*").hasHeader("Access-Control-Allow-Credentials", "")
	origin, err := ParseOrigin("HTTPS://Viewer.example:443/mirador/?x=1")
	must(t, err)
	s := serveIndex(t, ix, Options{Origins: []string{origin}, Token: "sesame"})
	s.with(http.MethodOptions, aSearch, "Origin", viewer).has(http.StatusNoContent).hasHeader(allow, viewer)
	s.with(http.MethodOptions, aSearch, "Origin", viewer+".other.example").has(http.StatusMethodNotAllowed).hasHeader(allow, "")
	s.with(http.MethodGet, aSearch, "Origin", viewer).has(http.StatusUnauthorized)
	s.with(http.MethodGet, aSearch, "Origin", viewer, "Authorization", "Bearer sesame").has(http.StatusOK).hasHeader(allow, viewer)
	s.with(http.MethodGet, "/api/documents", "Origin", viewer, "Authorization", "Bearer sesame").has(http.StatusOK).hasHeader(allow, "")
	for _, bad := range []string{"", "null", "viewer.example", "ftp://viewer.example", "https://*.example", "https://año.example"} {
		if _, err := ParseOrigin(bad); err == nil {
			t.Errorf("%q was taken", bad)
		}
	}
}
