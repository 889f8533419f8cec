package volume

import (
	"cmp"
	"path"
	"slices"
	"strings"
	"unicode"

	"github.com/ctsearch/ctsearch/corpus/internal/markup"
	"github.com/ctsearch/ctsearch/corpus/internal/picture"
	"github.com/ctsearch/ctsearch/internal/input"
)

// groupTrials is how many files of one kind in a METS file are looked into, to tell whether they are OCR.
const groupTrials = 3

// Kind is what a file is to a volume.
type Kind int

// The kinds.
const (
	Other Kind = iota
	List
	Page
)

// Source is how [Gather] learns about files.
type Source struct {
	input.Shelving
	// Sniff looks into a file, and Read reads all of a METS file. Neither fails.
	Sniff func(input.File) Kind
	Read  func(input.File) *markup.METS
}

type gatherer struct {
	Source
	entries []input.Entry
	shelf   *Shelf
	// taken has the real paths of the members so far, and their volumes.
	taken map[string]*input.Volume
	// heads has the volumes, by the entry in whose place each goes.
	heads map[int]*input.Volume
}

// Gather returns a listing with the files of each volume as one entry.
func Gather(entries []input.Entry, source Source) []input.Entry {
	g := &gatherer{Source: source, entries: entries, taken: make(map[string]*input.Volume), heads: make(map[int]*input.Volume)}
	g.findLists()
	g.findFolders()
	if len(g.heads) == 0 {
		return entries
	}
	var gathered []input.Entry
	for i, e := range entries {
		if v := g.heads[i]; v != nil {
			if len(v.Lists) == 0 {
				e.File = input.File{Path: Folder(e.Path), Name: v.Folder, Below: path.Dir(e.Below), Included: true}
				e.Real = Folder(g.Place(entries[i]))
			}
			e.Bind(v)
		} else if isFile(e) && g.taken[e.Real] != nil {
			continue
		}
		gathered = append(gathered, e)
	}
	return gathered
}

func isFile(e input.Entry) bool { return e.Err == nil && e.Passed == 0 && !e.Pipe && e.Included }

func memberOf(e input.Entry) input.Member { return input.Member{File: e.File, Real: e.Real} }

// shelve makes the shelf only once there is a volume.
func (g *gatherer) shelve(more []input.Entry) {
	if g.shelf == nil {
		g.shelf, more = NewShelf(), slices.Concat(g.entries, more)
	}
	for _, e := range more {
		if isFile(e) {
			g.shelf.add(new(memberOf(e)))
		}
	}
}

// findLists starts with the likeliest, so that most pages are never looked into.
func (g *gatherer) findLists() {
	var candidates, structures []int
	for i, e := range g.entries {
		if kind := extension(e.Name); isFile(e) && (kind == ".xml" || kind == ".mets") && g.MayList(e) {
			candidates = append(candidates, i)
		}
	}
	rank := func(i int) int {
		name := g.entries[i].Name
		return 2*strings.Count(name, "/") - points(1, strings.Contains(strings.ToLower(path.Base(name)), "mets"))
	}
	slices.SortStableFunc(candidates, func(a, b int) int { return cmp.Compare(rank(a), rank(b)) })
	for _, i := range candidates {
		e := g.entries[i]
		if g.taken[e.Real] != nil || g.Sniff(e.File) != List {
			continue
		}
		if g.shelve(nil); e.Below == "" {
			g.shelve(g.Beside(e))
		}
		if mets := g.Read(e.File); mets.Physical {
			g.claim(i, g.listed(e, mets))
		} else {
			structures = append(structures, i)
		}
	}
	// A second file may have only the articles on the pages of the first.
	for _, i := range structures {
		v := g.listed(g.entries[i], g.Read(g.entries[i].File))
		var main *input.Volume
		if len(v.Pages) > 0 {
			main = g.taken[v.Pages[0].Real]
		}
		if main == nil || slices.ContainsFunc(v.Pages, func(page input.Member) bool { return g.taken[page.Real] != main }) {
			g.claim(i, v)
		} else {
			main.Lists, g.taken[v.Lists[0].Real] = append(main.Lists, v.Lists[0]), main
		}
	}
}

