package markup

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/about"
	"github.com/ctsearch/ctsearch/corpus/internal/flow"
)

// What a METS file says is held in memory, up to about maxMETS bytes.
const (
	maxMETS  = 128 << 20
	metsCost = 256
)

var errMETSSize = errors.New("what the METS file lists takes more than 128 MiB of memory")

// METS is what such a file says of a volume.
type METS struct {
	Facts about.Facts
	Files []*ListedFile
	Pages []*Division
	// Physical is set if the pages have a structure of their own.
	Physical bool
	// Divisions are the logical structure. Each comes after its Parent.
	Divisions []*Division
}

// A ListedFile is one of the file section.
type ListedFile struct {
	// Group is the use or the id of its group, and Type its media type, both in lower case.
	Group, Type string
	Links       []string
	// Width and Height are those of an image, if they are given.
	Width, Height int
	// HasAreas is set if some division is a part of it.
	HasAreas bool

	described []string
}

// A Division is a page, or a part of the logical structure.
type Division struct {
	Parent      *Division
	Type, Title string
	Authors     []string
	// Label is a page's printed number, or "".
	Label string
	// Areas are what it holds beside its children. A page has those of its children too.
	Areas []Area
	// Linked has the ranges of pages that it holds whole, from the first to the last.
	Linked [][2]int

	children  []*Division
	described []string
	order     int
	pages     [2]int // of a physical one: its first page, and the one after its last
}

// An Area is a file, or the elements in it from one id to another.
type Area struct {
	File       *ListedFile
	Begin, End string
	// IsShape is set for a part that is given in any other way.
	IsShape bool

	fileID string
}

// metsReader gathers the sections, which refer to each other by ids.
type metsReader struct {
	METS
	label     string
	files     map[string]*ListedFile
	divisions map[string]*Division
	facts     map[string]about.Facts
	factIDs   []string
	sizes     map[string][2]int
	maps      []*Division // each stands for a structMap
	links     [][2]string

	groups []string
	file   *ListedFile
	open   []*Division
	size   int
}

// ReadMETS reads a METS file of version 1 or 2. With an error, it returns what came before that.
func ReadMETS(in io.Reader) (*METS, error) {
	r := &metsReader{files: map[string]*ListedFile{}, divisions: map[string]*Division{}, facts: map[string]about.Facts{}, sizes: map[string][2]int{}}
	s, err := newScanner(in), errTruncated
	for kind := s.next(); kind != endOfInput && r.size <= maxMETS; kind = s.next() {
		if kind == startToken {
			r.start(s)
		}
		if kind == endToken || kind == startToken && s.tag.empty {
			if r.end(s.tag.Name); s.tag.Name == "mets" {
				err = nil
			}
		}
	}
	if r.size > maxMETS {
		err = errMETSSize
	}
	r.arrange()
	return &r.METS, cmp.Or(s.failure(), err)
}

func (r *metsReader) start(s *scanner) {
	t, id := &s.tag, s.tag.Attribute("id")
	switch t.Name {
	case "mets":
		r.label = t.Attribute("label")
	case "dmdsec", "techmd", "sourcemd", "digiprovmd", "rightsmd", "md":
		r.describe(id, readElement(s, &s.token, nil))
		return
	case "filegrp":
		r.groups = append(r.groups, strings.ToLower(cmp.Or(t.Attribute("use"), id)))
	case "file":
		r.file = &ListedFile{Group: strings.ToLower(t.Attribute("use")), Type: strings.ToLower(t.Attribute("mimetype")), described: references(t)}
		if len(r.groups) > 0 {
			r.file.Group = cmp.Or(r.file.Group, r.groups[len(r.groups)-1])
		}
		r.Files, r.files[id] = append(r.Files, r.file), r.file
	case "flocat":
		if link := cmp.Or(t.Attribute("href"), t.Attribute("locref")); r.file != nil && link != "" {
			r.file.Links = append(r.file.Links, link)
		}
	case "structmap":
		r.open = []*Division{{Type: strings.ToLower(t.Attribute("type") + " " + t.Attribute("label"))}}
		r.maps = append(r.maps, r.open[0])
	case "div":
		r.startDivision(t, id)
	case "fptr", "area":
		if len(r.open) > 0 && t.Has("fileid") {
			d, a := r.open[len(r.open)-1], Area{fileID: t.Attribute("fileid"), IsShape: t.Has("coords") || t.Has("begin")}
			if t.Has("begin") && strings.EqualFold(cmp.Or(t.Attribute("betype"), "idref"), "idref") {
				a.Begin, a.End, a.IsShape = t.Attribute("begin"), cmp.Or(t.Attribute("end"), t.Attribute("begin")), false
			}
			if last := len(d.Areas) - 1; last >= 0 && d.Areas[last] == (Area{fileID: a.fileID}) { // the area narrows its fptr
				d.Areas = d.Areas[:last]
			}
			d.Areas = append(d.Areas, a)
		}
	case "smlink":
		r.links = append(r.links, [2]string{strings.TrimPrefix(t.Attribute("from"), "#"), strings.TrimPrefix(t.Attribute("to"), "#")})
	default:
		return
	}
	r.size += metsCost + 2*len(t.values)
}

