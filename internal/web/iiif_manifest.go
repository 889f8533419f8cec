package web

import (
	"cmp"
	"context"
	"image"
	"net/url"
	"slices"
	"strconv"
	"strings"
)

const (
	presentationContext = "http://iiif.io/api/presentation/3/context.json"
	thumbnailWidth      = "200"
)

// manifest answers in IIIF Presentation 3.
func (s *server) manifest(ctx context.Context, p *parameters, v volume, _ *struct{}) (any, error) {
	pages, err := s.scans(ctx, p.index, v.ID, nil)
	if err != nil {
		return nil, err
	} else if len(pages) == 0 {
		return nil, errNotScanned
	}
	var canvases, metadata []object
	size := image.Pt(2480, 3508) // a canvas must have one: that of the page before, or A4 at 300 dots an inch
	for _, page := range pages {
		if page.canvas.X > 0 && page.canvas.Y > 0 {
			size = page.canvas
		}
		canvases = append(canvases, v.describeCanvas(page, size))
	}
	for name, values := range v.Fields.All() {
		metadata = append(metadata, object{"label": inNoLanguage(name), "value": inNoLanguage(values...)})
	}
	label := inNoLanguage(cmp.Or(v.Fields.First("title"), v.ID))
	manifest := object{
		"@context": presentationContext, "id": v.base + "manifest", "type": "Manifest", "label": label, "items": canvases,
		"homepage": []object{{"id": v.site + "?view=reader&id=" + url.QueryEscape(v.ID), "type": "Text", "format": "text/html", "label": label}},
		"service":  []object{{"@context": searchContext, "@id": v.base + "search", "@type": "SearchService1", "profile": searchProfile}},
	}
	if metadata != nil {
		manifest["metadata"] = metadata
	}
	answer := encode(manifest)
	answer.mediaType = `application/ld+json;profile="` + presentationContext + `"`
	return answer, nil
}

// describeCanvas leaves a page without an image empty, so that the others keep their numbers.
func (v volume) describeCanvas(page scan, size image.Point) object {
	id, painted := v.canvas(page.Image), []object{}
	canvas := object{
		"id": id, "type": "Canvas", "width": size.X, "height": size.Y,
		"label": inNoLanguage(cmp.Or(page.Label, "["+strconv.Itoa(page.Image)+"]")),
	}
	body := object{"id": page.URL, "type": "Image"}
	switch {
	case page.mediaType != "":
		body["id"], body["format"], body["width"], body["height"] = v.site+page.URL, page.mediaType, size.X, size.Y
		canvas["thumbnail"] = []object{{"id": v.site + page.URL + "&width=" + thumbnailWidth, "type": "Image"}}
	case page.Service != "":
		body["service"] = []object{describeService(page.Service)}
	}
	if page.URL != "" {
		painted = append(painted, object{"id": id + "/image", "type": "Annotation", "motivation": "painting", "target": id, "body": body})
	}
	canvas["items"] = []object{{"id": id + "/page", "type": "AnnotationPage", "items": painted}}
	return canvas
}

// describeService tells the version from the URL. A viewer learns the truth from the service's own description.
func describeService(base string) object {
	names := strings.Split(base, "/")
	if slices.ContainsFunc(names[:len(names)-1], func(name string) bool { return name == "3" || name == "v3" }) {
		return object{"id": base, "type": "ImageService3", "profile": "level1"}
	}
	return object{"@id": base, "@type": "ImageService2", "profile": "http://iiif.io/api/image/2/level1.json"}
}

func inNoLanguage(values ...string) object {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = plain(value)
	}
	return object{"none": texts}
}
