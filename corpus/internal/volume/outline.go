package volume

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/ctsearch/ctsearch/corpus/internal/flow"
	"github.com/ctsearch/ctsearch/corpus/internal/markup"
	"github.com/ctsearch/ctsearch/internal/input"
)

// An Outline turns the logical structure of a volume into regions of its text.
type Outline struct {
	parts    []*part // each after its parent
	elements map[*input.Member]map[string]*[2]int
	leafOf   map[*input.Member][2]int // the first and the last leaf of each file
	starts   []int                    // the first element of each leaf
}

// A part is a division, and what it holds.
type part struct {
	*markup.Division
	parent *part
	leaves [][2]int
	areas  [][2]*[2]int // the elements at which each begins and ends
	runs   [][2]int     // of pieces, from one up to another
}

// NewOutline returns an empty one.
func NewOutline() *Outline {
	return &Outline{elements: make(map[*input.Member]map[string]*[2]int), leafOf: make(map[*input.Member][2]int)}
}

// Add takes the divisions of a METS file. The main one is that whose leaves are read, and comes first.
func (o *Outline) Add(shelf *Shelf, list *input.Member, mets *markup.METS, isMain bool) {
	found := make(map[*markup.ListedFile]*input.Member)
	leafOf := make(map[*markup.ListedFile][2]int)
	if isMain {
		for number, leaf := range shelf.Leaves(list, mets) {
			for _, file := range slices.Concat(leaf.Texts, leaf.Images) {
				held, known := leafOf[file.ListedFile]
				if held[1] = number; !known {
					held[0] = number
				}
				leafOf[file.ListedFile], o.leafOf[file.Member] = held, held
			}
		}
		delete(o.leafOf, nil)
	}
	parts := make(map[*markup.Division]*part)
	for _, d := range mets.Divisions {
		p := &part{Division: d, parent: parts[d.Parent]}
		for _, area := range d.Areas {
			if _, known := found[area.File]; !known {
				found[area.File] = shelf.Find(list, area.File).Member
			}
			held, known := leafOf[area.File]
			if !known {
				held, known = o.leafOf[found[area.File]]
			}
			if area.Begin != "" {
				p.areas = append(p.areas, [2]*[2]int{o.want(found[area.File], area.Begin), o.want(found[area.File], area.End)})
			} else if known && !area.IsShape {
				p.leaves = append(p.leaves, held)
			}
		}
		if p.areas != nil { // which say more than the pages that they are on
			p.leaves = nil
		} else if isMain && mets.Pages != nil {
			p.leaves = append(p.leaves, d.Linked...)
		}
		parts[d], o.parts = p, append(o.parts, p)
	}
}

func (o *Outline) want(file *input.Member, id string) *[2]int {
	if o.elements[file] == nil {
		o.elements[file] = make(map[string]*[2]int)
	}
	o.elements[file][id] = cmp.Or(o.elements[file][id], new([2]int))
	return o.elements[file][id]
}

// Elements returns those that are wanted of a file, for a [markup.Scan] to fill in.
func (o *Outline) Elements(file *input.Member) map[string]*[2]int { return o.elements[file] }

// StartLeaf is told the first element of each leaf in turn.
func (o *Outline) StartLeaf(element int) { o.starts = append(o.starts, element) }

// ranges returns the first and the last element of each stretch that a part holds itself.
func (o *Outline) ranges(p *part) (all [][2]int) {
	for _, area := range p.areas {
		if area[0][0] > 0 {
			all = append(all, [2]int{area[0][0], max(area[0][1], area[1][1])})
		}
	}
	for _, leaves := range p.leaves {
		if leaves[1]+1 < len(o.starts) {
			all = append(all, [2]int{o.starts[leaves[0]], o.starts[leaves[1]+1] - 1})
		} else if leaves[0] < len(o.starts) {
			all = append(all, [2]int{o.starts[leaves[0]], math.MaxInt})
		}
	}
	return all
}

// Mark gives out a region for each unbroken run of a division's text, and reports whether it could afford all.
func (o *Outline) Mark(out *flow.Writer) bool {
	if len(o.parts) == 0 {
		return true
	}
	pieces := out.Pieces()
	inFiles := make([]int, len(pieces)) // their numbers, in the order of their elements
	for i := range inFiles {
		inFiles[i] = i
	}
	slices.SortStableFunc(inFiles, func(a, b int) int { return cmp.Compare(pieces[a].Element, pieces[b].Element) })
	work := flow.MaxHolders*len(pieces) + 1<<16
	for _, p := range slices.Backward(o.parts) {
		for _, elements := range o.ranges(p) {
			at := sort.Search(len(inFiles), func(i int) bool { return pieces[inFiles[i]].Element >= elements[0] })
			for ; at < len(inFiles) && pieces[inFiles[at]].Element <= elements[1] && work > 0; at, work = at+1, work-1 {
				p.runs = extend(p.runs, [2]int{inFiles[at], inFiles[at] + 1})
			}
		}
		slices.SortFunc(p.runs, func(a, b [2]int) int { return a[0] - b[0] })
		var runs [][2]int
		for _, run := range p.runs {
			runs = extend(runs, run)
		}
		if work -= len(runs); work <= 0 {
			return false
		}
		holder := p.holder()
		for _, run := range runs {
			out.AddRegion(holder, pieces[run[0]].Start, pieces[run[1]-1].End)
		}
		if p.runs = nil; p.parent != nil && !out.TooManyRegions() {
			p.parent.runs = append(p.parent.runs, runs...)
		}
	}
	return true
}

// extend joins a run to the last, if it starts in that or at its end.
func extend(runs [][2]int, run [2]int) [][2]int {
	if last := len(runs) - 1; last >= 0 && runs[last][0] <= run[0] && run[0] <= runs[last][1] {
		runs[last][1] = max(runs[last][1], run[1])
		return runs
	}
	return append(runs, run)
}

func (p *part) holder() *flow.Holder {
	attributes := make(map[string][]string)
	for name, values := range map[string][]string{"type": {p.Type}, "title": {p.Title}, "author": p.Authors} {
		if len(values) > 0 && values[0] != "" {
			attributes[name] = values
		}
	}
	return &flow.Holder{Name: "div", Attributes: attributes}
}