func (g *gatherer) claim(head int, v *input.Volume) {
	g.heads[head] = v
	for _, m := range append(v.Texts(), v.Images...) {
		g.taken[m.Real] = v
	}
}

// listed returns the volume of a METS file. Any other file that it names stays a document of its own.
func (g *gatherer) listed(e input.Entry, mets *markup.METS) *input.Volume {
	v := &input.Volume{Folder: Folder(e.Name), Lists: []input.Member{memberOf(e)}}
	seen := map[*input.Member]bool{nil: true}
	add := func(to *[]input.Member, m *input.Member) {
		if !seen[m] {
			*to, seen[m] = append(*to, *m), true
		}
	}
	leaves, isOCR, trials := g.shelf.Leaves(&v.Lists[0], mets), make(map[[2]string]bool), make(map[[2]string]int)
	kindOf := func(text Listed) [2]string { return [2]string{text.Group, extension(text.Member.Name)} }
	for _, leaf := range leaves {
		for _, text := range leaf.Texts {
			if text.Member != nil && !isOCR[kindOf(text)] && trials[kindOf(text)] < groupTrials {
				isOCR[kindOf(text)] = isPlain(text.Member.Name) || g.Sniff(text.Member.File) == Page
				trials[kindOf(text)]++
			}
		}
	}
	for _, leaf := range leaves {
		for _, image := range leaf.Images {
			if image.Member != nil && picture.IsNamed(image.Member.Name) {
				add(&v.Images, image.Member)
			}
		}
		for _, text := range leaf.Texts {
			if text.Member != nil && isOCR[kindOf(text)] {
				add(&v.Pages, text.Member)
				add(&v.Images, g.shelf.ImageLike(v.Folder, text.Member.Name))
			}
		}
	}
	return v
}

// findFolders makes a volume of the pages that are left in each folder. Those are its files of
// OCR, or else its text files, if their names differ only in numbers.
func (g *gatherer) findFolders() {
	type folder struct{ ocr, plain []int }
	folders := make(map[string]*folder)
	for i, e := range g.entries {
		if !isFile(e) || e.Below == "" || g.taken[e.Real] != nil || !g.ByFolder(e) {
			continue
		}
		f := cmp.Or(folders[Folder(e.Name)], new(folder))
		if folders[Folder(e.Name)] = f; isPlain(e.Name) && withoutDigits(e.Name) != path.Base(e.Name) {
			f.plain = append(f.plain, i)
		} else if NamesMarkup(e.Name) && g.Sniff(e.File) == Page {
			f.ocr = append(f.ocr, i)
		}
	}
	for name, f := range folders {
		pages := f.ocr
		if pages == nil && len(f.plain) > 1 && !slices.ContainsFunc(f.plain, func(i int) bool {
			return withoutDigits(g.entries[i].Name) != withoutDigits(g.entries[f.plain[0]].Name)
		}) {
			pages = f.plain
		}
		if pages != nil {
			g.claim(pages[0], g.inFolder(name, pages))
		}
	}
}

func (g *gatherer) inFolder(name string, pages []int) *input.Volume {
	g.shelve(nil)
	v := &input.Volume{Folder: name}
	for _, i := range pages {
		v.Pages = append(v.Pages, memberOf(g.entries[i]))
	}
	slices.SortFunc(v.Pages, naturalOrder)
	for _, page := range v.Pages {
		if image := g.shelf.ImageLike(ImageFolder(name), page.Name); image != nil {
			v.Images = append(v.Images, *image)
		}
	}
	return v
}

// ImageFolder returns the folder below which the images of some page files are. Programs
// put those files in one of their own, beside the images.
func ImageFolder(pages string) string {
	if slices.Contains([]string{"page", "alto", "ocr", "hocr"}, strings.ToLower(path.Base(pages))) {
		return Folder(pages)
	}
	return pages
}

func withoutDigits(name string) string {
	return strings.Join(strings.FieldsFunc(path.Base(name), unicode.IsDigit), "")
}
