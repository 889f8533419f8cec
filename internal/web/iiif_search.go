package web

import (
	"context"
	"fmt"
	"image"
	"maps"
	"slices"
	"sort"
	"strconv"
	"strings"
	"unicode"

	"github.com/ctsearch/ctsearch/index"
)

const (
	searchContext = "http://iiif.io/api/search/1/context.json"
	searchProfile = "http://iiif.io/api/search/1/search"
	hitsOnPage    = 200
)

type volumeSearch struct {
	index.QueryOptions
	Page       int    `option:"page" default:"1" range:"1..1000000" help:"the page of results"`
	Motivation string `option:"motivation" help:"the kinds of annotation, between spaces; all here are painting"`
}

// searchVolume answers in IIIF Content Search 1: a hit for each match, and an annotation for each of its boxes.
func (s *server) searchVolume(ctx context.Context, p *parameters, v volume, r *volumeSearch) (any, error) {
	ignored := slices.DeleteFunc([]string{"date", "user"}, func(name string) bool { return len(p.all(name)) == 0 })
	images, err := p.index.Images(ctx, v.ID)
	if err != nil {
		return nil, err
	} else if len(images) == 0 {
		return nil, errNotScanned
	}
	var matches []index.Snippet
	first, total := (r.Page-1)*hitsOnPage, 0
	if strings.TrimSpace(p.Query) != "" && (r.Motivation == "" || slices.Contains(strings.Fields(r.Motivation), "painting")) {
		matches, total, err = p.index.Matches(ctx, v.ID, p.Query, index.MatchesOptions{QueryOptions: r.QueryOptions, Offset: first, Limit: hitsOnPage})
		if err != nil {
			return nil, err
		}
	}
	annotations, hits, page := []object{}, []object{}, scan{}
	for _, match := range matches {
		var targets []string
		for _, box := range match.Boxes {
			if box.Image > len(images) { // a commit came between the two questions
				break
			} else if box.Image != page.Image {
				page = s.describeImage(v.ID, box.Image, images[box.Image-1])
			}
			at := scaled(image.Rect(box.X, box.Y, box.X+box.W, box.Y+box.H), image.Pt(page.Width, page.Height), page.canvas)
			targets = append(targets, fmt.Sprintf("%s#xywh=%d,%d,%d,%d", v.canvas(box.Image), at.Min.X, at.Min.Y, max(at.Dx(), 1), max(at.Dy(), 1)))
		}
		if targets == nil { // without boxes it gets its whole page
			number := sort.Search(len(images), func(i int) bool { return images[i].Offset > match.Offset+match.Marks[0][0] })
			targets = []string{v.canvas(max(number, 1))}
		}
		own, hit := v.describeMatch(match, targets)
		annotations, hits = append(annotations, own...), append(hits, hit)
	}
	pageURL := func(page int) string {
		values := maps.Clone(p.values)
		if values.Del("page"); page > 1 {
			values.Set("page", strconv.Itoa(page))
		}
		return v.base + "search?" + values.Encode()
	}
	last := max((total+hitsOnPage-1)/hitsOnPage, 1)
	within := object{"@type": "sc:Layer", "total": total, "first": pageURL(1), "last": pageURL(last)}
	list := object{
		"@context": []string{"http://iiif.io/api/presentation/2/context.json", searchContext}, "@id": pageURL(r.Page), "@type": "sc:AnnotationList",
		"within": within, "startIndex": first, "resources": annotations, "hits": hits,
	}
	if len(ignored) > 0 {
		within["ignored"] = ignored
	}
	if r.Page > 1 {
		list["prev"] = pageURL(min(r.Page-1, last))
	}
	if r.Page < last {
		list["next"] = pageURL(r.Page + 1)
	}
	return list, nil
}

func (v volume) describeMatch(match index.Snippet, targets []string) (annotations []object, hit object) {
	from, to := match.Marks[0][0], match.Marks[0][1]
	var ids []string
	before, text, after := match.Text[:from], inOneLine(match.Text[from:to]), match.Text[to:]
	words := strings.Fields(text)
	for i, target := range targets {
		chars := text
		if len(words) == len(targets) {
			chars = words[i]
		}
		ids = append(ids, fmt.Sprintf("%sannotation/%d-%d-%d", v.base, match.Offset+from, match.Offset+to, i+1))
		annotations = append(annotations, object{
			"@id": ids[i], "@type": "oa:Annotation", "motivation": "sc:painting", "on": target,
			"resource": object{"@type": "cnt:ContentAsText", "chars": chars},
		})
	}
	inWord := func(r rune) bool { return !unicode.IsSpace(r) }
	if match.Offset > 0 {
		before = strings.TrimLeftFunc(before, inWord)
	}
	if match.Offset+len(match.Text) < v.Bytes {
		after = strings.TrimRightFunc(after, inWord)
	}
	return annotations, object{"@type": "search:Hit", "annotations": ids, "before": inOneLine(before), "match": text, "after": inOneLine(after)}
}

func inOneLine(text string) string {
	return plain(strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) {
			return ' '
		}
		return r
	}, text))
}
