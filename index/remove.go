package index

import (
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/ctsearch/ctsearch/internal/commit"
)

// RemoveBelow deletes the documents below folders or in files, and counts them. A
// path is matched with ids, with the names that files were indexed by, and, unless
// it names files that are elsewhere, with where the files are. If one matches nothing,
// nothing is deleted and the error is [ErrNoDocument]. Documents that were added must
// be committed first.
func (w *Writer) RemoveBelow(paths ...string) (removed int, err error) {
	if w.failed == nil && len(w.added) > 0 {
		return 0, errors.New("commit the documents that were added before removing a folder")
	}
	var unmatched error
	err = w.change(func() {
		var all []commit.Document
		for _, top := range paths {
			found := w.below(top)
			if all = append(all, found...); len(found) == 0 {
				unmatched = fmt.Errorf("%s: %w below %q", w.dir, ErrNoDocument, top)
				return
			}
		}
		for _, l := range all {
			if l.Segment.Set.Has(l.Number) {
				w.delete(l, "")
				removed++
			}
		}
	})
	return removed, errors.Join(err, unmatched)
}

func (w *Writer) below(top string) (named []commit.Document) {
	if top == "" {
		return nil
	}
	isNamed, disk := namesBelow(top), newDisk(w.dir, []string{top})
	var placed []commit.Document
	var last position
	var fileIsNamed, known, reached, elsewhere bool
	for l := range commit.InOrder(w.base.Segments) {
		if at := w.stretches.position(l); at != last {
			name := l.Segment.Documents.Origin(l.Number).Path
			path := rootOf(w.stretches.get(at.stretch)).locate(name)
			last, fileIsNamed, known = at, isNamed(name), isFile(name) && path != ""
			reached = known && disk.reaches(path)
		}
		if fileIsNamed || isNamed(l.ID()) {
			named, elsewhere = append(named, l), elsewhere || known && !reached
		} else if reached {
			placed = append(placed, l)
		}
	}
	if elsewhere {
		return named
	}
	return append(named, placed...)
}

// namesBelow returns the test for an id or a file's name that is top or lies below it.
func namesBelow(top string) func(name string) bool {
	typed := norm.NFC.String(strings.TrimSuffix(top, "/")) // cleaning would spoil a URL
	cleaned := path.Clean(filepath.ToSlash(typed))
	if base := path.Base(cleaned); base == "." || base == ".." {
		return func(string) bool { return false } // it names a place, and no folder of ids
	}
	return func(name string) bool {
		name = norm.NFC.String(name)
		return within(name, cleaned) || within(name, typed)
	}
}
