// Package volume finds the files that make one scanned book, and the order of its pages.
package volume

import (
	"net/url"
	"path"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/ctsearch/ctsearch/corpus/internal/picture"
	"github.com/ctsearch/ctsearch/internal/input"
)

// A Shelf has the files that a link may lead to. No link is ever opened, so none reaches any other.
type Shelf struct {
	byPath map[string]*input.Member   // by name, and by real path
	byStem map[string][]*input.Member // by the folders just above, and the loose name without its extension
}

// NewShelf returns one with some files.
func NewShelf(members ...[]input.Member) *Shelf {
	s := &Shelf{make(map[string]*input.Member), make(map[string][]*input.Member)}
	for _, some := range members {
		for i := range some {
			s.add(&some[i])
		}
	}
	return s
}

func (s *Shelf) add(m *input.Member) {
	if s.byPath[m.Name] != nil {
		return
	}
	if s.byPath[m.Name] = m; s.byPath[m.Real] == nil {
		s.byPath[m.Real] = m
	}
	for folder, up := Folder(m.Name), 0; up < 3; folder, up = Folder(folder), up+1 {
		key := stemKey(folder, m.Name)
		s.byStem[key] = append(s.byStem[key], m)
	}
}

// loose leaves out how a system spells a name.
func loose(name string) string { return strings.ToLower(norm.NFC.String(name)) }

func stemKey(folder, name string) string {
	name = path.Base(name)
	return folder + "/" + loose(strings.TrimSuffix(name, path.Ext(name)))
}

// find returns the file that a link in another leads to, or nil. A URL or a path of another
// machine stands for the copy, below the file that has the link, whose name ends most like it.
func (s *Shelf) find(from *input.Member, link string) *input.Member {
	link, isRelative := Local(link)
	folder, spellings := Folder(from.Name), []string{link}
	if plain, err := url.PathUnescape(link); err == nil && plain != link {
		spellings = append(spellings, plain)
	}
	for _, link := range spellings {
		if !isRelative {
			if m := s.byPath[link]; m != nil {
				return m
			}
		} else if m := s.byPath[Join(folder, link)]; m != nil {
			return m
		} else if m := s.byPath[Join(Folder(from.Real), link)]; m != nil {
			return m
		}
		var best *input.Member
		most := 0
		for _, m := range s.byStem[stemKey(folder, link)] {
			if shared := sharedEnd(loose(m.Name), loose(link)); isRelative && loose(m.Name) != loose(Join(folder, link)) {
				continue
			} else if shared > most {
				best, most = m, shared
			} else if shared == most {
				best = nil
			}
		}
		if best != nil {
			return best
		}
	}
	return nil
}

// sharedEnd counts the parts with which two paths end alike.
func sharedEnd(a, b string) (parts int) {
	for ; path.Base(a) == path.Base(b) && a != path.Dir(a); a, b = path.Dir(a), path.Dir(b) {
		parts++
	}
	return parts
}

// ImageLike returns the image, below a folder, that has a file's name but for its extension. Of several, it is the nearest.
func (s *Shelf) ImageLike(folder, name string) (best *input.Member) {
	for _, m := range s.byStem[stemKey(folder, name)] {
		if picture.IsNamed(m.Name) && (best == nil || strings.Count(m.Name, "/") < strings.Count(best.Name, "/")) {
			best = m
		}
	}
	return best
}

// Named returns the file with that very name, or nil.
func (s *Shelf) Named(name string) *input.Member { return s.byPath[name] }

// Local returns a link with "/" and without "file:", and whether it is a relative path.
func Local(link string) (_ string, isRelative bool) {
	link = strings.ReplaceAll(strings.TrimSpace(link), `\`, "/")
	if rest, found := strings.CutPrefix(link, "file:"); found {
		if link = strings.TrimPrefix(rest, "//"); strings.HasPrefix(link, "/./") {
			link = link[1:]
		}
	}
	return link, !path.IsAbs(link) && !strings.Contains(link, ":/")
}

// Folder is path.Dir for a name that may be an object's URL.
func Folder(name string) string { return Join(name, "..") }

// Join is likewise path.Join.
func Join(folder, way string) string {
	if rest, isObject := strings.CutPrefix(folder, input.ObjectScheme); isObject {
		return input.ObjectScheme + path.Join(rest, way)
	}
	return path.Join(folder, way)
}
