package markup

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

// maxScanned bounds the pages of one Scan.
const maxScanned = 250_000

var errScanSize = errors.New("it has more than 250,000 pages")

// IsOCR reports whether the dialect says where its words are printed.
func (d Dialect) IsOCR() bool { return d == ALTO || d == PAGE || d == FineReader || d == HOCR }

// A Scan reads one file of OCR, or those of a volume as one text.
type Scan struct {
	Pages []ScannedPage
	// Elements has the ids that are wanted of the next file. Reading it fills in the numbers of
	// the first and the last element that each holds, as the pieces of the text have them.
	Elements map[string]*[2]int

	x        *extractor
	isVolume bool
	labels   []string    // for the pages that are still to start in this file
	page     ScannedPage // what this file has said so far of all its pages
	begun    bool        // this file has had the start of a page
	place    int         // of the last page in its volume
	elements int
	// A word in the margins may come between the two parts of one in the body.
	inBody, inMargins altoCut
}

// A ScannedPage is what a file says of one.
type ScannedPage struct {
	Label, Image string
	// Unit is that of ALTO, or else "pixel".
	Unit          string
	Width, Height float32
	// FirstElement is no greater than the number of any on it.
	FirstElement int
}

// NewScan returns a Scan that writes to out.
func NewScan(out *flow.Writer, isVolume bool) *Scan {
	s := &Scan{x: newExtractor(out, new(token)), isVolume: isVolume}
	s.x.scan = s
	return s
}

// Extract writes a file, which makes at least one page for each label. A page whose label is
// "" has the one that the file gives, or else its place. Any dialect but those of OCR is plain text.
func (s *Scan) Extract(r io.Reader, dialect Dialect, labels []string) (err error) {
	x := s.x
	s.labels, s.page, s.begun, x.err, x.heard = labels, ScannedPage{Unit: "pixel"}, false, nil, nil
	if dialect == ALTO {
		s.page.Unit = ""
	}
	s.addPage()
	x.open, x.inNumber, x.calls = append(x.open[:0], element{}), false, flow.Calls{}
	s.turn(&x.open[0], "", 0)
	if dialect.IsOCR() {
		err = ExtractPart(x.body, r, dialect, Bundle{scan: s})
	} else {
		x.body.At(x.open[0].spot, x.open[0].number)
		err = x.body.Copy(r)
	}
	x.body.EndLine()
	x.notes.EndLine()
	for s.begun = true; len(s.labels) > 1 && len(s.Pages) < maxScanned; {
		s.startPage(&x.open[0], "", 0)
	}
	return err
}

// Close writes the notes that still wait.
func (s *Scan) Close() {
	s.x.releaseNotes()
	s.x.body.EndLine()
}

// extractor returns the one for the next file, or a new one if there is no Scan.
func (s *Scan) extractor(out *flow.Writer, current *token) *extractor {
	if s == nil {
		return newExtractor(out, current)
	}
	s.x.tag, s.x.data = &current.tag, &current.text
	return s.x
}

func (s *Scan) addPage() {
	if len(s.Pages) == maxScanned {
		s.x.err = errScanSize
		return
	}
	s.place++
	s.Pages = append(s.Pages, ScannedPage{FirstElement: s.elements + 1})
}

// startPage is given a page's printed number and its place in the volume, as far as the file has them.
func (s *Scan) startPage(e *element, printed string, place int) *ScannedPage {
	if s.begun {
		s.labels = s.labels[min(len(s.labels), 1):]
		s.addPage()
	}
	s.begun = true
	return s.turn(e, printed, place)
}

func (s *Scan) turn(e *element, printed string, place int) *ScannedPage {
	if len(s.labels) > 0 {
		printed = cmp.Or(s.labels[0], printed)
	}
	if !s.isVolume && place < maxScanned {
		s.place = max(s.place, place)
	}
	s.x.pageBreak(e, cmp.Or(strings.TrimSpace(printed), "["+strconv.Itoa(s.place)+"]"))
	page := &s.Pages[len(s.Pages)-1]
	s.page.Label, s.page.FirstElement = s.x.notes.Page().Label(), page.FirstElement
	*page, s.elements = s.page, s.elements+1
	e.spot, e.number = s.newSpot(0, 0, 0, 0), s.elements
	return page
}

func (s *Scan) newSpot(left, top, right, bottom float32) *flow.Spot {
	return &flow.Spot{Page: len(s.Pages) - 1, Left: left, Top: top, Right: right, Bottom: bottom}
}

// locate puts an element's text in a rectangle. Without one it stays in that of its parent.
func (s *Scan) locate(e *element, left, top, right, bottom float32) {
	if spot := s.newSpot(left, top, right, bottom); !spot.IsEmpty() {
		e.spot = spot
	}
}

// count numbers an element that has been classified.
func (s *Scan) count(e *element) {
	s.elements++
	e.number = s.elements
	id, _ := s.x.tag.lookup("id")
	if held, closed := s.Elements[string(id)], e.closed; held != nil {
		held[0], held[1] = e.number, e.number
		e.closed = func(x *extractor, e *element) {
			if held[1] = s.elements; closed != nil {
				closed(x, e)
			}
		}
	}
}

// holdsNotes reports whether running heads and footnotes must wait, so that a phrase runs on to the next page.
func (s *Scan) holdsNotes() bool {
	if s == nil || !s.isVolume {
		return false
	}
	before, _, _ := s.x.body.Mark().Around()
	last, _ := utf8.DecodeLastRune(bytes.TrimRight(before, `»”"') `))
	return len(before) > 0 && !strings.ContainsRune(".!?…", last)
}

// listen passes use the start of an element's text, even if that is not shown.
func (x *extractor) listen(e *element, use func(string)) {
	x.heard = []byte{}
	e.closed = func(x *extractor, _ *element) {
		use(string(bytes.TrimSpace(x.heard)))
		x.heard = nil
	}
}

// measure returns the number in an attribute, or 0.
func (t *Tag) measure(name string) float32 {
	value, _ := t.lookup(name)
	return parseMeasure(bytes.Replace(value, []byte(","), []byte("."), 1))
}

func parseMeasure(text []byte) float32 {
	const limit = 1 << 24
	if value, err := strconv.ParseFloat(string(bytes.TrimSpace(text)), 32); err == nil && value > -limit && value < limit {
		return float32(value)
	}
	return 0
}

// outline gathers the corners of a polygon.
type outline struct {
	flow.Spot
	corners int
}

func (o *outline) add(x, y float32) {
	if o.corners++; o.corners == 1 {
		o.Left, o.Top, o.Right, o.Bottom = x, y, x, y
	}
	o.Left, o.Top, o.Right, o.Bottom = min(o.Left, x), min(o.Top, y), max(o.Right, x), max(o.Bottom, y)
}

// addAll reads "x,y x,y" or "x y x y".
func (o *outline) addAll(points []byte) {
	numbers := bytes.FieldsFunc(points, func(r rune) bool { return r == ',' || r <= ' ' })
	for ; len(numbers) >= 2; numbers = numbers[2:] {
		o.add(parseMeasure(numbers[0]), parseMeasure(numbers[1]))
	}
}
