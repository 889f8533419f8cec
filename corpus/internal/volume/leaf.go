package volume

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/ctsearch/ctsearch/corpus/internal/markup"
	"github.com/ctsearch/ctsearch/corpus/internal/picture"
	"github.com/ctsearch/ctsearch/internal/input"
)

// A Leaf is a page of a volume.
type Leaf struct {
	Label string
	// Texts and Images are the files that are listed for it, the best first.
	Texts, Images []Listed
}

// Text returns the file to read, or nil.
func (l Leaf) Text() *input.Member {
	if len(l.Texts) == 0 {
		return nil
	}
	return l.Texts[0].Member
}

// Listed is a file that a METS file names.
type Listed struct {
	*markup.ListedFile
	// Member is nil if it is not on the shelf.
	Member *input.Member
}

// Find looks for a file that a METS file names.
func (s *Shelf) Find(list *input.Member, file *markup.ListedFile) Listed {
	for _, link := range file.Links {
		if m := s.find(list, link); m != nil {
			return Listed{file, m}
		}
	}
	return Listed{file, nil}
}

// Leaves returns the pages of a METS file.
func (s *Shelf) Leaves(list *input.Member, mets *markup.METS) []Leaf {
	leaves, hasText := make([]Leaf, len(mets.Pages)), false
	for i, page := range mets.Pages {
		leaf, seen := &leaves[i], make(map[*markup.ListedFile]bool)
		leaf.Label = page.Label
		for _, area := range page.Areas {
			switch file := area.File; {
			case seen[file] || len(file.Links) == 0:
			case isImage(file):
				leaf.Images = append(leaf.Images, s.Find(list, file))
			case mayBeOCR(file) || isPlain(file.Links[0]) && page.IsPage():
				leaf.Texts, hasText = append(leaf.Texts, s.Find(list, file)), true
			}
			seen[area.File] = true
		}
		slices.Reverse(leaf.Texts) // a later step of a workflow has the better text
		slices.SortStableFunc(leaf.Texts, func(a, b Listed) int { return b.worthAsText() - a.worthAsText() })
		slices.SortStableFunc(leaf.Images, func(a, b Listed) int { return b.worthAsImage() - a.worthAsImage() })
	}
	if hasText {
		return leaves
	}
	// The text is only in the file section: a file for each page, or one for all.
	var texts []Listed
	for _, file := range mets.Files {
		if len(file.Links) > 0 && mayBeOCR(file) && (texts == nil || file.Group == texts[0].Group) {
			if found := s.Find(list, file); found.Member != nil || texts != nil {
				texts = append(texts, found)
			}
		}
	}
	if len(texts) > 1 && len(texts) != len(leaves) || len(leaves) == 0 {
		leaves, mets.Pages = make([]Leaf, len(texts)), nil
	}
	for i := 0; i < len(leaves) && texts != nil; i++ {
		leaves[i].Texts = []Listed{texts[min(i, len(texts)-1)]}
	}
	return leaves
}

func extension(name string) string { return strings.ToLower(path.Ext(name)) }

// NamesMarkup reports whether a file with that name may be METS or OCR.
func NamesMarkup(name string) bool {
	return slices.Contains([]string{".xml", ".mets", ".alto", ".hocr", ".html", ".htm", ".xhtml"}, extension(name))
}

func isPlain(name string) bool { return extension(name) == ".txt" }

func mayBeOCR(file *markup.ListedFile) bool {
	return NamesMarkup(file.Links[0]) || !isImage(file) && (strings.Contains(file.Type, "xml") || strings.Contains(file.Type, "html"))
}

func isImage(file *markup.ListedFile) bool {
	return picture.IsNamed(file.Links[0]) || strings.HasPrefix(file.Type, "image/") || Listed{ListedFile: file}.IsService() || strings.HasSuffix(file.Links[0], "/info.json")
}

// IsService reports whether its link is said to be that of a IIIF image service.
func (l Listed) IsService() bool { return strings.Contains(l.Group+l.Type, "iiif") }

func points(worth int, has bool) int {
	if has {
		return worth
	}
	return 0
}

func (l Listed) worthAsText() int {
	return points(8, l.Member != nil) + points(4, !isPlain(l.Links[0])) + points(2, l.HasAreas) + points(1, strings.Contains(l.Group, "fulltext"))
}

func (l Listed) worthAsImage() int {
	isSmall := strings.Contains(l.Group, "thumb") || l.Group == "min" || strings.Contains(l.Group, "teaser")
	inBrowsers := strings.Contains(l.Type, "jpeg") || slices.Contains([]string{".jpg", ".jpeg", ".png"}, extension(l.Links[0]))
	isOriginal := l.Group == "max" || l.Group == "ocr-d-img"
	return points(16, !isSmall) + points(8, l.Member != nil) + points(4, !l.IsService()) + points(2, isOriginal) + points(1, inBrowsers)
}

// naturalOrder compares names with their numbers by value, so that page 2 comes before page 10.
func naturalOrder(a, b input.Member) int {
	padded := func(name string) string {
		var key strings.Builder
		for name = strings.ToLower(strings.TrimSuffix(name, path.Ext(name))); name != ""; {
			digits := len(name) - len(strings.TrimLeft(name, "0123456789"))
			if digits > 0 {
				key.WriteString(strings.Repeat("0", max(24-digits, 0)))
			}
			key.WriteString(name[:max(digits, 1)])
			name = name[max(digits, 1):]
		}
		return key.String()
	}
	return cmp.Or(strings.Compare(padded(path.Base(a.Name)), padded(path.Base(b.Name))), strings.Compare(a.Name, b.Name))
}
