package main

import (
	"bytes"
	"image"
	"image/png"
	"net/http"
	"strings"
	"testing"
)

func TestScansAreServedAsOnOneMachine(t *testing.T) {
	r := newRig(t, 2)
	var picture bytes.Buffer
	must(t, png.Encode(&picture, image.NewGray(image.Rect(0, 0, 200, 300))))
	r.write("book/1.png", picture.String())
	for name, source := range map[string]string{"book/1.xml": "1.png", "book/2.xml": "https://images.example/2.jpg"} {
		r.write(name, `<alto><Description><MeasurementUnit>pixel</MeasurementUnit><sourceImageInformation><fileName>`+source+`</fileName></sourceImageInformation></Description>`+
			`<Layout><Page WIDTH="400" HEIGHT="600"><TextBlock><TextLine><String CONTENT="mar" HPOS="40" VPOS="100" WIDTH="80" HEIGHT="20"/></TextLine></TextBlock></Page></Layout></alto>`)
	}
	r.onBoth("index", "book", "--volumes")
	flags := []string{"--images", "book", "--base-url", "https://library.example"}
	site, single := r.cluster(append(serving(r.bucket), flags...)...).site(), r.single(append(serving("single.cts"), flags...)...).site()
	for path, part := range map[string]string{
		"/api/images?id=book": "iiif/image", "/iiif/book/manifest": "https://images.example/2.jpg", "/iiif/book/search?q=mar": "canvas/1#xywh=20,50,40,10",
		"/iiif/image?id=book&image=1": picture.String(), "/iiif/image?id=book&image=1&width=50": "\xff\xd8",
	} {
		if got, want := get(t, site+path), get(t, single+path); got != want || !strings.Contains(got.body, part) {
			t.Errorf("%s should have %.40q: %s", path, part, difference(got, want))
		}
	}
	page, err := http.Head(site + "/")
	must(t, err)
	must(t, page.Body.Close())
	if policy := page.Header.Get("Content-Security-Policy"); !strings.HasSuffix(policy, "img-src 'self' https://images.example") {
		t.Errorf("the page's policy is %s", policy)
	}
}
