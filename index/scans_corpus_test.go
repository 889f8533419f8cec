package index_test

import (
	"encoding/xml"
	"errors"
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/index"
)

// plainElement is any element of ALTO or PAGE, as package xml reads it.
type plainElement struct {
	XMLName  xml.Name
	Content  string         `xml:"CONTENT,attr"`
	Whole    string         `xml:"SUBS_CONTENT,attr"`
	X        float64        `xml:"HPOS,attr"`
	Y        float64        `xml:"VPOS,attr"`
	W        float64        `xml:"WIDTH,attr"`
	H        float64        `xml:"HEIGHT,attr"`
	Text     string         `xml:"TextEquiv>Unicode"`
	Children []plainElement `xml:",any"`
	Coords   struct {
		Points string `xml:"points,attr"`
	}
}

// plainWord is expected in a box: exactly, to a pixel if it is estimated, or anywhere inside if its line was corrected.
type plainWord struct {
	text, whole, how string
	box              image.Rectangle
}

func (e plainElement) bounds() (r image.Rectangle) {
	if e.Coords.Points == "" {
		return image.Rect(int(e.X), int(e.Y), int(e.X+e.W), int(e.Y+e.H))
	}
	r = image.Rectangle{image.Pt(math.MaxInt, math.MaxInt), image.Pt(0, 0)}
	for point := range strings.FieldsSeq(e.Coords.Points) {
		var x, y int
		_, _ = fmt.Sscanf(point, "%d,%d", &x, &y)
		r = image.Rect(min(r.Min.X, x), min(r.Min.Y, y), max(r.Max.X, x), max(r.Max.Y, y))
	}
	return r
}

func spread(text, whole string, line image.Rectangle) (words []plainWord) {
	tokens := strings.Fields(text)
	if len(tokens) == 1 {
		return []plainWord{{tokens[0], whole, "exact", line}}
	}
	at, total := 0, utf8.RuneCountInString(strings.Join(tokens, " "))
	for _, token := range tokens {
		end := at + utf8.RuneCountInString(token)
		words = append(words, plainWord{token, whole, "estimated", image.Rect(line.Min.X+line.Dx()*at/total, line.Min.Y, line.Min.X+line.Dx()*end/total, line.Max.Y)})
		at = end + 1
	}
	return words
}

func (e plainElement) words() (words []plainWord) {
	for _, child := range e.Children {
		words = append(words, child.words()...)
	}
	tokens := strings.Fields(e.Text)
	switch {
	case e.XMLName.Local == "String":
		return spread(e.Content, e.Whole, e.bounds())
	case len(tokens) == 0:
	case len(words) == 0:
		return spread(e.Text, "", e.bounds())
	case e.XMLName.Local == "TextLine":
		room, corrected := e.bounds(), make([]plainWord, len(tokens))
		for _, word := range words {
			room = room.Union(word.box)
		}
		differences := 0
		for i, token := range tokens {
			if corrected[i] = (plainWord{token, "", "corrected", room}); len(tokens) != len(words) {
				differences = len(tokens) + 1
			} else if words[i].text != token {
				differences, words[i].text = differences+1, token
			}
		}
		if differences > 1 {
			return corrected
		}
	}
	return words
}

func lettersOf(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return !unicode.In(r, unicode.L, unicode.Nd, unicode.M) }), "")
}

func (w plainWord) isAt(box image.Rectangle, match string) bool {
	if own := lettersOf(w.text); !strings.Contains(own, match) && !strings.Contains(match, own) && !strings.Contains(lettersOf(w.whole), match) &&
		!strings.HasSuffix(match, lettersOf(strings.FieldsFunc(w.text, unicode.IsPunct)[0])) {
		return false
	}
	switch w.how {
	case "corrected":
		return box.In(w.box)
	case "estimated":
		return box.In(w.box.Inset(-1)) && box.Dx() >= w.box.Dx()-1 && box.Dy() == w.box.Dy()
	}
	return box == w.box
}

func TestRealBoxesAgreeWithAPlainReading(t *testing.T) {
	root, sizes := corpusPath(t, "scans"), map[bool]int64{}
	var ix *index.Index
	words := 0
	for _, bare := range []bool{true, false} {
		dir := t.TempDir()
		w, err := index.OpenWriter(dir, index.Options{})
		succeed(t, err)
		_, err = w.AddFiles(t.Context(), []string{root}, index.FileOptions{Volumes: true, NoBoxes: bare, Strict: true})
		succeed(t, errors.Join(err, w.Commit(t.Context()), w.Close()))
		ix = openUntilEnd(t, dir)
		stats, err := ix.Stats(t.Context())
		succeed(t, err)
		sizes[bare], words = stats.StoreBytes, stats.Words
	}
	type page struct {
		id    string
		image int
	}
	stored := map[page]map[image.Rectangle][]string{}
	_, err := ix.Concordance(t.Context(), "/.+/", index.ConcordanceOptions{Context: -1}, func(l index.ConcordanceLine) error {
		if len(l.Boxes) == 0 {
			t.Errorf("%s:%d: %q has no box", l.ID, l.Line, l.Match)
		}
		for _, b := range l.Boxes {
			at, box := page{l.ID, b.Image}, image.Rect(b.X, b.Y, b.X+b.W, b.Y+b.H)
			if stored[at] == nil {
				stored[at] = map[image.Rectangle][]string{}
			}
			stored[at][box] = append(stored[at][box], lettersOf(l.Match))
		}
		return nil
	})
	succeed(t, err)
	counts := map[string]int{}
	succeed(t, ix.Documents(t.Context(), func(d index.Document) error {
		pattern := filepath.Join(filepath.Dir(d.ID), "[op]*", "*.xml")
		if d.Format == "volume" {
			pattern = filepath.Join(d.ID, "*.xml")
		}
		files, _ := filepath.Glob(pattern)
		for i, file := range files {
			var whole plainElement
			data, err := os.ReadFile(file)
			succeed(t, errors.Join(err, xml.Unmarshal(data, &whole)))
			boxes, explained := stored[page{d.ID, i + 1}], map[image.Rectangle]bool{}
			for _, word := range whole.words() {
				word.box = word.box.Intersect(image.Rect(0, 0, 1<<20, 1<<20))
				if lettersOf(word.text) == "" { // which has a box only as a part of a cut word
					explained[word.box] = word.whole != ""
					continue
				}
				found := false
				for box, matches := range boxes {
					if box.Overlaps(word.box) && slices.ContainsFunc(matches, func(m string) bool { return word.isAt(box, m) }) {
						explained[box], found = true, true
					}
				}
				if counts[word.how]++; !found {
					t.Errorf("%s: no box for %+v", file, word)
				}
			}
			counts["pages"]++
			for box, matches := range boxes {
				if !explained[box] {
					t.Errorf("%s has no %v for %q", file, box, matches)
				}
			}
		}
		return nil
	}))
	each := float64(sizes[false]-sizes[true]) / float64(words)
	if t.Logf("%v, and %.2f bytes a word", counts, each); counts["pages"] != 113 || each > 6 {
		t.Fail()
	}
}