func references(t *Tag) []string {
	return strings.Fields(t.Attribute("dmdid") + " " + t.Attribute("admid") + " " + t.Attribute("mdid"))
}

func (r *metsReader) startDivision(t *Tag, id string) {
	if len(r.open) == 0 {
		return
	}
	parent := r.open[len(r.open)-1]
	if len(r.open) >= maxDepth {
		r.open = append(r.open, parent)
		return
	}
	d := &Division{Parent: parent, Type: t.Attribute("type"), Title: t.Attribute("label"), Label: t.Attribute("orderlabel"), described: references(t)}
	d.order, _ = strconv.Atoi(strings.TrimSpace(t.Attribute("order")))
	parent.children, r.open, r.divisions[id] = append(parent.children, d), append(r.open, d), d
}

func (r *metsReader) end(name string) {
	switch {
	case name == "filegrp" && len(r.groups) > 0:
		r.groups = r.groups[:len(r.groups)-1]
	case name == "div" && len(r.open) > 1:
		r.open = r.open[:len(r.open)-1]
	case name == "structmap":
		r.open = nil
	}
}

// arrange finds the pages and the logical structure.
func (r *metsReader) arrange() {
	isLogical := func(m *Division) bool { return strings.Contains(m.Type, "logical") }
	for _, m := range r.maps {
		m.walk(r.resolve)
	}
	physical := slices.IndexFunc(r.maps, func(m *Division) bool { return strings.Contains(m.Type, "physical") })
	if physical < 0 {
		physical = slices.IndexFunc(r.maps, func(m *Division) bool { return !isLogical(m) && m.hasFiles() })
	}
	if r.Physical = physical >= 0; r.Physical {
		r.findPages(r.maps[physical])
		if !slices.ContainsFunc(r.Pages, func(page *Division) bool { return page.order == 0 }) && r.ordersDiffer() {
			slices.SortFunc(r.Pages, func(a, b *Division) int { return cmp.Compare(a.order, b.order) })
		}
		r.numberPages()
	}
	for _, link := range r.links {
		if from, to := r.divisions[link[0]], r.divisions[link[1]]; from != nil && to != nil && to.pages[1] > 0 {
			from.Linked = append(from.Linked, [2]int{to.pages[0], to.pages[1] - 1})
		}
	}
	var roots []*Division
	for i, m := range r.maps {
		if i != physical && isLogical(m) {
			m.walk(func(d *Division) { r.Divisions = append(r.Divisions, d) })
			roots = append(roots, m)
		}
	}
	if r.Physical {
		r.listParts(r.maps[physical])
		roots = append(roots, r.maps[physical])
	}
	r.describeWhole(roots)
}

// walk visits the divisions below d, each before its children.
func (d *Division) walk(visit func(*Division)) {
	for _, child := range d.children {
		visit(child)
		child.walk(visit)
	}
}

func (r *metsReader) resolve(d *Division) {
	for i := range d.Areas {
		if a := &d.Areas[i]; r.files[a.fileID] != nil {
			a.File = r.files[a.fileID]
			a.File.HasAreas = a.File.HasAreas || a.Begin != ""
		}
	}
	d.Areas = slices.DeleteFunc(d.Areas, func(a Area) bool { return a.File == nil })
}

func (d *Division) hasFiles() bool {
	return len(d.Areas) > 0 || slices.ContainsFunc(d.children, (*Division).hasFiles)
}

// IsPage reports whether its type says so.
func (d *Division) IsPage() bool { return strings.HasSuffix(strings.ToLower(d.Type), "page") }

// findPages takes those that are called pages, and else the innermost divisions with files.
func (r *metsReader) findPages(parent *Division) {
	for _, d := range parent.children {
		if found := len(r.Pages); !d.IsPage() {
			if r.findPages(d); len(r.Pages) > found || len(d.Areas) == 0 {
				continue
			}
		}
		d.walk(func(part *Division) { d.Areas = append(d.Areas, part.Areas...) })
		if d.Label = strings.TrimSpace(d.Label); !strings.ContainsFunc(d.Label, flow.InWord) || strings.EqualFold(d.Label, "NP") {
			if d.Label = ""; isPageLabel(d.Title) {
				d.Label = bareLabel(d.Title)
			}
		}
		r.Pages = append(r.Pages, d)
	}
}

// ordersDiffer is false where each part counts its own pages.
func (r *metsReader) ordersDiffer() bool {
	seen := make(map[int]bool)
	for _, page := range r.Pages {
		seen[page.order] = true
	}
	return len(seen) == len(r.Pages)
}

func (r *metsReader) numberPages() {
	for number, page := range r.Pages {
		for d := page; d != nil; d = d.Parent {
			if d.pages[1] == 0 {
				d.pages[0] = number
			}
			d.pages[1] = number + 1
		}
	}
}

// listParts adds the groups of pages that have a title, such as the volumes of a set.
func (r *metsReader) listParts(physical *Division) {
	physical.walk(func(d *Division) {
		if d.Title != "" && d.pages[1] > 0 && r.Pages[d.pages[0]] != d && d.pages[1]-d.pages[0] < len(r.Pages) {
			r.Divisions = append(r.Divisions, &Division{Type: d.Type, Title: d.Title, Linked: [][2]int{{d.pages[0], d.pages[1] - 1}}})
		}
	})
}
