package flow

import (
	"io"
	"slices"
)

const (
	// MaxHolders is how many regions a reader may have around one word.
	MaxHolders = 64
	// maxRegionBytes bounds the memory for one document's regions, by the two costs.
	maxRegionBytes = 256 << 20
	regionCost     = 64
	valueCost      = 48
)

// A Holder is an element of a file, such as a speech. Each unbroken run of the text that
// it holds is a region, so a note that is moved stays inside all that held it.
type Holder struct {
	Name       string
	Attributes map[string][]string
}

// A Region is a stretch of the output.
type Region struct {
	Name       string
	Start, End int
	Attributes map[string][]string
}

// holding is what a Writer knows about regions. Like a gap, a region starts only once
// text follows.
type holding struct {
	holders []*Holder // of the next text
	changed bool      // they may not be those of the last
	current []run
	regions []Region
	cost    int

	aside   bool // the text is for Insert, so changes are kept instead of regions
	changes []change
}

type run struct {
	*Holder
	start int
}

type change struct {
	offset  int
	holders []*Holder
}

// Aside returns a Writer for text that [Writer.Insert] will bring into w.
func (w *Writer) Aside(out io.Writer) *Writer {
	aside := NewWriter(out)
	aside.KeepTokens, aside.aside = w.KeepTokens, true
	aside.TurnTo(w.page)
	return aside
}

// Within puts the next text in some holders. It must be called again if they change.
func (w *Writer) Within(holders []*Holder) { w.holders, w.changed = holders, true }

// changeRegions is called before some text. The text before that ends at end.
func (w *Writer) changeRegions(end int) {
	if w.changed = false; w.aside {
		w.keepChange()
		return
	}
	same := 0
	for same < min(len(w.current), len(w.holders)) && w.current[same].Holder == w.holders[same] {
		same++
	}
	kept := w.current[:same]
	for _, r := range w.current[same:] {
		if slices.Contains(w.holders[same:], r.Holder) {
			kept = append(kept, r)
		} else if r.start < end {
			w.regions = append(w.regions, Region{r.Name, r.start, end, r.Attributes})
		}
	}
	for _, h := range w.holders[same:] {
		if !slices.ContainsFunc(kept[same:], func(r run) bool { return r.Holder == h }) && w.afford(h) {
			kept = append(kept, run{h, int(w.length())})
		}
	}
	w.current = kept
}

func (w *Writer) keepChange() {
	if last := len(w.changes) - 1; w.TooManyRegions() || last >= 0 && slices.Equal(w.changes[last].holders, w.holders) {
		return
	}
	c := change{offset: int(w.length())}
	if w.cost += regionCost + 8*len(w.holders); len(w.holders) == 0 || w.afford(w.holders[len(w.holders)-1]) {
		c.holders = slices.Clone(w.holders)
	}
	w.changes = append(w.changes, c)
}

func (w *Writer) afford(h *Holder) bool {
	if w.TooManyRegions() {
		return false
	}
	w.cost += regionCost
	for _, values := range h.Attributes {
		for _, value := range values {
			w.cost += valueCost + len(value)
		}
	}
	return !w.TooManyRegions()
}

// TooManyRegions reports whether some text was left without its regions.
func (w *Writer) TooManyRegions() bool { return w.cost > maxRegionBytes }

// forgetRegions takes them out of text that was taken back.
func (w *Writer) forgetRegions() {
	end := int(w.length())
	for i := range w.current {
		w.current[i].start = min(w.current[i].start, end)
	}
	for i := len(w.regions) - 1; i >= 0 && w.regions[i].End > end; i-- {
		if w.regions[i].End = end; w.regions[i].Start >= end {
			w.regions = slices.Delete(w.regions, i, i+1)
		}
	}
	for i := len(w.changes) - 1; i >= 0 && w.changes[i].offset > end; i-- {
		w.changes[i].offset = end
	}
}

// insertHeld is Lines for what another Writer has output from an offset on, inside the
// holders that it had there.
func (w *Writer) insertHeld(from *Writer, offset int, text []byte) {
	for len(text) > 0 {
		for len(from.changes) > 1 && from.changes[1].offset <= offset {
			from.changes = from.changes[1:]
		}
		size := len(text)
		if len(from.changes) > 1 {
			size = min(size, from.changes[1].offset-offset)
		}
		if len(from.changes) > 0 {
			w.Within(from.changes[0].holders)
		}
		w.Lines(text[:size])
		text, offset = text[size:], offset+size
	}
	if from.TooManyRegions() {
		w.cost = from.cost
	}
}

// Regions ends those that are open and returns all, once w is closed.
func (w *Writer) Regions() []Region {
	w.Within(nil)
	w.changeRegions(int(w.length()) - len("\n"))
	return w.regions
}

// AddRegion gives a holder some of the text so far.
func (w *Writer) AddRegion(h *Holder, start, end int) {
	if w.afford(h) {
		w.regions = append(w.regions, Region{h.Name, start, end, h.Attributes})
	}
}
